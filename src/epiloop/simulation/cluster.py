"""Running tasks on a Dask distributed scheduler, with plain errors for what goes wrong there."""

import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from typing import Any

from epiloop import __version__
from epiloop.errors import EpiloopError, MissingExtraError

_CONNECT_SECONDS = 3
_SILENT_SECONDS = 60  # after which a scheduler counts as lost
_COUNT_EVERY_SECONDS = 1.0


class ClusterError(EpiloopError):
    """The scheduler or its workers cannot do the work."""


class Cluster:
    """Dask itself reruns the tasks of a worker that dies."""

    blocks_per_task = 4
    """A task must last much longer than the scheduler takes to hand it out."""

    def __init__(self, address: str, worker_wait: float) -> None:
        try:
            import distributed
        except ImportError:
            raise MissingExtraError("--scheduler", "cluster") from None
        self._address, self._worker_wait = address, worker_wait
        # Dask logs tracebacks for failures that are reported here in plain words.
        self._log = logging.getLogger("distributed")
        self._log_level = self._log.level
        self._log.setLevel(logging.CRITICAL + 1)
        try:
            self._client = _within(
                2 * _CONNECT_SECONDS,
                lambda: distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False),
            )
        except Exception as error:  # each transport has its own
            self._log.setLevel(self._log_level)
            raise ClusterError(
                f"No Dask scheduler answers at {address} ({_first_line(error)}). Check that "
                "'dask scheduler' runs there, or leave out --scheduler to use this machine."
            ) from None
        self._threads = 0
        self._counted_at = self._staffed_at = time.monotonic()

    @property
    def threads(self) -> int:
        """As many as there are now, since workers come and go."""
        if not self._threads or time.monotonic() - self._counted_at > _COUNT_EVERY_SECONDS:
            self._count_threads()
        return max(self._threads, 1)

    def submit(self, task: Callable[..., Any], *arguments: Any) -> Any:
        # Bound beforehand, the arguments are not searched for Dask's own objects.
        bound = _Task(task, arguments)
        with self._plain_errors():
            return self._client.submit(bound, key=f"epiloop-{uuid.uuid4().hex}")

    def result(self, future: Any) -> Any:
        with self._plain_errors():
            while True:
                with suppress(TimeoutError):
                    return future.result(timeout=_COUNT_EVERY_SECONDS)
                self._count_threads()

    def close(self) -> None:
        with suppress(OSError, CancelledError):
            _within(_CONNECT_SECONDS, self._client.close)
        self._log.setLevel(self._log_level)

    def _count_threads(self) -> None:
        with self._plain_errors():
            if self._client.status != "running":
                raise ConnectionError("the connection is closed")
            self._threads = sum(_within(_SILENT_SECONDS, self._client.nthreads).values())
        self._counted_at = time.monotonic()
        if self._threads:
            self._staffed_at = self._counted_at
        elif self._counted_at - self._staffed_at > self._worker_wait:
            raise ClusterError(
                f"The scheduler at {self._address} has had no workers for {self._worker_wait:g} "
                f"seconds. Start some with 'dask worker {self._address}', or raise --worker-wait."
            )

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except EpiloopError:
            raise
        except (Exception, CancelledError) as error:
            if self._client.status != "running" or isinstance(error, OSError):
                raise ClusterError(
                    f"The scheduler at {self._address} was lost. Start it and run this again."
                ) from None
            raise ClusterError(
                f"The cluster at {self._address} could not run a task ({_first_line(error)}). "
                f"Check its log, and that the scheduler and every worker have epiloop "
                f"{__version__} with the 'cluster' extra."
            ) from error


class _Task:
    """A call that refuses to run on another version, whose numbers might differ."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.function, self.arguments, self.version = function, arguments, __version__

    def __call__(self) -> Any:
        if self.version != __version__:
            raise ClusterError(
                f"A worker has epiloop {__version__}, but this machine has {self.version}. "
                "Install the same version everywhere."
            )
        return self.function(*self.arguments)


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """Dask's own timeouts do not cover a peer that accepts a connection and then says nothing."""
    outcome: Future[Any] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(seconds)


def _first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__
