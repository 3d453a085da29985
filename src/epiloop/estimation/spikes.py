"""Marking wastewater samples that stand alone."""

import numpy as np
from numpy.typing import NDArray

from epiloop.estimation.records import Records

_OUTLYING = 3.0


def is_outlier(samples: Records, *, realtime: bool = False) -> NDArray[np.bool_]:
    """Samples far from what was expected, unless the next sample bore them out."""
    surprise = samples["surprise"]
    outlying: NDArray[np.bool_] = np.abs(surprise) > _OUTLYING
    if realtime or len(samples) == 0:
        return outlying
    following = np.searchsorted(samples["day"], samples["day"], side="right")
    confirmed = np.append(samples["confirms"], 0.0)[following] > 0
    return outlying & ~confirmed
