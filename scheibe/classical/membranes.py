"""The membrane state of any shell of revolution under axisymmetric load, and where a skin would wrinkle."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np

from scheibe.classical.arguments import checked, outside
from scheibe.classical.results import Findings
from scheibe.classical.surfaces import Points, parameters
from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import shown
from scheibe.core.records import OneOf
from scheibe.core.tables import Values
from scheibe.geometry.meridian import Curve
from scheibe.shells import Shell, ShellResult
from scheibe.shells.inputs.effects import effects_of
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.inputs.segments import thickness_along
from scheibe.shells.meridian.joints import meridian_of

AnyShell = Annotated[Shell, OneOf(Shell)]
_FINE = np.linspace(0, 1, 4001)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MembraneState(Findings):
    """Forces per length and displacements at each point (r, z). `u_z` is relative to the start of the segment."""

    r: np.ndarray
    z: np.ndarray
    n_meridional: np.ndarray
    n_hoop: np.ndarray
    u_r: np.ndarray
    u_z: np.ndarray
    rotation: np.ndarray


@checked
def membrane_state(*, shell: AnyShell, segment: str | None = None, at: Points | None = None) -> MembraneState:
    """One `segment` of a `shell` under all its loads, as if it could not bend, `at` points (r, z).

    Source: Pöschl and Terzaghi, §2-7; Wunderlich. It holds a few decay lengths away from supports, corners and jumps
    in load, thickness or curvature. The segment must not be level, except at a crown.
    """
    names = list(shell.segments)
    name = names[0] if segment is None and len(names) == 1 else segment
    if name not in names:
        raise InputError(f"{shown(segment)} is not a segment of this shell. {suggest(segment, names)}", ("segment",))
    result = _solved(shell)
    curve = meridian_of(shell).curves[names.index(name)]
    u = parameters(curve, at)
    fine = _along(result, name, curve, _FINE)
    if np.isnan(fine.n_hoop).any():
        raise InputError(f"'{name}' is level somewhere or lies on a bed, so it has no membrane state.", ("segment",))
    values = _along(result, name, curve, u)
    point = curve.point(u)
    return MembraneState(
        r=point.real,
        z=point.imag,
        u_z=np.interp(u, _FINE, _rise(result, name, curve)),
        **{key: values[key] for key in ("n_meridional", "n_hoop", "u_r", "rotation")},
    )


def _solved(shell: Shell) -> ShellResult:
    for index, load in enumerate(shell.loads):
        if effects_of(load, shell).varies:
            message = "varies round the axis. For that, use shell.solve().membrane."
            raise InputError(message, ("shell", "loads", index))
    result = shell.solve(tolerance=1e-5)
    for warning in result.warnings:
        if "too thick for thin-shell theory" in warning:
            outside(warning)
    return result


def _along(result: ShellResult, name: str, curve: Curve, u: np.ndarray) -> Values:
    point = curve.point(u)
    return result.membrane.at(np.column_stack([np.maximum(point.real, 0), point.imag]), segment=name)


def _rise(result: ShellResult, name: str, curve: Curve) -> np.ndarray:
    """u_z at the fine places, from the stretch and the rotation midway between them."""
    middle = (_FINE[1:] + _FINE[:-1]) / 2
    material = material_of(result.model, name)
    values = _along(result, name, curve, middle)
    step = np.diff(curve.point(_FINE))
    stiffness = material.E * thickness_along(result.model.segments[name], curve, middle)
    stretch = (
        values.u_r / curve.point(middle).real + (1 + material.nu) * (values.n_meridional - values.n_hoop) / stiffness
    )
    return np.append(0, np.cumsum(stretch * step.imag + values.rotation * step.real))


class Wrinkle(NamedTuple):
    """A stretch of a segment, from `start` to `end`, on which the force `quantity` falls to `least`, below zero."""

    segment: str
    quantity: str
    start: tuple[float, float]
    end: tuple[float, float]
    least: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Wrinkling(Findings):
    """Whether any membrane force is a compression, and the `zones` where one is."""

    wrinkles: bool
    zones: tuple[Wrinkle, ...]


@checked
def wrinkling(*, shell: AnyShell) -> Wrinkling:
    """Where a `shell` without bending stiffness would wrinkle under all its loads, because it is compressed.

    Under gas pressure that is wherever the hoop radius is more than twice the meridional one.
    Source: Pöschl and Terzaghi, §9. It gives no buckling load: for that, see `scheibe.Buckling`.
    """
    result = _solved(shell)
    curves = dict(zip(shell.segments, meridian_of(shell).curves, strict=True))
    states = {name: _along(result, name, curve, _FINE) for name, curve in curves.items()}
    forces = {(name, key): states[name][key] for name in curves for key in ("n_hoop", "n_meridional")}
    noise = 1e-4 * np.nan_to_num(np.abs(list(forces.values()))).max()
    zones = []
    for (name, key), force in forces.items():
        if key == "n_hoop" and np.isnan(force).any():
            outside(
                f"'{name}' is level somewhere or lies on a bed. It has no membrane state there, and was passed over."
            )
        changes = np.flatnonzero(np.diff(force < 0)) + 1
        for first, last in pairwise([0, *changes, len(force)]):
            if (least := force[first:last].min()) < -noise:
                start, end = (curves[name].point(_crossing(force, index)) for index in (first, last))
                ends = [(float(point.real), float(point.imag)) for point in (start, end)]
                zones.append(Wrinkle(name, key, ends[0], ends[1], float(least)))
    return Wrinkling(wrinkles=bool(zones), zones=tuple(zones))


def _crossing(force: np.ndarray, index: int) -> float:
    """The place before this one at which the force is zero."""
    if index in (0, len(force)):
        return float(index > 0)
    return (index - np.nan_to_num(force[index] / (force[index] - force[index - 1]))) * _FINE[1]
