"""Tables of figures, which a page shows and a workbook holds alike."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.formats.exports.book import BOX, HEADING, TITLE, Book, Value


class Table(NamedTuple):
    title: str
    """Also the name of its sheet."""
    note: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]
    total: Sequence[Value] = ()


def as_workbook(title: str, tables: Sequence[Table]) -> bytes:
    book = Book()
    for table in tables:
        page = book.page(table.title)
        page.put(0, 0, f"{table.title}: {title}", TITLE)
        page.put(1, 0, table.note)
        page.put_row(3, 0, table.headings, HEADING)
        for number, row in enumerate(table.rows, 4):
            page.put_row(number, 0, row, BOX)
        page.put_row(4 + len(table.rows), 0, table.total, BOX | {"bold": True})
        for column, cells in enumerate(zip(table.headings, *table.rows, strict=True)):
            page.fit_column(column, map(str, cells))
        page.sheet.freeze_panes(4, 1)
    return book.finish()
