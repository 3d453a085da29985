"""The page of a window fit."""

from epiloop.estimation.window_fit import WindowFit
from epiloop.reporting.charts.fit import fit_chart
from epiloop.reporting.pages.parts import Closing, Figure, Page, Section, Table
from epiloop.reporting.pages.settings import settings_used
from epiloop.reporting.wording.fit import fit_basis, fit_headline, fit_table


def fit_page(fit: WindowFit) -> Page:
    blocks = [Figure(fit_chart(fit), "Growth over the window"), Table(*fit_table(fit))]
    return Page(
        title="Growth over a window",
        headline=fit_headline(fit),
        lead=[fit_basis(fit)],
        warnings=fit.warnings,
        sections=[Section("By region", blocks)],
        closing=Closing(
            limits=["If growth changed inside the window, the fit is its average, not today's."],
            settings=settings_used(fit._settings),
            source=fit._observations.summary,
            left_out=fit._observations.left_out,
        ),
    )
