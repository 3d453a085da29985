import pytest

from epiloop.errors import DataError
from tests.surveillance.helpers import CLEAN, warned

WITH_PEOPLE = "date,region,tests,positives,heads\n2021-03-12,A,900,1,50\n2021-03-12,B,800,2,70\n"


def test_a_surveys_column_of_populations_is_not_ignored_in_silence(desk):
    with pytest.raises(DataError, match="without --populations"):
        desk.read(WITH_PEOPLE, column="population=heads")
    found = desk.read(WITH_PEOPLE, column="population=heads", populations=WITH_PEOPLE)
    assert found.populations == {"A": 50, "B": 70}


def test_date_marks_on_daily_rows_are_pointed_out(desk):
    assert warned(desk.read(CLEAN, date_marks="start"), "--date-marks had no effect")


def test_unused_regions_are_those_without_a_row_in_any_spelling(desk):
    found = desk.read(CLEAN + "2021-03-14,NORTH,900,1\n2021-03-14,Bern,900,1\n", as_of="2021-03-13")
    assert found.unused_regions == ("Bern",)
