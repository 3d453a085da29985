import json
import re
import shutil
import zipfile
from datetime import date
from pathlib import Path

import polars as pl
import pytest

import epiloop
from epiloop.errors import DataError, OutputError
from epiloop.planning.invitations import lists

STORED = Path(__file__).parent / "stored"
PEOPLE = pl.DataFrame(
    {"id": [f"{n:05}" for n in range(1000)], "region": ["North"] * 800 + ["South"] * 200}
)


@pytest.fixture(autouse=True)
def in_a_folder_with_a_roster(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PEOPLE.write_csv("roster.csv")


def draw(roster="roster.csv", **options):
    return epiloop.draw(roster, **{"tests_per_day": 20, "start": "2025-01-06", "seed": 1} | options)


def ids(result):
    return result.table["id"].to_list()


def test_a_seed_gives_the_same_people_in_every_release():
    assert ids(draw(tests_per_day=4)) == ["00870", "00422", "00948", "00638"]


def test_the_recorded_seed_repeats_the_draw_whatever_the_order_of_the_roster(cli):
    first = cli("draw", "roster.csv", "--tests-per-day", 20, "--start", "2025-01-06", "--json").json
    listed = pl.read_csv(first["files"][0], infer_schema=False)
    assert set(listed["draw_seed"]) == {str(first["seed"])}
    again = draw(PEOPLE.reverse(), seed=first["seed"], folder="again")
    assert ids(again) == listed["id"].to_list()
    assert ids(again) != ids(draw(seed=first["seed"] + 1, folder="other"))


def test_day_by_day_gives_the_same_lists_as_all_at_once():
    one_by_one = [ids(draw(start=f"2025-01-0{day}", tests_per_day=200)) for day in (6, 7, 8)]
    together = ids(draw(days=3, tests_per_day=200, folder="together"))
    assert together == [person for day in one_by_one for person in day]
    assert len(set(together)) == 600


def test_people_rest_for_exactly_the_stated_days():
    table = draw(tests_per_day=200, days=12, rest_days=3, spreadsheet=False).table
    gaps = table.select(pl.col("invitation_date").diff().over("id").dt.total_days())
    assert gaps["invitation_date"].min() == 4


def test_a_day_filled_in_afterwards_avoids_the_later_lists():
    later = ids(draw(start="2025-01-09", tests_per_day=500))
    assert not set(later) & set(ids(draw(tests_per_day=500)))


def test_the_list_is_enlarged_for_the_response_rate():
    assert len(ids(draw(tests_per_day=21, response_rate="35%"))) == 60
    assert len(ids(draw(tests_per_day=10, response_rate=0.3, folder="up"))) == 34


def advice(north, south):
    shares = {"All": None, "north": north, "South": south}
    return {"regions": [{"region": name, "test_share": share} for name, share in shares.items()]}


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("region,share\nNorth,0.25\nSouth,0.75\n", "utf-8"),
        ("Region;Share\nSouth;75%\nNORTH;25%\n", "utf-8"),
        (json.dumps(advice(0.25, 0.75)), "utf-8"),
        (json.dumps(advice(0.25, 0.75)), "utf-16"),
    ],
)
def test_shares_from_a_file(content, encoding):
    Path("shares").write_text(content, encoding=encoding)
    assert draw(shares="shares").table["region"].to_list().count("South") == 15


def test_strata_follow_the_roster_or_a_dictionary():
    assert [s.invited for s in draw(stratify="region").strata] == [16, 4]
    result = draw(shares={"North": 0, "South": 1}, folder="south")
    assert set(result.table["region"]) == {"South"}
    assert "nobody is invited in North" in result.warnings[0]


@pytest.mark.parametrize(
    ("shares", "message"),
    [
        ({"North": 1}, "no share for 'South'"),
        ({"North": 0.5, "Suoth": 0.5}, "South"),
        ({"North": 0.5, "South": 0.2}, "add up to 0.7"),
        ({"North": 1.5, "South": -0.5}, "not a share"),
        (advice(None, None), "suggests no shares"),
    ],
)
def test_bad_shares(shares, message):
    with pytest.raises(DataError, match=message):
        draw(shares=shares)


def test_identifiers_are_text_cells_in_the_workbook_and_plain_in_the_csv():
    awkward = ["00123", "1E5", "12345678901234567890", "MAR1", "=1+1", "+4179", "NA"]
    result = draw(pl.DataFrame({"id": awkward, "=name": "x"}), tests_per_day=7)
    csv, workbook = result.files
    plain = pl.read_csv(csv, infer_schema=False)
    assert plain.columns[:2] == ["id", "'=name"]
    assert set(plain["id"]) == {*awkward[:4], "'=1+1", "'+4179", "NA"}
    cells = pl.read_excel(workbook, read_options={"dtypes": "string"})["id"]
    assert set(cells.drop_nulls()) >= set(awkward[:6])
    sheet = zipfile.ZipFile(workbook).read("xl/worksheets/sheet1.xml").decode()
    assert re.findall(r'<c r="A\d+"[^>]* t="(\w+)"', sheet) == ["s"] * 8
    assert "<f>" not in sheet
    with pytest.raises(DataError, match="of whom 7 have an invitation"):
        draw(pl.DataFrame({"id": awkward}), tests_per_day=1, start="2025-01-07")


