"""Warnings: where a shell is outside its theory, or its input is probably not what was meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.audit import audit
from scheibe.geometry.meridian import spell_point
from scheibe.shells.advice.faces import face_warnings
from scheibe.shells.advice.ripples import ripple_warnings
from scheibe.shells.advice.spaces import Spaces
from scheibe.shells.advice.uplift import bed_warnings
from scheibe.shells.equations.loading import surface_actions
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.refinement import SolvedShell
from scheibe.shells.inputs.effects import Effects, effects_of
from scheibe.shells.meridian.poles import singular_poles
from scheibe.shells.meridian.soundness import end_gaps

if TYPE_CHECKING:
    from scheibe.shells.result import ShellResult

THICKEST = 0.1  # thickness over the least radius of curvature
LARGEST_ROTATION = 0.05  # radians


def shell_warnings(result: ShellResult, solutions: Sequence[tuple[SolvedShell, np.ndarray]]) -> list[str]:
    """`solutions` are those of the result, each with the rows of factors under which it holds."""
    solution, _ = solutions[0]
    mesh = solution.mesh
    model = solution.mesh.model
    warnings = [*audit(model), *_thick(mesh), *_near_misses(mesh), *_idle_loads(mesh)]
    spaces = Spaces(mesh)
    warnings += ripple_warnings(mesh.meridian)
    warnings += face_warnings(mesh, spaces)
    warnings += bed_warnings(result, spaces)
    warnings += [
        f"The tip at {spell_point(pole.point)} is a singular point under loads that vary round the axis. "
        f"The error estimate and the extremes leave out the last {pole.reach:.3g} of the meridian there."
        for pole in singular_poles(model, max(solution.harmonics))
        if pole.pointed
    ]
    rotation = max(_greatest_rotation(own, sets) for own, sets in solutions)
    if rotation > LARGEST_ROTATION:
        warnings.append(
            f"The meridian turns by up to {rotation:.2g} rad, which is too much for linear theory. "
            "Check the loads, the thickness and the units."
        )
    return warnings


def _greatest_rotation(solution: SolvedShell, sets: np.ndarray) -> float:
    rotations = solution.fields[..., PRIMARY.index("rotation"), :] @ sets.T
    return float(abs(rotations).sum(0).max())


def _thick(mesh: Mesh) -> Iterator[str]:
    for index, rows in mesh.rows():
        thickness = mesh.thickness[rows]
        hoop = abs(mesh.tangent[rows].imag) / mesh.r[rows]
        # Every cone is thick near its tip, so a closed segment is judged where its hoops are flattest.
        closed = mesh.ends[rows].real.min() < thickness.min() / 2
        round_hoop = (thickness * hoop).min() if closed else (thickness * hoop).max()
        along_meridian = (thickness * abs(mesh.curvature[rows])).max()
        as_plate = thickness.min() / mesh.r[rows].max() / 2
        ratio = max(round_hoop, along_meridian, as_plate)
        if ratio > THICKEST * 1.001:  # the limit itself passes
            yield (
                f"The segment '{mesh.meridian.names[index]}' is too thick for thin-shell theory: its radius is only "
                f"{1 / ratio:.3g} times its thickness, and should be at least {1 / THICKEST:g}. "
                f"Expect errors of the order of {min(ratio, 1):.0%}."
            )


def _near_misses(mesh: Mesh) -> Iterator[str]:
    meridian = mesh.meridian
    for index, name in enumerate(meridian.names):
        for u in (0.0, 1.0):
            joint = meridian.stations[index][u]
            if meridian.branches(joint) > 1 or meridian.on_axis(index, u):
                continue
            point = meridian.joints[joint]
            thickness = float(meridian.thickness(index, np.array(u)))
            near = _next_to(mesh, index, u)
            apart = [other for other, own in enumerate(meridian.stations) if near.isdisjoint(own.values())]
            gaps = [
                (gap, f"'{meridian.names[other]}'")
                for gap, _, end, other in end_gaps(meridian, [index], apart)
                if end == u
            ]
            gap, target = min([*gaps, (point.real, "the axis")])
            if gap < thickness / 2:
                yield f"The end {spell_point(point)} of '{name}' is open, but only {gap:.2g} from {target}."


def _next_to(mesh: Mesh, index: int, u: float) -> set[int]:
    """The joints of a segment within a thickness of its end: a short stub beyond a joint is no near miss."""
    meridian = mesh.meridian
    end = meridian.end_point(index, u)
    thickness = meridian.thickness(index, np.array(u))
    return {joint for joint in meridian.stations[index].values() if abs(meridian.joints[joint] - end) <= thickness}


def _idle_loads(mesh: Mesh) -> Iterator[str]:
    model = mesh.model
    if not model.loads:
        yield "The shell has no loads."
    for number, load in enumerate(model.loads, 1):
        if not _acts(effects_of(load, model), mesh):
            yield f"Load {number} ({load.kind}) is zero everywhere on the shell. Check its values and levels."


def _acts(load: Effects, mesh: Mesh) -> bool:
    if not load.series:
        return False
    on_circles = any(any(circle.forces(circle.at[0])) for circle in load.circles)
    on_rings = any(any(action) for action in load.rings.values())
    return on_circles or on_rings or bool(surface_actions(load, mesh).any())
