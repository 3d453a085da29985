import altair as alt
import pytest

import epiloop
from epiloop.errors import OutputError, SettingError
from tests.reporting.advice_samples import CAPACITY, LAST, survey


@pytest.fixture(scope="module")
def advice():
    return epiloop.advise(survey(), capacity=CAPACITY)


def test_the_chart_is_valid_altair_and_its_fans_start_at_todays_estimate(advice):
    chart = advice.chart("Surging")
    assert isinstance(chart, alt.VConcatChart)
    days = chart.to_dict()["datasets"]["days"]
    today = next(row for row in days if row["date"] == LAST.isoformat())
    level = advice.region("Surging").level
    assert today["unchanged"] == today["followed"] == pytest.approx(level.median)
    assert today["unchanged_upper"] == pytest.approx(level.upper)
    assert days[-1]["level"] is None
    assert days[-1]["followed"] < days[-1]["unchanged"]


def test_charts_are_saved_without_a_browser(advice, tmp_path):
    svg = advice.save_chart(tmp_path / "chart.svg", region="Surging").read_text(encoding="utf-8")
    assert all(f">{text}<" in svg for text in ("Surging", "Capacity 2.0%", "If nothing changes"))
    assert advice.save_chart(tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(OutputError, match=r"\.png or \.svg"):
        advice.save_chart(tmp_path / "chart.jpg")


def test_growth_thresholds_are_drawn_where_the_advice_uses_them(tmp_path):
    advice = epiloop.advise(survey(), kappa_plus=0.02, kappa_minus=-0.03)
    svg = advice.save_chart(tmp_path / "chart.svg").read_text(encoding="utf-8")
    assert ">Tighten above +2.0%<" in svg
    assert ">Relax below -3.0%<" in svg
    assert "Capacity" not in svg


def test_estimates_are_charted_for_one_region(tmp_path):
    estimates = epiloop.estimate(survey())
    days = estimates.chart("Calm").to_dict()["datasets"]["days"]
    assert len(days) == 150
    assert days[-1]["level"] == pytest.approx(0.001, rel=0.2)
    svg = estimates.save_chart(tmp_path / "chart.svg").read_text(encoding="utf-8")
    assert ">Estimate<" in svg
    with pytest.raises(SettingError, match="Calm"):
        estimates.chart("Clam")
