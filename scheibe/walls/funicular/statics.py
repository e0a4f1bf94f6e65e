"""From the loads and supports of a wall to forces on its edges that close the funicular construction on every ring.

The first modes are the groups of loads, each with reactions that balance it. The others are the redundant forces.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.curves import Curves, cross
from grids.splines import gauss
from scheibe.core.model import Load, SelfWeight, load_groups
from scheibe.geometry.curves import flattened, nearest
from scheibe.geometry.edges import Edges
from scheibe.plane.body import body_of
from scheibe.walls.funicular.balance import check_balance
from scheibe.walls.funicular.construction import EdgeForces, Funicular
from scheibe.walls.funicular.floors import FloorLine, floor_lines, meant_ends
from scheibe.walls.funicular.restraints import Contact, Restraints
from scheibe.walls.outline.loads import EdgeLoad, Face, FloorLoad, Inertia, PointLoad
from scheibe.walls.outline.sheet import Sheet
from scheibe.walls.singular.closed_forms import BodyForce, ClosedForm, Floor, Kelvin, total_stress

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


class Statics:
    """`factors` (group of loads, mode) makes the load modes from the model's groups."""

    def __init__(self, wall: Wall, contact: Contact, factors: np.ndarray) -> None:
        self.wall = wall
        self.body = body_of(wall)
        self.sheet = Sheet(wall)
        self.contact = contact
        groups = load_groups(wall)
        self.loads = [
            (load, factors[groups.index(load.case)]) for load in wall.loads if factors[groups.index(load.case)].any()
        ]
        self.load_modes = factors.shape[1]
        self.load_columns = self.load_modes
        self.edges = self._split_at_loads()
        self.floors = [
            (line, load, row)
            for load, row in self.loads
            if isinstance(load, FloorLoad)
            for line in self._floor(load)[0]
        ]
        self.floor_lines = [line for line, _, _ in self.floors]
        self.forms: list[ClosedForm] = [*self._body_forces(), *self._floor_forms()]
        poles = self._poles()
        floor_ends = [end for line, _, _ in self.floors for end in line.poles]
        self.edges = _short_near(self.edges, np.array([*poles.values(), *floor_ends], dtype=complex))
        self.restraints = Restraints(wall.supports, contact, self.edges)

        count = 14 if poles or self.floors or self.edges.curves.curved else 5  # else the tractions are polynomials
        self._points, self._tangents = self.edges.curves.at(np.arange(len(self.edges))[:, None], gauss(count)[0])
        forces = self._forces()
        totals = Funicular(self.edges, forces).ring_totals
        self.load_totals = totals[..., : self.load_modes].sum(0)
        self.magnitude = self._magnitude(forces)
        self.free_motions = check_balance(self, factors)
        self.reduction = self._closing(totals)
        forces = forces.combined(self.reduction)
        self.poles = self._carry_holes(poles, totals @ self.reduction, forces)
        self.funicular = Funicular(self.edges, forces)

    def terms(self, problem: object, trace: object) -> list:  # type: ignore[type-arg]
        return []

    def _line(self, load: FloorLoad) -> np.ndarray:
        return meant_ends(self.body.edges, *self.body.frame.inward([load.start, load.end]))

    def _floor(self, load: FloorLoad) -> tuple[list[FloorLine], np.ndarray]:
        return floor_lines(self.edges, *self._line(load))

    def _split_at_loads(self) -> Edges:
        """The edges, split wherever the traction is not smooth."""
        body = self.body
        edges = self.body.edges
        spans = [span for spans in self.contact.values() for span in spans]
        spans += [body.span(load) for load, _ in self.loads if isinstance(load, EdgeLoad)]
        positions = [float(span.position(share)) for span in spans if not span.closed for share in (0, 1)]
        positions += [body.region.position_of(load.at) for load, _ in self.loads if isinstance(load, PointLoad)]
        edges = edges.split_at(positions)
        for load, _ in self.loads:
            if isinstance(load, FloorLoad):
                edges = edges.split_along(Curves.lines(*self._line(load)))
            for height in body.frame.height(load._levels()) if isinstance(load, EdgeLoad) else ():
                low, high = np.sort([edges.curves.start.imag, edges.curves.end.imag], axis=0)
                crossed = np.flatnonzero(body.span(load).covers(edges.middle) & (low < height) & (height < high))
                edges = edges.split(crossed, edges.curves.reach(crossed, np.full(len(crossed), height), 1j))
        return edges

    def _body_forces(self) -> list[ClosedForm]:
        heavy = [
            _acceleration(load) * row
            for load, row in self.loads
            if not isinstance(load, EdgeLoad | PointLoad | FloorLoad)
        ]
        forms: list[ClosedForm] = []
        for part, material in enumerate(self.body.materials):
            if (force := np.sum(heavy, axis=0) * (material.unit_weight or 0) * self.body.frame.size).any():
                x = self.edges.curves.start.real[self.edges.part == part]
                forms.append(
                    BodyForce(part, self.sheet.poisson[part], force, self.body.laws[part], (x.min() + x.max()) / 2)
                )
        return forms

    def _floor_forms(self) -> list[ClosedForm]:
        forms: list[ClosedForm] = []
        for part in sorted({line.part for line, _, _ in self.floors}):
            own = [
                (line.start, line.end, line.poles, complex(*load.q) * row)
                for line, load, row in self.floors
                if line.part == part
            ]
            forms.append(Floor(part, self.sheet.poisson[part], *map(np.array, zip(*own, strict=True))))
        return forms

    def _poles(self) -> dict[int, complex]:
        """A point deep in each hole on which forces may be left over, by ring."""
        edges = self.edges
        if not edges.is_hole.any():
            return {}
        busy = edges.is_joint | np.isin(edges.part, [form.part for form in self.forms])
        spans = [span for spans in self.contact.values() for span in spans]
        for span in spans + [self.body.span(load) for load, _ in self.loads if isinstance(load, EdgeLoad)]:
            busy |= span.covers(edges.middle)
        for load, _ in self.loads:
            if isinstance(load, PointLoad | FloorLoad):
                busy[self._edge_of(load) if isinstance(load, PointLoad) else self._floor(load)[1]] = True
        rings = np.flatnonzero(np.logical_or.reduceat(busy, edges.ring_starts) & edges.is_hole)
        return {int(ring): _deep_inside(edges.curves[edges.ring == ring]) for ring in rings}

    def _edge_of(self, load: PointLoad) -> np.ndarray:
        return self.edges.find(np.array([self.body.region.position_of(load.at)]))[0]

    def _forces(self) -> EdgeForces:
        """Of the loads and of a unit of each unknown force, less what the closed forms carry."""
        edges = self.edges
        modes = self.restraints.modes
        loads = self.load_modes
        total = loads + len(modes)
        forces = EdgeForces(
            np.zeros((*self._points.shape, total), complex),
            np.zeros((len(edges), total), complex),
            np.zeros((len(edges), 3, total)),
        )
        for load, row in self.loads:
            if isinstance(load, EdgeLoad):
                loaded, face = self._face(load)
                forces.traction[loaded, :, :loads] += load._traction(face)[..., None] * row
            elif isinstance(load, PointLoad):
                forces.point[self._edge_of(load), :loads] += complex(*load.force) / self.body.frame.size * row
            elif isinstance(load, FloorLoad):
                forces.traction[self._floor(load)[1], :, :loads] += complex(*load.q) * row
        forces.traction[..., :loads] -= self._traction_of(self.forms, loads)
        for number, mode in enumerate(modes, loads):
            if mode.pad is not None:
                forces.traction[mode.pad, :, number] = (
                    complex(*mode.resultant[:2]) / edges.curves.length[mode.pad].sum()
                )
            else:
                forces.reaction[mode.last, :, number] = mode.resultant
            if mode.opposite >= 0:
                forces.reaction[mode.opposite, :, number] -= mode.resultant
        return forces

    def _face(self, load: EdgeLoad) -> tuple[np.ndarray, Face]:
        edges = self.edges
        span = self.body.span(load)
        frame = self.body.frame
        loaded = np.flatnonzero(span.covers(edges.middle))
        points = self._points[loaded]
        positions = edges.position(loaded[:, None], gauss(self._points.shape[1])[0])
        thickness = self.body.thickness(edges.part[loaded, None], points)
        return loaded, Face(
            frame.centre + frame.size * points, 1j * self._tangents[loaded], span.fraction(positions), thickness
        )

    def _traction_of(self, forms: list[ClosedForm], modes: int) -> np.ndarray | float:
        if not forms:
            return 0.0
        part = self.edges.part.repeat(self._points.shape[1])
        tangent = self._tangents.reshape(-1, 1)
        stress = total_stress(forms, part, self._points.ravel() + 1e-10j * tangent[:, 0], np.eye(modes))
        return stress.traction(tangent).reshape(*self._points.shape, modes)

    def _magnitude(self, forces: EdgeForces) -> np.ndarray:
        """The sum of the sizes of all forces in each load mode."""
        spread = self.edges.curves.length @ abs(forces.traction[..., : self.load_modes]).mean(1)
        return spread + abs(forces.point[:, : self.load_modes]).sum(0)

    def _closing(self, totals: np.ndarray) -> np.ndarray:
        """The loads and the unknown forces (rows) in the modes that leave every part in equilibrium (columns)."""
        loads = self.load_modes
        equations = np.add.reduceat(totals, np.flatnonzero(~self.edges.is_hole)).reshape(-1, totals.shape[-1])
        if equations.shape[1] == loads:
            return np.eye(loads)
        left, sizes, right = np.linalg.svd(equations[:, loads:])
        rank = int((sizes > 1e-7).sum())
        balancing = -right[:rank].T @ (left[:, :rank].T @ equations[:, :loads] / sizes[:rank, None])
        return np.vstack([np.eye(loads, loads + len(right) - rank), np.hstack([balancing, right[rank:].T])])

    def _carry_holes(self, poles: dict[int, complex], totals: np.ndarray, forces: EdgeForces) -> np.ndarray:
        """Add Kelvin's fields, which carry what is left over on each hole to the outer ring. Gives the poles in use."""
        least = 1e-11 * np.append(self.magnitude, np.ones(totals.shape[-1] - self.load_modes))
        rings = np.array([ring for ring in poles if (abs(totals[ring]) > least).any()], dtype=int)
        places = np.array([poles[ring] for ring in rings], dtype=complex)
        parts = self.edges.part[self.edges.ring_starts[rings]]
        force = totals[rings, 0] + 1j * totals[rings, 1]
        couple = totals[rings, 2] - cross(places[:, None], force)
        forms: list[ClosedForm] = [
            Kelvin(part, self.sheet.poisson[part], places[parts == part], force[parts == part], couple[parts == part])
            for part in sorted(set(parts.tolist()))
        ]
        forces.traction[...] -= self._traction_of(forms, totals.shape[-1])
        self.forms += forms
        return places


