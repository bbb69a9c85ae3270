"""A ward as arrays, and the compiled routines that every algorithm shares.

Each nurse's limits become a graph with one layer a day (`graph`), whose paths are that nurse's
lines. `lines` and `cover` score with it, and `pricing` finds its cheapest path.
"""
