"""Searches for rosters: launching, timing, watching and comparing them."""
