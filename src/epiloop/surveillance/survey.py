"""Tests and positives, summed to one row a region, day and pool size."""

import polars as pl

from epiloop.errors import DataError
from epiloop.settings.reading import LARGEST_POOL, ReadingSettings
from epiloop.surveillance.columns import Columns
from epiloop.surveillance.cumulative import differences, warn_if_cumulative
from epiloop.surveillance.ledger import rows_text
from epiloop.surveillance.numbers import read_numbers
from epiloop.surveillance.observations import SURVEY_SCHEMA
from epiloop.surveillance.overlaps import handle_repeats, without_parts, without_total_region
from epiloop.surveillance.people import read_results
from epiloop.surveillance.selection import Rows
from epiloop.surveillance.table import Table, quoted

_MOST_TESTS = 1e10
_DAY = ("region", "date", "pool_size")


def read_survey(
    rows: Rows, columns: Columns, settings: ReadingSettings
) -> tuple[pl.DataFrame, int]:
    """The table of a survey, with days of no tests still in it, and how many rows it rests on."""
    is_people = columns.layout == "people"
    rows = _people(rows, columns) if is_people else _counts(rows, columns, settings)
    rows = rows.with_columns(
        pool_size=_pool_sizes(rows, columns, settings),
        design_effect=_design_effects(rows, columns, settings),
    ).sound()
    rows = _without_blanks(rows, "without a result" if is_people else "with a blank count")
    # Single tests are bound to look alike, unless something in the row tells people apart.
    has_ids = is_people and any(_is_identifier(cells) for cells in rows.table.cells)
    alike = None if has_ids else rows.read["tests"] <= 1
    rows = handle_repeats(rows, alike, settings.drop_repeats)
    if not is_people:
        rows = without_parts(rows, columns)
    rows = without_total_region(rows, is_survey=True)
    days = _summed(rows)
    if days.height < rows.read.height and not is_people:
        rows.table.ledger.note("rows of the same day summed")
    if settings.cumulative:
        rows.table.ledger.note("cumulative counts")
        days = differences(days, rows.table)
    elif not is_people:
        warn_if_cumulative(days, rows.table, columns.roles.get("tests", ""))
    effective = days.with_columns(pl.col("tests", "positives") / pl.col("design_effect"))
    return effective.select(SURVEY_SCHEMA.names()).cast(SURVEY_SCHEMA), rows.read.height


def read_count(table: Table, column: str, decimal: str | None) -> pl.Series:
    counts = read_numbers(table, column, whole=True, decimal=decimal)
    remedy = "Correct it, or leave the cell blank if it is unknown."
    table.refuse(counts < 0, column, "but a count cannot be negative", remedy)
    table.refuse(counts > _MOST_TESTS, column, "which is more than there are people", remedy)
    return counts


def check_within(table: Table, column: str, part: pl.Series, tests: pl.Series) -> None:
    excess = (part > tests * (1 + 1e-9)).fill_null(False) & table.sound()
    if excess.any():
        table.refuse(
            excess,
            column,
            f"which is more than the {tests.filter(excess)[0]:,.10g} tests",
            "Correct the count, or check that the two are not swapped.",
        )


def _people(rows: Rows, columns: Columns) -> Rows:
    rows.table.ledger.note("one row a test")
    positives = read_results(rows.table, columns.roles["result"])
    return rows.with_columns(tests=pl.lit(1.0), positives=positives)


def _counts(rows: Rows, columns: Columns, settings: ReadingSettings) -> Rows:
    table, roles = rows.table, columns.roles
    counts = {
        role: read_count(table, roles[role], settings.decimal)
        for role in ("tests", "positives", "negatives")
        if role in roles
    }
    if "tests" not in counts:
        counts["tests"] = counts["positives"] + counts["negatives"]
    else:
        part = "positives" if "positives" in counts else "negatives"
        check_within(table, roles[part], counts[part], counts["tests"])
    tests = counts["tests"]
    positives = counts["positives"] if "positives" in counts else tests - counts["negatives"]
    is_weighted = settings.design_effect or roles.keys() & {"design_effect", "effective_tests"}
    if not is_weighted and ((tests % 1 != 0).any() or (positives % 1 != 0).any()):
        table.ledger.warn(
            f"{table.name} has fractional counts, as from survey weights, but no design effect, so "
            "intervals may be too narrow. Give --design-effect or --column effective_tests=NAME."
        )
    return rows.with_columns(tests=tests, positives=positives).with_columns(
        positives=pl.col("positives").clip(0, pl.col("tests"))
    )


