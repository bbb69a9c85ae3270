"""The browser that is installed, started so that it speaks to nothing but the tests' server."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

PROGRAM = shutil.which("chromium") or shutil.which("chromium-browser")
UNWANTED = [
    # Chromium draws these as pages of its own in every window, at more cost than most tests.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "WebUIReloadButton"),
    *("InitialWebUI", "PreloadTopChromeWebUI", "SpareRendererForSitePerProcess"),
    # Playwright turns these off too, but this list takes the place of its own.
    *("RenderDocument", "PaintHolding", "Translate", "OptimizationHints"),
    *("MediaRouter", "HttpsUpgrades"),
]
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu",
    f"--disable-features={','.join(UNWANTED)}",
]


@contextmanager
def launched():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=PROGRAM, args=FLAGS)
