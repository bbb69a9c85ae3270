"""Every setting, read from ROTAFRONT_* environment variables."""

import os
from ipaddress import ip_network
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import parse_qsl, urlsplit

from platformdirs import user_data_path
from pydantic import Field, IPvAnyNetwork, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict
from sqlalchemy import make_url

from solvers.errors import InputError

PREFIX = "ROTAFRONT_"
LOOPBACK = (ip_network("127.0.0.1"), ip_network("::1"))
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
CERTIFICATE_CHECKS = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")
ADDRESS = r"[^@\s<>,]+@[^@\s<>,]+"
NEEDS = {
    "smtp_url": ("mail_from", "public_url"),
    "oidc_issuer": ("oidc_client_id", "oidc_client_secret"),
    "oidc_client_id": ("oidc_issuer",),
}
"""The settings that each of these is no use without."""
EXAMPLES = {
    "database_url": "postgresql://user@host/database or sqlite:///path",
    "broker_url": "redis://host:6379/0 or sqla+sqlite:///path",
    "public_url": "https://roster.example.org, with no path",
    "smtp_url": "smtp://user:password@host:587 or smtps://user:password@host",
    "mail_from": "roster@example.org or Rotafront <roster@example.org>",
    "oidc_issuer": "https://login.example.org/realms/hospital",
    "trusted_proxies": "10.0.0.5,10.1.0.0/24",
}


SecondFactorFor = Literal["optional", "managers", "everyone"]


def is_private(url: str) -> bool:
    """Whether nobody on the way can read what is sent to an address."""
    parts = urlsplit(url)
    return parts.scheme == "https" or (parts.scheme == "http" and parts.hostname in LOOPBACK_NAMES)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Settings(BaseSettings):
    """The installation's settings. docs/operation.md gives the meaning of each."""

    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    data_dir: Path = Field(default_factory=lambda: user_data_path("rotafront"))
    database_url: str | None = Field(None, pattern=r"^(sqlite:///.|postgres(ql)?(\+psycopg)?://)")
    database_password: SecretStr | None = None
    broker_url: str | None = Field(None, pattern=r"^(rediss?://|sqla\+sqlite:///.)")
    broker_prefix: str = "rotafront:"
    public_url: str | None = Field(None, pattern=r"^https?://[^/]+/?$")
    smtp_url: str | None = Field(None, pattern=r"^smtps?://[^/?]+/?(\?|$)", repr=False)
    mail_from: str | None = Field(None, pattern=rf"^({ADDRESS}|[^<>\r\n]*<{ADDRESS}>)$")
    oidc_issuer: str | None = Field(None, pattern=r"^https?://[^/?#@\s]+[^?#\s]*$")
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None
    passwords: bool = True
    second_factor: SecondFactorFor = "optional"
    secret_key: SecretStr | None = Field(None, min_length=32)
    trusted_proxies: Annotated[tuple[IPvAnyNetwork, ...], NoDecode] = LOOPBACK
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    web_processes: int = Field(1, ge=1)
    worker_slots: int = Field(default_factory=lambda: min(_cores(), 4), ge=1)
    solver_threads: int = Field(default_factory=lambda: min(_cores(), 4), ge=1)
    session_hours: int = Field(12, ge=1)
    link_days: int = Field(7, ge=1)
    max_upload_mb: int = Field(10, ge=1)
    sign_in_attempts: int = Field(10, ge=1)
    runs_per_hour: int = Field(60, ge=1)

    @field_validator("data_dir")
    @classmethod
    def _absolute(cls, folder: Path) -> Path:
        return folder.expanduser().resolve()

    @field_validator("database_url", "broker_url", "smtp_url")
    @classmethod
    def _well_formed(cls, url: str | None) -> str | None:
        """Refuse a URL in which a driver would take part of the password for the host.

        The driver would then quote it in its errors.
        """
        if url is None or "sqlite" in url.partition(":")[0]:
            return url
        try:
            parts = urlsplit(url)
            if parts.port != 0 and url.count("@") == parts.netloc.count("@") <= 1:
                return url
        except ValueError:
            pass
        raise ValueError("Check the port, and percent-encode any of @ / ? # [ ] in the password")

    @field_validator("broker_url")
    @classmethod
    def _usable_tls_options(cls, url: str | None) -> str | None:
        """Refuse at start what would otherwise look like a queue that is down."""
        options = dict(parse_qsl((url or "").partition("?")[2]))
        if options.get("ssl_cert_reqs", "required") not in CERTIFICATE_CHECKS:
            raise ValueError("ssl_cert_reqs should be required, optional or none")
        for name in ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile"):
            if name in options and not os.access(options[name], os.R_OK):
                raise ValueError(f"The file that {name} names cannot be read")
        return url

    @field_validator("smtp_url")
    @classmethod
    def _usable_smtp_options(cls, url: str | None) -> str | None:
        options = dict(parse_qsl((url or "").partition("?")[2]))
        if options.keys() - {"tls", "ca_file"} or options.get("tls", "off") != "off":
            raise ValueError("Its only options are tls=off and ca_file")
        if "ca_file" in options and not os.access(options["ca_file"], os.R_OK):
            raise ValueError("The file that ca_file names cannot be read")
        return url

    @field_validator("oidc_issuer")
    @classmethod
    def _is_https(cls, url: str | None) -> str | None:
        if url and not is_private(url):
            raise ValueError("It must begin with https, unless it is on this machine")
        return url

    @field_validator("trusted_proxies", mode="before")
    @classmethod
    def _listed(cls, given: object) -> object:
        return given.replace(",", " ").split() if isinstance(given, str) else given

    @field_validator("log_level", mode="before")
    @classmethod
    def _in_any_case(cls, level: str) -> str:
        return level.lower()

    def database(self) -> str:
        """Return the database's URL, as SQLAlchemy spells it."""
        if self.database_url is None:
            return f"sqlite:///{self._data_file('rotafront.sqlite3')}"
        if self.database_url.startswith("sqlite"):
            return self.database_url
        password = self.database_password and self.database_password.get_secret_value()
        url = make_url(self.database_url).set(drivername="postgresql+psycopg")
        return (url.set(password=password) if password else url).render_as_string(False)

    def broker(self) -> str:
        """Return the queue's URL, as Celery spells it."""
        return self.broker_url or f"sqla+sqlite:///{self._data_file('queue.sqlite3')}"

    def _data_file(self, name: str) -> Path:
        try:
            self.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{PREFIX}DATA_DIR: {self.data_dir}: {error.strerror}") from None
        return self.data_dir / name


