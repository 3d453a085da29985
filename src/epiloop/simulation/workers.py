"""The runs of one world or of many, on this machine's cores or on a cluster.

Runs are cut into the same blocks and added up in the same order wherever they are computed, so
no number depends on the workers.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol

from epiloop.settings.cluster import ClusterSettings
from epiloop.settings.world import WorldSettings
from epiloop.simulation.cluster import Cluster
from epiloop.simulation.jobs import BlockTally, Job
from epiloop.simulation.performance import Performance
from epiloop.simulation.runs import Progress, blocks

Blocks = Sequence[tuple[int, int]]
Tallies = list[BlockTally]
Task = Callable[[Job, Blocks], Tallies]

_TASKS_AHEAD = 4
"""For each thread: enough to keep it busy behind a slow task, and few enough to stop promptly."""


@dataclass
class RunCounter:
    """Progress in runs. Where the total is only a guess, it grows as needed."""

    progress: Progress | None
    total: int
    done: int = 0

    def add(self, runs: int) -> None:
        self.done += runs
        if self.progress:
            self.progress(self.done, max(self.done, self.total))

    def finish(self) -> None:
        self.total = self.done
        self.add(0)


class Workers(Protocol):
    @property
    def threads(self) -> int: ...

    @property
    def blocks_per_task(self) -> int: ...

    def submit(self, task: Task, job: Job, part: Blocks) -> Any: ...

    def result(self, future: Any) -> Tallies: ...


class Cores:
    blocks_per_task = 1

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self.pool = ThreadPoolExecutor(threads)

    def submit(self, task: Task, job: Job, part: Blocks) -> Any:
        return self.pool.submit(task, job, part)

    def result(self, future: Future[Tallies]) -> Tallies:
        return future.result()

    def close(self) -> None:
        self.pool.shutdown(cancel_futures=True)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def open_workers(settings: ClusterSettings, cores: int | None) -> Iterator[Workers]:
    workers = (
        Cluster(settings.scheduler, settings.worker_wait)
        if settings.scheduler
        else Cores(cores or available_cores())
    )
    try:
        yield workers
    finally:
        workers.close()


def run_jobs(jobs: Iterable[Job], workers: Workers, counter: RunCounter) -> Iterator[Any]:
    """Each job's performance, in order, as soon as it is known."""
    total: BlockTally | None = None
    for job, part, tallies in _finished(jobs, workers):
        for tally in tallies:
            total = tally if total is None else total + tally
        counter.add(sum(count for _, count in part))
        if total is not None and sum(part[-1]) == job.settings.runs:
            yield total.performance()
            total = None


def run_policy(
    settings: WorldSettings, policy: str, progress: Progress | None = None
) -> Performance:
    """All of `settings.runs`, on this machine."""
    with open_workers(ClusterSettings(), settings.workers) as workers:
        counter = RunCounter(progress, settings.runs)
        performance: Performance = next(run_jobs([Job(settings, policy)], workers, counter))
    return performance


def _finished(jobs: Iterable[Job], workers: Workers) -> Iterator[tuple[Job, Blocks, Tallies]]:
    waiting: deque[tuple[Job, Blocks, Any]] = deque()

    def oldest() -> tuple[Job, Blocks, Tallies]:
        job, part, future = waiting.popleft()
        return job, part, workers.result(future)

    for job in jobs:
        remaining = blocks(job.settings.runs)
        while part := list(islice(remaining, workers.blocks_per_task)):
            waiting.append((job, part, workers.submit(_run_blocks, job, part)))
            while len(waiting) > _TASKS_AHEAD * workers.threads:
                yield oldest()
    while waiting:
        yield oldest()


def _run_blocks(job: Job, part: Blocks) -> Tallies:
    return [job.run(job.settings, job.policy, first, count) for first, count in part]
