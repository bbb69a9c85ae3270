from tests.app.conftest import (  # noqa: F401
    database,
    manager,
    postgres_server,
    postgres_url,
    settings,
    site,
    small,
)
