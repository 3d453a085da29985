"""Functions that run as plain Python when Python calls them, and compiled inside a kernel.

`advise` then compiles only what it must, and the closed loop still runs the very same code.
"""

from typing import cast

from numba.extending import register_jitable

from epiloop.compiling import Function


def portable(function: Function) -> Function:
    return cast("Function", register_jitable(error_model="numpy")(function))
