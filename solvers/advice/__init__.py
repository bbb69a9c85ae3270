"""What a manager needs around a search, in ward words. Plain Python: nothing here compiles."""
