"""One sweep on one and on two workers, as threads and on a Dask scheduler on loopback.

Run as: python -m benchmarks.cluster
"""

import tempfile
import time
from pathlib import Path

import epiloop
from epiloop.simulation.cluster import Cluster
from epiloop.simulation.runs import BLOCK_RUNS
from tests.simulation.local_cluster import LoopbackCluster

CELLS, RUNS = 12, 2000
GRID = {"vary": {"tests_per_day": f"1000:30000:{CELLS}:log"}, "policy": "risk"}
TINY_TASKS = 1000


def timed(**where):
    epiloop.sweep(**GRID, runs=1, **where)  # so that every worker has loaded its compiled code
    start = time.perf_counter()
    table = epiloop.sweep(**GRID, runs=RUNS, **where).table
    return time.perf_counter() - start, table


def cpu_seconds(process) -> float:
    """From Linux's /proc, which counts in hundredths of a second."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / 100


def cpu_per_task(cluster: LoopbackCluster) -> list[float]:
    """CPU seconds a full task on the workers, and in the two parts that they do not speed up."""

    def clocks():
        workers = sum(map(cpu_seconds, cluster.workers))
        return workers, time.process_time(), cpu_seconds(cluster.scheduler)

    def spent(tasks, **sweep):
        before = clocks()
        epiloop.sweep(vary={"seed": range(tasks)}, scheduler=cluster.address, **sweep)
        return [(after - start) / tasks for start, after in zip(before, clocks(), strict=True)]

    task = spent(4, runs=Cluster.blocks_per_task * BLOCK_RUNS)[0]
    # With tasks that take no time, the client and the scheduler are never idle.
    return [task, *spent(TINY_TASKS, runs=1, days=2)[1:]]


def main() -> None:
    results = {"threads": [timed(workers=1), timed(workers=2)], "Dask": []}
    with tempfile.TemporaryDirectory() as folder, LoopbackCluster(folder) as cluster:
        for _ in range(2):
            cluster.add_workers(1)
            results["Dask"].append(timed(scheduler=cluster.address))
        task, client, scheduler = cpu_per_task(cluster)
    print(f"{CELLS * RUNS:,} runs of risk. Target: two workers 1.7 times as fast as one.")
    reference = results["threads"][0][1]
    for name, ((one, first), (two, second)) in results.items():
        same = first.equals(reference) and second.equals(reference)
        print(f"{name:8} one {one:5.1f} s  two {two:5.1f} s  {one / two:.2f} times  same: {same}")
    print(
        f"A task takes {1000 * task:.0f} ms on a worker, {1000 * client:.1f} ms of the client and "
        f"{1000 * scheduler:.1f} ms of the scheduler: enough to feed "
        f"{task / max(client, scheduler):.0f} workers, as an estimate."
    )


if __name__ == "__main__":
    main()
