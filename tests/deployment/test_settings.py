import os
import re

import pytest
from sqlalchemy import make_url

from app.core.settings import Settings, read_settings
from solvers.errors import InputError
from tests.app.servers import PROJECT


@pytest.fixture
def given(monkeypatch):
    def read(**variables):
        environment = {f"ROTAFRONT_{name}": str(value) for name, value in variables.items()}
        monkeypatch.setattr(os, "environ", environment)
        return read_settings()

    return read


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://user:secret@localhost/db"),
        ("DATABASE_URL", "postgresql://user:my@secret@localhost/db"),
        ("DATABASE_URL", "sqlite://secret/file"),
        ("BROKER_URL", "redis://:secret/2@localhost/0"),
        ("BROKER_URL", "redis://localhost:secret"),
        ("BROKER_URL", "rediss://localhost?ssl_cert_reqs=secret"),
        ("BROKER_URL", "rediss://localhost?ssl_ca_certs=/no/secret.pem"),
        ("SMTP_URL", "http://user:secret@localhost"),
        ("SMTP_URL", "smtp://localhost?tls=secret"),
        ("SMTP_URL", "smtp://localhost?ca_file=/no/secret.pem"),
        ("SMTP_URL", "smtp://user:secret@localhost"),  # It needs a sender and a public address.
        ("MAIL_FROM", "secret"),
        ("OIDC_ISSUER", "http://secret.example.org"),
        ("OIDC_ISSUER", "https://secret.example.org"),  # It needs a client's id and secret.
        ("PASSWORDS", "off"),  # There would be no way in.
        ("SECOND_FACTOR", "secret"),
        ("SECRET_KEY", "secret"),
        ("TRUSTED_PROXIES", "10.0.0.1, secret"),
        ("LOG_LEVEL", "secret"),
        ("DATABASE_PASSWORD_FILE", "secret"),
    ],
)
def test_a_bad_setting_is_named_but_its_value_is_not(given, name, value):
    with pytest.raises(InputError, match=f"ROTAFRONT_{name}") as error:
        given(**{name: value})
    assert "secret" not in str(error.value)


def test_a_password_may_come_from_a_file_and_hold_any_character(given, tmp_path):
    (file := tmp_path / "password").write_text("p@ss/w:rd%41 é\n", encoding="utf-8")
    settings = given(DATABASE_URL="postgres://user@host/db", DATABASE_PASSWORD_FILE=file)
    url = make_url(settings.database())
    assert (url.username, url.password, url.host) == ("user", "p@ss/w:rd%41 é", "host")
    with pytest.raises(InputError, match="not both"):
        given(DATABASE_PASSWORD="one", DATABASE_PASSWORD_FILE=file)


def test_a_data_folder_that_cannot_be_made_is_named(given, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=r"ROTAFRONT_DATA_DIR: .*Not a directory"):
        given(DATA_DIR=tmp_path / "file" / "data").database()


def test_every_setting_is_documented():
    table = re.findall(r"^\| `ROTAFRONT_(\w+)`", (PROJECT / "docs/operation.md").read_text(), re.M)
    assert sorted(table) == sorted(name.upper() for name in Settings.model_fields)
