"""Running the filter over one series, day by day."""

from dataclasses import dataclass

import numpy as np

from epiloop.compiling import kernel, portable
from epiloop.estimation.bank import MEMBER
from epiloop.estimation.filter import advance, observe
from epiloop.estimation.interventions import intervene
from epiloop.estimation.outliers import brace_for
from epiloop.estimation.records import BELIEF, NEW_METHOD, Records
from epiloop.estimation.smoother import smooth


@dataclass(frozen=True)
class Track:
    """One region's series, on the days of the whole file."""

    samples: Records
    """SAMPLE records in order of day, with their `surprise` filled in."""
    events: Records
    """EVENT records in order of day."""
    realtime: Records
    """A BELIEF a day, as known on that day."""
    smoothed: Records | None
    """A BELIEF a day, as known on the last, where that was asked for."""

    @property
    def methods(self) -> Records:
        """For each sample, how many changes of method had come by then."""
        return self.methods_on(self.samples["day"])

    def methods_on(self, days: Records) -> Records:
        """How often the laboratory or protocol had changed by each of these days."""
        changes = self.events["day"][self.events["action"] == NEW_METHOD]
        return np.searchsorted(changes, days, side="right")


def follow(
    fresh: Records, samples: Records, events: Records, days: int, *, smoothed: bool = False
) -> Track:
    """Run a copy of a `new_filter` over days 0 to `days - 1`."""
    samples = samples.copy()
    realtime = np.zeros(days, BELIEF)
    shape = (days if smoothed else 0, int(fresh["size"][0]))
    before, after = np.empty(shape, MEMBER), np.empty(shape, MEMBER)
    _run(fresh.copy(), samples, events, realtime, before, after)
    if not smoothed:
        return Track(samples, events, realtime, None)
    history = realtime.copy()
    smooth(before, after, float(fresh["response"][0]), history)
    return Track(samples, events, realtime, history)


@kernel
def _run(
    banks: Records,
    samples: Records,
    events: Records,
    beliefs: Records,
    before: Records,
    after: Records,
) -> None:
    bank = banks[0]
    next_sample = next_event = 0
    for day in range(beliefs.size):
        while next_event < events.size and events[next_event].day <= day:
            event = events[next_event]
            intervene(bank, event.action, event.change, event.change_sd)
            next_event += 1
        advance(bank)
        if bank.started and next_sample < samples.size and samples[next_sample].day == day:
            brace_for(bank, samples[next_sample])  # now, as the smoother must know of it
        _keep(bank.members, before, day)
        while next_sample < samples.size and samples[next_sample].day <= day:
            observe(bank, samples[next_sample])
            next_sample += 1
        _keep(bank.members, after, day)
        beliefs[day] = bank.belief


@portable
def _keep(members: Records, kept: Records, day: int) -> None:
    if day < kept.shape[0]:
        for index in range(kept.shape[1]):
            kept[day, index] = members[index]
