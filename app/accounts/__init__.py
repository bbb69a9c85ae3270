"""People who sign in: their passwords, sessions and single-use links."""
