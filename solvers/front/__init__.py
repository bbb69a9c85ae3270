"""Sets of rosters that trade one objective against another, and measures of such sets."""
