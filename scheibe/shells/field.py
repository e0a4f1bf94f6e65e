"""Forces, moments and displacements over a whole shell, as Fourier series of piecewise polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Integer, Number, shown
from scheibe.core.tables import Values
from scheibe.shells.basis import interpolation
from scheibe.shells.mesh import Mesh
from scheibe.shells.poles import LEVEL

FORCES = ("n_meridional", "n_hoop", "n_shear", "m_meridional", "m_hoop", "m_twist", "q", "q_meridional", "q_hoop")
PRIMARY = (*FORCES, "u_r", "u_z", "u_hoop", "rotation")
# Under this harmonic the twist stays finite at a crown, so its share of Kirchhoff's shear grows as 1/r. No polynomial
# can hold that: the share is left out of the amplitudes of q, and added at each point that is asked for.
OVAL = 2
SINE = np.isin(PRIMARY, ("n_shear", "m_twist", "q_hoop", "u_hoop"))  # the others vary as cos(n angle)

Arrays = dict[str, np.ndarray]


def waves(harmonics: Sequence[int], angles: np.ndarray) -> np.ndarray:
    """cos and sin of each harmonic times each angle, with exact zeros at the quarter points."""
    phase = np.radians(np.multiply.outer(harmonics, angles) % 360)
    both = np.array([np.cos(phase), np.sin(phase)])
    return np.where(abs(both) < 1e-15, 0.0, both)


def _at_crown(harmonics: Sequence[int]) -> np.ndarray:
    """Which harmonics each field can have at a smooth crown, where all meridians meet."""
    scalar = (0,)
    vector = (1,)
    tensor = (0, 2)
    allowed = dict.fromkeys(FORCES[:6], tensor) | {"q": (1, 3), "u_z": scalar}
    return np.array([np.isin(harmonics, allowed.get(name, vector)) for name in PRIMARY])


def face_stresses(values: Arrays, thickness: np.ndarray) -> Arrays:
    stresses: Arrays = {}
    equivalent = []
    for face, lever in (("outer", 6 / thickness**2), ("inner", -6 / thickness**2)):
        parts = (("meridional", "meridional"), ("hoop", "hoop"), ("shear", "twist"))
        along, around, shear = (values[f"n_{n}"] / thickness + lever * values[f"m_{m}"] for n, m in parts)
        stresses |= {f"sigma_meridional_{face}": along, f"sigma_hoop_{face}": around, f"tau_{face}": shear}
        equivalent.append(np.sqrt(along**2 - along * around + around**2 + 3 * shear**2))
    return stresses | {"von_mises": np.maximum(*equivalent)}


class ShellField:
    """Results at any point of a shell: `at` some points, or as a `profile` along a segment."""

    def __init__(
        self, mesh: Mesh, harmonics: Sequence[int], amplitudes: np.ndarray, noise: np.ndarray, names: Sequence[str]
    ) -> None:
        """`amplitudes` run over harmonic, element, point and PRIMARY. Values below `noise` are returned as zeros."""
        self._mesh = mesh
        self._harmonics = harmonics
        self._amplitudes = amplitudes
        self._noise = noise
        self._names = names

    def at(self, points: Any, *, angle: Any = 0.0, segment: str | None = None) -> Values:
        """The results at points `(r, z)` and `angle`, or at `(r, z, angle)`. At a joint, `segment` picks the side."""
        layout = self._mesh.layout
        places, angles = _places(points, angle)
        chosen = range(len(layout.names)) if segment is None else [layout.index(segment)]
        found = {index: layout.curves[index].nearest(places) for index in chosen}
        least = np.min([distance for _, distance in found.values()], axis=0)
        if (off := places[least > layout.snap]).size:
            layout.sides_at(off[0], segment)
        values = {name: np.zeros(len(places)) for name in self._names}
        taken = np.zeros(len(places), dtype=bool)
        for index, (u, distance) in found.items():
            here = distance <= least + 1e-3 * layout.snap
            own = self._on_segment(index, u[here], angles[here])
            for name, column in values.items():
                if (differing := taken[here] & self._differ(name, column[here], own[name])).any():
                    raise InputError(
                        f"[{places[here][differing][0].real:g}, {places[here][differing][0].imag:g}] is a joint, and "
                        f"{name} differs between its sides. Pick one, as in segment='{layout.names[index]}'."
                    )
                column[here] = own[name]
            taken |= here
        return Values(values)

    def _differ(self, name: str, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        if name not in PRIMARY:
            return np.zeros(len(first), dtype=bool)
        largest = np.nan_to_num(abs(self._amplitudes[..., PRIMARY.index(name)])).sum(0).max()
        return abs(first - second) > max(1e-3 * largest, 1e4 * self._noise[PRIMARY.index(name)])

    def profile(self, segment: str, *, angle: float = 0.0, count: int | None = None) -> Values:
        """The results from the start of a segment to its end, with the arc length `s`, `r`, `z` and `thickness`.

        By default the points crowd where the results change fast, and a jump has a point on each side.
        `count` spaces that many evenly instead.
        """
        index = self._mesh.layout.index(segment)
        with located("angle"):
            angle = Number().clean(angle)
        values = self._evaluate(*self._stations(index, count), np.array([angle]))
        lengths = {"s": self._mesh.layout.curves[index].length_to(values["u"])}
        return Values(lengths | {name: values[name] for name in ("r", "z", "thickness", *self._names)})

    def _stations(self, index: int, count: int | None) -> tuple[np.ndarray, np.ndarray]:
        """The elements and coordinates of the points of a profile."""
        mesh = self._mesh
        curve = self._mesh.layout.curves[index]
        if count is None:
            own = np.arange(mesh.first[index], mesh.first[index + 1])
            steps = np.linspace(-1, 1, int(np.clip(400 // len(own), 9, 41)))
            return np.repeat(own, len(steps)), np.tile(steps, len(own))
        with located("count"):
            lengths = np.linspace(0, curve.length, Integer(at_least=2).clean(count))
        u = np.interp(lengths, curve.length_to(curve.samples), curve.samples)
        return mesh.locate(index, np.clip(u - (curve.length_to(u) - lengths) / abs(curve.derivatives(u)[1]), 0, 1))

    def _on_segment(self, index: int, u: np.ndarray, angles: np.ndarray) -> Arrays:
        return self._evaluate(*self._mesh.locate(index, u), angles)

    def _evaluate(self, element: np.ndarray, coordinate: np.ndarray, angles: np.ndarray) -> Arrays:
        """Everything at points of elements. `angles` has one entry a point, or a row, which each array then has too."""
        place = self._place(element, coordinate)
        factors = waves(self._harmonics, angles if angles.ndim == 2 else angles[:, None]).transpose(0, 2, 1, 3)
        amplitudes = self._amplitudes_at(element, coordinate, place["u"])
        crown = (place["r"] == 0) & (abs(place["tangent"].imag) <= LEVEL)
        if crown.any():
            amplitudes[crown] *= _at_crown(self._harmonics)
        if OVAL in self._harmonics:
            oval = amplitudes[..., self._harmonics.index(OVAL)]
            oval[:, PRIMARY.index("q")] += (
                OVAL * oval[:, PRIMARY.index("m_twist")] / np.where(place["r"], place["r"], np.inf)
            )
        primary = np.empty((len(element), len(PRIMARY), factors.shape[-1]))
        primary[:, ~SINE] = amplitudes[:, ~SINE] @ factors[0]
        primary[:, SINE] = amplitudes[:, SINE] @ factors[1]
        primary[abs(primary) < self._noise[:, None]] = 0
        values = {name: np.broadcast_to(column[:, None], primary[:, 0].shape) for name, column in place.items()}
        values |= dict(zip(PRIMARY, primary.transpose(1, 0, 2), strict=True))
        values |= face_stresses(values, values["thickness"])
        return values if angles.ndim == 2 else {name: column[:, 0].copy() for name, column in values.items()}

    def _amplitudes_at(self, element: np.ndarray, coordinate: np.ndarray, u: np.ndarray) -> np.ndarray:
        """By point, field and harmonic. `u` names the same points by the parameters of their segments."""
        weights = interpolation(coordinate)[:, None]
        return np.stack([(weights @ own[element])[:, 0] for own in self._amplitudes], axis=-1)

    def _place(self, element: np.ndarray, coordinate: np.ndarray) -> Arrays:
        mesh = self._mesh
        u = mesh.low[element] + (coordinate + 1) / 2 * (mesh.high - mesh.low)[element]
        position, tangent = np.zeros((2, len(u)), dtype=complex)
        thickness = np.zeros(len(u))
        segment = mesh.segment[element]
        for index in np.unique(segment):
            here = segment == index
            curve = mesh.layout.curves[index]
            position[here] = curve.point(u[here])
            tangent[here] = curve.tangent(u[here])
            thickness[here] = mesh.layout.thickness(index, u[here])
        r, z = (np.where(abs(part) < 1e-10 * mesh.layout.size, 0.0, part) for part in (position.real, position.imag))
        return {"segment": segment, "u": u, "r": r, "z": z, "tangent": tangent, "thickness": thickness}


def _places(points: Any, angle: Any) -> tuple[np.ndarray, np.ndarray]:
    try:
        rows = np.atleast_2d(np.asarray(getattr(points, "coords", points), dtype=float))
        if rows.ndim != 2 or rows.shape[1] not in (2, 3):
            raise ValueError
        angles = np.asarray(angle, dtype=float) + (rows[:, 2] if rows.shape[1] == 3 else 0)
        places, angles = np.broadcast_arrays(rows[:, 0] + 1j * rows[:, 1], angles)
        if places.ndim != 1 or not (np.isfinite(places).all() and np.isfinite(angles).all()):
            raise ValueError
    except (TypeError, ValueError, NotImplementedError):
        raise InputError(
            f"expected points (r, z) or (r, z, angle), with one angle or one for each, not {shown(points)}."
        ) from None
    return places, angles
