"""Wastewater samples, each as the bounds within which its value lies."""

import math
import re
from collections.abc import Mapping

import polars as pl

from epiloop.errors import DataError
from epiloop.settings.reading import ReadingSettings
from epiloop.surveillance.columns import Columns, is_load, measurements
from epiloop.surveillance.flags import STATES, read_flags, state_of
from epiloop.surveillance.ledger import rows_text
from epiloop.surveillance.names import unify
from epiloop.surveillance.numbers import read_numbers, share_of_numbers
from epiloop.surveillance.overlaps import handle_repeats, without_total_region
from epiloop.surveillance.selection import Rows
from epiloop.surveillance.table import Table, fold, quoted
from epiloop.surveillance.vocabulary import QUANTIFICATION_LIMITS
from epiloop.words import counted, listed

_EXTREME = 1e30
_MOST_WORDS = 1000


def read_samples(rows: Rows, columns: Columns, settings: ReadingSettings) -> Rows:
    """The usable rows, with the value, state, limits and method of each."""
    table, roles = rows.table, columns.roles
    rows = rows.with_columns(**_values(table, roles["value"], settings.decimal))
    if "flag" in roles:
        flags = read_flags(table, roles["flag"])
        says_more = flags.is_in(["absent", "trace", "failed"]) | pl.col("state").is_null()
        rows = rows.with_columns(state=pl.when(says_more).then(flags).otherwise("state"))
    companion = _companion(table, roles["value"])
    rows = rows.with_columns(
        raw=_values(table, companion, settings.decimal)["value"] if companion else pl.col("value"),
        method=unify(table.cells[roles["method"]])
        if "method" in roles
        else pl.lit(None, pl.String),
    )
    rows = _with_limits(rows, roles, companion is not None, settings).sound()
    rows = _without_missing(rows, roles["value"])
    rows.check_any()
    is_bare = ~(rows.read["value"] > 0).fill_null(False)
    rows = handle_repeats(rows, is_bare, settings.drop_repeats)
    _warn_if_sites_mixed(rows, columns)
    return without_total_region(rows, is_survey=False)


def _values(table: Table, column: str, decimal: str | None) -> dict[str, pl.Series]:
    """The number in each cell, and what any words or signs around it say."""
    cells = table.cells[column]
    words = cells.filter(~cells.str.contains(r"\d")).unique(maintain_order=True).head(_MOST_WORDS)
    meanings = pl.Series([state_of(word) for word in words], dtype=STATES)
    # 'Detected' in place of a number says that there was too little for one.
    meanings = meanings.replace("detected", "trace")
    state = cells.replace_strict(words, meanings, default=None, return_dtype=STATES)
    text = cells.set(state.is_not_null(), None)
    below = text.str.contains(r"(?i)^(nd\W*|less than )?[<≤＜]|^less than ").fill_null(False)
    above = text.str.contains(r"^[>≥]").fill_null(False)
    if below.any() or above.any():
        text = text.str.replace(r"(?i)^(?:nd\W*?)?(?:[<≤＜>≥]=?|less than)\s*([^)]*)\)?$", "${1}")
    value = _unlogged(read_numbers(table, column, decimal=decimal, text=text), table, column)
    is_extreme = (value > _EXTREME) | value.is_between(0, 1 / _EXTREME, closed="none")
    table.refuse(is_extreme, column, "which is beyond any real measurement", "Correct it.")
    if above.any():
        table.ledger.warn(
            f"Values above the measuring range were taken at that bound: {table.name}, "
            f"{rows_text(table.rows.filter(above))}."
        )
    return {
        "value": value.set(below, None),
        "state": state.to_frame("state")
        .select(pl.when(below).then(pl.lit("absent", STATES)).otherwise("state"))
        .to_series(),
        "less_than": value.set(~(below & (value > 0)).fill_null(False), None),
    }


def _unlogged(numbers: pl.Series, table: Table, column: str) -> pl.Series:
    found = re.search(r"(?i)(?<![a-z])(log_?10|ln|log)(?![a-z0-9])", column)
    if found is None:
        return numbers
    if found[1].lower() == "log":
        raise DataError(
            f"{table.name}: {quoted(column)} seems to hold logarithms. Put log10 or ln in its "
            "name to say which kind, or take 'log' out of the name if it does not."
        )
    table.ledger.note(f"{column} turned back from logarithms")
    scale = 1.0 if found[1].lower() == "ln" else math.log(10)
    # Codes such as -99 stay negative, to be reported as missing.
    return (numbers * scale).exp().zip_with((numbers > -50).fill_null(False), numbers)


