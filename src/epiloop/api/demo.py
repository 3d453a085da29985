"""`epiloop.demo`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from epiloop.api.advise import Advice
from epiloop.control.assess import assess
from epiloop.errors import OutputError
from epiloop.files import csv_text, make_folder, write_atomically
from epiloop.settings.advise import AdviseSettings
from epiloop.settings.base import accepts
from epiloop.settings.demo import DemoSettings
from epiloop.simulation.example import CAPACITY, example_files
from epiloop.surveillance.reader import read_observations


@accepts(DemoSettings)
def demo(**options: Any) -> Advice:
    """Advise on a simulated survey of five regions. The options are the flags of `epiloop demo`."""
    chosen = DemoSettings.resolve(options)
    files = example_files(chosen.seed)
    if chosen.examples is not None:
        _save(files, chosen.examples)
    settings = AdviseSettings.checked(
        {
            "capacity": CAPACITY,
            "populations": files["populations.csv"],
            "interventions": files["measures.csv"],
        }
    )
    observations = read_observations(files["survey.csv"], settings)
    source = "a simulated survey"
    summary = observations.summary.replace(observations.source, source, 1)
    return Advice._of(
        assess(replace(observations, source=source, summary=summary), settings, simulated=True)
    )


def _save(files: dict[str, pl.DataFrame], folder: Path) -> None:
    contents = {folder / name: csv_text(table).encode() for name, table in files.items()}
    make_folder(folder, "--examples")
    # A user's real survey.csv must never be replaced by a simulated one.
    for path, content in contents.items():
        if os.path.lexists(path) and not _holds(path, content):
            raise OutputError(f"{path} already exists. Give --examples another folder.")
    for path, content in contents.items():
        write_atomically(path, content)


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False
