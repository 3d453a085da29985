"""Charts as Vega-Lite specifications, and as PNG or SVG files drawn without a browser."""

from pathlib import Path
from typing import Any

import altair as alt
import vl_convert

from epiloop.errors import OutputError
from epiloop.files import write_atomically
from epiloop.reporting.charts.theme import Chart, styled

VEGA_LITE = ".".join(alt.SCHEMA_VERSION.split(".")[:2])


def specification(chart: Chart) -> dict[str, Any]:
    """The styled chart with its data inside, whatever Altair settings the user's session has."""
    with alt.data_transformers.enable("default", max_rows=None), alt.theme.enable("none"):
        return styled(chart).to_dict(validate=False)


def save_chart(chart: Chart, path: str | Path) -> Path:
    """Write a PNG or an SVG, as the name ends."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".svg"):
        raise OutputError(f"Cannot save a chart as {path}. End the name in .png or .svg.")
    spec = specification(chart)
    if suffix == ".svg":
        return write_atomically(path, vl_convert.vegalite_to_svg(spec, VEGA_LITE))
    return write_atomically(path, vl_convert.vegalite_to_png(spec, VEGA_LITE, scale=2))
