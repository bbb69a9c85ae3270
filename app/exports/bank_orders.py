"""An order of bank shifts as a table."""

from app.core.wording import times
from app.exports.tables import Table
from solvers.advice.bank_order import Order
from solvers.ward import Ward
from solvers.wording import listed


def order_table(ward: Ward, order: Order) -> Table:
    rows = [
        (ward.dates[day], ward.label_of(value), times(ward.shifts[value - 1]), who, shifts)
        for (day, value, groups), shifts in order.places.items()
        for who in [listed(groups) or "Any grade"]
    ]
    headings = "Date", "Shift", "Times", "Grade", "Shifts"
    note = "One shift can close several gaps, as when a long day covers the early and the late."
    return Table("Bank order", note, headings, rows, ("All", "", "", "", order.places.total()))
