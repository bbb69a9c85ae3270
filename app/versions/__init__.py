"""Published rosters, as the manager and the nurses see them."""
