"""Columns of numbers as short text. static/regions.js unpacks a region when it is chosen."""

import base64
import zlib
from typing import Any

import numpy as np

from epiloop.reporting.charts.timeline import LARGEST, Columns


def packed(columns: Columns) -> dict[str, Any]:
    """Whole numbers stay exact up to 16 million. Others keep five significant digits."""
    numbers = np.array(list(columns.values()), dtype=np.float64)
    numbers = np.clip(numbers, -LARGEST, LARGEST).astype("<f4")
    bits = numbers.view("<u4")
    rounded = np.where(numbers == np.round(numbers), bits, (bits + 0x80) & 0xFFFFFF00)
    # The like bytes of all numbers go together, as that compresses far better.
    planes = rounded.astype("<u4").view(np.uint8).reshape(-1, 4).T
    return {
        "names": list(columns),
        "bytes": base64.b64encode(zlib.compress(planes.tobytes(), 3)).decode(),
    }
