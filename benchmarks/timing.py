"""Timing a call in this process, or a whole command in another."""

import os
import subprocess
import sys
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def call_seconds(function, repeats=5):
    """The best wall time, after a call that may compile."""
    function()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        function()
        times.append(time.perf_counter() - started)
    return min(times)


def python_cost(*arguments, repeats=3, environment=None):
    """The best wall time of `python ARGUMENTS`, with its peak memory (at least this process's)."""
    command = [sys.executable, *map(str, arguments)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    costs = []
    for _ in range(repeats):
        started = time.perf_counter()
        with subprocess.Popen(command, env=os.environ | (environment or {}), **quiet) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise subprocess.CalledProcessError(status, command)
        costs.append(Cost(time.perf_counter() - started, usage.ru_maxrss / 1024))
    return min(costs)


def command_cost(*arguments, **options):
    return python_cost("-m", "epiloop", *arguments, **options)
