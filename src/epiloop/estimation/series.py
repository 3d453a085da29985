"""Observations as the records that the filter reads."""

import math
from collections.abc import Iterable, Mapping
from datetime import date, timedelta

import numpy as np
import polars as pl

from epiloop.estimation.labs import lab_scales
from epiloop.estimation.records import EVENT, HOLD, NEW_METHOD, RELAX, SAMPLE, TIGHTEN, Records
from epiloop.results import ALL
from epiloop.surveillance.observations import Measure, Observations

ACTION_CODES = {"tighten": TIGHTEN, "relax": RELAX, "method": NEW_METHOD, None: HOLD}

LearnedEffects = Mapping[Measure, tuple[float, float]]
"""The mean and standard deviation of the change in growth to expect of a measure."""


def first_day(observations: Observations) -> date:
    """Day 0 of every series."""
    first: date = observations.table.select(pl.col("date").min()).item()
    return first


def day_of(start: date, day: int) -> date:
    return start + timedelta(days=int(day))


def samples_by_region(observations: Observations) -> dict[str, Records]:
    table = observations.table
    samples = np.zeros(table.height, SAMPLE)
    samples["day"] = (table["date"] - first_day(observations)).dt.total_days().to_numpy()
    samples["span"] = table["span"].to_numpy()
    if observations.signal == "survey":
        for name in ("tests", "positives", "pool_size"):
            samples[name] = table[name].to_numpy()
    else:
        for name in ("lower", "upper"):
            samples[name] = table[name].log().to_numpy()
        scales = lab_scales(observations)
        samples["shift"], samples["log_noise"] = scales.shift, scales.log_noise
    ends = np.cumsum(table["region"].rle().struct.field("len").to_numpy())
    return dict(zip(observations.regions, np.split(samples, ends[:-1]), strict=True))


def events_by_region(observations: Observations, learned: LearnedEffects) -> dict[str, Records]:
    start, measures = first_day(observations), measures_by_region(observations)
    return {region: _events(taken, start, learned) for region, taken in measures.items()}


def measures_by_region(observations: Observations) -> dict[str, list[Measure]]:
    """Each region's measures and changes of method, and the measures that count for `All`."""
    measures: dict[str, list[Measure]] = {region: [] for region in observations.regions}
    for measure in (*observations.measures, *lab_scales(observations).changes):
        if measure.action != "method" or observations.signal == "wastewater":
            for region in measures if measure.region in (None, ALL) else [measure.region]:
                measures[str(region)].append(measure)
    if ALL not in measures:
        measures[ALL] = _taken_by_most(measures, observations)
    return measures


def _events(measures: Iterable[Measure], start: date, learned: LearnedEffects) -> Records:
    rows, unsized = [], set()
    for measure in sorted(measures, key=lambda measure: measure.date):
        aim = math.nan if measure.growth_change is None else measure.growth_change
        change, change_sd = learned.get(measure, (aim, math.nan))
        key = ((measure.date - start).days, ACTION_CODES[measure.action])
        # A package listed as several rows of unknown size is one step, not one a row.
        if not (math.isnan(change) and key in unsized):
            rows.append((*key, change, change_sd))
        if math.isnan(change):
            unsized.add(key)
    return np.array(rows, EVENT)


def _taken_by_most(
    measures: Mapping[str, list[Measure]], observations: Observations
) -> list[Measure]:
    """The measures that began on one day for more than half of the people, or of the regions.

    Only regions that had been sampled by then count, so that later ones do not change the past.
    """
    weights = observations.populations or dict.fromkeys(measures, 1.0)
    joined = dict(observations.table.group_by("region").agg(pl.col("date").min()).rows())
    start = min(joined.values())

    def weight(regions: Iterable[str], day: date) -> float:
        return sum(weights[region] for region in regions if joined[region] <= max(day, start))

    reach: dict[tuple[date, str, str | None], dict[str, Measure]] = {}
    for region, taken in measures.items():
        for measure in taken:
            if measure.action != "method":
                reach.setdefault((measure.date, measure.name, measure.action), {})[region] = measure
    return [
        takers[max(takers, key=lambda region: weight([region], day))]
        for (day, _, _), takers in reach.items()
        if weight(takers, day) > weight(measures, day) / 2
    ]
