"""The stretches of time that a ward rosters."""
