"""The estimates that every command starts from."""

from epiloop.estimation.tracks import Tracks, follow_regions
from epiloop.settings.estimating import EstimatingSettings
from epiloop.surveillance.observations import Observations


def estimate_tracks(
    observations: Observations, settings: EstimatingSettings, *, smoothed: bool = False
) -> Tracks:
    return follow_regions(observations, settings, smoothed=smoothed)
