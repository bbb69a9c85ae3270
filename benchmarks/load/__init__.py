"""A hospital's load on real processes. docs/capacity.md has the method and the figures."""
