"""Editing what a ward keeps from period to period: shifts, groups, cover and rules."""
