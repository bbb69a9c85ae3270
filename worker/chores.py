"""What falls due with time: swaps lapse, reminders go out, and old rows are deleted."""

from app.core.database import Database
from app.leave import prices
from app.messages import inbox
from app.swaps import swaps
from app.wards import reminders

POLL_SECONDS = 30


def do_chores(database: Database) -> None:
    """Do whatever is due. Each piece takes its ward's lock, so several workers may all try."""
    with database.reading() as db:
        lapsed, closing = swaps.due_to_lapse(db), reminders.closing_soon(db)
    for swap_id in lapsed:
        with database.writing() as db:
            swaps.lapse(db, swap_id)
    for period_id in closing:
        with database.writing() as db:
            reminders.remind_before_closing(db, period_id)
    with database.writing() as db:
        inbox.delete_old(db)
        prices.delete_unwanted(db)
