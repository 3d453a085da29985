"""The samples of `All` in a survey."""

from collections.abc import Mapping

import numpy as np

from epiloop.estimation.records import SAMPLE, Floats, Records
from epiloop.estimation.scales import to_level
from epiloop.estimation.track import Track

_HEAVIEST_WEIGHT = 10.0
"""No person counts for more than this many average ones, or a few tests would swamp a day."""


def total_samples(tracks: Mapping[str, Track], populations: Mapping[str, float] | None) -> Records:
    """The regions' sums, or with populations their weighted mean at its effective sample size."""
    samples = np.concatenate([track.samples for track in tracks.values()])
    keys = samples["day"] + 1j * (samples["span"] * 1e6 + samples["pool_size"])
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    total = np.zeros(len(first), SAMPLE)
    for name in ("day", "span", "pool_size"):
        total[name] = samples[name][first]
    weights = np.ones(len(samples))
    if populations:
        region = np.repeat(range(len(tracks)), [len(track.samples) for track in tracks.values()])
        people = np.array([populations[name] for name in tracks])
        weights = _weights(samples["tests"], people[region], group)
        total["shift"] = _shift(tracks, people, region, samples, weights, group)
    total["tests"] = np.bincount(group, weights * samples["tests"])
    total["positives"] = np.bincount(group, weights * samples["positives"])
    return total


def _weights(tests: Floats, people: Floats, group: Records) -> Floats:
    """People for each test, trimmed, and scaled to sum to Kish's effective sample size."""
    average = np.bincount(group, people) / np.bincount(group, tests)
    weights = np.minimum(people / tests, _HEAVIEST_WEIGHT * average[group])
    scale = np.bincount(group, weights * tests) / np.bincount(group, weights**2 * tests)
    scaled: Floats = weights * scale[group]
    return scaled


def _shift(
    tracks: Mapping[str, Track],
    people: Floats,
    region: Records,
    samples: Records,
    weights: Floats,
    group: Records,
) -> Floats:
    """How high a day reads for its absent or trimmed regions, by the regions' own estimates."""
    levels = np.array([track.realtime["level"] for track in tracks.values()])
    sureness = np.array([track.realtime["var_level"] for track in tracks.values()])
    sureness = np.where(np.isnan(levels), 0.0, people[:, None] / (1.0 + sureness) ** 4)
    levels = np.nan_to_num(levels)
    typical = (sureness * levels).sum(axis=0) / sureness.sum(axis=0)
    # A region of which little is known is taken to be like the others.
    prevalence = to_level(typical + sureness / people[:, None] * (levels - typical), True)
    # A region counts from its first sample on, so one that joins changes nothing earlier.
    present = people[:, None] * (sureness > 0)
    whole = (present * prevalence).sum(axis=0) / present.sum(axis=0)
    counted = weights * samples["tests"]
    seen = prevalence[region, samples["day"]] / whole[samples["day"]]
    shift: Floats = np.log(np.bincount(group, counted * seen) / np.bincount(group, counted))
    return shift
