"""A person's data: exporting it, and taking their name out of it."""
