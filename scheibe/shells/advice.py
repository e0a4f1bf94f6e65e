"""Warnings: where a shell is outside its theory, or its input is probably not what was meant."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.audit import audit
from scheibe.geometry.meridian import spell_point
from scheibe.shells.accuracy import load_sets
from scheibe.shells.faces import face_warnings
from scheibe.shells.field import PRIMARY
from scheibe.shells.loading import surface_actions
from scheibe.shells.mesh import Mesh
from scheibe.shells.poles import singular_poles
from scheibe.shells.ripples import ripple_warnings
from scheibe.shells.solve import Solution
from scheibe.shells.soundness import end_gaps
from scheibe.shells.spaces import Spaces
from scheibe.shells.uplift import bed_warnings

if TYPE_CHECKING:
    from scheibe.shells.result import ShellResult

THICKEST = 0.1  # thickness over the least radius of curvature
LARGEST_ROTATION = 0.05


def shell_warnings(result: ShellResult, solution: Solution) -> list[str]:
    mesh = solution.mesh
    model = solution.mesh.model
    warnings = [*audit(model), *_thick(mesh), *_near_misses(mesh), *_idle_loads(mesh)]
    spaces = Spaces(mesh)
    warnings += ripple_warnings(mesh.layout)
    warnings += face_warnings(mesh, spaces)
    warnings += bed_warnings(result, solution, spaces)
    warnings += [
        f"The tip at {spell_point(pole.point)} is a singular point under loads that vary round the axis. "
        f"The error estimate and the extremes leave out the last {pole.reach:.3g} of the meridian there."
        for pole in singular_poles(model, max(solution.harmonics))
        if pole.pointed
    ]
    rotations = solution.fields[..., PRIMARY.index("rotation"), :] @ load_sets(model).T
    if (rotation := abs(rotations).sum(0).max()) > LARGEST_ROTATION:
        warnings.append(
            f"The meridian turns by up to {rotation:.2g} rad, which is too much for linear theory. "
            "Check the loads, the thickness and the units."
        )
    return warnings


def _thick(mesh: Mesh) -> Iterator[str]:
    for index, rows in mesh.rows():
        thickness = mesh.thickness[rows]
        hoop = abs(mesh.tangent[rows].imag) / mesh.r[rows]
        # Every cone is thick near its tip, so a closed segment is judged where its hoops are flattest.
        closed = mesh.ends[rows].real.min() < thickness.min() / 2
        round_hoop = (thickness * hoop).min() if closed else (thickness * hoop).max()
        ratio = max(round_hoop, (thickness * abs(mesh.curvature[rows])).max(), thickness.min() / mesh.r[rows].max() / 2)
        if ratio > THICKEST * 1.001:
            yield (
                f"The segment '{mesh.layout.names[index]}' is too thick for thin-shell theory: its radius is only "
                f"{1 / ratio:.3g} times its thickness, and should be at least {1 / THICKEST:g}. "
                f"Expect errors of the order of {min(ratio, 1):.0%}."
            )


def _near_misses(mesh: Mesh) -> Iterator[str]:
    layout = mesh.layout
    for index, name in enumerate(layout.names):
        for u in (0.0, 1.0):
            joint = layout.stations[index][u]
            if layout.branches(joint) > 1 or layout.on_axis(index, u):
                continue
            point = layout.joints[joint]
            thickness = float(layout.thickness(index, np.array(u)))
            apart = [
                other for other, own in enumerate(layout.stations) if not set(own.values()) & _next_to(mesh, index, u)
            ]
            gaps = [
                (gap, f"'{layout.names[other]}'") for gap, _, end, other in end_gaps(layout, [index], apart) if end == u
            ]
            gap, target = min([*gaps, (point.real, "the axis")])
            if gap < thickness / 2:
                yield f"The end {spell_point(point)} of '{name}' is open, but only {gap:.2g} from {target}."


def _next_to(mesh: Mesh, index: int, u: float) -> set[int]:
    """The joints of a segment within a thickness of its end: a short stub beyond a joint is no near miss."""
    layout = mesh.layout
    end = layout.joints[layout.stations[index][u]]
    thickness = layout.thickness(index, np.array(u))
    return {joint for joint in layout.stations[index].values() if abs(layout.joints[joint] - end) <= thickness}


def _idle_loads(mesh: Mesh) -> Iterator[str]:
    model = mesh.model
    if not model.loads:
        yield "The shell has no loads."
    for index, load in enumerate(model.loads):
        if (at := getattr(load, "at", None)) is not None:
            acts = any(load._on_circle(at[0]))
        else:
            on_rings = (any(load._on_ring(model, ring)) for name, ring in model.rings.items() if load._acts_on(name))
            acts = bool(surface_actions(load, mesh).any()) or any(on_rings)
        if not acts or not load._series():
            yield f"Load {index + 1} ({load.kind}) is zero everywhere on the shell. Check its values and levels."
