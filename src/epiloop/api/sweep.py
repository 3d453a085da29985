"""`epiloop.sweep`."""

from dataclasses import replace
from typing import Any

from epiloop.settings.base import accepts
from epiloop.settings.sweep import SweepSettings
from epiloop.simulation.runs import Progress
from epiloop.simulation.sweeps.sweep import Sweep, run_sweep


@accepts(SweepSettings)
def sweep(*, progress: Progress | None = None, **options: Any) -> Sweep:
    """Simulate every combination of some settings, as in `vary={"alpha": [2, 3, 5]}`.

    `progress` is called now and then with the runs done and their total.
    """
    settings = SweepSettings.resolve(options)
    swept = run_sweep(settings, progress)
    return replace(swept, warnings=(*swept.warnings, *settings.ignored(options)))
