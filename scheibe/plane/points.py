"""Points as users hand them over."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from scheibe.core.errors import InputError
from scheibe.core.fields import shown


def as_points(points: Any) -> np.ndarray:
    """Rows of x and y, from one point or many: pairs, an array, or shapely geometries."""
    try:
        if hasattr(points, "geom_type"):
            return shapely.get_coordinates(points)
        items = points if isinstance(points, np.ndarray) and points.dtype != object else list(points)
        if len(items) and hasattr(items[0], "geom_type"):
            return shapely.get_coordinates(items)
        array = np.asarray(items, dtype=float)
    except (TypeError, ValueError):
        array = np.zeros(1)
    if array.size and (array.ndim not in (1, 2) or array.shape[-1] != 2 or not (abs(array) < 1e30).all()):
        raise InputError(f"expected points as pairs of finite numbers, such as [(4, 0), (2, 1)], not {shown(points)}.")
    return array.reshape(-1, 2)
