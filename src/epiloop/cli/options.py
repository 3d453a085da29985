"""Flags made from a command's settings, so that each option is declared once."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

import typer

from epiloop.errors import SettingError
from epiloop.settings.base import CommandSettings, flag
from epiloop.settings.config import OUTPUT_KEYS

Options = dict[str, Any]
"""The flags that were given, as keyword arguments for the function of the same name."""

DataFile = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="Tests or wastewater samples: CSV, Excel, Parquet, or - for stdin."
    ),
]
Json = Annotated[bool | None, typer.Option("--json/--no-json", help="Print JSON.")]
Report = Annotated[
    Path | None, typer.Option(metavar="FILE.html", help="Also write a self-contained page.")
]
Output = Annotated[
    Path | None, typer.Option(metavar="FILE.csv", help="Write here, not to standard output.")
]

Command = Callable[..., None]


def with_options(settings: type[CommandSettings]) -> Callable[[Command], Command]:
    """Replace a command's `options` parameter with a flag for each of its settings."""

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command)
        own = [p for p in signature.parameters.values() if p.name != "options"]
        names = [name for name in settings.model_fields if name not in signature.parameters]

        @wraps(command)
        def run(**arguments: Any) -> None:
            flags = {name: arguments.pop(name) for name in names}
            options = {name: value for name, value in flags.items() if value not in (None, [])}
            if "config" in options:
                _take_outputs(arguments, settings, Path(options["config"]))
            command(options=options, **arguments)

        parameters = [*own, *(_parameter(settings, name) for name in names)]
        vars(run)["__signature__"] = signature.replace(parameters=parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _take_outputs(arguments: Options, settings: type[CommandSettings], config: Path) -> None:
    for name, value in settings.stored_in(config).items():
        if name in OUTPUT_KEYS and name in arguments and arguments[name] is None:
            expected, example = (bool, "true") if name == "json" else (Path, '"a file name"')
            if not isinstance(value, expected):
                raise SettingError(f"{config}: {name} is {value!r}. Write {name} = {example}.")
            arguments[name] = value


def _parameter(settings: type[CommandSettings], name: str) -> inspect.Parameter:
    """A flag that passes its text on: the settings do all parsing, for one style of error."""
    field, kind = settings.model_fields[name], settings.kind_of(name)
    is_switch = bool in (field.annotation, *get_args(field.annotation))
    heading = next(
        getattr(group, "heading", None)
        for group in reversed(settings.__mro__)
        if name in inspect.get_annotations(group)
    )
    default = field.default
    if isinstance(default, tuple):
        default = ",".join(map(str, default))
    has_default = not field.is_required() and default not in (None, "") and default is not False
    option = typer.Option(
        f"{flag(name)}/--no-{flag(name)[2:]}" if is_switch and default is not False else flag(name),
        help=f"{field.description}{f' Default: {default}.' if has_default else ''}",
        metavar=None if is_switch else kind.metavar if kind else _metavar(field.annotation),
        rich_help_panel=heading,
        show_default=False,
    )
    typed: Any = bool if is_switch else list[str] if kind and kind.repeatable else str
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[typed | None, option],
    )


def _metavar(annotation: Any) -> str:
    for candidate in (annotation, *get_args(annotation)):
        if get_origin(candidate) is Literal:
            return "|".join(get_args(candidate))
        if candidate in (int, float, Path):
            return {int: "N", float: "X", Path: "FILE"}[candidate]
    return "TEXT"
