"""Today's K with its uncertainty, for the regions that have enough data.

The off-diagonals come from the data since the last measures. Each diagonal entry is what is left
of the region's growth today after its imports, so K agrees with the estimates that users see.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from epiloop.estimation.records import Floats, Records
from epiloop.estimation.regional.coupling_prior import candidates_for
from epiloop.estimation.regional.coupling_window import log_level, window_start
from epiloop.estimation.regional.couplings import TOO_NOISY, Couplings, estimate_couplings
from epiloop.estimation.regional.growth_draws import growth_draws
from epiloop.estimation.regional.pooled_tracks import PooledTracks
from epiloop.estimation.regional.spectrum import GrowthMatrix, top_eigenvalue
from epiloop.estimation.tracks import Tracks

_MOST_DRAWS, _FEWEST_DRAWS = 1000, 160
_ENTRIES_DRAWN = 16_000  # draws times regions, between those bounds
_SEED = 0  # the same file always gives the same advice


@dataclass(frozen=True)
class MatrixDraws:
    names: Sequence[str]
    people: Floats
    start: int
    couplings: Couplings
    growth: Floats
    """By draw and region."""
    imports: Floats
    """The growth that each source adds, by draw, region and source."""

    @property
    def diagonal(self) -> Floats:
        own: Floats = self.growth - self.imports.sum(axis=2)
        return own

    def top_eigenvalues(self) -> Floats:
        sources = self.couplings.sources
        pairs = zip(self.diagonal, self.couplings.draws, strict=True)
        return np.array([top_eigenvalue(GrowthMatrix(own, sources, rates)) for own, rates in pairs])

    def mean(self) -> GrowthMatrix:
        rates = self.couplings.draws.mean(axis=0)
        return GrowthMatrix(self.diagonal.mean(axis=0), self.couplings.sources, rates)


def draw_matrices(
    names: Sequence[str],
    beliefs: Records,
    tracks: Tracks,
    populations: Mapping[str, float] | None,
    flows: pl.DataFrame | None,
    response_lag: float,
) -> MatrixDraws:
    random = np.random.default_rng(_SEED)
    count = min(max(_ENTRIES_DRAWN // len(names), _FEWEST_DRAWS), _MOST_DRAWS)
    people = np.array([populations[name] for name in names]) if populations else None
    levels = np.exp(log_level(beliefs["level"], tracks.is_prevalence))
    own = [tracks.regions[name] for name in names]
    start = window_start(own, response_lag)
    if len(names) > 1:
        couplings = estimate_couplings(
            own,
            candidates_for(names, levels, people, flows),
            start,
            count,
            random,
            is_survey=tracks.is_survey,
            is_prevalence=tracks.is_prevalence,
        )
    else:
        none = np.zeros((1, 0), np.int64)
        couplings = Couplings(none, np.zeros((count, 1, 0)), none > 0, TOO_NOISY)

    places = {name: place for place, name in enumerate(tracks.regions, start=-1)}  # All is first
    chosen = np.array([places[name] for name in names])
    pool = tracks.pool if isinstance(tracks, PooledTracks) else None
    growth = growth_draws(beliefs, tracks.is_prevalence, pool, chosen, count, random)
    imports = couplings.draws * (levels[couplings.sources] / levels[:, None])
    sizes = np.ones(len(names)) if people is None else people
    return MatrixDraws(names, sizes, start, couplings, growth, imports)
