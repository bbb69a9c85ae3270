"""Each nurse's list of legal lines, for the methods that choose one line for each nurse.

`store` holds the lists, `walk` makes them complete where lines are few, and `drawing` fills them
where they are not.
"""
