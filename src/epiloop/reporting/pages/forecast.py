"""The page of the latest forecast."""

from epiloop.evaluation.hub_table import HubForecast
from epiloop.reporting.charts.forecast import forecast_chart, latest_fan
from epiloop.reporting.pages.parts import Cell, Closing, Figure, Page, Section, Table
from epiloop.reporting.pages.settings import settings_used
from epiloop.reporting.wording.backtest import level_words
from epiloop.words import counted, date_text


def forecast_page(forecast: HubForecast) -> Page:
    def amount(level: float) -> str:
        return level_words(level, forecast.is_prevalence)

    def cell(day: dict[str, float]) -> Cell:
        spread = f"{amount(day['lower'])} to {amount(day['upper'])}"
        return Cell(amount(day["median"]), sort=day["median"], note=spread)

    read = forecast._observations
    regions = forecast.table["location"].unique(maintain_order=True).to_list()
    fans = {region: latest_fan(forecast, region).to_dicts() for region in regions}
    horizons = sorted({*range(7, forecast.days, 7), forecast.days})
    last = fans[regions[0]][-1]
    subject = "the level" if forecast.target == "level" else "a sample"
    rows = [[region, *(cell(fan[days - 1]) for days in horizons)] for region, fan in fans.items()]
    headers = ["Where", *(f"In {counted(days, 'day')}" for days in horizons)]
    return Page(
        title=f"Forecast from {date_text(forecast.as_of)}",
        headline=f"On {date_text(last['date'])}, expect {subject} near {amount(last['median'])}, "
        f"and between {cell(last).note.replace(' to ', ' and ')}.",
        lead=[Figure(forecast_chart(forecast, regions[0]), regions[0])],
        warnings=forecast.warnings,
        sections=[
            Section(
                "Medians, with 95% intervals",
                [Table(headers, rows, sortable=True, total_first=True)],
            )
        ],
        closing=Closing(
            limits=[
                "A forecast knows nothing of measures not yet taken, or of a new variant.",
                "epiloop backtest shows how such forecasts have done on this data.",
            ],
            settings=settings_used(forecast._settings),
            source=read.summary,
            left_out=read.left_out,
        ),
    )
