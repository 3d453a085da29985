"""Which figures of the advice are worth showing, and which regions come first."""

from epiloop.control.advice import Assessment, RegionAdvice

_URGENCY = {"tighten": 3, "hold": 2, "relax": 1}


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
    is_blind = region.pace is None and is_unjudged(region)
    return region.overflow_risk is not None and not is_blind


def days_to_capacity(region: RegionAdvice) -> int | None:
    """A date would lend false precision to growth that may as well be decline."""
    days = region.days_to_capacity
    return days if days == 0 or "growing" in region.trend else None


def is_unjudged(region: RegionAdvice) -> bool:
    """Whether it holds only for want of data."""
    return region.action == "hold" and region.data != "ok"


def worst_first(advice: Assessment) -> list[RegionAdvice]:
    """The regions without `All`. Those that cannot be judged come last, the freshest first."""

    def badness(region: RegionAdvice) -> tuple[float, ...]:
        if is_unjudged(region):
            return 0, region.last_sample.toordinal() if region.last_sample else 0
        # Risks that read alike are told apart by the level, or with no capacity by growth.
        if advice.capacity is None or region.level is None:
            return _URGENCY[region.action], 0, region.p_growing or 0
        risk = round(min(region.overflow_risk or 0, 0.99), 2)
        return _URGENCY[region.action], risk, region.level.median

    return sorted(advice.regions[1:], key=badness, reverse=True)


def focus_of(advice: Assessment) -> RegionAdvice:
    """`All`, unless a calm whole would hide a region that must act."""
    whole, parts = advice.regions[0], worst_first(advice)
    is_hidden = len(parts) > 1 and parts[0].action == "tighten" != whole.action
    return parts[0] if is_hidden else whole
