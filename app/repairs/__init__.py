"""Mending a roster when a nurse cannot come in."""