def _deep_inside(ring: Curves) -> complex:
    points = flattened(ring, 0.2)[1].start
    area = cross(points, np.roll(points, -1))
    if (cross(np.roll(points, 1) - points, np.roll(points, -1) - points) > -1e-12).all():  # a convex hole
        return complex(area @ (points + np.roll(points, -1)) / (3 * area.sum()))
    polygon = shapely.Polygon(np.column_stack([points.real, points.imag]))
    return complex(*shapely.maximum_inscribed_circle(polygon, polygon.area / polygon.length / 20).coords[0])


def _short_near(edges: Edges, poles: np.ndarray) -> Edges:
    """Split edges until each is short for its distance from every pole, so that a short series follows its field."""
    while len(poles):
        length = edges.curves.length
        middle = edges.curves.at(np.arange(len(edges)), np.array(0.5))[0]
        distance = nearest(Curves.lines(poles, poles + 1e-9), middle)[2]
        long = np.flatnonzero((distance < 1.1 * length) & (length > 1e-4))
        if not len(long):
            break
        edges = edges.split(long, np.full(len(long), 0.5))
    return edges


def _acceleration(load: Load) -> complex:
    """The force of a load on the whole body, as x + iy and as a multiple of the weight."""
    if isinstance(load, Inertia):
        return complex(*load.factor)
    if isinstance(load, SelfWeight):
        return -1j
    raise NotImplementedError(f"a wall has no rule for a load of the kind '{load.kind}'.")
