"""The fields of a result as an unstructured grid for ParaView."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from scheibe.core.result import Result
from scheibe.core.states import state_of
from scheibe.files.saving import replacing
from scheibe.files.stored import check_result
from scheibe.files.text import FilePath

if TYPE_CHECKING:
    import numpy as np

_CELL_TYPES = {2: 3, 3: 5, 4: 9}  # VTK's line, triangle and quadrilateral, by their number of corners


def write_vtu(result: Result, path: FilePath) -> None:
    """Write every quantity as point data, and the vector `displacement` for ParaView's Warp By Vector.

    The values of `result` go to `path`.
    """
    import numpy as np
    from pyevtk.hl import unstructuredGridToVTK

    from scheibe.fields.sampled import sampled

    check_result(result, Result)
    sample = sampled(result)
    points = sample.points
    cells = sample.cells
    values = sample.of(result.quantities)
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
        if state := state_of(result):
            _name_loads(Path(draft), state)


def _name_loads(file: Path, state: str) -> None:
    """As the name of an array of field data, since some readers refuse arrays of text.

    The writer would put field data inside the piece, where VTK does not look for it, and would not escape the name.
    """
    from xml.sax.saxutils import quoteattr

    name = quoteattr("".join(letter if letter.isprintable() else " " for letter in f"loads: {state}"))
    array = f'<DataArray type="Int32" Name={name} NumberOfTuples="1" format="ascii">1</DataArray>'
    grid = b"<UnstructuredGrid>"
    file.write_bytes(file.read_bytes().replace(grid, grid + f"\n<FieldData>{array}</FieldData>".encode(), 1))


def _displacement(points: np.ndarray, values: Mapping[str, np.ndarray]) -> list[np.ndarray]:
    import numpy as np

    zero = np.zeros(len(points))
    if "u_r" in values:
        level = (values["u_r"] + 1j * values["u_hoop"]) * np.exp(1j * np.arctan2(points[:, 1], points[:, 0]))
        return [level.real, level.imag, values["u_z"]]
    return [values.get("u_x", zero), values.get("u_y", zero), -values.get("w", zero)]  # w is positive downwards
