"""The rostering problem, its scoring, its algorithms and its file formats."""
