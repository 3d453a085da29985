"""Holding regional estimates and verdicts against a simulated truth."""

from dataclasses import dataclass

import numpy as np

from epiloop.control.assess import rule_for
from epiloop.control.regional.strategy import LAGS, STRATEGY_NAMES, VERDICT, hot_spot_bar, settle
from epiloop.estimation.pipeline import estimate_tracks
from epiloop.estimation.scales import growth_band, level_band
from epiloop.settings.advise import AdviseSettings
from epiloop.surveillance.reader import read_observations
from tests.estimation.regional import worlds

WARM_UP = 21


@dataclass
class Accuracy:
    error_ratio: float
    """Of growth, with pooling over without."""
    growth: float
    level: float
    """The coverage of the pooled 95% intervals."""


def tracks_of(frame, smoothed=False, **options):
    settings = AdviseSettings.checked(options)
    return estimate_tracks(read_observations(frame, settings), settings, smoothed=smoothed)


def beliefs_of(tracks, which="realtime"):
    """By region and day, without All."""
    return np.stack([getattr(track, which) for track in tracks.regions.values()][1:])


def accuracy(random, count, apart, signal, repeats, which="realtime"):
    """Over 180 days of waves. With `apart` None, each region has a wave of its own."""
    errors, covered = [], []
    for repeat in range(repeats):
        glides = repeat % 2 == 0
        if apart is None:
            truth = worlds.unrelated(random, count, 180, 0.0007, glides)
        else:
            truth = worlds.sharing(random, count, 180, apart, 0.0007, glides)
        frame, is_survey = getattr(truth, signal)(random), signal == "survey"
        pooled, alone = (
            beliefs_of(tracks_of(frame, which == "smoothed", pooling=pooling), which)[:, WARM_UP:]
            for pooling in (True, False)
        )
        days = slice(WARM_UP, WARM_UP + pooled.shape[1])
        growth, level = truth.growth[:, days], truth.level[:, days] * (1 if is_survey else 1e7)
        errors.append([np.nanmean((b["growth"] - growth) ** 2) for b in (pooled, alone)])
        bands = growth_band(pooled, is_survey), level_band(pooled, is_survey)
        covered.append(
            [np.mean((b[1] < x) & (x < b[2])) for b, x in zip(bands, (growth, level), strict=True)]
        )
    with_pooling, without = np.mean(errors, axis=0)
    return Accuracy(np.sqrt(with_pooling / without), *np.mean(covered, axis=0))


def daily_verdicts(truth, random):
    """Each day's strategy and the numbers of its hot spots, as known on that day."""
    settings, tracks = AdviseSettings(), tracks_of(truth.survey(random))
    rule = rule_for(settings, settings, tracks)
    beliefs = np.stack([track.realtime for track in tracks.regions.values()])
    found = []
    for day in range(tracks.days):
        verdicts = np.zeros(len(beliefs), VERDICT)
        lagged = np.ascontiguousarray(beliefs[:, np.maximum(day - np.array(LAGS), 0)])
        lagged["level"][:, np.array(LAGS) > day] = np.nan
        strategy = settle(rule, lagged, hot_spot_bar(len(beliefs) - 1), verdicts)
        found.append((STRATEGY_NAMES[strategy], tuple(np.flatnonzero(verdicts["is_hot"][1:]))))
    return found
