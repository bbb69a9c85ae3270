"""Dates, lists and amounts as a ward would write them."""

import datetime as dt
from collections.abc import Sequence


def counted(number: float, singular: str, plural: str = "") -> str:
    return f"{number:g} {singular if number == 1 else plural or singular + 's'}"


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def hours(minutes: float) -> str:
    return f"{round(minutes / 60, 2):g} h"


def day_name(date: dt.date) -> str:
    return f"{date:%a} {date.day} {date:%b}"


def day_span(dates: Sequence[dt.date]) -> str:
    if len(dates) == 1:
        return f"on {day_name(dates[0])}"
    return f"from {day_name(dates[0])} to {day_name(dates[-1])}"
