"""Every setting, read from ROTAFRONT_* environment variables."""

import os
from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from solvers.errors import InputError


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Settings(BaseSettings):
    """docs/operation.md gives the meaning of each."""

    model_config = SettingsConfigDict(env_prefix="ROTAFRONT_", env_ignore_empty=True, frozen=True)

    data_dir: Path = Field(default_factory=lambda: user_data_path("rotafront"))
    database_url: str | None = Field(None, pattern=r"^(sqlite|postgres(ql)?(\+psycopg)?)://")
    broker_url: str | None = Field(None, pattern=r"^(rediss?|sqla\+sqlite)://")
    broker_prefix: str = "rotafront:"
    public_url: str | None = Field(None, pattern=r"^https?://[^/]+/?$")
    worker_slots: int = Field(default_factory=lambda: min(_cores(), 4), ge=1)
    solver_threads: int = Field(default_factory=lambda: min(_cores(), 4), ge=1)
    session_hours: int = Field(12, ge=1)
    link_days: int = Field(7, ge=1)
    max_upload_mb: int = Field(10, ge=1)

    @field_validator("data_dir")
    @classmethod
    def _absolute(cls, folder: Path) -> Path:
        return folder.expanduser().resolve()

    def database(self) -> str:
        """The database's address, in SQLAlchemy's spelling."""
        if self.database_url is None:
            return f"sqlite:///{self._data_file('rotafront.sqlite3')}"
        scheme, rest = self.database_url.split("://", 1)
        return self.database_url if scheme == "sqlite" else f"postgresql+psycopg://{rest}"

    def broker(self) -> str:
        """The queue's address, in Celery's spelling."""
        return self.broker_url or f"sqla+sqlite:///{self._data_file('queue.sqlite3')}"

    def _data_file(self, name: str) -> Path:
        self.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        return self.data_dir / name


def read_settings() -> Settings:
    """Read the environment, naming the variable that is wrong but never its value."""
    try:
        return Settings()
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"ROTAFRONT_{str(first['loc'][0]).upper()}: {first['msg']}") from None
