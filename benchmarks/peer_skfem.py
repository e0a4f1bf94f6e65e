"""A wall in scikit-fem: Lagrange triangles up to its highest order, 4, on graded meshes from Triangle."""

from __future__ import annotations

import math

import numpy as np
import shapely
import skfem
import triangle
from scipy import sparse
from scipy.sparse.linalg import splu

from benchmarks.peer_wall import Fineness, PeerWall, Side, Table

LADDER = (  # the cheapest to climb on the ten walls, of about twenty meshes tried
    Fineness(3, 3, 1, 0.35, 3),
    Fineness(3, 4, 2, 0.3, 3),
    Fineness(4, 6, 3, 0.2, 1.5),
    Fineness(4, 6, 4, 0.15, 1.5),
    Fineness(4, 6, 4, 0.12, 1.2),
    Fineness(4, 8, 5, 0.1, 1),
)
_ELEMENTS = {3: skfem.ElementTriP3, 4: skfem.ElementTriP4}
_FIRST_MARK = 2  # of the sides; Triangle gives its own meaning to 0 and 1


def solve(problem: Table, fineness: Fineness) -> tuple[np.ndarray, int]:
    """σ_x, σ_y and τ_xy at each probe, and the number of unknowns."""
    wall, element = PeerWall(problem), _ELEMENTS[fineness.order]()
    straight, facets, sides = _mesh(wall, fineness)
    mesh = _curved(wall, straight, facets, sides) if any(side.angle for side in wall.sides) else straight
    basis = skfem.Basis(mesh, element, intorder=2 * fineness.order - 2, disable_doflocs=True)
    forces = _forces(wall, basis, straight, facets, sides)
    fixed = facets[np.array([side.fixed for side in wall.sides])[sides]]
    held = basis.dofs.get_facet_dofs(fixed).all() if len(fixed) else np.zeros(0, int)
    forces[held] = 0
    options = {"SymmetricMode": True}
    factors = splu(_stiffness(wall, basis, held), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    displacement = factors.solve(forces.view(float)).view(complex)
    return _stresses(wall, basis, straight, displacement), 2 * int(basis.N)


def _stiffness(wall: PeerWall, basis: skfem.Basis, held: np.ndarray) -> sparse.csc_array:
    """With u_x and u_y of each node side by side. Scalar forms assemble much faster than one of vectors."""
    xx = skfem.BilinearForm(lambda u, v, _: u.grad[0] * v.grad[0]).elemental(basis)
    yy = skfem.BilinearForm(lambda u, v, _: u.grad[1] * v.grad[1]).elemental(basis)
    xy = skfem.BilinearForm(lambda u, v, _: u.grad[1] * v.grad[0]).elemental(basis)
    free = np.ones(basis.N, bool)
    free[held] = False
    rows, columns = xx.indices
    kept = free[rows] & free[columns] | (rows == columns)
    yx = xy.data.reshape(basis.Nbfun, basis.Nbfun, -1).transpose(1, 0, 2).ravel()
    places = rows[kept], columns[kept]
    plain = sparse.csr_array(((xx.data + 1j * yy.data)[kept], places), xx.shape)
    mixed = sparse.csr_array(((xy.data + 1j * yx)[kept], places), xx.shape).data
    lam, mu = wall.lam, wall.mu
    blocks = [
        [(lam + 2 * mu) * plain.data.real + mu * plain.data.imag, lam * mixed.real + mu * mixed.imag],
        [lam * mixed.imag + mu * mixed.real, (lam + 2 * mu) * plain.data.imag + mu * plain.data.real],
    ]
    matrix = sparse.bsr_array((np.transpose(blocks, (2, 0, 1)), plain.indices, plain.indptr)).tocsr().T
    if not len(held):  # the loads balance, so very soft springs stop the rigid motion and carry nothing
        matrix.setdiag(matrix.diagonal() * (1 + 1e-13))
    return matrix


def _forces(
    wall: PeerWall, basis: skfem.Basis, straight: skfem.MeshTri, facets: np.ndarray, sides: np.ndarray
) -> np.ndarray:
    work = skfem.LinearForm(lambda v, w: w.force * v, dtype=complex)
    loaded = np.array([side.loaded for side in wall.sides])[sides]
    edge = skfem.FacetBasis(
        straight, basis.elem, facets=facets[loaded], intorder=5, dofs=basis.dofs, disable_doflocs=True
    )
    table = np.array([(side.start, side.chord, side.first_traction, side.last_traction) for side in wall.sides])
    start, chord, first, last = table[sides[loaded]].T[..., None]
    share = ((_complex(edge.global_coordinates().value) - start) / chord).real
    forces = work.assemble(edge, force=first + share * (last - first))
    if wall.body_force:
        forces += wall.body_force * skfem.LinearForm(lambda v, _: v).assemble(basis)
    return forces


def _stresses(wall: PeerWall, basis: skfem.Basis, straight: skfem.MeshTri, displacement: np.ndarray) -> np.ndarray:
    """In the triangle that holds each probe most deeply."""
    corners = _complex(straight.p)[straight.t]
    edges = np.roll(corners, -1, axis=0) - corners
    areas = (edges.conj() * (wall.probes[:, None, None] - corners)).imag
    cells = (areas / areas.sum(axis=1, keepdims=True)).min(axis=1).argmax(axis=1)
    mapping, target = basis.mapping, np.array([wall.probes.real, wall.probes.imag])[..., None]
    local = straight.mapping().invF(target, tind=cells)
    for _ in range(0 if basis.mesh is straight else 3):  # Newton's method in a curved triangle
        local = local + np.einsum("ijcp,jcp->icp", mapping.invDF(local, cells), target - mapping.F(local, cells))
    slopes = sum(
        basis.elem.lbasis(local, node)[1] * displacement[dofs[cells], None]
        for node, dofs in enumerate(basis.element_dofs)
    )
    in_x, in_y = np.einsum("icp,ijcp->jc", slopes, mapping.invDF(local, cells))
    spherical = wall.lam * (in_x.real + in_y.imag)
    return np.column_stack(
        [spherical + 2 * wall.mu * in_x.real, spherical + 2 * wall.mu * in_y.imag, wall.mu * (in_x.imag + in_y.real)]
    )


def _mesh(wall: PeerWall, fineness: Fineness) -> tuple[skfem.MeshTri, np.ndarray, np.ndarray]:
    """The mesh, its facets on the boundary, and the side of each. Triangles are split until all are small enough."""
    widest = wall.size / fineness.across
    places = np.array([*wall.singular, *wall.probes])
    widths = np.append(np.full(len(wall.singular), widest / 4**fineness.layers), wall.probe_widths(fineness))
    found = triangle.triangulate(_outline(wall, fineness), "pq")
    while True:
        a, b, c = corners = _complex(found["vertices"].T)[found["triangles"].T]
        centre = corners.mean(axis=0)
        gaps = abs(centre[:, None] - places) - abs(corners - centre).max(axis=0)[:, None]
        wanted = (widths + fineness.growth * gaps.clip(0)).min(axis=1, initial=widest)
        area, limit = ((b - a).conj() * (c - a)).imag / 2, wanted**2 / 2
        if (area <= limit).all():
            break
        found["triangle_max_area"] = np.where(area > limit, np.maximum(limit, area / 3), -1)
        found = triangle.triangulate(found, "rpqa")
    points, sides = _complex(found["vertices"].T), found["segment_markers"].ravel() - _FIRST_MARK
    for number, side in enumerate(wall.sides):
        if side.angle:
            _move_onto(side, points, found["segments"][sides == number])
    mesh = skfem.MeshTri(np.array([points.real, points.imag]), np.ascontiguousarray(found["triangles"].T))
    weights = np.array([len(points), 1])
    return mesh, (weights @ mesh.facets).searchsorted(np.sort(found["segments"]) @ weights), sides


def _outline(wall: PeerWall, fineness: Fineness) -> dict[str, np.ndarray]:
    points: list[complex] = []
    segments, marks, holes, mark = [], [], [], _FIRST_MARK
    for ring in wall.rings:
        first = len(points)
        for side in ring:
            count = max(1, math.ceil(abs(side.angle) / (0.4 * fineness.at_probes)))
            turns = np.exp(1j * side.angle * np.arange(1, count) / count)
            points += [side.start, *(side.centre + (side.start - side.centre) * turns if side.angle else ())]
            marks += [mark] * count
            mark += 1
        segments += zip(range(first, len(points)), [*range(first + 1, len(points)), first], strict=True)
        if first:
            holes.append(shapely.Polygon([(z.real, z.imag) for z in points[first:]]).point_on_surface().coords[0])
    outline = {"vertices": np.array(points).view(float).reshape(-1, 2), "segments": segments, "segment_markers": marks}
    return {key: np.array(value) for key, value in {**outline, "holes": holes}.items() if len(value)}


def _curved(wall: PeerWall, mesh: skfem.MeshTri, facets: np.ndarray, sides: np.ndarray) -> skfem.MeshTri2:
    """Quadratic triangles, whose nodes on an arc lie exactly on it."""
    corners = _complex(mesh.p)
    nodes = np.append(corners, corners[mesh.facets].mean(axis=0))
    for number, side in enumerate(wall.sides):
        if side.angle:
            _move_onto(side, nodes, len(corners) + facets[sides == number])
    return skfem.MeshTri2(np.array([nodes.real, nodes.imag]), mesh.t)


def _move_onto(arc: Side, points: np.ndarray, which: np.ndarray) -> None:
    points[which] = arc.centre + arc.radius * np.sign(points[which] - arc.centre)


def _complex(coordinates: np.ndarray) -> np.ndarray:
    return coordinates[0] + 1j * coordinates[1]
