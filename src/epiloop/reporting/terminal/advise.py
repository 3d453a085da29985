"""The advice as a headline, a table, and a sentence for each region."""

from rich.table import Table
from rich.text import Text

from epiloop.control.advice import Assessment, RegionAdvice
from epiloop.reporting.terminal.console import show, table, text
from epiloop.reporting.terminal.effects import show_menu
from epiloop.reporting.terminal.network import show_network
from epiloop.reporting.wording.advice import amount, amounts, has_level, has_risk
from epiloop.words import chance_text, counted, date_text, growth_text

_STYLES = {"tighten": "bold red", "hold": "bold", "relax": "bold blue"}
_MOST_SILENT = 5


def show_advice(advice: Assessment) -> None:
    simulated = "SIMULATED DATA. " if advice.simulated else ""
    # Sites that closed long ago would bury the ones that matter.
    silent = [region.region for region in advice.regions[1:] if not has_level(region)]
    silent = silent if len(silent) > _MOST_SILENT else []
    regions = [region for region in advice.regions if region.region not in silent]
    show(text(simulated + advice.headline, "bold"), _basis(advice), "", _table(advice, regions), "")
    by_reason: dict[str, list[str]] = {}
    for region in regions:
        by_reason.setdefault(region.reason, []).append(region.region)
    if silent:
        by_reason["No recent level to advise on (data: stale or thin), so hold."] = silent
    for reason, names in by_reason.items():
        show(Text.assemble(text(f"{', '.join(names)}: ", "bold"), text(reason)))
    show_network(advice)
    show_menu(advice)
    show("", text(_legend(advice), "dim"))


def _basis(advice: Assessment) -> str:
    capacity = (
        "no capacity given"
        if advice.capacity is None
        else f"capacity {amount(advice, advice.capacity)}"
    )
    return f"As of {date_text(advice.as_of)}; {capacity}; policy '{advice.policy}'."


def _legend(advice: Assessment) -> str:
    legend = "Ranges are 95% intervals. An action's size is the change in daily growth to aim for."
    if advice.capacity is None:
        return legend
    days = counted(advice.look_ahead, "day")
    return f"{legend} Risk is the chance of being above capacity within {days} if nothing changes."


def _table(advice: Assessment, regions: list[RegionAdvice]) -> Table:
    columns = {
        "Region": [_name(region) for region in regions],
        "Prevalence" if advice.is_prevalence else "Level": [
            _level(advice, region) for region in regions
        ],
        "Growth a day": [_growth(region) for region in regions],
        "Trend": [_stacked(region.trend, region.pace) for region in regions],
    }
    if advice.capacity is not None:
        columns["Risk"] = [_risk(region) for region in regions]
    columns["Action"] = [_action(region) for region in regions]
    return table(list(columns), zip(*columns.values(), strict=True))


def _stacked(main: str, detail: str | None, style: str = "") -> Text:
    return Text("\n").join([text(main, style), *([text(detail, "dim")] if detail else [])])


def _name(region: RegionAdvice) -> Text:
    return _stacked(region.region, None if region.data == "ok" else f"data: {region.data}")


def _level(advice: Assessment, region: RegionAdvice) -> Text:
    level = region.level
    if level is None or not has_level(region):
        return text("unknown")
    return _stacked(amount(advice, level.median), amounts(advice, level.lower, level.upper))


def _growth(region: RegionAdvice) -> Text:
    if region.growth is None or region.pace is None:
        return text("unknown")
    median, lower, upper = map(growth_text, vars(region.growth).values())
    detail = f"{lower} to {upper}"
    if region.r:
        detail += f"\nR {region.r.median:.2f} ({region.r.lower:.2f} to {region.r.upper:.2f})"
    return _stacked(median, detail)


def _risk(region: RegionAdvice) -> Text:
    if region.overflow_risk is None or not has_risk(region):
        return text("unknown")
    days = region.days_to_capacity
    when = None if days is None else f"in {counted(days, 'day')}" if days else "above now"
    return _stacked(chance_text(region.overflow_risk), when)


def _action(region: RegionAdvice) -> Text:
    size = None if region.action == "hold" else growth_text(region.growth_change)
    return _stacked(region.action, size, _STYLES[region.action])
