"""Rosters for people to read: Excel, PDF and calendars, and the templates to fill in."""
