"""Connections, the base of every table, and migrations."""
