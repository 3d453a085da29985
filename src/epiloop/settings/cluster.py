"""Where many runs are computed."""

import re
from typing import Annotated, ClassVar

from pydantic import AfterValidator, Field

from epiloop.settings.base import Settings
from epiloop.settings.kinds import Kind

_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?(\[[\w:.%]+\]|[\w.-]+):(?P<port>\d{1,5})")


def _check_address(address: str | None) -> str | None:
    if address is not None:
        found = _ADDRESS.fullmatch(address)
        if not found or not 0 < int(found["port"]) < 2**16:
            raise ValueError("it must be written like tcp://HOST:PORT")
    return address


class ClusterSettings(Settings):
    heading: ClassVar[str] = "On a cluster"

    scheduler: Annotated[str | None, AfterValidator(_check_address), Kind("ADDRESS")] = Field(
        None, description="A Dask scheduler to run on. Default: this machine's cores."
    )
    worker_wait: float = Field(
        60.0, ge=0, le=86_400, description="Seconds to wait while the scheduler has no workers."
    )

    def idle_in_cluster(self) -> dict[str, tuple[str, ...]]:
        if self.scheduler is None:
            return {"without --scheduler": ("worker_wait",)}
        return {"with --scheduler, whose own workers are used": ("workers",)}
