"""A period's working roster: edits, pins and undo."""