def test_a_stored_version_1_list_counts():
    result = draw(PEOPLE.head(10), tests_per_day=7, start="2025-01-07", earlier=STORED)
    assert sorted(map(int, ids(result))) == [1, 2, 4, 5, 6, 8, 9]


def test_a_list_from_a_later_version_is_refused():
    stored = (STORED / "invitations-2025-01-06.csv").read_text()
    Path("new.csv").write_text(stored.replace(",1\n", ",2\n"))
    with pytest.raises(DataError, match="Upgrade"):
        draw(earlier="new.csv")


def test_lists_count_when_only_the_workbook_is_left_or_a_spreadsheet_dropped_the_zeros():
    first = draw(tests_per_day=300, days=2)
    Path(first.files[0]).unlink()
    pl.read_csv(first.files[2], schema_overrides={"id": pl.Int64}).write_csv(first.files[2])
    assert not set(ids(first)) & set(ids(draw(tests_per_day=400, start="2025-01-08")))


def test_identifiers_that_a_spreadsheet_rounded_are_refused():
    Path("own.csv").write_text("date,id\n2025-01-05,1.23457E+19\n")
    with pytest.raises(DataError, match="rounded identifiers"):
        draw(earlier="own.csv")


def test_what_is_not_counted_is_said():
    Path("own.csv").write_text("date,id\n2025-01-05,gone\n2025-01-05,00001\n2020-01-05,00002\n")
    Path("invitations").mkdir()
    shutil.copy("own.csv", "invitations/monday.csv")
    result = draw(earlier="own.csv")
    assert result.earlier_invitations == 1
    assert "monday.csv" in result.warnings[0]
    assert "'gone'" in result.warnings[1]


def test_a_list_is_never_overwritten():
    kept = Path(draw(start="2025-01-07").files[0])
    before = kept.read_bytes()
    with pytest.raises(OutputError, match="never overwritten"):
        draw(days=3, seed=2)
    assert kept.read_bytes() == before
    assert len(list(kept.parent.iterdir())) == 2


def test_a_failed_write_leaves_no_list_behind():
    lists.list_path(Path(), date(2025, 1, 7), ".xlsx").write_text("someone else's")
    with pytest.raises(OutputError):
        lists.write_lists(Path(), {date(2025, 1, 6): PEOPLE, date(2025, 1, 7): PEOPLE}, True)
    assert [path.name for path in Path().glob("invit*")] == ["invitations-2025-01-07.xlsx"]


@pytest.mark.parametrize("shares", [None, {"North": 0.5, "South": 0.5}])
def test_each_remedy_for_a_small_roster_works(shares):
    draw(start="2025-01-05", tests_per_day=100, folder="before")
    request = {"tests_per_day": 60, "response_rate": 0.5, "days": 10, "rest_days": 14}
    request |= {"shares": shares, "earlier": "before", "spreadsheet": False}
    with pytest.raises(DataError, match="too small") as refused:
        draw(**request)
    assert not Path("invitations").exists()
    remedies = re.findall(r"--([a-z-]+) (\d+)", str(refused.value))
    assert [name for name, _ in remedies] == ["tests-per-day", "rest-days", "days"]
    for name, value in remedies:
        setting = name.replace("-", "_")
        assert draw(**request | {setting: int(value)}, folder=name).files
        with pytest.raises(DataError, match="too small"):
            draw(**request | {setting: int(value) + 1})


def test_a_request_that_cannot_go_on_daily_is_warned_of():
    assert "lasts for 32 tests a day" in draw(tests_per_day=33).warnings[0]
    assert not draw(tests_per_day=32, folder="fine").warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id\n01\n02\n01\n03\n", "'01' in rows 2 and 4"),
        ("id,name\n01,a\n,b\n", "needs an identifier"),
        ("0001\n0002\n0003\n", "--id-column"),
        ("id\n1\n", "What would work: --tests-per-day 1,"),
    ],
)
def test_a_bad_roster_exits_2(cli, content, message):
    Path("bad.csv").write_text(content)
    finished = cli("draw", "bad.csv", "--tests-per-day", 2)
    assert finished.code == 2
    assert message in finished.err


def test_the_terminal_names_the_seed_and_both_files(cli):
    out = cli("draw", "roster.csv", "--tests-per-day", 5, "--seed", 42, "--stratify", "region").out
    assert "The seed is 42" in out
    assert f"spreadsheet: invitations/invitations-{date.today()}.xlsx" in out


def test_the_shares_that_advise_suggests_are_followed():
    days = pl.date_range(date(2025, 1, 1), date(2025, 1, 30), eager=True)
    counts = {"North": [round(5 * 1.1**day) for day in range(30)], "South": [5] * 30}
    survey = pl.concat(
        pl.DataFrame({"date": days, "region": region, "tests": 10_000, "positives": positives})
        for region, positives in counts.items()
    )
    advice = epiloop.advise(survey, capacity=0.01)
    people = pl.DataFrame({"id": range(4000), "region": ["North", "South"] * 2000})

    north, south = epiloop.draw(people, tests_per_day=1000, shares=advice).strata

    suggested = {row["region"]: row["test_share"] for row in advice.to_dict()["regions"]}
    assert north.invited == pytest.approx(1000 * suggested["North"], abs=1)
    assert north.invited > south.invited > 0
