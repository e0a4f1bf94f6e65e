"""A wall in NGSolve: high order, geometric layers at singular points, static condensation and sparse Cholesky."""

from __future__ import annotations

import cmath

import ngsolve
import numpy as np
from netgen.geom2d import SplineGeometry
from netgen.meshing import MeshingParameters

from benchmarks.peer_wall import Fineness, PeerWall, Side, Table

LADDER = (  # the cheapest to climb on the ten walls, of about twenty meshes tried
    Fineness(4, 3, 1, 0.6, 0.6),
    Fineness(5, 3, 1, 0.5, 0.7),
    Fineness(5, 4, 2, 0.25, 0.5),
    Fineness(6, 4, 3, 0.25, 0.5),
    Fineness(7, 4, 4, 0.25, 0.5),
    Fineness(8, 4, 5, 0.25, 0.5),
)

ngsolve.SetNumThreads(1)
ngsolve.SetHeapSize(16 << 20)  # the default of 100 MB is allocated anew for each assembly


def solve(problem: Table, fineness: Fineness) -> tuple[np.ndarray, int]:
    """σ_x, σ_y and τ_xy at each probe, and the number of unknowns."""
    wall = PeerWall(problem)
    mesh = _mesh(wall, fineness)
    fixed = "|".join(f"side{number}" for number, side in enumerate(wall.sides) if side.fixed)
    space = ngsolve.H1(mesh, order=fineness.order, dim=2, dirichlet=fixed)
    trial, test = space.TnT()
    stiffness = ngsolve.BilinearForm(space, symmetric=True, symmetric_storage=True, condense=True)
    stiffness += ngsolve.InnerProduct(_stress(wall, trial), ngsolve.Grad(test)).Compile() * ngsolve.dx
    if not fixed:  # the loads balance, so a very soft bed stops the rigid motion and carries nothing
        stiffness += ngsolve.Parameter(1e-8 * wall.mu / wall.size) * trial * test * ngsolve.ds("side0")
    work = ngsolve.LinearForm(space)
    for number, side in enumerate(wall.sides):
        if side.loaded:
            work += _traction(side) * test * ngsolve.ds(f"side{number}")
    if wall.body_force:
        work += _constant(wall.body_force) * test * ngsolve.dx
    stiffness.Assemble()
    forces, displacement = work.Assemble().vec, ngsolve.GridFunction(space)
    forces.data += stiffness.harmonic_extension_trans * forces
    displacement.vec.data = stiffness.mat.Inverse(space.FreeDofs(coupling=True), "sparsecholesky") * forces
    displacement.vec.data += stiffness.harmonic_extension * displacement.vec + stiffness.inner_solve * forces
    xx, xy, _, yy = _stress(wall, displacement)(_located(wall, mesh)).T
    return np.column_stack([xx, yy, xy]), 2 * space.ndof


def _mesh(wall: PeerWall, fineness: Fineness) -> ngsolve.Mesh:
    geometry, number = SplineGeometry(), 0
    for ring in wall.rings:
        points = [geometry.AppendPoint(*_pair(side.start), hpref=side.start in wall.singular) for side in ring]
        for side, start, end in zip(ring, points, [*points[1:], points[0]], strict=True):
            if side.angle:  # a rational spline through the meeting point of the two tangents is the exact arc
                apex = side.start + side.chord / (1 + cmath.exp(1j * side.angle))
                curve = ["spline3", start, geometry.AppendPoint(*_pair(apex)), end]
                geometry.Append(curve, bc=f"side{number}", maxh=fineness.at_probes * side.radius)
            else:
                geometry.Append(["line", start, end], bc=f"side{number}")
            number += 1
    widest = wall.size / fineness.across
    settings = MeshingParameters(
        maxh=widest, grading=fineness.growth, optsteps2d=1, curvaturesafety=0.5, segmentsperedge=0.2
    )
    for probe, width in zip(wall.probes.tolist(), wall.probe_widths(fineness).tolist(), strict=True):
        if width < widest:
            settings.RestrictH(*_pair(probe), 0, width)
    mesh = ngsolve.Mesh(geometry.GenerateMesh(mp=settings))
    if wall.singular and fineness.layers:
        mesh.RefineHP(fineness.layers, 0.25)
    if any(side.angle for side in wall.sides):
        mesh.Curve(fineness.order)
    return mesh


def _located(wall: PeerWall, mesh: ngsolve.Mesh) -> np.ndarray:
    """The curved elements follow an arc only nearly, so a probe that misses them is looked for close by."""
    found = mesh(wall.probes.real.copy(), wall.probes.imag.copy())
    for missed in np.flatnonzero(found["nr"] < 0):
        shifts = (wall.size * np.logspace(-8, -3, 11)[:, None] * 1j ** np.arange(4)).ravel()
        around = (mesh(np.array([z.real]), np.array([z.imag]))[0] for z in wall.probes[missed] + shifts)
        found[missed] = next(point for point in around if point["nr"] >= 0)
    return found


def _stress(wall: PeerWall, displacement: ngsolve.CF) -> ngsolve.CF:
    gradient = ngsolve.Grad(displacement)
    spherical = ngsolve.Parameter(wall.lam) * ngsolve.Trace(gradient) * ngsolve.Id(2)
    return ngsolve.Parameter(2 * wall.mu) * ngsolve.Sym(gradient) + spherical


def _traction(side: Side) -> ngsolve.CF:
    if side.first_traction == side.last_traction:
        return _constant(side.first_traction)
    offset = ngsolve.CF((ngsolve.x, ngsolve.y)) - _constant(side.start)
    share = offset * _constant(1 / side.chord.conjugate())
    return _constant(side.first_traction) + share * _constant(side.last_traction - side.first_traction)


def _constant(value: complex) -> ngsolve.CF:
    # NGSolve is slow to convert plain numbers.
    return ngsolve.CF(tuple(map(ngsolve.Parameter, _pair(value))))


def _pair(value: complex) -> tuple[float, float]:
    return value.real, value.imag
