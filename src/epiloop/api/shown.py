"""What every result can do: become plain data, a chart, a picture, a page or a notebook view."""

import html
from abc import ABC, abstractmethod
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from epiloop.files import write_atomically
from epiloop.results import plain

if TYPE_CHECKING:
    from epiloop.reporting.charts.theme import Chart
    from epiloop.reporting.pages.parts import Page


class Shown(ABC):
    """Mixed into a subclass of a computed dataclass. Altair and Jinja load only when used."""

    @classmethod
    def _of(cls, computed: Any, **more: Any) -> Self:
        """The computed dataclass as this subclass of it, given any fields that it adds."""
        own = {f.name: getattr(computed, f.name) for f in fields(computed) if f.init}
        return cls(**own | more)

    @abstractmethod
    def chart(self) -> "Chart":
        """The result as an Altair chart."""

    @abstractmethod
    def _page(self) -> "Page":
        """The result as a page."""

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        result: dict[str, Any] = plain(self)
        return result

    def save_chart(self, path: str | Path, **choice: Any) -> Path:
        """Save `chart(**choice)` as a PNG or an SVG, as the name ends."""
        from epiloop.reporting.charts.saving import save_chart

        return save_chart(self.chart(**choice), path)

    def report(self, path: str | Path) -> Path:
        """Write a self-contained HTML page. If that fails, an earlier file stays whole."""
        return write_atomically(path, self._html())

    def _html(self) -> str:
        from epiloop.reporting.pages.render import render

        return render(self._page())

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe title="epiloop report" sandbox="allow-scripts" '
            f'style="width: 100%; height: 760px; border: 0" '
            f'srcdoc="{html.escape(self._html())}"></iframe>'
        )
