"""Settles which date each column of a grid stands for, from the header rows and the period."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solvers.errors import InputError
from solvers.formats.faults import quoted
from solvers.formats.sheets.dates import ORDERS, Written, month_of, weekdays_of, written_date
from solvers.formats.sheets.reading import Report
from solvers.formats.sheets.sheet import Sheet, WrongSheetError
from solvers.formats.sheets.spelling import words
from solvers.wording import day_name

Columns = dict[int, dt.date]

ONE_DAY = dt.timedelta(1)


def _written(cells: Sequence[str], order: str) -> dict[int, Written]:
    found = ((column, written_date(text, order)) for column, text in enumerate(cells) if text)
    return {column: written for column, written in found if written}


def date_row_rank(cells: Sequence[str], fewest: int) -> int:
    """0 for a row that is no row of dates; more, the more that it says about them."""
    written = _written(cells, "mdy") | _written(cells, "dmy")
    if len(set(written.values())) < max(fewest, len(written) / 2):
        return 0
    # Week numbers, and the dates on which weeks start, stand seven columns apart.
    neighbours = [(written[a], written[b]) for a, b in pairwise(sorted(written)) if b - a <= 2]
    if 2 * len(neighbours) < len(written) - 1:
        return 0
    if all(each.month for each in written.values()):
        return 3
    in_order = sum(b.day == a.day + 1 or (b.day == 1 and a.day >= 28) for a, b in neighbours)
    if in_order < 0.8 * len(neighbours):
        return 0
    return 1 if written[min(written)].day == 1 else 2


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    """The row of dates."""
    around: Sequence[int]
    """The other rows of the header, which may give the month and the weekdays."""
    left: int
    """The first column that may be a day. The corner before it often holds the month."""

    def columns(self, wanted: Sequence[dt.date], order: str | None, report: Report) -> Columns:
        orders = [order] if order else ORDERS
        readings = [*self._readings(wanted, orders)]
        readings = [each for i, each in enumerate(readings) if each not in readings[:i]]
        near = [each for each in readings if not set(wanted).isdisjoint(each.values())]
        if not near:
            span = f"{wanted[0]} to {wanted[-1]}" if wanted[1:] else wanted[0]
            raise WrongSheetError(self.sheet.say(f"the dates do not take in {span}", self.row))
        chosen = self._likeliest(self._on_their_weekdays(self._in_the_title(near)), wanted)
        self._refuse_repeats(chosen)
        if not all(each.year for each in _written(self._cells, orders[0]).values()):
            first, last = min(chosen.values()), max(chosen.values())
            note = f"the days were read as {day_name(first)} {first.year} to {day_name(last)}"
            report.notes.append(self.sheet.say(note, self.row))
        return chosen

    @property
    def _cells(self) -> list[str]:
        return [""] * self.left + self.sheet.rows[self.row][self.left :]

    @property
    def _is_bare(self) -> bool:
        return not all(each.month for each in _written(self._cells, "dmy").values())

    def _readings(self, wanted: Sequence[dt.date], orders: Sequence[str]) -> Iterator[Columns]:
        if self._is_bare:
            yield from self._rolled_over_months(wanted)
            return
        written = {order: _written(self._cells, order) for order in orders}
        for cells in written.values():
            dates = {
                c: date for c, w in cells.items() if (date := w.near(wanted[len(wanted) // 2]))
            }
            if len(cells) == max(map(len, written.values())):
                yield dates

    def _rolled_over_months(self, wanted: Sequence[dt.date]) -> Iterator[Columns]:
        written = _written(self._cells, "dmy")
        days = [each.day for each in written.values()]
        for (_, before), (column, day) in pairwise(zip(written, days, strict=True)):
            if day != before + 1 and not (day == 1 and before >= 28):
                message = f"day {day} does not follow day {before}"
                raise InputError(self.sheet.say(message, self.row, column))
        for back in range(1 - len(wanted), len(days)):
            dates = [wanted[0] + ONE_DAY * (step - back) for step in range(len(days))]
            fits = all(
                date.day == cell.day and cell.month in (None, date.month)
                for date, cell in zip(dates, written.values(), strict=True)
            )
            # 1, 2, 3 may also count the days of the period.
            counts = back == 0 and days == list(range(1, len(wanted) + 1))
            if fits or counts:
                yield dict(zip(written, dates, strict=True))

    def _in_the_title(self, readings: list[Columns]) -> list[Columns]:
        texts = [self.sheet.name, *(text for row in self.around for text in self.sheet.rows[row])]
        texts += self.sheet.rows[self.row][: self.left]
        # A cell that shows "March 2027" is often a date underneath.
        dated = [
            each
            for text in texts
            if (each := written_date(text, "dmy")) and each.year and "-" in text
        ]
        title = [word for text in texts for word in words(text)]
        months = {*map(month_of, title), *(each.month for each in dated)} - {None}
        years = {int(word) for word in title if re.fullmatch("(19|20)[0-9]{2}", word)}
        if not months or not self._is_bare:
            return readings

        def is_named(date: dt.date) -> bool:
            return date.month in months and (not years or date.year in years)

        named = [each for each in readings if 2 * sum(map(is_named, each.values())) >= len(each)]
        if named := named or [each for each in readings if is_named(min(each.values()))]:
            return named
        raise WrongSheetError(self.sheet.say("the title names a month outside the period"))

    def _on_their_weekdays(self, readings: list[Columns]) -> list[Columns]:
        written = _written(self._cells, "mdy") | _written(self._cells, "dmy")
        said = {(self.row, c): each.weekdays for c, each in written.items() if each.weekdays}
        for row in self.around:
            cells = {(row, c): weekdays_of(self.sheet.cell(row, c)) for c in written}
            if 2 * sum(map(bool, cells.values())) > len(cells):
                said |= {cell: weekdays for cell, weekdays in cells.items() if weekdays}

        def clashes(dates: Columns) -> list[tuple[int, int]]:
            return [(r, c) for r, c in said if c in dates and dates[c].weekday() not in said[r, c]]

        if agreeing := [each for each in readings if not clashes(each)]:
            return agreeing
        nearest = min(readings, key=lambda each: len(clashes(each)))
        row, column = clashes(nearest)[0]
        date = nearest[column]
        message = f"{quoted(self.sheet.cell(row, column))} stands by {date}, which is a {date:%A}"
        raise WrongSheetError(self.sheet.say(message, row, column))

    def _likeliest(self, readings: list[Columns], wanted: Sequence[dt.date]) -> Columns:
        def merit(columns: Columns) -> tuple[bool, bool]:
            dates = sorted(columns.values())
            daily = sum(b - a == ONE_DAY for a, b in pairwise(dates))
            return set(wanted) <= set(dates), 2 * daily >= len(dates) - 1

        best, *others = sorted(readings, key=merit, reverse=True)
        # 1 to 28 is as likely a month's first days as the period's, so only the header can tell.
        counts = (
            self._is_bare and _written(self._cells, "dmy")[min(best)].day != best[min(best)].day
        )
        if others and (counts or merit(others[0]) == merit(best)):
            column = next(c for c in best if best[c] != others[0].get(c))
            message = (
                f"{quoted(self._cells[column])} could be {best[column]} or "
                f"{others[0].get(column)}. Write the dates in full, or add a row of weekdays"
            )
            raise InputError(self.sheet.say(message, self.row, column))
        return best

    def _refuse_repeats(self, columns: Columns) -> None:
        seen = set()
        for column, date in columns.items():
            if date in seen:
                raise InputError(self.sheet.say(f"{date} has two columns", self.row, column))
            seen.add(date)
