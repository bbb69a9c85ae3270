"""One roster: its grid, and choosing it."""
