"""Each measure's effect, as `effects` returns it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from epiloop.errors import DataError, SettingError, did_you_mean
from epiloop.estimation.cautions import cautions
from epiloop.estimation.effects.findings import (
    MOST_STEPS,
    NEAR_DAYS,
    Finding,
    Trial,
    findings_before,
    lacking,
    regional_readings,
)
from epiloop.estimation.effects.repeats import Normal
from epiloop.estimation.effects.steps import Step, steps_of
from epiloop.estimation.records import Records
from epiloop.estimation.tracks import follow_regions
from epiloop.results import NOT_IN_JSON, Z95, Interval
from epiloop.settings.effects import EffectsSettings
from epiloop.settings.model import ModelSettings
from epiloop.surveillance.observations import Observations

CAVEAT = (
    "A difference between before and after is not proof of cause: whatever else changed at the "
    "same time, such as a variant, a holiday or people's own caution, is counted with the measure."
)

_CONTROL_DAYS = 14  # within which a control region did not take the same measure
_LACKS = {
    "before": f"too few samples in the {NEAR_DAYS} days before it",
    "after": f"too few samples in the {NEAR_DAYS} days after it",
    "precision": "the samples around it say too little",
}


@dataclass(frozen=True)
class Occasion:
    date: date
    """The first day in force. For measures reported jointly, that of the first."""
    regions: tuple[str, ...]
    controls: int
    """The regions with samples around the date that did not take the measure near it."""
    growth_change: Interval | None
    not_estimated: str | None
    """Why there is no `growth_change`."""


@dataclass(frozen=True)
class MeasureEffect:
    name: str
    measures: tuple[str, ...]
    """More than one where they were too close together to separate."""
    action: str | None
    growth_change: Interval | None
    """The average over regions and occasions."""
    verdict: str
    """'lowered growth', 'raised growth', 'no clear change' or 'not estimated'."""
    next_time: Interval | None
    """What to expect if it is taken again. None until that is known well enough to steer by."""
    occasions: tuple[Occasion, ...]


@dataclass(frozen=True)
class Appraisal:
    as_of: date
    measures: tuple[MeasureEffect, ...]
    """In the order in which they were first taken."""
    caveat: str
    warnings: tuple[str, ...]
    _observations: Observations = field(metadata=NOT_IN_JSON, repr=False, compare=False)
    _settings: EffectsSettings = field(metadata=NOT_IN_JSON, repr=False, compare=False)

    def measure(self, name: str) -> MeasureEffect:
        """The effect of one measure. If the name was used both ways, that of the earlier."""
        by_name = {effect.name: effect for effect in reversed(self.measures)}
        if name not in by_name:
            raise SettingError(f"There is no measure '{name}'.{did_you_mean(name, by_name)}")
        return by_name[name]


def appraise(observations: Observations, settings: EffectsSettings) -> Appraisal:
    count = len(steps_of(observations))
    if count == 0:
        named = [warning for warning in observations.warnings if warning.startswith("Measures")]
        problem = (
            f"--interventions lists no measure up to {observations.as_of}, where the data ends."
        )
        raise DataError(" ".join([problem, *named]))
    if count > MOST_STEPS:
        raise DataError(
            f"--interventions has {count:,} different pairs of name and date, and the most is "
            f"{MOST_STEPS}. Take a shorter time with --as-of, or fewer regions with --where."
        )
    warnings = cautions(observations, follow_regions(observations, settings), settings)
    effects = measure_effects(observations, settings)
    return Appraisal(observations.as_of, effects, CAVEAT, tuple(warnings), observations, settings)


def measure_effects(
    observations: Observations, settings: ModelSettings
) -> tuple[MeasureEffect, ...]:
    """Nothing where there are no measures, or too many."""
    steps = steps_of(observations)
    if not 0 < len(steps) <= MOST_STEPS:
        return ()
    tracks = follow_regions(observations, settings)
    readings = regional_readings(tracks, observations.regions, settings)
    (findings,) = findings_before([tracks.days], readings, steps, settings.response_lag)
    dates = {region: np.unique(found["day"]) for region, found in readings.items()}
    return tuple(_effect(finding, steps, dates) for finding in findings.values())


def _effect(finding: Finding, steps: Sequence[Step], dates: Mapping[str, Records]) -> MeasureEffect:
    rows = [steps[index].rows[0] for index in finding.trials[0].package.steps]
    names, actions = tuple(row.name for row in rows), {row.action for row in rows}
    change = _interval(finding.effect)
    return MeasureEffect(
        name=" + ".join(names),
        measures=names,
        action=actions.pop() if len(actions) == 1 else None,
        growth_change=change,
        verdict=_verdict(change),
        next_time=_interval(finding.next_time),
        occasions=tuple(_occasion(trial, steps, dates) for trial in finding.trials),
    )


def _occasion(trial: Trial, steps: Sequence[Step], dates: Mapping[str, Records]) -> Occasion:
    own = [steps[index] for index in trial.package.steps]
    takers = {
        region
        for step in steps
        if any(step.kind == one.kind and abs(step.day - one.day) < _CONTROL_DAYS for one in own)
        for region in step.regions
    }
    others = dates.keys() - takers
    return Occasion(
        date=own[0].rows[0].date,
        regions=trial.package.regions,
        controls=sum(not lacking(dates[region], own[0].day, own[-1].day) for region in others),
        growth_change=_interval(trial.effect),
        not_estimated=_LACKS[trial.lacks] if trial.lacks else None,
    )


def _interval(effect: Normal | None) -> Interval | None:
    if effect is None:
        return None
    return Interval(effect.mean, effect.mean - Z95 * effect.sd, effect.mean + Z95 * effect.sd)


def _verdict(change: Interval | None) -> str:
    if change is None:
        return "not estimated"
    if change.upper < 0:
        return "lowered growth"
    return "raised growth" if change.lower > 0 else "no clear change"
