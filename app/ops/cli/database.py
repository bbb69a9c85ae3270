"""The commands that work on the database: `migrate`, the two resets, `backup` and `restore`."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.ops.cli.streams import show, tell
from solvers.errors import InputError

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

STREAM = Path("-")


def migrate() -> None:
    """Create the database's tables, or bring them up to this release."""
    from app.core.migrate import migrate
    from app.core.settings import read_settings

    changed = migrate(read_settings().database())
    show("The database is now up to date." if changed else "The database was already up to date.")


def reset_password(
    email: Annotated[str, typer.Argument(metavar="EMAIL", help="What the person signs in with.")],
) -> None:
    """Print a link with which someone chooses a new password or, if those are off, signs in."""
    from app.accounts.people import password_link
    from app.core.settings import read_settings

    settings = read_settings()
    with _writing() as db:
        path = password_link(db, email)
    where = "" if settings.public_url else " Put Rotafront's address in front of it."
    tell(f"This link works once, for a day.{where}")
    show((settings.public_url or "").rstrip("/") + path)


def reset_second_factor(
    email: Annotated[str, typer.Argument(metavar="EMAIL", help="What the person signs in with.")],
) -> None:
    """Remove someone's authenticator app and recovery codes, and tell them so."""
    from app.accounts.people import for_operator
    from app.wards import resets

    with _writing() as db:
        had_one = resets.reset_second_factor(db, for_operator(db, email), None)
    show("The second factor is reset." if had_one else "That account has no second factor.")


@contextmanager
def _writing() -> Iterator["Session"]:
    from app.core.database import Database
    from app.core.settings import read_settings
    from app.ops.preflight import require_usable_database

    require_usable_database(url := read_settings().database())
    with closing(Database(url)) as database, database.writing() as db:
        yield db


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file, or - for stdout.")],
) -> None:
    """Write the whole installation to one file. Rotafront may be running."""
    from app.ops.backups.backup import back_up
    from app.ops.backups.new_file import new_file

    if file == STREAM and sys.stdout.isatty():
        raise InputError("A backup cannot go to a terminal. Redirect it; in Compose, add -T.")
    with (
        _database(file, "No backup was made.") as url,
        open(sys.stdout.fileno(), "wb", closefd=False) if file == STREAM else new_file(file) as out,
    ):
        back_up(url, out)


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup, or - for stdin.")],
) -> None:
    """Fill an empty installation from a backup, on SQLite or PostgreSQL."""
    from app.ops.backups.restore import restore

    if file == STREAM and sys.stdin.isatty():
        raise InputError("A backup cannot come from a terminal. Redirect it; in Compose, add -T.")
    with (
        _database(file, "Nothing was restored.") as url,
        open(sys.stdin.fileno(), "rb", closefd=False)
        if file == STREAM
        else file.open("rb") as source,
    ):
        restore(url, source)
    tell("The backup is restored.")


@contextmanager
def _database(file: Path, consequence: str) -> Iterator[str]:
    """Yield the database's URL, and turn whatever fails in the block into one message."""
    from app.core.migrate import plain_errors
    from app.core.settings import read_settings

    try:
        with plain_errors("Cannot use the database"):
            yield read_settings().database()
    except InputError as error:
        raise InputError(f"{error} {consequence}") from None
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}. {consequence}") from None
