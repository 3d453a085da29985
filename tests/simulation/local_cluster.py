"""A real Dask scheduler and its workers, each a process of its own, on loopback only."""

import json
import subprocess
import sys
import time
from pathlib import Path

_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class LoopbackCluster:
    def __init__(self, folder):
        self.folder, self.workers = Path(folder), []
        self._file = self.folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in (*self.workers, self.scheduler):
            process.kill()
            process.wait()

    @property
    def address(self):
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and self.scheduler.poll() is None:
            try:
                return json.loads(self._file.read_text())["address"]
            except (OSError, ValueError):
                time.sleep(0.05)
        raise RuntimeError(f"The scheduler did not start. See the logs in {self.folder}.")

    def add_workers(self, count):
        """With no nanny, so that a worker that is killed stays dead."""
        from distributed import Client

        options = ("--no-nanny", "--nthreads", "1", "--local-directory", self.folder)
        self.workers += [self._start("worker", *options) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(sum(w.poll() is None for w in self.workers), timeout=120)

    def _start(self, role, *options):
        command = [sys.executable, "-m", "dask", role, "--scheduler-file", self._file]
        with (self.folder / f"{role}.log").open("ab") as log:
            return subprocess.Popen([*command, *_LOOPBACK, *options], stdout=log, stderr=log)
