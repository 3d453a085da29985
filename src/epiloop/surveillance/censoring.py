"""The bounds of samples that were too low to measure.

What is inferred for a day rests on that day and earlier ones, so later rows never change it. Only
the days before a site's first number borrow from that first number.
"""

import polars as pl

from epiloop.surveillance.ledger import Ledger
from epiloop.words import counted, significant

_REPEATS = 3


def bounds(samples: pl.DataFrame, placeholder: float | None, ledger: Ledger) -> pl.DataFrame:
    """Add `lower` and `upper`.

    `samples` is sorted by date, and holds `region`, `date`, `method`, `value`, `state`, the limits
    `lod` and `loq` where known, and `raw`, the number in which a placeholder would show.
    """
    value, state, lod, loq = map(pl.col, ("value", "state", "lod", "loq"))
    samples = samples.with_columns(stand_in=_placeholders(samples, placeholder, ledger))
    is_absent = (state == "absent") | ((value == 0) & state.is_null())
    is_open = state.ne_missing("quantified") | (value == 0)
    is_low = (state == "trace") | (value == 0) | (is_open & ((value <= lod) | (value < loq)))
    samples = samples.with_columns(
        absent=is_absent.fill_null(False),
        censored=(is_absent | is_low | pl.col("stand_in").is_not_null()).fill_null(False),
    )
    absent, censored = pl.col("absent"), pl.col("censored")
    number = pl.when(value > 0).then(value)
    stated = (
        pl.when(absent | (number <= lod))
        .then(pl.coalesce(lod, loq))
        .otherwise(pl.coalesce(loq, pl.when(number.is_null()).then(lod)))
    )
    samples = samples.with_columns(known=pl.coalesce(stated, number * pl.col("stand_in")))
    known = pl.col("known")
    seen = (
        pl.when(censored).then(pl.coalesce(known, pl.when(~absent).then(number))).otherwise(value)
    )
    samples = _with_lowest(samples, seen, "detection")
    samples = _with_lowest(samples, pl.when(~censored).then(value), "quantification")
    inferred = (
        pl.when(absent).then("detection").otherwise(pl.coalesce("quantification", "detection"))
    )
    samples = samples.with_columns(limit=pl.coalesce(known, inferred, _lowest_anywhere(seen)))
    _tell(samples, ledger)
    # A file without any number has no scale, and any limit says the same.
    upper = pl.max_horizontal(pl.col("limit").fill_null(1.0), pl.when(~absent).then(number))
    lower = pl.when(~absent & (number > lod) & (lod < upper)).then(lod).otherwise(0.0)
    return samples.with_columns(
        lower=pl.when(censored).then(lower).otherwise(value),
        upper=pl.when(censored).then(upper).otherwise(value),
    )


def _so_far(running: pl.Expr, *within: str) -> pl.Expr:
    """A running figure as it stands at the end of each day, whatever the order within the day."""
    return running.last().over(*within, "date")


def _with_lowest(samples: pl.DataFrame, number: pl.Expr, name: str) -> pl.DataFrame:
    """The site's lowest number so far, by the same method if there is one."""
    lowest = pl.col(name).cum_min().forward_fill()
    return (
        samples.with_columns(number.alias(name))
        .with_columns(by_method=lowest.over("region", "method"), by_site=lowest.over("region"))
        .with_columns(
            by_method=_so_far(pl.col("by_method"), "region", "method"),
            by_site=_so_far(pl.col("by_site"), "region"),
        )
        .with_columns(
            pl.coalesce(
                "by_method",
                "by_site",
                pl.col("by_site").backward_fill().over("region") if name == "detection" else None,
            ).alias(name)
        )
    )


def _lowest_anywhere(number: pl.Expr) -> pl.Expr:
    return number.cum_min().forward_fill().backward_fill()


