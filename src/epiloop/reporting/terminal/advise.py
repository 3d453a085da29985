"""The advice as a headline, a table, and a sentence for each region."""

from rich.table import Table
from rich.text import Text

from epiloop.control.advice import Assessment, RegionAdvice
from epiloop.reporting.terminal.console import output_console, show, table, text
from epiloop.results import Interval
from epiloop.words import chance_text, counted, date_text, growth_text, level_text

_STYLES = {"tighten": "bold red", "hold": "bold", "relax": "bold blue"}
_WIDE = 110


def show_advice(advice: Assessment) -> None:
    simulated = "SIMULATED DATA. " if advice.simulated else ""
    show(text(simulated + advice.headline, "bold"), _basis(advice), "", _table(advice), "")
    for region in advice.regions:
        reason = Text.assemble(text(f"{region.region}: ", "bold"), text(region.reason))
        show(reason)
    show("", text(_legend(advice), "dim"))


def _basis(advice: Assessment) -> str:
    capacity = (
        "no capacity given"
        if advice.capacity is None
        else f"capacity {level_text(advice.capacity, advice.is_prevalence)}"
    )
    return f"As of {date_text(advice.as_of)}; {capacity}; policy '{advice.policy}'."


def _legend(advice: Assessment) -> str:
    legend = "Ranges are 95% intervals. An action's size is the change in daily growth to aim for."
    if advice.capacity is None:
        return legend
    days = counted(advice.look_ahead, "day")
    return f"{legend} Risk is the chance of being above capacity within {days} if nothing changes."


def _table(advice: Assessment) -> Table:
    is_wide = output_console().width >= _WIDE
    columns = {
        "Region": [_name(region) for region in advice.regions],
        "Prevalence" if advice.is_prevalence else "Level": [
            _level(region.level, advice.is_prevalence, is_wide) for region in advice.regions
        ],
        "Growth a day": [_growth(region, is_wide) for region in advice.regions],
        "Trend": [_stacked(region.trend, region.pace) for region in advice.regions],
    }
    if advice.capacity is not None:
        columns["Risk"] = [_risk(region) for region in advice.regions]
    columns["Action"] = [_action(region) for region in advice.regions]
    return table(list(columns), zip(*columns.values(), strict=True))


def _stacked(main: str, detail: str | None, style: str = "") -> Text:
    return Text("\n").join([text(main, style), *([text(detail, "dim")] if detail else [])])


def _name(region: RegionAdvice) -> Text:
    return _stacked(region.region, None if region.data == "ok" else f"data: {region.data}")


def _range(lower: str, upper: str, is_wide: bool) -> str:
    return f"{lower} to {upper}" if is_wide else f"{lower.removesuffix('%')} to {upper}"


def _level(level: Interval | None, is_prevalence: bool, is_wide: bool) -> Text:
    if level is None:
        return text("unknown")
    median, lower, upper = (level_text(end, is_prevalence) for end in vars(level).values())
    return _stacked(median, _range(lower, upper, is_wide))


def _growth(region: RegionAdvice, is_wide: bool) -> Text:
    if region.growth is None or region.pace is None:
        return text("unknown")
    median, lower, upper = map(growth_text, vars(region.growth).values())
    detail = _range(lower, upper, is_wide)
    if region.r:
        detail += f"\nR {region.r.median:.2f} ({region.r.lower:.2f} to {region.r.upper:.2f})"
    return _stacked(median, detail)


def _risk(region: RegionAdvice) -> Text:
    if region.overflow_risk is None or (
        region.pace is None and region.action == "hold" and region.data != "ok"
    ):
        return text("unknown")
    days = region.days_to_capacity
    when = None if days is None else f"in {counted(days, 'day')}" if days else "above now"
    return _stacked(chance_text(region.overflow_risk), when)


def _action(region: RegionAdvice) -> Text:
    size = None if region.action == "hold" else growth_text(region.growth_change)
    return _stacked(region.action, size, _STYLES[region.action])
