"""MOSA (Burke, Li and Qu): legal patterns, a squeaky wheel, cover repair, then annealing."""