def _placeholders(samples: pl.DataFrame, given: float | None, ledger: Ledger) -> pl.Series:
    """For a placeholder, how far above it the limit may be, as a factor. Null for the rest."""
    raw = pl.col("raw")
    numbers = samples.select(
        "region",
        "date",
        "method",
        raw=pl.when(raw > 0).then(raw),
        is_absent=((raw == 0) | (pl.col("state") == "absent")).fill_null(False),
        is_open=pl.col("state").ne_missing("quantified")
        & pl.col("lod").is_null()
        & pl.col("loq").is_null(),
    )
    if given is not None:
        found = numbers.select(raw == given).to_series().fill_null(False)
    else:
        found = (_repeated(numbers, "method") | _repeated(numbers, "region", "method")) & numbers[
            "is_open"
        ]
        _warn_if_flat(numbers.filter(~found), ledger)
    if found.any() and given is None:
        commonest = numbers["raw"].filter(found).mode().sort()[0]
        ledger.warn(
            f"The lowest value, {commonest:,.10g}, keeps recurring, and was taken as a placeholder "
            f"for 'detected but too low to quantify' in {counted(found.sum(), 'sample')}, which "
            "are censored. If it is a real measurement, give --placeholder 0."
        )
    # Laboratories write the limit, or as little as half of it. The next number up tells which.
    above = pl.when(~found & raw.is_not_null()).then(raw)
    numbers = numbers.with_columns(found=found, above=above)
    for value in numbers["raw"].filter(found).unique().head(20):
        next_up = pl.when(raw > value).then("above").cum_min().forward_fill()
        numbers = numbers.with_columns(next_up=next_up).with_columns(
            factor=pl.when(raw == value)
            .then((_so_far(pl.col("next_up")) / value).clip(1, 2))
            .otherwise(pl.col("factor") if "factor" in numbers.columns else None)
        )
    factor = pl.col("factor").fill_null(1.0) if "factor" in numbers.columns else pl.lit(1.0)
    return numbers.select(pl.when("found").then(factor)).to_series()


def _repeated(numbers: pl.DataFrame, *within: str) -> pl.Series:
    """The lowest number so far, come far more often than any other, in data that varies."""
    raw = pl.col("raw")
    counted_ = numbers.with_columns(
        times=raw.cum_count().over(*within, "raw"),
        lowest=raw.cum_min().forward_fill().over(within),
    )
    if not (counted_["times"] >= _REPEATS).any():
        return counted_["times"] >= _REPEATS
    times, is_higher = pl.col("times"), raw > pl.col("lowest")
    running = counted_.with_columns(
        rival=pl.when(is_higher).then(times).otherwise(0).cum_max().over(within),
        variety=((times == 1).cast(pl.Int64) + _REPEATS * pl.col("is_absent"))
        .cum_sum()
        .over(within),
    ).with_columns(
        _so_far(pl.col("lowest", "rival", "variety"), *within),
        times=times.max().over(*within, "raw", "date"),
    )
    is_placeholder = (
        (raw == pl.col("lowest"))
        & (times >= pl.max_horizontal(_REPEATS, 2 * pl.col("rival")))
        & (pl.col("variety") > _REPEATS)
    )
    return running.select(is_placeholder.fill_null(False)).to_series()


def _warn_if_flat(numbers: pl.DataFrame, ledger: Ledger) -> None:
    raw = pl.col("raw")
    lowest = numbers.filter("is_open", raw == raw.min()).group_by("region", "raw").len()
    flat = lowest.filter(pl.col("len") >= 2 * _REPEATS)
    if (
        flat.height
        and lowest["len"].sum() >= (numbers["raw"].drop_nulls().unique_counts().sort()[-1])
    ):
        value = flat["raw"][0]
        ledger.warn(
            f"{counted(lowest['len'].sum(), 'sample')} with the same lowest value were read as "
            f"measured. If it means 'too low to quantify', give --placeholder {value:.10g}."
        )


def _tell(samples: pl.DataFrame, ledger: Ledger) -> None:
    censored = samples.filter("censored")
    if censored.height:
        absent = int(censored["absent"].sum())
        ledger.note(
            f"{absent:,} not detected and {censored.height - absent:,} too low to quantify, censored"
        )
    guessed = censored.filter(pl.col("known").is_null())["limit"]
    if guessed.has_nulls():
        ledger.warn(
            "No sample has a number and no detection limit is given, so the level has no scale. "
            "Give the limit with --column limit=NAME."
        )
    elif len(guessed):
        typical = significant(guessed.sort()[len(guessed) // 2])
        ledger.warn(
            f"No detection limit is given for {counted(len(guessed), 'censored sample')}. It was "
            f"inferred from each site's lowest value up to that day (typically {typical}). "
            "Give it with --column limit=NAME if you know it."
        )
