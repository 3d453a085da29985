import pytest

import epiloop
from tests.reporting.browser import DESKTOP, PHONE


@pytest.mark.parametrize(
    ("width", "options", "phrase"),
    [
        (
            PHONE,
            {"policy": "risk,paper,paper-oracle,symptomatic", "runs": 5},
            "with steering by symptoms",
        ),
        (DESKTOP, {"signal": "wastewater", "runs": 1}, "by a factor that is known"),
    ],
)
def test_the_page_shows_the_runs_and_says_that_they_are_simulated(
    browser, tmp_path, width, options, phrase
):
    tab = browser.open(epiloop.simulate(**options).report(tmp_path / "runs.html"), width=width)
    tab.check(charts=1)
    assert "Simulated" in tab.text("body")
    assert phrase in tab.page.content()
    assert ("--alpha" in tab.page.content()) == ("policy" in options)
