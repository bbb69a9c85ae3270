"""Changes that nurses make to a published roster: swaps and open shifts."""
