"""Wards: creating them, and who may see them."""
