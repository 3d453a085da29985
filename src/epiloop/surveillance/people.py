"""Files with one row a person, or a pool, and its result."""

import polars as pl

from epiloop.surveillance.dates import looks_like_dates
from epiloop.surveillance.numbers import MISSING
from epiloop.surveillance.table import Table, fold

_POSITIVE = "positive pos p detected reactive yes y true t 1 positiv positif positivo ja"
_NEGATIVE = (
    "negative neg notdetected nondetected undetected nd nonreactive no n false f 0 "
    "negativ negatif negativo nein"
)
_VOID = (
    "void invalid inconclusive indeterminate equivocal pending unknown unclear failed rejected "
    "cancelled canceled insufficient nottested noresult error"
)
_MEANINGS = {
    word: meaning
    for meaning, words in (("positive", _POSITIVE), ("negative", _NEGATIVE), ("void", _VOID))
    for word in words.split()
}
_MOST_WORDS = 1000


def looks_like_results(table: Table, column: str) -> bool:
    cells = table.cells[column].drop_nulls().head(_MOST_WORDS)
    known = [_meaning(text, True) is not None for text in cells]
    if fold(column) == "positive" and cells.str.contains(r"^\d").any():
        # Daily counts that lack their tests must not pass for people with results of 0 and 1.
        dates = [other.head(_MOST_WORDS) for other in table.cells if looks_like_dates(other)]
        return all(known) and any(other.n_unique() < len(other) / 20 for other in dates)
    return sum(known) > len(known) / 2


def read_results(table: Table, column: str) -> pl.Series:
    """1 for a positive, 0 for a negative, and null for a test without a result."""
    cells = table.cells[column]
    words = cells.drop_nulls().unique(maintain_order=True).head(_MOST_WORDS)
    has_signs = "+" in words
    meanings = cells.replace_strict(
        words,
        pl.Series([_meaning(word, has_signs) for word in words], dtype=pl.String),
        default=None,
        return_dtype=pl.String,
    )
    table.refuse(
        meanings.is_null() & ~cells.str.contains(MISSING),
        column,
        "which is not a known result",
        "Write positive, negative or void.",
    )
    values = {"positive": 1.0, "negative": 0.0}
    return meanings.replace_strict(values, default=None, return_dtype=pl.Float64)


def _meaning(text: str, has_signs: bool) -> str | None:
    if has_signs and text in ("+", "-", "−", "–"):
        return "positive" if text == "+" else "negative"
    if text.startswith("-") and text[1:].isdigit():
        return None
    word = {"+ve": "positive", "-ve": "negative"}.get(text.lower(), text.removesuffix(".0"))
    return _MEANINGS.get(fold(word))
