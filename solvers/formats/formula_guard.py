"""Keeps a spreadsheet from running users' text in a CSV file as a formula."""

import re

# Text that already starts with apostrophes gets one more, so that the guard can be undone.
_LIKE_A_FORMULA = re.compile(r"'*(?:[=+@\t\r]|-.)", re.DOTALL)


def as_text(cell: str) -> str:
    return f"'{cell}" if _LIKE_A_FORMULA.match(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _LIKE_A_FORMULA.match(cell) else cell
