"""SEAMO-R (Landa-Silva and Le): steady-state evolution of permutations that a decoder reads."""
