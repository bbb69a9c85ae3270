"""A workbook to fill in, which already holds what is known of the ward and the period."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import get_args

from solvers.formats.exports import legend
from solvers.formats.exports.book import (
    BOX,
    LABEL,
    ROW_HEADING,
    TITLE,
    Book,
    Page,
    Value,
    day_style,
)
from solvers.formats.sheets.codes import Codes
from solvers.formats.sheets.dates import WEEKDAYS
from solvers.model.cover import Cover
from solvers.model.nurses import Contract, Nurse
from solvers.model.requests import Request
from solvers.setup import Setup

_BLANK_ROWS = 15
_DAYS_OF_HISTORY = 7
_TEXT = {"num_format": "@"}
"""In a cell of any other format, Excel turns `9-5` into a date."""


def write_template(
    setup: Setup,
    start: dt.date,
    days: int,
    nurses: Sequence[Nurse] = (),
    requests: Iterable[Request] = (),
) -> bytes:
    """Sheets of staff, requests, cover and the last roster. Each reader finds its own."""
    asked = defaultdict[tuple[str, dt.date], tuple[Request, ...]](tuple)
    for request in requests:
        asked[request.nurse, request.date] += (request,)

    def history(nurse: Nurse, date: dt.date) -> str:
        back = (start - date).days
        return nurse.history[-back] if back <= len(nurse.history) else ""

    book, codes = Book(), Codes(setup, {})
    _staff(book.page("Staff"), nurses)
    dates = [start + dt.timedelta(day) for day in range(days)]
    _grid(book.page("Requests"), nurses, dates, lambda n, date: codes.write(asked[n.id, date]))
    _cover(book.page("Cover"), setup)
    known = max((len(nurse.history) for nurse in nurses), default=0) or _DAYS_OF_HISTORY
    before = [start - dt.timedelta(back) for back in range(known, 0, -1)]
    _grid(book.page("Last roster"), nurses, before, history)
    _key(book.page("Key"), setup)
    return book.finish()


def _list(page: Page, headings: Sequence[str], rows: Sequence[Sequence[Value]]) -> None:
    page.put_row(0, 0, headings, ROW_HEADING)
    for row, values in enumerate([*rows, *[[None] * len(headings)] * _BLANK_ROWS], 1):
        page.put_row(row, 0, values, LABEL)
    for column, heading in enumerate(headings):
        page.fit_column(column, [heading, *(str(values[column]) for values in rows)])
    page.sheet.freeze_panes(1, 1)


def _staff(page: Page, nurses: Sequence[Nurse]) -> None:
    _list(
        page,
        ("Name", "Grade", "Skills", "Contract", "Hours per week", "Start date", "End date"),
        [
            (n.name, n.grade, "; ".join(n.skills), n.contract, n.hours_per_week, n.start, n.end)
            for n in nurses
        ],
    )
    choices = {"validate": "list", "source": list(get_args(Contract))}
    page.sheet.data_validation(1, 3, len(nurses) + _BLANK_ROWS, 3, choices)


def _cover(page: Page, setup: Setup) -> None:
    _list(
        page,
        ("Shift", "Group", "Days", "Minimum", "Preferred", "Maximum"),
        [
            (c.shift, c.group, c.date or _days(c), c.minimum, c.preferred, c.maximum)
            for c in setup.cover
            if c.date or c.weekdays
        ],
    )


def _days(cover: Cover) -> str:
    if len(set(cover.weekdays)) == len(WEEKDAYS):
        return "Every day"
    return ", ".join(WEEKDAYS[day][:3].title() for day in cover.weekdays)


def _grid(
    page: Page,
    nurses: Sequence[Nurse],
    dates: Sequence[dt.date],
    text: Callable[[Nurse, dt.date], str],
) -> None:
    page.put(0, 0, f"{dates[0].day} {dates[0]:%B %Y} to {dates[-1].day} {dates[-1]:%B %Y}", TITLE)
    page.put_days(1, dates)
    lines = [(nurse.name, [text(nurse, date) for date in dates]) for nurse in nurses]
    for row, (name, cells) in enumerate(lines or [("", [""] * len(dates))] * _BLANK_ROWS, 3):
        page.put(row, 0, name, LABEL | _TEXT)
        for column, (date, cell) in enumerate(zip(dates, cells, strict=True), 1):
            page.put(row, column, cell, day_style(date) | _TEXT | {"shrink": True})
    page.fit_column(0, [nurse.name for nurse in nurses])
    page.sheet.set_column(1, len(dates), 5.3)
    page.sheet.set_default_row(21)


def _key(page: Page, setup: Setup) -> None:
    first, last = setup.shifts[0], setup.shifts[-1]
    meanings = legend.key(setup) | {
        "OFF": "Day off",
        f"not {last.code}": f"A request for anything but {last.label}",
        "09:00-17:00": "A request for unusual hours",
        f"{first.code}!": "An exclamation mark makes any request important",
        "(blank)": "No request; in a roster, a day off",
    }
    page.put_row(0, 0, ("Write", "To mean"), ROW_HEADING)
    for row, pair in enumerate(meanings.items(), 1):
        page.put_row(row, 0, pair, BOX)
    page.fit_column(0, meanings)
    page.sheet.set_column(1, 1, 55)
