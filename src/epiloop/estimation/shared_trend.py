"""The samples of `All` for wastewater: the trend that the sites share.

    log value at a site = shared level + the site's offset + noise

A day's samples, less their offsets, are averaged by population into one sample for the filter.
Offsets wander slowly and are learned as the days go by. A site that joins, or changes its method,
has no say until its offset is known, so it cannot move the level.
"""

import math
from collections.abc import Mapping

import numpy as np

from epiloop.compiling import kernel
from epiloop.estimation.filter import advance, observe
from epiloop.estimation.load_likelihood import load_evidence, log_noise_of_mean
from epiloop.estimation.records import (
    SAMPLE,
    Floats,
    Record,
    Records,
    floats,
    record_type,
)
from epiloop.estimation.track import Track

_READING = record_type(
    [
        ("day", np.int64),
        ("site", np.int64),
        *floats("span", "lower", "upper", "noise", "method"),
        *floats("miss", "variance", "say"),  # worked out on the day
    ]
)
_SITE = record_type(floats("people", "offset", "variance", "last_day", "method"))

_OFFSET_DRIFT = 0.025  # a day
_UNKNOWN = 100.0  # the variance of an offset before the site's first quantified sample
_CLIP = 2.5  # standard deviations from the day's mean
_FOUNDING_DAYS = 14
_ACTIVE_DAYS = 28


def shared_samples(
    tracks: Mapping[str, Track], populations: Mapping[str, float] | None, fresh: Records
) -> tuple[Records, Floats]:
    """The samples, and for each day what must be added to levels estimated from them.

    That anchor makes the level the weighted geometric mean of the sites present in the first
    fortnight of quantified samples. After that it stays put.
    """
    readings = np.concatenate([_readings(*numbered) for numbered in enumerate(tracks.values())])
    readings = readings[np.argsort(readings["day"], kind="stable")]
    sites = np.zeros(len(tracks), _SITE)
    sites["people"] = [populations[name] for name in tracks] if populations else 1.0
    sites["variance"] = _UNKNOWN
    days = len(next(iter(tracks.values())).realtime)
    samples, anchors = np.zeros(days, SAMPLE), np.zeros(days)
    _share(fresh.copy(), readings, sites, samples, anchors)
    return samples[samples["span"] > 0], anchors


def _readings(site: int, track: Track) -> Records:
    readings = np.zeros(len(track.samples), _READING)
    days = readings["day"] = track.samples["day"]
    readings["site"] = site
    readings["span"] = track.samples["span"]
    for name in ("lower", "upper"):
        readings[name] = track.samples[name] - track.samples["shift"]
    readings["noise"] = track.realtime["noise"][days]
    readings["method"] = track.methods
    return readings


@kernel
def _share(
    banks: Records, readings: Records, sites: Records, samples: Records, anchors: Floats
) -> None:
    bank = banks[0]
    first = founding_days = 0
    quantified = total = anchor = 0.0
    for day in range(samples.size):
        advance(bank)
        last = first
        while last < readings.size and readings[last].day == day:
            quantified = 0.9 * quantified + (readings[last].lower == readings[last].upper)
            total = 0.9 * total + 1.0
            last += 1
        today, first = readings[first:last], last
        if _average(bank, today, sites, samples[day]):
            observe(bank, samples[day])
        if bank.started:
            _learn_offsets(bank.belief.level, today, sites, day)
        if founding_days < _FOUNDING_DAYS:
            founding_days = founding_days + 1 if quantified > 0.5 * total else 0
            anchor = _mean_offset(sites, day)
        anchors[day] = anchor


