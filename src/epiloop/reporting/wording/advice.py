"""The advice in the words of its page, for a reader who is no statistician."""

from collections.abc import Sequence

from epiloop.control.advice import Assessment, RegionAdvice
from epiloop.words import (
    chance_text,
    counted,
    date_text,
    growth_text,
    level_text,
    listed,
    significant,
)

_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))
_LARGEST_IN_WORDS = 1e16
_SURENESS = ((0.99, "Very"), (0.9, "Quite"), (0.75, "Fairly"), (0, "Not"))


def place(advice: Assessment) -> str:
    return "region" if advice.signal == "survey" else "site"


def amount(advice: Assessment, level: float) -> str:
    """A level such as '0.28%' or '19 trillion'."""
    return level_text(level, True) if advice.is_prevalence else large_number(level)


def large_number(number: float) -> str:
    rounded = float(f"{number:.2g}")
    for size, word in _LARGE:
        if size <= rounded < _LARGEST_IN_WORDS:
            return f"{significant(rounded / size)} {word}"
    return significant(number)


def unit(advice: Assessment) -> str | None:
    """Often a column's name, which reads better with spaces."""
    name = advice._observations.unit
    return name and name.replace("_", " ")


def amounts(advice: Assessment, lower: float, upper: float) -> str:
    """A range such as '12 to 29 trillion'."""
    low, high = amount(advice, lower), amount(advice, upper)
    word = high.partition(" ")[2]
    return f"{low.removesuffix(f' {word}')} to {high}"


def uses_thresholds(advice: Assessment) -> bool:
    return advice.policy == "paper" or advice.capacity is None


def working_level(advice: Assessment) -> float | None:
    settings = advice._settings
    share = settings.reference_share if advice.policy == "paper" else settings.working_share
    return advice.capacity and advice.capacity * share


def has_level(region: RegionAdvice) -> bool:
    """Long after the last sample, the estimate for today is too vague to be worth a number."""
    return region.level is not None and (region.data != "stale" or region.action == "tighten")


def has_risk(region: RegionAdvice) -> bool:
    is_blind = region.pace is None and region.action == "hold" and region.data != "ok"
    return region.overflow_risk is not None and not is_blind


def when_full(region: RegionAdvice) -> str:
    days = region.days_to_capacity
    if days == 0:
        return "likely above it now"
    # A date would lend false precision to growth that may as well be decline.
    return f"reached in about {counted(days, 'day')}" if days and "growing" in region.trend else ""


def what_to_do(region: RegionAdvice) -> str:
    points = f"{100 * abs(region.growth_change):.1f} percentage points"
    if region.action == "tighten":
        return f"Take measures that cut daily growth by about {points}."
    if region.action == "relax":
        return f"Ease measures a step, adding at most {points} to daily growth."
    if region.data != "ok":
        return "Keep the present measures and get more samples. This is not an all-clear."
    return "Keep the present measures, and keep sampling."


def where(advice: Assessment, worst_first: Sequence[RegionAdvice]) -> str:
    noun = place(advice)

    def names(action: str, has_data: bool = True) -> list[str]:
        return [
            region.region
            for region in worst_first
            if region.action == action and (action != "hold" or (region.data == "ok") == has_data)
        ]

    groups = {
        "Tighten in": names("tighten"),
        "Hold in": names("hold"),
        "Relax in": names("relax"),
        "Too little recent data in": names("hold", has_data=False),
    }
    sentences = []
    for verb, group in groups.items():
        if len(group) == len(worst_first):
            first = f", first of all {listed(group[:3])}" if verb == "Tighten in" else ""
            return f"{verb} all {counted(len(group), noun)}{first if len(group) > 3 else ''}."
        if group:
            is_named = len(group) <= 4 or verb in ("Tighten in", "Relax in")
            sentences.append(
                f"{verb} {listed(group, 8) if is_named else counted(len(group), noun)}."
            )
    return " ".join(sentences)


def how_sure(region: RegionAdvice, where: str = "") -> str:
    if region.pace is None or region.p_growing is None or region.growth is None:
        return f"Not sure at all: the data cannot tell whether the epidemic is growing{where}."
    chance = max(region.p_growing, 1 - region.p_growing)
    direction = "growing" if region.p_growing > 0.5 else "declining"
    degree = next(word for least, word in _SURENESS if chance > least)
    spread = f"{growth_text(region.growth.lower)} to {growth_text(region.growth.upper)}"
    odds = chance_text(chance).replace(">", "over ")
    thin = " This rests on few samples." if region.data == "thin" else ""
    return (
        f"{degree} sure of the direction: the chance that the epidemic is {direction}{where} "
        f"is {odds}. Daily growth could be from {spread}.{thin}"
    )


def how_fresh(advice: Assessment, region: RegionAdvice) -> str:
    if region.last_sample is None:
        return "There is no sample yet."
    age = (advice.as_of - region.last_sample).days
    since = f", {counted(age, 'day')} before this advice" if age else ""
    verdict = " That is too old to go by." if region.data == "stale" else ""
    return f"The latest sample is from {date_text(region.last_sample)}{since}.{verdict}"
