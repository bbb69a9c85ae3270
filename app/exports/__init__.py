"""Rosters as files and calendar feeds."""
