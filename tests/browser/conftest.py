import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.app.servers import postgres_server, postgres_url, redis_url  # noqa: F401

PATIENCE_MS = 60_000
QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module")
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET_FLAGS)


@pytest.fixture
def new_page(chromium):
    """Opens a page in a browser of its own. A script error or a CSP violation fails the test."""
    contexts, faults = [], []

    def note_violation(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(*, phone=False):
        size = {"width": 390, "height": 844} if phone else {"width": 1440, "height": 900}
        contexts.append(chromium.new_context(viewport=size, has_touch=phone, is_mobile=phone))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", note_violation)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
