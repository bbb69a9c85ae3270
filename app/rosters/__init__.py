"""One roster: its grid, its downloads, and choosing it."""
