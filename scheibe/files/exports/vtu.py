"""The fields of a result as an unstructured grid for ParaView."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from scheibe.core.result import Result
from scheibe.files.saving import replacing
from scheibe.files.stored import check_result
from scheibe.files.text import FilePath

if TYPE_CHECKING:
    import numpy as np

_CELL_TYPES = {2: 3, 3: 5, 4: 9}  # VTK's line, triangle and quadrilateral, by their number of corners


def write_vtu(result: Result, path: FilePath) -> None:
    """Write every quantity as point data, and the vector `displacement` for ParaView's Warp By Vector."""
    import numpy as np
    from pyevtk.hl import unstructuredGridToVTK

    check_result(result, Result)
    points, cells, values = result._mesh()  # type: ignore[attr-defined]
    data: dict[str, object] = {name: np.ascontiguousarray(array, float) for name, array in values.items()}
    data["displacement"] = tuple(np.ascontiguousarray(_displacement(points, values), float))
    count, corners = cells.shape
    with replacing(path, ".vtu") as draft:
        unstructuredGridToVTK(
            draft.removesuffix(".vtu"),
            *np.ascontiguousarray(points.T, float),
            connectivity=np.ascontiguousarray(cells, np.int64).ravel(),
            offsets=corners * np.arange(1, count + 1, dtype=np.int64),
            cell_types=np.full(count, _CELL_TYPES[corners], np.uint8),
            pointData=data,
        )


def _displacement(points: np.ndarray, values: Mapping[str, np.ndarray]) -> list[np.ndarray]:
    import numpy as np

    zero = np.zeros(len(points))
    if "u_r" in values:
        level = (values["u_r"] + 1j * values["u_hoop"]) * np.exp(1j * np.arctan2(points[:, 1], points[:, 0]))
        return [level.real, level.imag, values["u_z"]]
    return [values.get("u_x", zero), values.get("u_y", zero), -values.get("w", zero)]  # w is positive downwards
