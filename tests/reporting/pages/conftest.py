from tests.reporting.browser import browser  # noqa: F401
