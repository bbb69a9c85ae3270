"""Bringing in the sheets that a ward already keeps."""