def read_settings() -> Settings:
    """Read the environment, naming the variable that is wrong but never its value."""
    try:
        settings = Settings(**_from_files())
    except ValidationError as error:
        first = error.errors()[0]
        name, reason = str(first["loc"][0]), first["msg"].removeprefix("Value error, ")
        if name in EXAMPLES and first["type"] != "value_error":
            reason = f"It should look like {EXAMPLES[name]}"
        raise InputError(f"{PREFIX}{name.upper()}: {reason}") from None
    for name, needs in NEEDS.items():
        for need in needs:
            if getattr(settings, name) and not getattr(settings, need):
                raise InputError(f"{PREFIX}{name.upper()} needs {PREFIX}{need.upper()} too.")
    if not (settings.passwords or settings.oidc_issuer):
        raise InputError(f"{PREFIX}PASSWORDS can be off only with {PREFIX}OIDC_ISSUER.")
    return settings


def _from_files() -> dict[str, Any]:
    """Read the files that variables ending in _FILE name, as container secrets are given."""
    values = {}
    for name in Settings.model_fields:
        variable = f"{PREFIX}{name.upper()}"
        if not (path := os.environ.get(f"{variable}_FILE")):
            continue
        if os.environ.get(variable):
            raise InputError(f"Set {variable} or {variable}_FILE, but not both.")
        try:
            values[name] = Path(path).read_text(encoding="utf-8").rstrip("\r\n")
        except OSError as error:
            raise InputError(f"{variable}_FILE: {error.strerror}") from None
        except UnicodeDecodeError:
            raise InputError(f"{variable}_FILE: The file is not UTF-8 text") from None
    return values
