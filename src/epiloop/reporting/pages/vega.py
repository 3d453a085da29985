"""The JavaScript that draws charts, which every page carries so as to work offline."""

import hashlib
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import vl_convert

from epiloop.errors import OutputError
from epiloop.files import cache_root, write_atomically
from epiloop.reporting.charts.saving import VEGA_LITE


@cache
def vega_script() -> str:
    """Vega, Vega-Lite and Vega-Embed. Bundling them takes seconds, so the result is kept."""
    with suppress(OSError, RuntimeError, UnicodeError):
        digest, _, script = _stored().read_bytes().decode().partition("\n")
        if digest == _digest(script):
            return script
    script = vl_convert.javascript_bundle(vl_version=VEGA_LITE)  # type: ignore[call-arg]
    with suppress(OSError, RuntimeError, OutputError):
        _stored().parent.mkdir(parents=True, exist_ok=True)
        write_atomically(_stored(), f"{_digest(script)}\n{script}")
    return script


def _stored() -> Path:
    return cache_root() / "vega" / f"{VEGA_LITE}-{version('vl-convert-python')}.txt"


def _digest(script: str) -> str:
    return hashlib.sha256(script.encode()).hexdigest()