def _pool_sizes(rows: Rows, columns: Columns, settings: ReadingSettings) -> pl.Series | pl.Expr:
    table, column = rows.table, columns.roles.get("pool_size")
    if column is None:
        if settings.pool_size:
            table.ledger.note(f"pools of {settings.pool_size:g}")
        elif (
            "pool" in (columns.roles.get("tests", "") + columns.roles.get("positives", "")).lower()
        ):
            raise DataError(
                f"{table.name} counts pools but does not give their size. "
                "Give --pool-size N or --column pool_size=NAME."
            )
        return pl.lit(settings.pool_size or 1.0)
    sizes = read_numbers(table, column, decimal=settings.decimal)
    if settings.pool_size:
        table.ledger.note(f"pools of {settings.pool_size:g} only where {column} is blank")
        sizes = sizes.fill_null(settings.pool_size)
    table.refuse(
        ~sizes.is_between(1, LARGEST_POOL).fill_null(False) & (rows.read["tests"] > 0),
        column,
        f"but a pool holds 1 to {LARGEST_POOL:,} swabs",
        "Write 1 for single tests. --pool-size fills in blanks.",
    )
    return sizes.fill_null(1.0)


def _design_effects(rows: Rows, columns: Columns, settings: ReadingSettings) -> pl.Series | pl.Expr:
    table, roles, tests = rows.table, columns.roles, rows.read["tests"]
    column = roles.get("effective_tests") or roles.get("design_effect")
    if column is None:
        if settings.design_effect:
            table.ledger.note(f"design effect {settings.design_effect:g}")
        return pl.lit(settings.design_effect or 1.0)
    if settings.design_effect:
        raise DataError(
            f"{table.name} gives the design effect through {quoted(column)}. "
            "Leave out --design-effect, or remove the column."
        )
    is_size = "effective_tests" in roles
    given = read_numbers(table, column, whole=is_size, decimal=settings.decimal)
    effects = tests / given if is_size else given
    unusable = ~effects.is_between(0.01, 1e9).fill_null(False)
    table.refuse(
        unusable & (tests > 0) & rows.read["positives"].is_not_null(),
        column,
        "but it must be above zero and in keeping with the tests",
        "Correct it.",
    )
    return effects.set(unusable, 1.0)


def _without_blanks(rows: Rows, reason: str) -> Rows:
    table = rows.table
    blank = rows.read["tests"].is_null() | rows.read["positives"].is_null()
    if blank.any():
        table.ledger.warn(
            f"{table.name} has rows {reason}, which were left out as missing, not taken as zero: "
            f"{rows_text(table.rows.filter(blank))}."
        )
    rows = rows.without(blank, reason)
    rows.check_any()
    return rows


def _is_identifier(cells: pl.Series) -> bool:
    return (
        len(cells) > 10
        and cells.head(1000).n_unique() > 0.5 * min(len(cells), 1000)
        and "id" in cells.name.lower()
    )


def _summed(rows: Rows) -> pl.DataFrame:
    tests = pl.col("tests")
    return (
        rows.read.lazy()
        .with_columns(row=rows.table.rows, variance=tests * pl.col("design_effect"))
        .group_by(_DAY)
        .agg(
            pl.col("tests", "positives", "variance").sum(),
            pl.col("span").max(),
            pl.col("row").min(),
        )
        # The variances of weighted parts add up, which their effective sizes do not.
        .with_columns(
            design_effect=pl.when(tests > 0).then(pl.col("variance") / tests).otherwise(1)
        )
        .sort(_DAY)
        .collect()
    )
