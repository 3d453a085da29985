from datetime import date

import pytest

from tests.surveillance.helpers import CLEAN, CLEAN_COUNTS, counts, csv, day, uneven, warned


def with_regions(names):
    rows = [(day(n), name, *uneven(n)) for n, name in enumerate(names)]
    return csv("date,region,tests,positives", rows)


def test_where_keeps_matching_rows(desk):
    found = desk.read(CLEAN, where=["Region=zürich"])
    assert counts(found) == CLEAN_COUNTS[2:]
    assert found.left_out == {"not matching --where": "2 rows"}
    assert counts(desk.read(CLEAN, where=["region=North", "region=Zürich"])) == CLEAN_COUNTS


def test_where_that_matches_nothing_says_what_there_is(desk):
    desk.refuses(CLEAN, "Did you mean 'North'", where=["region=Nort"])


def test_as_of_uses_nothing_later(desk):
    found = desk.read(CLEAN + "2021-03-14,North,5,6", as_of="2021-03-12")
    assert (counts(found), found.as_of) == (CLEAN_COUNTS[::2], date(2021, 3, 12))
    desk.refuses(CLEAN, "no rows up to", "2021-03-12", as_of="2021-03-11")


def test_spellings_of_one_region_are_joined(desk):
    names = ["South East", "south east", " SOUTH  EAST", "South-East", "South East\u200b"]
    names += ["\x1b[32mSouth East\x1b[0m", "South East"]
    assert desk.read(with_regions(names)).regions == ("South East",)


@pytest.mark.parametrize(
    ("usual", "slip"), [("North", "Nort"), ("North", "Nroth"), ("Zürich", "Zurich"), ("7", "7.0")]
)
def test_a_misspelt_region_is_pointed_out(desk, usual, slip):
    found = desk.read(with_regions([usual, usual, slip, usual]))
    assert warned(found, f"'{slip}' (row 4) and '{usual}'", "two regions")


def test_regions_that_are_merely_alike_are_left_alone(desk):
    names = ["East", "West", "North", "South", "Campus A", "Campus B", "Hall 1", "Hall 11"]
    assert desk.read(with_regions(names)).warnings == ()


def test_a_row_without_its_region_or_date_stops_the_run(desk):
    desk.refuses(CLEAN + "2021-03-14,,900,1", "row 6: region is blank")
    desk.refuses(CLEAN + ",North,900,1", "row 6: date is blank")
    desk.refuses(CLEAN + "2021-03-14,〃,900,1", "row 6: region")


def test_the_summary_is_one_line_on_how_the_file_was_read(desk):
    assert desk.read(CLEAN + "Total,,31170,47").summary == (
        "Read data.csv: columns date, region, tests, positives; dates year first; "
        "each row one day; 4 of 5 rows used. Left out: totals (row 6)."
    )
