"""The options of `sweep`."""

from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from epiloop.settings.base import JSON, Settings
from epiloop.settings.cluster import ClusterSettings
from epiloop.settings.kinds import OptionalPath, Pairs
from epiloop.settings.simulate import SimulateSettings


def _as_lists(value: Any) -> Any:
    """Let a range or an array hold a setting's values."""
    if not isinstance(value, Mapping):
        return value
    return {
        name: (list(items) or "")
        if isinstance(items, Iterable) and not isinstance(items, str)
        else items
        for name, items in value.items()
    }


class GridSettings(Settings):
    heading: ClassVar[str] = "The sweep"

    vary: Annotated[Pairs, BeforeValidator(_as_lists)] = Field(
        min_length=1,
        description="A setting and its values: alpha=1,2,3, or FROM:TO:COUNT as in alpha=1:5:9, "
        "or FROM:TO:COUNT:log. Repeatable, for a grid.",
    )
    output: OptionalPath = Field(
        None, description="Write the CSV here. An interrupted sweep then resumes when run again."
    )
    restart: bool = Field(False, description="Discard what an earlier sweep left at --output.")


class SweepSettings(ClusterSettings, SimulateSettings, GridSettings):
    command: ClassVar[str] = "sweep"
    outputs = JSON

    def idle(self) -> Mapping[str, Collection[str]]:
        return self.idle_in_cluster() | ({} if self.output else {"without --output": ("restart",)})
