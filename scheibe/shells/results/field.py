"""Forces, moments and displacements over a whole shell, as Fourier series of piecewise polynomials."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Integer, Number, shown
from scheibe.core.tables import Values
from scheibe.shells.equations.basis import interpolation
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import FORCES, OVAL, PRIMARY, SINE, waves
from scheibe.shells.meridian.poles import LEVEL

Arrays = dict[str, np.ndarray]

_JUMP = 1e-3  # of a field's largest value: the sides of a joint that differ by less count as the same
_JUMP_OVER_NOISE = 1e4
_ROUNDING = 1e-10  # of the shell's size: a smaller coordinate is zero
_PROFILE_POINTS = 400  # about so many on a segment, but from 9 to 41 on each element


def _at_crown(harmonics: Sequence[int]) -> np.ndarray:
    """Which harmonics each field can have at a smooth crown, where all meridians meet."""
    scalar = (0,)
    vector = (1,)
    tensor = (0, 2)
    allowed = dict.fromkeys(FORCES[:6], tensor) | {"q": (1, 3), "u_z": scalar}
    return np.array([np.isin(harmonics, allowed.get(name, vector)) for name in PRIMARY])


def face_stresses(values: Arrays, thickness: np.ndarray) -> Arrays:
    """n / t ± 6 m / t² on each face, and the greater von Mises stress of the two."""
    stresses: Arrays = {}
    equivalent = []
    for face, lever in (("outer", 6 / thickness**2), ("inner", -6 / thickness**2)):
        along = values["n_meridional"] / thickness + lever * values["m_meridional"]
        around = values["n_hoop"] / thickness + lever * values["m_hoop"]
        shear = values["n_shear"] / thickness + lever * values["m_twist"]
        stresses[f"sigma_meridional_{face}"] = along
        stresses[f"sigma_hoop_{face}"] = around
        stresses[f"tau_{face}"] = shear
        equivalent.append(np.sqrt(along**2 - along * around + around**2 + 3 * shear**2))
    stresses["von_mises"] = np.maximum(*equivalent)
    return stresses


class FourierField:
    """The fields of one set of loads, or of a buckling mode. Users see it only through `ShellField`."""

    def __init__(
        self, mesh: Mesh, harmonics: Sequence[int], amplitudes: np.ndarray, noise: np.ndarray, names: Sequence[str]
    ) -> None:
        """`amplitudes` run over harmonic, element, point and PRIMARY. Values below `noise` are returned as zeros."""
        self.mesh = mesh
        self.harmonics = harmonics
        self.amplitudes = amplitudes
        self.noise = noise
        self.names = names

    def at(self, points: ArrayLike, *, angle: ArrayLike = 0.0, segment: str | None = None) -> Values:
        """The results at points `(r, z)` and `angle`, or at `(r, z, angle)`. At a joint, `segment` picks the side."""
        meridian = self.mesh.meridian
        places, angles = _places(points, angle)
        chosen = range(len(meridian.names)) if segment is None else [meridian.index(segment)]
        found = {index: meridian.curves[index].nearest(places) for index in chosen}
        least = np.min([distance for _, distance in found.values()], axis=0)
        off = places[least > meridian.snap]
        if off.size:
            meridian.sides_at(off[0], segment)  # refuses the point, and names the nearest one
        values = {name: np.zeros(len(places)) for name in self.names}
        taken = np.zeros(len(places), dtype=bool)
        for index, (u, distance) in found.items():
            here = distance <= least + 1e-3 * meridian.snap
            own = self.on_segment(index, u[here], angles[here])
            for name, column in values.items():
                differing = taken[here] & self._differ(name, column[here], own[name])
                if differing.any():
                    joint = places[here][differing][0]
                    raise InputError(
                        f"[{joint.real:g}, {joint.imag:g}] is a joint, and "
                        f"{name} differs between its sides. Pick one, as in segment='{meridian.names[index]}'."
                    )
                column[here] = own[name]
            taken |= here
        return Values(values)

    def _differ(self, name: str, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        if name not in PRIMARY:
            return np.zeros(len(first), dtype=bool)
        largest = np.nan_to_num(abs(self.amplitudes[..., PRIMARY.index(name)])).sum(0).max()
        return abs(first - second) > max(_JUMP * largest, _JUMP_OVER_NOISE * self.noise[PRIMARY.index(name)])

    def profile(self, segment: str, *, angle: float = 0.0, count: int | None = None) -> Values:
        """The results from the start of a segment to its end, with the arc length `s`, `r`, `z` and `thickness`.

        By default the points crowd where the results change fast, and a jump has a point on each side.
        `count` spaces that many evenly instead.
        """
        index = self.mesh.meridian.index(segment)
        with located("angle"):
            angle = Number().clean(angle)
        values = self.evaluate(*self.stations(index, count), np.array([angle]))
        lengths = {"s": self.mesh.meridian.curves[index].length_to(values["u"])}
        return Values(lengths | {name: values[name] for name in ("r", "z", "thickness", *self.names)})

    def stations(self, index: int, count: int | None) -> tuple[np.ndarray, np.ndarray]:
        """The elements and coordinates of the points of a profile."""
        mesh = self.mesh
        curve = self.mesh.meridian.curves[index]
        if count is None:
            own = np.arange(mesh.first[index], mesh.first[index + 1])
            steps = np.linspace(-1, 1, int(np.clip(_PROFILE_POINTS // len(own), 9, 41)))
            return np.repeat(own, len(steps)), np.tile(steps, len(own))
        with located("count"):
            lengths = np.linspace(0, curve.length, Integer(at_least=2).clean(count))
        u = np.interp(lengths, curve.length_to(curve.samples), curve.samples)
        speed = abs(curve.derivatives(u)[1])
        u = u - (curve.length_to(u) - lengths) / speed  # one step of Newton's method
        return mesh.locate(index, np.clip(u, 0, 1))

    def on_segment(self, index: int, u: np.ndarray, angles: np.ndarray) -> Arrays:
        return self.evaluate(*self.mesh.locate(index, u), angles)

    def evaluate(self, element: np.ndarray, coordinate: np.ndarray, angles: np.ndarray) -> Arrays:
        """Everything at points of elements. `angles` has one entry a point, or a row, which each array then has too."""
        if angles.ndim == 1:
            in_rows = self.evaluate(element, coordinate, angles[:, None])
            return {name: column[:, 0].copy() for name, column in in_rows.items()}
        place = self.place(element, coordinate)
        amplitudes = self.amplitudes_at(element, coordinate, place["u"])
        self._mend_near_axis(amplitudes, place)
        cosines, sines = waves(self.harmonics, angles).transpose(0, 2, 1, 3)  # point, harmonic, angle
        primary = np.empty((len(element), len(PRIMARY), angles.shape[1]))
        primary[:, ~SINE] = amplitudes[:, ~SINE] @ cosines
        primary[:, SINE] = amplitudes[:, SINE] @ sines
        primary[abs(primary) < self.noise[:, None]] = 0
        shape = (len(element), angles.shape[1])
        values = {name: np.broadcast_to(column[:, None], shape) for name, column in place.items()}
        for index, name in enumerate(PRIMARY):
            values[name] = primary[:, index]
        return values | face_stresses(values, values["thickness"])

    def _mend_near_axis(self, amplitudes: np.ndarray, place: Arrays) -> None:
        """Drop the harmonics that a crown cannot have, and add the share of q that OVAL describes."""
        crown = (place["r"] == 0) & (abs(place["tangent"].imag) <= LEVEL)
        if crown.any():
            amplitudes[crown] *= _at_crown(self.harmonics)
        if OVAL in self.harmonics:
            oval = amplitudes[..., self.harmonics.index(OVAL)]
            r = np.where(place["r"] == 0, np.inf, place["r"])
            oval[:, PRIMARY.index("q")] += OVAL * oval[:, PRIMARY.index("m_twist")] / r

    def amplitudes_at(self, element: np.ndarray, coordinate: np.ndarray, u: np.ndarray) -> np.ndarray:
        """By point, field and harmonic. `u` names the same points by the parameters of their segments."""
        weights = interpolation(coordinate)[:, None]
        return np.stack([(weights @ own[element])[:, 0] for own in self.amplitudes], axis=-1)

    def place(self, element: np.ndarray, coordinate: np.ndarray) -> Arrays:
        mesh = self.mesh
        u = mesh.low[element] + (coordinate + 1) / 2 * (mesh.high - mesh.low)[element]
        position, tangent = np.zeros((2, len(u)), dtype=complex)
        thickness = np.zeros(len(u))
        segment = mesh.segment[element]
        for index in np.unique(segment):
            here = segment == index
            curve = mesh.meridian.curves[index]
            position[here] = curve.point(u[here])
            tangent[here] = curve.tangent(u[here])
            thickness[here] = mesh.meridian.thickness(index, u[here])
        rounding = _ROUNDING * mesh.meridian.size
        r = np.where(abs(position.real) < rounding, 0.0, position.real)
        z = np.where(abs(position.imag) < rounding, 0.0, position.imag)
        return {"segment": segment, "u": u, "r": r, "z": z, "tangent": tangent, "thickness": thickness}


class ShellField:
    """Results at any point of a shell: `at` some points, or as a `profile` along a segment."""

    def __init__(self, field: FourierField) -> None:
        self._field = field

    def at(self, points: ArrayLike, *, angle: ArrayLike = 0.0, segment: str | None = None) -> Values:
        """The results at points `(r, z)` and `angle`, or at `(r, z, angle)`. At a joint, `segment` picks the side."""
        return self._field.at(points, angle=angle, segment=segment)

    def profile(self, segment: str, *, angle: float = 0.0, count: int | None = None) -> Values:
        """The results along a segment, with `s`, `r`, `z` and `thickness`. `count` spaces the points evenly."""
        return self._field.profile(segment, angle=angle, count=count)


def _places(points: ArrayLike, angle: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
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
