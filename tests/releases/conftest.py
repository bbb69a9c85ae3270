from tests.app.conftest import postgres_server, postgres_url, settings  # noqa: F401