def _companion(table: Table, value: str) -> str | None:
    """The concentration from which a column of loads was worked out, if the file has it too."""
    others = [name for name in measurements(table) if not is_load(name)]
    lin = table.find("pcr_target_avg_conc_lin")
    if not is_load(value) or (len(others) != 1 and not lin):
        return None
    companion = lin or others[0]
    if share_of_numbers(table.cells[companion]) < 1:
        return None
    table.ledger.note(f"censoring also from {companion}")
    return companion


def _with_limits(
    rows: Rows, roles: Mapping[str, str], has_companion: bool, settings: ReadingSettings
) -> Rows:
    table = rows.table
    loq = table.find(*QUANTIFICATION_LIMITS)
    named = {"lod": None if roles.get("limit") == loq else roles.get("limit"), "loq": loq}
    scale = pl.lit(1.0)
    if has_companion and "limit" not in dict(settings.column):
        # Limits are concentrations, so they scale as the site's last value did.
        ratio = pl.when((pl.col("value") > 0) & (pl.col("raw") > 0)).then(
            pl.col("value") / pl.col("raw")
        )
        scale = ratio.forward_fill().over("region", order_by=["date", "value"])
    for role, column in named.items():
        limit: pl.Expr = pl.lit(None, pl.Float64)
        if column:
            text = table.cells[column].str.strip_chars_start("<≤ ")
            numbers = _unlogged(
                read_numbers(table, column, decimal=settings.decimal, text=text), table, column
            )
            limit = pl.lit(
                numbers.set(~numbers.is_between(1 / _EXTREME, _EXTREME).fill_null(False), None)
            )
        rows = rows.with_columns(**{role: limit}).with_columns(**{role: pl.col(role) * scale})
    return rows.with_columns(lod=pl.coalesce("less_than", "lod"))


def _without_missing(rows: Rows, column: str) -> Rows:
    value, raw, state = pl.col("value"), pl.col("raw"), pl.col("state")
    is_low = state.is_in(["absent", "trace"]).fill_null(False)
    # A load of zero from a concentration well above zero lacks its flow.
    lacks_flow = (value == 0) & (raw > 0) & ~is_low
    reasons = {
        "with a negative code for a missing value": (value < 0) & ~is_low,
        "flagged as failed": state == "failed",
        "with a load of 0 although a concentration was measured": lacks_flow,
        "with a blank value": value.is_null() & ~is_low,
    }
    for reason, rule in reasons.items():
        missing = rows.read.select(rule.fill_null(False)).to_series()
        if missing.any():
            shown = rows.table.cells[column].filter(missing).drop_nulls().unique().sort().to_list()
            rows.table.ledger.warn(
                f"{rows.table.name} has {counted(missing.sum(), 'row')} {reason}"
                f"{f' ({listed(shown, 3)})' if shown else ''}, left out as missing: "
                f"{rows_text(rows.table.rows.filter(missing))}."
            )
        rows = rows.without(missing, reason)
    return rows.with_columns(value=pl.when(value >= 0).then(value))


def _warn_if_sites_mixed(rows: Rows, columns: Columns) -> None:
    """Many samples a day that some column tells apart may be sites rather than replicates."""
    table = rows.table
    days = rows.read.select("region", "date").n_unique()
    if days < rows.read.height:
        table.ledger.note("samples of the same day kept as replicates")
    if "region" in columns.roles or days > rows.read.height / 1.5:
        return
    for cells in table.cells.drop(columns.roles.values()):
        is_label = 1 < cells.n_unique() <= len(cells) / 2 and "rep" not in fold(cells.name)
        if is_label and rows.read.select("date", label=cells).n_unique() > 1.4 * days:
            table.ledger.warn(
                f"Samples of one day were taken as replicates, but {quoted(cells.name)} tells them "
                f"apart. If it names sites, give --column region={cells.name}."
            )
            return
