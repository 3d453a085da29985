"""The data since the last measures, as readings of each region's log level."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from epiloop.estimation.records import Floats, Records
from epiloop.estimation.spikes import is_outlier
from epiloop.estimation.track import Track

SHORTEST_WINDOW, _LONGEST_WINDOW = 14, 150

_MOST_BINS = 20
_LAGS_TO_SETTLE = 2.0
_SD_PER_SCALE = 1.3  # of a t distribution with four degrees of freedom, less its outliers
_NO_READING = 1e-6


@dataclass(frozen=True)
class Window:
    """The first axis is the region. Levels are taken relative to nothing: they are plain logs."""

    level: Floats
    level_variance: Floats
    """The filter's, by day."""
    bins: Floats
    """By bin and day: the weight of the day's reading in the bin's."""
    readings: Floats
    variance: Floats
    day_share: Floats
    """By bin. The last is the share of a day's own variance that is left in the bin's reading."""


def window_start(tracks: Sequence[Track], response_lag: float) -> int:
    """The first day on which growth had followed every measure and change of method."""
    days = len(tracks[0].realtime)
    last = max((int(t.events["day"][-1]) for t in tracks if len(t.events)), default=-(10**6))
    first_sample = min(int(track.samples["day"][0]) for track in tracks)
    return max(last + round(_LAGS_TO_SETTLE * response_lag), days - _LONGEST_WINDOW, first_sample)


def window_of(tracks: Sequence[Track], start: int, is_survey: bool, is_prevalence: bool) -> Window:
    rows = [_daily(track, start, is_survey, is_prevalence) for track in tracks]
    level, level_variance, reading, precision = np.stack(rows, axis=1)
    days = level.shape[1]
    count = min(days, _MOST_BINS)
    is_in = np.arange(days) * count // days == np.arange(count)[:, None]
    bins = is_in * precision[:, None]
    total = bins.sum(axis=2)
    bins /= total[:, :, None]
    readings = (bins @ reading[:, :, None])[:, :, 0]
    return Window(level, level_variance, bins, readings, 1 / total, (bins**2).sum(axis=2))


def log_level(state: Floats, is_prevalence: bool) -> Floats:
    return -np.logaddexp(0, -state) if is_prevalence else state


def _daily(track: Track, start: int, is_survey: bool, is_prevalence: bool) -> Floats:
    """The filter's level and its variance, and the reading and its precision."""
    beliefs, samples = track.realtime, track.samples
    # Before a region's first sample, the level found then stands in.
    known = beliefs[np.maximum(np.arange(start, len(beliefs)), samples["day"][0])]
    level = log_level(known["level"], is_prevalence)
    samples = samples[samples["day"] - samples["span"] + 1 >= start]
    back = (samples["span"].astype(int) - 1) // 2
    then = beliefs[samples["day"]]
    if is_survey:
        readings, precisions = _counted(samples, then)
    else:
        readings = log_level(samples["upper"] - samples["shift"], is_prevalence)
        is_usable = (samples["lower"] == samples["upper"]) & ~is_outlier(samples)
        precisions = is_usable / (_SD_PER_SCALE * then["noise"] * np.exp(samples["log_noise"])) ** 2
    day = samples["day"] - back - start
    precision = np.bincount(day, precisions, len(level)) + _NO_READING
    reading = (
        np.bincount(day, precisions * readings, len(level)) + _NO_READING * level
    ) / precision
    return np.array([level, known["var_level"], reading, precision])


def _counted(samples: Records, then: Records) -> tuple[Floats, Floats]:
    """Counts as normal readings. A belief holds all tests of its day, so a day counts once."""
    level = log_level(then["level"] - 0.5 * (samples["span"] - 1) * then["growth"], True)
    expected = np.maximum(then["tests"] * np.exp(level), 1e-9)
    is_first = np.diff(samples["day"], prepend=-1) > 0
    return level + then["positives"] / expected - 1, is_first * expected
