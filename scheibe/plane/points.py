"""Points as users hand them over."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from scheibe.core.errors import InputError
from scheibe.core.fields import shown

_LARGEST = 1e30  # its square and higher powers are still finite


def as_points(points: Any) -> np.ndarray:
    """Rows of x and y, from one point or many: pairs, an array, or shapely geometries."""
    try:
        if hasattr(points, "geom_type"):
            return shapely.get_coordinates(points)
        is_numeric = isinstance(points, np.ndarray) and points.dtype != object
        items = points if is_numeric else list(points)
        if len(items) and hasattr(items[0], "geom_type"):
            return shapely.get_coordinates(items)
        array = np.asarray(items, dtype=float)
    except (TypeError, ValueError):
        raise _not_points(points) from None
    if array.size:
        are_pairs = array.ndim in (1, 2) and array.shape[-1] == 2
        if not are_pairs or not (abs(array) < _LARGEST).all():
            raise _not_points(points)
    return array.reshape(-1, 2)


def _not_points(given: object) -> InputError:
    return InputError(f"expected points as pairs of finite numbers, such as [(4, 0), (2, 1)], not {shown(given)}.")
