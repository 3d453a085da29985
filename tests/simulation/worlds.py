"""Short ways to run a simulated world."""

from epiloop.settings.world import WorldSettings
from epiloop.simulation.runs import trace
from epiloop.simulation.workers import run_policy


def performance(policy, **settings):
    return run_policy(WorldSettings(**settings), policy)


def days_of(policy, run=0, **settings):
    return trace(WorldSettings(**settings), policy, run)


def unsteered(run=0, **settings):
    """The open days of a run in which the policy never acts."""
    return days_of("paper-oracle", run, alpha=100, low_level=0, high_level=1e9, **settings)
