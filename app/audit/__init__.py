"""Who changed what on a ward, and when."""
