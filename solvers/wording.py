"""Dates, lists and amounts as a ward would write them."""

import datetime as dt
from collections.abc import Sequence
from itertools import groupby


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


def days_listed(dates: Sequence[dt.date]) -> str:
    """Dates in order, with each run as a range: “Mon 1 Mar to Wed 3 Mar and Fri 5 Mar”."""
    by_run = groupby(enumerate(sorted(dates)), lambda each: each[1].toordinal() - each[0])
    runs = [[day_name(date) for _, date in run] for _, run in by_run]
    return listed([run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs])


def less_history(rule: str, already: int) -> str:
    """A rule on a count, of which the days before the period have used some up."""
    return f"{rule}, less {already} just before the period" if already else rule
