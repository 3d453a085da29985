import pytest

import epiloop
from tests.reporting.browser import DESKTOP, PHONE

QUICK = {"runs": 120, "days": 30, "risk": 0.1}


@pytest.mark.parametrize(
    ("options", "width", "headline", "section"),
    [
        ({"sample_price": 5, "assay_price": 40, "spend_per_day": 9000}, PHONE, "Test ", "Designs"),
        ({"population": 20_000, "initial_growth": 0.5}, DESKTOP, "No number", "What would help"),
    ],
)
def test_the_page_gives_the_answer_and_both_curves(
    browser, tmp_path, options, width, headline, section
):
    tab = browser.open(epiloop.plan(**QUICK, **options).report(tmp_path / "plan.html"), width)
    tab.check(charts=1)
    assert headline in tab.text("h1")
    assert section in tab.text()
    assert tab.page.locator(".chart .mark-line.role-mark path").count() == 2
