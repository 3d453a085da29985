import re

import polars as pl
import pytest

import epiloop
from epiloop.words import percent
from tests.reporting.advice_samples import FIRST, LAST, day, survey, wastewater


def with_a_closed_region():
    return survey().filter((pl.col("region") != "Calm") | (pl.col("date") <= day(60)))


def test_the_page_answers_and_gives_each_region_as_last_sampled(browser, tmp_path):
    result = epiloop.estimate(with_a_closed_region())
    tab = browser.open(result.report(tmp_path / "page.html"))
    tab.check()
    level = result.table.filter(region="All", date=LAST)["level"].item()
    assert tab.text("h1").startswith(f"On 30 May 2025, about {percent(level)} of people")
    level = result.table.filter(region="Calm", date=day(60))["level"].item()
    assert f"Calm 2 Mar 2025 {percent(level)}" in " ".join(tab.text("table").split())
    assert "All" not in tab.page.locator(".chart text").all_text_contents()


def test_a_rolling_forecast_says_where_it_ended_early(browser, tmp_path):
    result = epiloop.forecast(with_a_closed_region(), rolling=True, days=7)
    tab = browser.open(result.report(tmp_path / "page.html"))
    names = tab.page.locator("tbody th").all_inner_texts()
    assert [" ".join(name.split()) for name in names[:2]] == ["All", "Calm counted from 2 Mar 2025"]


def test_rows_left_out_are_listed_once(tmp_path):
    page = epiloop.fit(survey(), day(110), as_of=day(139)).report(tmp_path / "page.html")
    assert page.read_text(encoding="utf-8").count("30 rows") == 1


@pytest.mark.parametrize("command", ["estimate", "fit", "forecast"])
@pytest.mark.parametrize(
    "data",
    [survey().head(1), survey().with_columns(positives=0), wastewater()],
    ids=["one row", "no positives", "wastewater"],
)
def test_any_data_gives_a_sound_page(browser, tmp_path, command, data):
    options = {"from_": FIRST} if command == "fit" else {}
    tab = browser.open(getattr(epiloop, command)(data, **options).report(tmp_path / "page.html"))
    tab.check(charts=0)
    assert not re.search(r"\b(nan|inf|None|null|undefined)\b", tab.text())


def test_nothing_detected_gives_no_estimate(tmp_path):
    result = epiloop.estimate(wastewater().with_columns(value=pl.lit("ND")))
    assert "there is no estimate" in result.report(tmp_path / "page.html").read_text("utf-8")
