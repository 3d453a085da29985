"""Opening pages in real Chromium. Import the `browser` fixture, and call `browser.open(path)`."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

DESKTOP, PHONE = 1280, 390
AWKWARD_NAMES = (
    "<img src=x onerror=console.error(1)>",
    "</script><!--<script>",
    'O\'Neil "East" \\ & {{ 7*7 }}',
    "[bold red]North[/]",
)


def chromium_path():
    return shutil.which("chromium") or shutil.which("chromium-browser")


class Tab:
    """An open page, with everything that it complained of or tried to fetch."""

    def __init__(self, page, path):
        self.page, self.problems = page, []
        address = path.resolve().as_uri()
        page.on("console", self._note_console)
        page.on("pageerror", lambda error: self.problems.append(f"error: {error}"))
        page.on("request", lambda request: self._note_request(request.url, address))
        page.goto(address)
        self.wait()

    def _note_console(self, message):
        if message.type in ("error", "warning"):
            self.problems.append(f"{message.type}: {message.text}")

    def _note_request(self, url, own):
        if url != own and not url.startswith("data:"):
            self.problems.append(f"request: {url}")

    def wait(self):
        """Until every chart is drawn."""
        try:
            self.page.wait_for_selector(".chart:not([data-drawn])", state="detached")
        except Exception as error:
            raise AssertionError(f"charts were not drawn: {self.problems}") from error

    def text(self, selector="main"):
        return self.page.locator(selector).first.inner_text()

    def check(self, charts=1):
        """No errors, warnings, requests or sideways scroll, and this many charts with marks."""
        self.wait()
        assert self.problems == [], self.problems
        assert self.page.locator(".chart:has(svg .role-mark > *)").count() >= charts
        overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
        assert self.page.evaluate(overflow) == 0


class Browser:
    def __init__(self, chromium):
        self._chromium = chromium

    def open(self, path, width=DESKTOP, **context):
        """Offline, and west of Greenwich, where careless dates slip by a day."""
        self.close_tabs()
        context = {"offline": True, "timezone_id": "America/Los_Angeles"} | context
        page = self._chromium.new_page(viewport={"width": width, "height": 844}, **context)
        return Tab(page, path)

    def close_tabs(self):
        for context in self._chromium.contexts:
            context.close()


@pytest.fixture(scope="module")
def browser():
    if chromium_path() is None:
        reason = "Chromium is not installed (on Debian: apt-get install chromium)"
        (pytest.fail if os.environ.get("EPILOOP_NO_SKIPS") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield Browser(playwright.chromium.launch(executable_path=chromium_path()))
