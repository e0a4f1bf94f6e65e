"""All arrays of a page in one compressed block of single-precision numbers. `static/data.js` unpacks it."""

from __future__ import annotations

import zlib
from base64 import b64encode

import numpy as np
from numpy.typing import ArrayLike

EXACT = 23  # bits of the mantissa
SUMMED = 15  # enough for columns that may cancel each other in a combination
SHOWN = 12  # enough for four digits

Json = dict[str, object]


class Arrays:
    def __init__(self) -> None:
        self._numbers: dict[bytes, int] = {}

    def add(self, values: ArrayLike, bits: int = EXACT) -> int:
        """The number by which the page finds this array. It is rounded to so many bits, so that it packs well."""
        mantissa, exponent = np.frexp(np.ravel(values).astype(float))
        steps = 2.0 ** (bits + 1)
        rounded = np.ldexp(np.round(mantissa * steps) / steps, exponent)
        return self._numbers.setdefault(rounded.astype("<f4").tobytes(), len(self._numbers))

    def columns(self, values: np.ndarray) -> list[int]:
        """One array for each column of (point, column)."""
        return [self.add(column, SUMMED) for column in values.T]

    def packed(self) -> Json:
        """The first bytes of all numbers come first, then their second, and so on: like bytes compress better."""
        by_byte = np.frombuffer(b"".join(self._numbers), np.uint8).reshape(-1, 4).T
        block = zlib.compress(by_byte.tobytes(), level=3)
        return {"lengths": [len(array) // 4 for array in self._numbers], "block": b64encode(block).decode()}
