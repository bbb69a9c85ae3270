"""The `rotafront` command. Each command imports what it needs when it runs, to start quickly."""

import io
import sys

import typer

from app.ops.cli import check, database, import_sheets, processes, score, solve
from app.ops.cli.streams import tell
from solvers.errors import InputError

BAD_INPUT = 2

commands = typer.Typer(
    help="Nurse rostering: nurses ask, the manager compares a few good rosters and picks one.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
commands.command("serve")(processes.serve)
commands.command("migrate")(database.migrate)
commands.command("web")(processes.web)
commands.command("worker")(processes.worker)
commands.command("reset-password")(database.reset_password)
commands.command("reset-second-factor")(database.reset_second_factor)
commands.command("backup")(database.backup)
commands.command("restore")(database.restore)
commands.command("import")(import_sheets.run)
commands.command("check")(check.run)
commands.command("solve")(solve.run)
commands.command("score")(score.run)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Names must survive a pipe whatever the locale.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        commands(prog_name="rotafront")
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(BAD_INPUT)
