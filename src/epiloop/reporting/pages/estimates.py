"""The page of the day-by-day estimates."""

from epiloop.estimation.history import History
from epiloop.reporting.charts.estimates import estimates_chart
from epiloop.reporting.pages.parts import Closing, Figure, Page
from epiloop.reporting.pages.settings import settings_used
from epiloop.results import ALL
from epiloop.words import date_text


def estimates_page(history: History) -> Page:
    read = history._observations
    known = "as known on each day" if history.realtime else "with hindsight"
    chart = estimates_chart(history.table, ALL, history.is_prevalence, read.unit, read)
    return Page(
        title="Estimates",
        headline=f"The level and growth up to {date_text(history.as_of)}, {known}.",
        lead=[Figure(chart, ALL, "Bands are 95% intervals. The table holds every region.")],
        warnings=history.warnings,
        closing=Closing(
            settings=settings_used(history._settings), source=read.summary, left_out=read.left_out
        ),
    )
