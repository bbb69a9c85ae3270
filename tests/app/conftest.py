import sqlite3
from contextlib import closing
from datetime import timedelta
from functools import cache
from types import SimpleNamespace

import pytest
from argon2 import PasswordHasher
from argon2.profiles import CHEAPEST
from fastapi.testclient import TestClient

from app.core.clock import now
from app.core.database import Database
from app.core.migrate import changing_schema, migrate, upgrade
from app.core.settings import Settings
from app.web.main import create_app
from tests.app.drafting import choose_a_roster, publish
from tests.app.mail import MailServer, use
from tests.app.site import Site


@cache
def _empty_database():
    """Copying it is far quicker than migrating for each test."""
    kept = sqlite3.connect(":memory:")
    with changing_schema("sqlite://") as connection:
        upgrade(connection)
        kept.deserialize(connection.connection.driver_connection.serialize())
    return kept


@cache
def _routes():
    """FastAPI prepares each route at first use, which would be most of a short test's time."""
    return create_app(Settings()).router.routes


@pytest.fixture
def settings(request, tmp_path):
    """On SQLite, unless a test asks for both databases with `on_both_databases`."""
    on_postgres = getattr(request, "param", None) == "postgresql"
    url = request.getfixturevalue("postgres_url") if on_postgres else None
    return Settings(data_dir=tmp_path, database_url=url, broker_url=None, public_url=None)


@pytest.fixture
def database(settings):
    if settings.database_url:
        migrate(settings.database())
    else:
        with closing(sqlite3.connect(settings.database().removeprefix("sqlite:///"))) as new:
            _empty_database().backup(new)
    with closing(Database(settings.database())) as database:
        yield database


@pytest.fixture
def site(settings, database, monkeypatch):
    monkeypatch.setattr("app.accounts.passwords._hasher", PasswordHasher.from_parameters(CHEAPEST))
    app = create_app(settings)
    app.router.routes = _routes()
    with TestClient(app) as first:
        yield Site(app, database, first.portal)


@pytest.fixture
def manager(site):
    return site.first_manager()


@pytest.fixture
def small(site, manager):
    """Ward 1, with nurses 1 to 3 and period 1."""
    site.add_small_ward()


@pytest.fixture
def mail(site):
    """A mail server that the site is set to use."""
    with MailServer() as server:
        use(site, server)
        yield server


@pytest.fixture
def staff(site, manager, small):
    """Ann, Bea and Cy, signed in."""
    return [site.nurse(manager, number) for number in (1, 2, 3)]


@pytest.fixture
def published(site, manager, staff):
    """Ann EEEE---, Bea LLL-EEE and Cy ---LLLL, as version 1."""
    choose_a_roster(site, manager)
    publish(manager)


@pytest.fixture
def wait(monkeypatch):
    """Stops the app's clock, and gives a function that moves it on by a `timedelta`'s keywords."""
    moments = [now()]
    monkeypatch.setattr("app.core.clock.datetime", SimpleNamespace(now=lambda _: moments[-1]))
    return lambda **span: moments.append(moments[-1] + timedelta(**span))
