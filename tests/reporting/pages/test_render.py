import altair as alt

from epiloop.reporting.charts.theme import date_tip, date_x, inline
from epiloop.reporting.pages import vega
from epiloop.reporting.pages.parts import (
    Bullets,
    Cell,
    Closing,
    Facts,
    Figure,
    KeyFigure,
    Page,
    Section,
    Table,
)
from epiloop.reporting.pages.render import render
from tests.reporting.browser import AWKWARD_NAMES, PHONE


def written(page, folder):
    path = folder / "page.html"
    path.write_text(render(page), encoding="utf-8")
    return path


def test_text_stays_text_in_every_part(browser, tmp_path):
    text = " ".join(AWKWARD_NAMES)
    rows = inline([{"date": "2025-03-01", "name": text}])
    chart = alt.Chart(rows).mark_text().encode(x=date_x(), text="name:N", tooltip=[date_tip()])
    blocks = [text, Bullets([text]), Facts({text: text}), Table([text], [[Cell(text, note=text)]])]
    page = Page(
        title=text,
        headline=text,
        figures=[KeyFigure(text, text, text)],
        warnings=[text],
        sections=[Section(text, [*blocks, Figure(chart, text, text)])],
        closing=Closing([text], [text], {text: text}, text, [text], {text: text}),
    )
    tab = browser.open(written(page, tmp_path), PHONE)
    tab.check()
    assert tab.page.title() == text
    assert tab.text().count(text) == 25


def test_cells_without_a_number_sort_last_either_way(browser, tmp_path):
    rows = [["a", Cell("unknown")], ["b", Cell("9", 9)], ["c", Cell("10", 10)]]
    table = Table(["Name", "Number"], rows, sortable=True)
    tab = browser.open(written(Page("Title", "Headline", lead=[table]), tmp_path))
    for order in ("cba", "bca"):
        tab.page.get_by_role("button", name="Number").click()
        assert tab.page.locator("tbody th").all_inner_texts() == list(order)


def test_a_damaged_copy_of_the_chart_script_is_made_again(tmp_path, monkeypatch):
    monkeypatch.setenv("EPILOOP_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(vega.vl_convert, "javascript_bundle", lambda **_: "the whole script")
    vega.vega_script.__wrapped__()
    (stored,) = (tmp_path / "vega").iterdir()
    stored.write_bytes(stored.read_bytes()[:-7])
    assert vega.vega_script.__wrapped__() == "the whole script"
