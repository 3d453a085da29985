"""The estimates that every command starts from."""

from epiloop.estimation.calibrated import calibrated
from epiloop.estimation.effects.learning import learned_effects
from epiloop.estimation.regional.pooled_tracks import pooled
from epiloop.estimation.tracks import Tracks, follow_regions
from epiloop.settings.estimating import EstimatingSettings
from epiloop.surveillance.observations import Observations


def estimate_tracks(
    observations: Observations, settings: EstimatingSettings, *, smoothed: bool = False
) -> Tracks:
    calibrates = settings.calibrate is not None
    learned = learned_effects(observations, settings) if settings.learn_effects else None
    smoothed = smoothed or calibrates
    tracks = follow_regions(observations, settings, smoothed=smoothed, learned=learned)
    if settings.pooling:
        tracks = pooled(tracks, settings)
    return calibrated(tracks, observations, settings) if calibrates else tracks
