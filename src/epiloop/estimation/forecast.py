"""Forecasts of the level from every day, each made with nothing later than that day.

No one course suits all epidemics: a trend may last or fade, and a region may go its own way or
follow the whole. The forecast mixes these courses by how well each has lately predicted the
region's own samples, and their disagreement widens it.
"""

import math
from collections.abc import Iterator

import numpy as np

from epiloop.compiling import kernel
from epiloop.estimation.forecast_paths import Path, averaged_path, following_path, own_paths
from epiloop.estimation.gaussian import response_rate
from epiloop.estimation.readings import readings_of
from epiloop.estimation.records import Floats, Records
from epiloop.estimation.tracks import Tracks
from epiloop.results import ALL
from epiloop.settings.model import ModelSettings

QUANTILES = np.array([0.01, 0.025, *(step / 20 for step in range(1, 20)), 0.975, 0.99])
"""The 23 that forecast hubs ask for."""

_OWN_ODDS = (0.3, 0.4, 0.3)  # lasting, fading, returning
_AVERAGED_ODDS, _FOLLOWING_ODDS = 0.7, 4.0
_JUDGED_AT = (1, 7)  # days ahead
_EVIDENCE_SHARE = 0.15  # as the misses of neighbouring days are far from independent
_KEPT_A_DAY = 0.98
_WORST_RECORD = 4.0  # no course falls so far behind that it cannot come back
_TAILS = 5.0  # degrees of freedom with which misses are judged


def forecasts(tracks: Tracks, settings: ModelSettings, days: int) -> Iterator[tuple[str, Path]]:
    """Each region with its forecasts for 0 to `days` days ahead, `All` first."""
    response, reach = response_rate(settings.response_lag), max(days, *_JUDGED_AT)
    whole = None
    for name, track in tracks.regions.items():
        if name == ALL or len(tracks.regions) > 2:
            readings = readings_of(track, settings, tracks.is_survey)
            paths = own_paths(track.realtime, response, reach)
            odds = [np.full(tracks.days, each) for each in _OWN_ODDS]
            if not tracks.is_survey:
                paths.append(averaged_path(readings, track.realtime, paths[1]))
                odds.append(np.full(tracks.days, _AVERAGED_ODDS))
            if whole is not None:
                paths.append(following_path(readings, tracks.regions[ALL].realtime, whole))
                odds.append(_FOLLOWING_ODDS * _agreement(paths[-1], paths[0]))
            mixed = _mixed(paths, np.array(odds), readings)
            whole = whole or mixed
        yield name, Path(mixed.mean[:, : days + 1], mixed.variance[:, : days + 1])


def standard_quantiles(shares: Floats) -> Floats:
    """Of the logistic distribution with variance 1. Epidemics surprise more often than a normal."""
    quantiles: Floats = np.log(shares / (1 - shares)) * math.sqrt(3) / math.pi
    return quantiles


def _mixed(paths: list[Path], odds: Floats, readings: Records) -> Path:
    means, variances = (np.array(part) for part in zip(*paths, strict=True))
    records = np.zeros(means.shape[:2])
    _keep_records(means, variances[0], readings, records)
    shares = odds * np.exp(-records) * ~np.isnan(means[:, :, 0])
    with np.errstate(invalid="ignore"):
        shares = (shares / shares.sum(axis=0))[:, :, None]
    means, variances = np.nan_to_num(means), np.nan_to_num(variances)
    mean = (shares * means).sum(axis=0)
    return Path(mean, (shares * (variances + (means - mean) ** 2)).sum(axis=0))


def _agreement(following: Path, own: Path) -> Floats:
    """Near 0 where `All` is heading far from the region, as when a hot spot elsewhere drives it."""
    ahead = _JUDGED_AT[-1]
    squares = (following.mean[:, ahead] - own.mean[:, ahead]) ** 2 / own.variance[:, ahead]
    return np.nan_to_num((1 + squares / _TAILS) ** (-0.5 * (_TAILS + 1)))


@kernel
def _keep_records(means: Floats, variances: Floats, readings: Records, records: Floats) -> None:
    """Fill in how far each course is behind the best on each day, in log likelihood."""
    courses, index = means.shape[0], 0
    behind, misses = np.zeros(courses), np.zeros(courses)
    for day in range(means.shape[1]):
        while index < readings.size and readings[index].day == day:
            reading = readings[index]
            for ahead in _JUDGED_AT:
                start = day - int(reading.age) - ahead
                if start < 0:
                    continue
                spread = variances[start, ahead] + reading.sampling + reading.scatter
                total = 0.0
                for course in range(courses):
                    square = (reading.value - means[course, start, ahead]) ** 2 / spread
                    misses[course] = 0.5 * (_TAILS + 1.0) * math.log1p(square / _TAILS)
                    total += misses[course]
                for course in range(0 if math.isnan(total) else courses):
                    behind[course] += _EVIDENCE_SHARE * misses[course]
            index += 1
        best = behind[0]
        for course in range(courses):
            best = min(best, behind[course])
        for course in range(courses):
            records[course, day] = min(behind[course] - best, _WORST_RECORD)
            behind[course] = _KEPT_A_DAY * records[course, day]
