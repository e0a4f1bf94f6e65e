"""A shell's results on a grid over its whole surface, for pictures and exports."""

from __future__ import annotations

import numpy as np

from scheibe.shells.results.field import Arrays, FourierField


def sheets(field: FourierField, *, rows: int = 60, spokes: int = 72, most_angles: int = 721) -> list[Arrays]:
    """For each segment, the results with `x`, `y` and `angle` on about `rows` parallels, once round the axis."""
    mesh = field.mesh
    found = []
    angles = np.linspace(0, 360, min(max(spokes, 12 * max(field.harmonics)) + 1, most_angles))
    for index, own in mesh.rows():
        edges = mesh.edges[index]
        counts = np.ceil(np.maximum(np.diff(edges), 0.7 / len(edges)) * rows).astype(int)
        pieces = zip(mesh.low[own], mesh.high[own], counts, strict=True)
        u = np.append(np.concatenate([np.linspace(*piece, endpoint=False) for piece in pieces]), 1)
        values = field.evaluate(*mesh.locate(index, u), angles[None])
        plan = values["r"] * np.exp(1j * np.radians(angles))
        found.append(values | {"x": plan.real, "y": plan.imag, "angle": np.broadcast_to(angles, plan.shape)})
    return found


def revolve(field: FourierField) -> tuple[np.ndarray, np.ndarray, Arrays]:
    """Points (x, y, z), quadrilaterals and the quantities at the points."""
    parts = sheets(field)
    cells = []
    first = 0
    for part in parts:
        numbers = first + np.arange(part["x"][:, :-1].size).reshape(len(part["x"]), -1)
        beside = np.roll(numbers, -1, axis=1)
        cells.append(np.stack([numbers[:-1], beside[:-1], beside[1:], numbers[1:]], axis=-1).reshape(-1, 4))
        first += numbers.size
    values = {name: np.concatenate([part[name][:, :-1].ravel() for part in parts]) for name in (*"xyz", *field.names)}
    return np.column_stack([values.pop(name) for name in "xyz"]), np.concatenate(cells), values
