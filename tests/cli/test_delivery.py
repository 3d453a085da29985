import os
import subprocess
import sys
from pathlib import Path

import pytest

import epiloop
from tests.estimation.truth import counts


@pytest.fixture(autouse=True)
def survey(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    counts(15_000, [10] * 30).write_csv("survey.csv")


def run(arguments, **streams):
    return subprocess.run([sys.executable, "-m", "epiloop", *arguments.split()], **streams)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def test_a_closed_pipe_loses_no_file_and_is_no_failure(closed_pipe):
    finished = run("advise survey.csv --report a.html", stdout=closed_pipe, stderr=closed_pipe)
    assert finished.returncode == 0
    assert "</html>" in Path("a.html").read_text()


def test_nor_does_it_stop_a_progress_bar_or_hide_an_error(closed_pipe):
    sweep = "sweep --vary alpha=2,3 --runs 1 --days 2 --output a.csv"
    assert run(sweep, stderr=closed_pipe).returncode == 0
    assert run("advise survey.csv --risk 9", stderr=closed_pipe).returncode == 2


def test_a_closed_pipe_ends_a_table_quietly(closed_pipe):
    finished = run("estimate survey.csv", stdout=closed_pipe, stderr=subprocess.PIPE)
    assert (finished.returncode, b"pipe" in finished.stderr.lower()) == (0, False)


def test_standard_output_that_cannot_be_written_exits_2():
    with Path("survey.csv").open() as read_only:
        finished = run("advise survey.csv --json", stdout=read_only, stderr=subprocess.PIPE)
    assert finished.returncode == 2
    assert finished.stderr.splitlines()[-1].startswith(b"Error: Cannot write to standard output")


def test_a_report_that_fails_at_the_last_moment_exits_2_and_prints_nothing(cli):
    finished = cli("advise", "survey.csv", "--json", "--report", "x" * 300)
    assert (finished.code, finished.out, "Cannot write" in finished.err) == (2, "", True)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("estimate survey.csv --output ./survey.csv", "would overwrite survey.csv"),
        ("advise other.csv --populations survey.csv --report survey.csv", "which is an input"),
        ("forecast survey.csv --output a --report a", "also the file of --report"),
        ("simulate --save-run a.csv --report a-measures.csv", "also the file of --report"),
        ("simulate --save-run .", "it is a folder"),
        ("estimate survey.csv --output -", "must name a file"),
        ("plan --report nowhere/plan.html", "there is no folder nowhere"),
    ],
)
def test_a_bad_destination_is_refused_before_any_work(cli, arguments, said):
    before = Path("survey.csv").read_bytes()
    finished = cli(*arguments.split())
    assert (finished.code, finished.out) == (2, "")
    assert said in finished.err
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


@pytest.mark.parametrize("command", ["estimate", "forecast"])
def test_a_table_can_be_written_beside_its_json(cli, command):
    printed = cli(command, "survey.csv", "--json", "--output", "out.csv").json
    assert printed == getattr(epiloop, command)("survey.csv").to_dict()
    assert Path("out.csv").read_text() == cli(command, "survey.csv").out


@pytest.mark.parametrize("command", ["estimate", "fit --from 2000-01-01"])
def test_estimate_and_fit_write_pages(cli, command):
    assert cli(*command.split(), "survey.csv", "--report", "page.html").code == 0
    assert "</html>" in Path("page.html").read_text()


def test_a_tilde_is_the_home_folder(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    Path("epiloop.toml").write_text("realtime = true")
    assert cli("estimate", "~/survey.csv", "--config=~/epiloop.toml", "--output=~/a.csv").code == 0
    assert (tmp_path / "a.csv").exists()
