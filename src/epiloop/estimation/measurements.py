"""Each sample on the scale of the level, for drawing beside the estimate."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epiloop.estimation.records import Floats, Records
from epiloop.estimation.scales import Band, to_level
from epiloop.estimation.spikes import is_outlier
from epiloop.estimation.track import Track
from epiloop.results import Z95
from epiloop.settings.model import ModelSettings

_T_95 = 2.776  # the 97.5% point of Student's t with four degrees of freedom


@dataclass(frozen=True)
class Measurements:
    day: NDArray[np.int64]
    """The last day covered, counted from the start."""
    band: Band
    """The value with its 95% error bar. A censored sample has its bounds, the upper as value."""
    censored: NDArray[np.bool_]
    outlier: NDArray[np.bool_]
    tests: Floats
    """Zero for wastewater."""
    positives: Floats


def measurements_of(
    track: Track, settings: ModelSettings, *, is_survey: bool, is_prevalence: bool
) -> Measurements:
    samples = track.samples
    band = _prevalence(samples, settings) if is_survey else _load(track, is_prevalence)
    censored = samples["lower"] != samples["upper"]
    return Measurements(
        samples["day"], band, censored, is_outlier(samples), samples["tests"], samples["positives"]
    )


def _prevalence(samples: Records, settings: ModelSettings) -> Band:
    """Wilson's interval for positivity, corrected for the test's errors and for pooling."""
    tests, positives = samples["tests"], samples["positives"]
    centre = (positives + Z95**2 / 2) / (tests + Z95**2)
    reach = Z95 * np.sqrt(positives * (1 - positives / tests) + Z95**2 / 4) / (tests + Z95**2)

    def corrected(positivity: Floats) -> Floats:
        power = settings.sensitivity + settings.specificity - 1
        infected = np.clip((positivity + settings.specificity - 1) / power, 0, 1)
        prevalence = 1 - (1 - infected) ** (1 / samples["pool_size"])
        shifted: Floats = np.minimum(prevalence * np.exp(-samples["shift"]), 1)
        return shifted

    return corrected(positives / tests), corrected(centre - reach), corrected(centre + reach)


def _load(track: Track, is_prevalence: bool) -> Band:
    samples = track.samples
    noise = track.realtime["noise"][samples["day"]] * np.exp(samples["log_noise"])
    reach = np.where(samples["lower"] == samples["upper"], _T_95 * noise, 0)
    lower, upper = samples["lower"] - samples["shift"], samples["upper"] - samples["shift"]
    return (
        to_level(upper, is_prevalence),
        np.where(np.isfinite(lower), to_level(lower - reach, is_prevalence), 0.0),
        to_level(upper + reach, is_prevalence),
    )
