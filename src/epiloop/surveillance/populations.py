"""How many people each region or sewershed holds."""

from collections.abc import Collection, Sequence
from statistics import median
from typing import Any

import polars as pl

from epiloop.errors import DataError, did_you_mean
from epiloop.results import ALL
from epiloop.surveillance.headers import is_unnamed
from epiloop.surveillance.ledger import Ledger
from epiloop.surveillance.loading import load_table
from epiloop.surveillance.names import is_total, misspelt_names, same_names, unify
from epiloop.surveillance.numbers import read_numbers, share_of_numbers
from epiloop.surveillance.table import Table, fold, quoted
from epiloop.surveillance.vocabulary import NAMES
from epiloop.words import listed

_PEOPLE = (*NAMES["population"], "people", "persons", "size", "catchment_area")
_REGIONS = (*NAMES["region"], "name")


def read_populations(source: Any, regions: Collection[str] = ()) -> dict[str, float]:
    """The people in each region of a file. Known `regions` help to tell which column names them."""
    return populations_in(load_populations(source), regions)


def load_populations(source: Any, named: Sequence[str] = (), encoding: str | None = None) -> Table:
    expect = (*named, *_PEOPLE, *_REGIONS)
    return load_table(source, expect, encoding=encoding, label="the populations frame")


def populations_in(
    table: Table, regions: Collection[str], column: str | None = None, decimal: str | None = None
) -> dict[str, float]:
    region = _region_column(table, regions)
    column = column or _people_column(table, region)
    table = table.filter(table.cells[region].is_not_null() & table.cells[column].is_not_null())
    people = read_numbers(table, column, whole=True, decimal=decimal)
    table.refuse(people <= 0, column, "but a population is above zero", "Correct it.")
    frame = pl.DataFrame({"region": unify(table.cells[region]), "people": people})
    table.refuse(
        frame.select(pl.col("people") != pl.col("people").first().over("region")).to_series(),
        region,
        "which an earlier row gives another population",
        "Keep one row for each region.",
    )
    found: dict[str, float] = dict(frame.drop_nulls().iter_rows())
    if not found:
        raise DataError(f"{table.name} has no population in {quoted(column)}. Fill the column in.")
    return {name: count for name, count in found.items() if not is_total(name)} or found


def pair_regions(
    regions: Sequence[str], listed_as: Collection[str], ledger: Ledger
) -> dict[str, str]:
    """For each region of the data, its name in the populations file, where it has one."""
    pairs = same_names(regions, listed_as)
    taken = set(pairs.values())
    unpaired = [name for name in regions if name not in pairs]
    slips = misspelt_names(unpaired, [name for name in listed_as if name not in taken])
    for name, other in slips.items():
        ledger.warn(f"{quoted(name)} was taken to be {quoted(other)} of the populations file.")
    return pairs | slips


def weights_for(
    regions: Sequence[str],
    people: dict[str, float],
    pairs: dict[str, str],
    name: str,
    may_guess: bool,
    ledger: Ledger,
) -> dict[str, float]:
    """A population for every region. With `may_guess`, a few unlisted ones get the median."""
    if list(regions) == [ALL]:
        return {ALL: sum(people.values())}
    missing = [region for region in regions if region not in pairs]
    if missing:
        nearest = did_you_mean(missing[0], people.keys() - pairs.values())
        lacks = f"{name} has no population for {listed([quoted(m) for m in missing])}.{nearest}"
        if not may_guess or len(missing) > len(regions) / 2:
            raise DataError(f"{lacks} Give every region a row, spelt as in the data.")
        ledger.warn(f"{lacks} The median, {median(people.values()):,.0f}, stands in.")
    typical = median(people.values())
    return {region: people[pairs[region]] if region in pairs else typical for region in regions}


def _region_column(table: Table, regions: Collection[str]) -> str:
    """The column that names most regions of the data, whatever its header says."""
    usual = table.find(*_REGIONS)
    columns = sorted(table.cells.columns, key=lambda column: column != usual)
    matches = {
        column: len(same_names(regions, table.cells[column].drop_nulls().unique().head(50_000)))
        for column in columns
    }
    best = max(matches, key=matches.__getitem__)
    if matches[best]:
        return best
    words = [column for column in columns if share_of_numbers(table.cells[column]) < 0.5]
    return usual or next(iter(words), None) or table.require("region")


def _people_column(table: Table, region: str) -> str:
    found = table.find(*_PEOPLE)
    if found is not None:
        return found
    others = [column for column in table.cells.columns if column != region]
    numeric = [c for c in others if share_of_numbers(table.cells[c]) > 0.5 and not is_unnamed(c)]
    likely = [column for column in numeric if "pop" in fold(column)] or numeric
    if len(likely) == 1:
        table.ledger.warn(f"The populations were taken from {quoted(likely[0])} of {table.name}.")
        return likely[0]
    return table.require("population", remedy="Name it with --column population=NAME.")
