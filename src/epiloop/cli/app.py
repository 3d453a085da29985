"""The `epiloop` program."""

import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from epiloop import __version__
from epiloop.errors import EpiloopError
from epiloop.reporting.terminal.console import note

_COMMANDS = {
    "From your data": ("advise", "estimate", "fit", "forecast", "backtest", "effects"),
    "Planning": ("plan", "draw"),
    "Simulation": ("demo", "simulate", "sweep", "reproduce"),
}


def _print_version(asked: bool) -> None:
    if asked:
        print(f"epiloop {__version__}")
        raise typer.Exit


def _epiloop(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Steer an epidemic like a thermostat, from random tests or wastewater.

    Start with: epiloop demo
    """


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits 2 with a message and no traceback."""
    arguments = sys.argv[1:] if arguments is None else arguments
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small to share out
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # cron may have no UTF-8 locale
    app = typer.Typer(
        callback=_epiloop,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    everything = [(name, panel) for panel, names in _COMMANDS.items() for name in names]
    # Building the flags of all commands would slow the start of each.
    for name, panel in [pair for pair in everything if [pair[0]] == arguments[:1]] or everything:
        command = getattr(import_module(f"epiloop.cli.commands.{name}"), name)
        app.command(name, rich_help_panel=panel)(command)
    try:
        app(arguments, prog_name="epiloop")
    except EpiloopError as error:
        note(f"Error: {error}", style="red")
        sys.exit(2)
