"""What all settings share: validation with plain errors, and defaults from a config file."""

import inspect
import pkgutil
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from epiloop.errors import SettingError, did_you_mean
from epiloop.settings.config import OUTPUT_KEYS, beside, read_config
from epiloop.settings.kinds import Kind

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

Function = TypeVar("Function", bound=Callable[..., Any])

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def flag(name: str) -> str:
    """The command-line spelling of a setting."""
    return "--" + name.rstrip("_").replace("_", "-")


class Settings(BaseModel):
    """A group of options. A command's settings inherit from each group that it takes."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    heading: ClassVar[str] = "Options"
    """Where --help lists the fields that this class declares."""

    @classmethod
    def checked(cls, options: Mapping[str, Any]) -> Self:
        """Validate options. None stands for an option that was not given."""
        try:
            return cls(**{name: value for name, value in options.items() if value is not None})
        except ValidationError as error:
            problems = {problem["loc"][:1]: problem for problem in error.errors()}
            raise SettingError("\n".join(map(cls._explain, problems.values()))) from None

    def changed(self, **changes: Any) -> Self:
        """A validated copy with other values."""
        return self.checked({name: getattr(self, name) for name in self.model_fields_set} | changes)

    @classmethod
    def kind_of(cls, name: str) -> Kind | None:
        """How the setting is typed on a command line, where its type says so."""
        return next((m for m in cls.model_fields[name].metadata if isinstance(m, Kind)), None)

    @classmethod
    def _explain(cls, problem: "ErrorDetails") -> str:
        reason = problem["msg"].removeprefix("Value error, ")
        if not problem["loc"]:
            return reason
        name = str(problem["loc"][0])
        if problem["type"] == "extra_forbidden":
            return f"There is no option '{name}'.{did_you_mean(name, cls.model_fields)}"
        field = cls.model_fields[name]
        if problem["type"] == "missing":
            return f"{flag(name)} is needed. {field.description}"
        bounds = [
            f"{words} {getattr(rule, key):,.10g}"
            for key, words in _BOUNDS.items()
            for rule in field.metadata
            if getattr(rule, key, None) is not None
        ]
        if bounds and problem["type"].startswith(("greater_than", "less_than")):
            reason = "it must be " + " and ".join(bounds)
        reason = reason.replace("Input should be", "it must be").rstrip(".")
        return f"{flag(name)} is {problem['input']!r}, but {reason}. {field.description}"


class CommandSettings(Settings):
    """All the options of one command."""

    command: ClassVar[str]

    config: Path | None = Field(None, description="TOML file of these options. Flags win.")

    @classmethod
    def resolve(cls, options: Mapping[str, Any]) -> Self:
        """Validate options, laid over those of the config file that they name."""
        given = {name: value for name, value in options.items() if value is not None}
        if "config" not in given:
            return cls.checked(given)
        stored = cls.stored_in(Path(given["config"]))
        own = {name: value for name, value in stored.items() if name in cls.model_fields}
        try:
            return cls.checked(own | given)
        except SettingError as error:
            if any(flag(name) in str(error) for name in own.keys() - given.keys()):
                raise SettingError(f"{given['config']}: {error}") from None
            raise

    @classmethod
    def stored_in(cls, config: Path) -> dict[str, Any]:
        """What a config file holds for this command, with paths taken from the file's folder."""
        names = {command.command: set(command.model_fields) for command in all_commands()}
        stored = read_config(config, cls.command, names)
        for name, value in stored.items():
            kind = None if name in OUTPUT_KEYS - cls.model_fields.keys() else cls.kind_of(name)
            if name in ("report", "output") or (kind and kind.is_path):
                stored[name] = beside(config, value)
        return stored


def all_commands() -> list[type[CommandSettings]]:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        import_module(f"epiloop.settings.{module.name}")
    found, waiting = [], [CommandSettings]
    while waiting:
        settings = waiting.pop()
        waiting.extend(settings.__subclasses__())
        if "command" in vars(settings):
            found.append(settings)
    return found


def accepts(settings: type[Settings]) -> Callable[[Function], Function]:
    """Spell out a function's `**options` in its signature, for help() and notebooks."""

    def spell_out(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
        options = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=inspect.Parameter.empty if field.is_required() else field.default,
            )
            for name, field in settings.model_fields.items()
            if name not in signature.parameters
        ]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *options])
        return function

    return spell_out
