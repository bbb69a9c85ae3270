"""Bring a database up to the current schema."""

from alembic import command
from alembic.config import Config

from app.bundled import bundled_folder


def migrate(url: str) -> None:
    config = Config(attributes={"url": url})
    config.set_main_option("script_location", str(bundled_folder("migrations")).replace("%", "%%"))
    command.upgrade(config, "head")
