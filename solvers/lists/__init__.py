"""Each nurse's list of legal lines, for the methods that choose one line for each nurse.

`store` holds the lists. `walk` makes them complete where lines are few; elsewhere `drawing` fills
them, guided by `market`. `driver` turns lists into a `task` and runs a `method` on it.
"""
