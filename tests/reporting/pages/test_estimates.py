import polars as pl

import epiloop
from epiloop.words import percent
from tests.reporting.advice_samples import LAST, day, survey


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
