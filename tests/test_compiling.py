import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from numba.core.errors import TypingError

import epiloop
from epiloop.compiling import kernel

CALLER = """
from epiloop.compiling import kernel
from epiloop.step import STEP


@kernel
def stepped(number):
    return number + STEP
"""


@pytest.fixture
def run(tmp_path):
    """Call a kernel that takes a constant from another file, in a copy of the package."""
    (package := tmp_path / "epiloop").mkdir()
    for module in Path(epiloop.__file__).parent.glob("*.py"):
        shutil.copy(module, package)
    (package / "caller.py").write_text(CALLER)

    def call(step, cache=tmp_path / "cache"):
        (package / "step.py").write_text(f"STEP = {step}")
        finished = subprocess.run(
            [sys.executable, "-B", "-c", "from epiloop.caller import stepped; print(stepped(1))"],
            cwd=tmp_path,
            env=os.environ | {"EPILOOP_CACHE_DIR": str(cache)},
            capture_output=True,
            text=True,
            check=True,
        )
        return int(finished.stdout), finished.stderr

    return call


def test_it_compiles_once_says_so_and_never_runs_stale_code(run):
    first, notice = run(1)
    assert (first, notice.startswith("Compiling")) == (2, True)
    assert run(1) == (2, "")
    assert run(5)[0] == 6


def test_it_runs_where_no_cache_can_be_written(run, tmp_path):
    (tmp_path / "a file").touch()
    result, notice = run(1, cache=tmp_path / "a file" / "cache")
    assert (result, "EPILOOP_CACHE_DIR" in notice) == (2, True)


def test_garbage_is_collected_again_after_compiling_even_if_that_fails():
    with pytest.raises(TypingError):
        kernel(lambda number: number.nothing)(1)
    assert gc.isenabled()