@kernel
def _average(bank: Record, today: Records, sites: Records, sample: Record) -> bool:
    """Fill in the day's shared sample. False if no site could speak for it."""
    level = bank.belief.level if bank.started else 0.0
    doubt = bank.belief.var_level if bank.started else 0.0
    for reading in today:
        site = sites[reading.site]
        site.variance += _OFFSET_DRIFT**2 * (reading.day - site.last_day)
        site.last_day = reading.day
        if site.method != reading.method:
            site.method, site.variance = reading.method, _UNKNOWN
        if site.variance >= _UNKNOWN and reading.lower == reading.upper and not bank.started:
            site.offset, site.variance = reading.upper, reading.noise**2
        _compare(reading, site, level, doubt)
    centre, variance = _weighted_mean(today, 0.0, math.inf)
    if math.isnan(centre):
        return False
    for _ in range(3):
        centre, variance = _weighted_mean(today, centre, _CLIP)
    sample.day, sample.span = today[0].day, today[0].span
    sample.lower = sample.upper = level + centre
    if _all_undetected(today):
        sample.lower, sample.upper = -math.inf, _mean_limit(today, sites)
    sample.log_noise = log_noise_of_mean(variance)
    return True


@kernel
def _compare(reading: Record, site: Record, level: float, doubt: float) -> None:
    """Put a sample, censored or not, as a normal reading of how far off the level is."""
    expected = level + site.offset
    reading.variance = reading.noise**2
    reading.miss = reading.upper - expected
    if reading.lower != reading.upper:
        spread = min(site.variance, 1.0) + doubt
        _, pull, gain = load_evidence(expected, spread, reading.noise, reading.lower, reading.upper)
        # Far from the bounds the t tails flatten out, and the nearer bound says more.
        nearest = min(max(expected, reading.lower), reading.upper) - expected
        gain = max(gain, 1e-3 if nearest == 0 else 0.5 / (spread + reading.variance))
        reading.miss = pull / gain if abs(pull / gain) > abs(nearest) else nearest
        reading.variance = max(1.0 / gain - spread, reading.variance)
    clarity = (reading.noise**2 + 0.05) / (reading.variance + site.variance + 0.05)
    reading.say = site.people * clarity if site.variance < _UNKNOWN else 0.0


@kernel
def _weighted_mean(today: Records, centre: float, clip: float) -> tuple[float, float]:
    total = moment = variance = 0.0
    for reading in today:
        reach = clip * math.sqrt(reading.variance)
        total += reading.say
        moment += reading.say * min(max(reading.miss, centre - reach), centre + reach)
        variance += reading.say**2 * (
            reading.variance if reading.lower > -math.inf else reading.noise**2
        )
    return moment / total, variance / total**2


@kernel
def _all_undetected(today: Records) -> bool:
    undetected = True
    for reading in today:
        undetected &= reading.say == 0 or reading.lower == -math.inf
    return undetected


@kernel
def _mean_limit(today: Records, sites: Records) -> float:
    total = moment = 0.0
    for reading in today:
        total += reading.say
        moment += reading.say * (reading.upper - sites[reading.site].offset)
    return moment / total


@kernel
def _learn_offsets(level: float, today: Records, sites: Records, day: int) -> None:
    """Move each site's offset toward its sample, leaving their weighted mean where it was."""
    moved = people = 0.0
    for reading in today:
        site = sites[reading.site]
        if site.variance < _UNKNOWN:
            _, pull, gain = load_evidence(
                level + site.offset, site.variance, reading.noise, reading.lower, reading.upper
            )
            # While an offset is new, its moves say nothing about the shared level.
            moved += site.people * pull * site.variance * _settled(site)
            site.offset += pull * site.variance
            site.variance = min(site.variance * (1.0 - gain * site.variance), 4.0)
        elif reading.lower == reading.upper:
            site.offset, site.variance = reading.upper - level, reading.noise**2
    for site in sites:
        if _is_active(site, day):
            people += site.people * _settled(site)
    for site in sites:
        if _is_active(site, day):
            site.offset -= moved / people


@kernel
def _settled(site: Record) -> float:
    return 1.0 / (1.0 + float(site.variance) / 0.05) ** 2


@kernel
def _is_active(site: Record, day: int) -> bool:
    return bool(site.variance < _UNKNOWN and day - site.last_day <= _ACTIVE_DAYS)


@kernel
def _mean_offset(sites: Records, day: int) -> float:
    people, moment = 1e-300, 0.0
    for site in sites:
        if _is_active(site, day):
            people += site.people
            moment += site.people * site.offset
    return moment / people
