"""The options of `draw`."""

from datetime import date
from pathlib import Path
from typing import Annotated, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from epiloop.settings.base import JSON, CommandSettings
from epiloop.settings.kinds import (
    Encoding,
    Folder,
    Fraction,
    Kind,
    OptionalDay,
    Sheet,
    Source,
    one_or_many,
)


class DrawSettings(CommandSettings):
    command: ClassVar[str] = "draw"
    outputs = JSON

    tests_per_day: int = Field(ge=1, le=10**9, description="The tests wanted each day.")
    response_rate: Fraction = Field(
        1.0, ge=0.001, le=1, description="The share of those invited who take the test."
    )
    start: OptionalDay = Field(None, description="The day of the first list. Default: today.")
    days: int = Field(1, ge=1, le=366, description="How many daily lists to draw.")
    rest_days: int = Field(
        30, ge=0, le=36_500, description="Nobody is invited twice within this many days."
    )
    folder: Folder = Field(
        Path("invitations"), description="Where the lists go, and where earlier ones are found."
    )
    earlier: Annotated[
        tuple[Folder, ...],
        BeforeValidator(one_or_many),
        Kind("PATH", repeatable=True, is_path=True),
    ] = Field((), description="An earlier list, or a folder of them, kept elsewhere. Repeatable.")
    id_column: Annotated[str | None, Kind("COLUMN")] = Field(
        None, description="The roster's column of identifiers. Default: one with a usual name."
    )
    sheet: Sheet = Field(None, description="The sheet of a workbook, by name or number.")
    encoding: Encoding = Field(
        None, description="The code page of a file that is not Unicode, such as cp1250."
    )
    stratify: Annotated[str | None, Kind("COLUMN")] = Field(
        None, description="A column whose groups each get their part of the list."
    )
    shares: Source = Field(
        None,
        description="Each region's share of the tests: the output of advise --json, or a table "
        "of region and share. Default: as in the roster.",
    )
    seed: int | None = Field(
        None, ge=0, lt=10**15, description="Repeats a draw. Default: a new one, which is recorded."
    )
    spreadsheet: bool = Field(True, description="Write an Excel file beside each CSV file.")

    @model_validator(mode="after")
    def _ends_within_the_calendar(self) -> Self:
        if self.start and (date.max - self.start).days < self.days:
            raise ValueError("--start and --days reach past the year 9999. Check --start.")
        return self
