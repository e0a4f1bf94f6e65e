"""Triangles fine enough for linear interpolation. Those of a picture are too coarse beside singular points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from scheibe.fields.mesh import Lattice, lattice_of
from scheibe.fields.reader import ResultReader
from scheibe.fields.sampled import triangle_areas
from scheibe.walls.stresses.field import WallField
from scheibe.walls.stresses.sections import jumps_in

_TARGET = 0.005  # of a quantity's greatest value; the estimate is rough, and 2 % are promised
_LEAST_SCALE = 0.1  # of the greatest component of a tensor: the least that counts as the greatest of another
_ROUNDS = 2  # each may quarter a triangle's width
_MOST_STEERING = 5  # of separate solutions
_FAMILIES = (("sigma_x", "sigma_y", "tau_xy"), ("m_x", "m_y", "m_xy"), ("n_x", "n_y", "n_xy"), ("q_x", "q_y"))
# The weights of a triangle's corners for points all over it, one in each square of a quarter of its width.
_SPREAD = np.array([(i + 0.4, j + 0.4, 3.4 - i - j) for i in range(4) for j in range(4 - i)]) / 4.2


def fine_lattice(readers: Sequence[ResultReader]) -> Lattice:
    """One for all these solutions of a model."""
    first = readers[0]
    jumps = jumps_in(first.solved) if isinstance(first.solved, WallField) else None
    grid = first.cells
    lattice = lattice_of(first, quick=False, jumps=jumps)
    for _ in range(_ROUNDS):
        errors = np.max([_errors(reader, lattice) for reader in readers[:_MOST_STEERING]], axis=0)
        if not (errors > _TARGET).any():
            break
        grid = np.concatenate([grid, _finer_cells(lattice, errors)])
        lattice = lattice_of(first, quick=False, jumps=jumps, grid=grid)
    return lattice


def _errors(reader: ResultReader, lattice: Lattice) -> np.ndarray:
    """The greatest relative error of interpolation in each triangle. It is 0 within the zones of singular points."""
    columns = reader.in_columns(lattice.part, lattice.places, False)
    is_regular = reader.features.zone_at(lattice.places) == 0
    errors = np.zeros(len(lattice.cells))
    for family in _FAMILIES:
        if family[0] not in columns:
            continue
        greatest = np.array([abs(columns[name][is_regular]).max(0, initial=0) for name in family])
        scales = np.maximum(greatest, _LEAST_SCALE * greatest.max(0))
        for name, scale in zip(family, scales, strict=True):
            for values in (columns[name][:, scale > 0] / scale[scale > 0]).T:
                errors = np.fmax(errors, _sags(lattice, values))
    return errors * is_regular[lattice.cells].any(1)


def _sags(lattice: Lattice, values: np.ndarray) -> np.ndarray:
    """A parabola misses its chord by an eighth of the chord's length times the change of its slope."""
    cells = lattice.cells
    corners = (lattice.plan @ (1, 1j))[cells]
    opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    weighted = np.repeat(0.5j * (values[cells] * opposite).sum(1), 3)  # each triangle's gradient times its area
    areas = np.repeat(triangle_areas(lattice.plan[cells]), 3)
    owners = cells.ravel()
    gradients = (np.bincount(owners, weighted.real) + 1j * np.bincount(owners, weighted.imag)) / np.bincount(
        owners, areas
    )
    change = np.roll(gradients[cells], -2, axis=1) - np.roll(gradients[cells], -1, axis=1)
    return np.asarray(abs((change * opposite.conj()).real).max(1) / 8)


def _finer_cells(lattice: Lattice, errors: np.ndarray) -> np.ndarray:
    """Rows of x, y and width over the triangles that miss the target. Half the width leaves a quarter of the error."""
    misses = errors > _TARGET
    corners = lattice.plan[lattice.cells[misses]]
    widths = np.ptp(corners, axis=1).max(1) / np.where(errors[misses] > 4 * _TARGET, 4, 2)
    widths = np.repeat(widths, len(_SPREAD))
    centres = (_SPREAD @ corners).reshape(-1, 2)
    return np.column_stack([centres - widths[:, None] / 2, widths])
