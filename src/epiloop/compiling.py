"""Compiling with Numba, with a disk cache that cannot go stale.

Numba checks only the file that a function stands in, so an edit to a function or constant that
it uses from another file would go unnoticed. Each module's cache folder is therefore named by a
hash of its source and that of every epiloop module it imports. The folders are in the user's
cache directory, as the install folder may be read-only.
"""

import gc
import hashlib
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from epiloop.files import cache_root, silence

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^from epiloop\.?([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_KEEP_SECONDS = 30 * 24 * 3600


def kernel(function: Function) -> Function:
    """Compile a function. It releases the GIL, so threads can share work among cores."""
    folder = _cache_folder(function.__module__)
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or users_folder)
    try:
        compile_ = numba.njit(
            cache=folder is not None, nogil=True, error_model="numpy", no_cfunc_wrapper=True
        )
        return cast("Function", compile_(function))
    finally:
        numba.config.CACHE_DIR = users_folder


def portable(function: Function) -> Function:
    """Compile a function only as part of the kernels that call it. Python runs it as it stands.

    That is quicker to compile, so it suits a kernel's helpers, and code that Python runs too seldom
    to need it compiled. Python reads a record's field as `record["name"]` only.
    """
    return cast("Function", register_jitable(error_model="numpy")(function))


def _source_hash(module: str) -> str:
    sources: dict[str, bytes] = {}
    waiting = [module.removeprefix("epiloop.")]
    while waiting:
        name = waiting.pop()
        # Settings reach compiled code as arguments, so they need no recompiling.
        if name not in sources and not name.startswith(("settings", "files", "errors")):
            sources[name], imported = _source_and_imports(name)
            waiting.extend(imported)
    digest = hashlib.sha256(f"{sys.version} {numba.__version__}".encode())
    for name in sorted(sources):
        digest.update(sources[name])
    return digest.hexdigest()[:16]


@cache
def _source_and_imports(name: str) -> tuple[bytes, list[str]]:
    path = _PACKAGE / f"{name.replace('.', '/')}.py"
    source = path.read_bytes() if path.is_file() else b""
    imported = []
    for parent, names in _IMPORT.findall(source):
        imported.append(parent.decode())
        for child in re.findall(r"\w+", names.decode()):  # it may be a module itself
            imported.append(f"{parent.decode()}.{child}".lstrip("."))
    return source, imported


@cache
def _cache_folder(module: str) -> Path | None:
    """A writable folder for this version of the module, or None to compile in every run."""
    if not module.startswith("epiloop."):
        return None
    try:
        folder = cache_root() / module / _source_hash(module)
        if not folder.exists():
            folder.mkdir(parents=True, exist_ok=True)
            _remove_unused(folder.parent)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder


def _remove_unused(versions: Path) -> None:
    for folder in versions.iterdir():
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _KEEP_SECONDS:
                shutil.rmtree(folder)


class _CompileNotice(event.Listener):  # type: ignore[misc]
    said = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if self.said or not module.startswith("epiloop."):
            return
        self.said = True
        later = (
            "Later runs start at once."
            if _cache_folder(module)
            else "Set EPILOOP_CACHE_DIR to a writable folder to do this only once."
        )
        try:
            print(f"Compiling for this machine, which takes some seconds. {later}", file=sys.stderr)
        except BrokenPipeError:
            silence(sys.stderr)

    def on_end(self, ended: Any) -> None:
        """Nothing to say."""


class _CollectionPause(event.Listener):  # type: ignore[misc]
    """The compiler makes so many objects that searching them for garbage takes it 6% longer."""

    depth = 0
    was_on = False

    def on_start(self, started: Any) -> None:
        if self.depth == 0:
            self.was_on = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, ended: Any) -> None:
        self.depth -= 1
        if self.depth == 0 and self.was_on:
            gc.enable()


event.register("numba:compile", _CompileNotice())
event.register("numba:compile", _CollectionPause())
