import os

import polars as pl
import pytest

from epiloop.errors import OutputError
from epiloop.files import csv_text, write_atomically


def test_a_failed_write_leaves_the_earlier_file_and_nothing_else(tmp_path, monkeypatch):
    path = write_atomically(tmp_path / "report.html", "yesterday")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OutputError, match="No space left"):
        write_atomically(path, "today")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["yesterday"]


def test_a_link_and_a_files_permissions_survive(tmp_path):
    target = write_atomically(tmp_path / "target", "old")
    target.chmod(0o640)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically(link, "new")
    assert (link.is_symlink(), target.read_text()) == (True, "new")
    assert target.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("text", ["=SUM(A1)", "+1", "-1", "@cmd", " =1", "\t1"])
def test_text_that_would_run_as_a_formula_is_marked_and_numbers_are_not(text):
    table = pl.DataFrame({"name": [text], "growth": [-0.5], "unknown": [float("nan")]})
    assert csv_text(table, header=False) == f"'{text},-0.5,\n"
