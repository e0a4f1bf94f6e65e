"""What the results of walls, slabs and shallow shells share: values at points, profiles, probes and extremes."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import located
from scheibe.core.fields import Integer, Number
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table, Values
from scheibe.fields.averages import disc_rule
from scheibe.fields.extremes import extremes_table, peaks
from scheibe.geometry.doubts import doubts_about
from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel, Section
from scheibe.plane.points import as_points
from scheibe.refine.adapt import Outcome
from scheibe.refine.features import Features

if TYPE_CHECKING:
    from scheibe.fields.trajectories import Trajectories

_PLACE = (Quantity("x", LENGTH), Quantity("y", LENGTH))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PlaneResult(Result):
    _tensor: ClassVar[tuple[str, str, str]]  # the components whose principal directions are the trajectories
    _reported: ClassVar[tuple[str, ...]]  # the quantities in the table of probes
    _extremes: ClassVar[tuple[tuple[str, int], ...]]  # quantities, each with 1 for its largest value, -1 for its least

    model: PlaneModel
    _outcome: Outcome[Any]
    _features: Features

    @abstractmethod
    def _linear(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Values:
        """The quantities that are linear in the loads, at the solver's points."""

    @abstractmethod
    def _completed(self, linear: Values) -> Values:
        """All `quantities` from the linear ones."""

    def _along(self, values: Values, direction: complex) -> dict[str, np.ndarray]:
        """Further quantities on a cut with this direction."""
        return {}

    def _values(self, part: np.ndarray, points: np.ndarray, fitted: bool = True) -> Values:
        return self._completed(self._linear(part, points, fitted))

    def at(self, points: Any, *, width: float | None = None) -> Values:
        """The `quantities` at one point or many, each as an array.

        `singular` marks the points so near a singular point that the tolerance does not hold. With `width`, each value
        is the mean over the material in a circle that wide, which has a meaning there too.
        """
        part, places = self._place(body_of(self.model).frame.inward(as_points(points)))
        if width is None:
            values = self._values(part, places)
        else:
            with located("width"):
                values = self._averaged(places, np.full(len(places), Number(LENGTH, above=0).clean(width)))
        lazy = {name: partial(values.__getitem__, name) for name in values}
        return Values({}, lazy | {"singular": lambda: self._features.zone_at(places) > 0})

    def _place(self, points: np.ndarray, strict: bool = True) -> tuple[np.ndarray, np.ndarray]:
        """The part and the place of each point. One in a whole cell needs no look at the edges."""
        body = body_of(self.model)
        cells = self._outcome.field.space.cells
        part = np.full(len(points), -1)
        places = points.copy()
        for number in range(len(body.laws) * (len(points) > 30)):
            cell = cells.locate(points.real.clip(-0.6, 0.6) + 1j * points.imag.clip(-0.6, 0.6), number)
            is_cut = np.isin(cell, cells.cut) if strict or len(body.laws) > 1 else False
            part[(cell >= 0) & ~np.asarray(is_cut) & (np.maximum(abs(points.real), abs(points.imag)) < 0.6)] = number
        if (rest := part < 0).any():
            part[rest], places[rest] = body.place(points[rest]) if strict else body.edges.settle(points[rest])[:2]
        return part, places

    def _field(self, points: Any) -> Values:
        """As `at`, for pictures: faster, a little rougher, and continued past the edge."""
        return self._values(
            *self._place(body_of(self.model).frame.inward(as_points(points)), strict=False), fitted=False
        )

    def _averaged(self, centres: np.ndarray, widths: np.ndarray) -> Values:
        rules = [disc_rule(body_of(self.model), centre, width) for centre, width in zip(centres, widths, strict=True)]
        # Round a singular point the errors of plain derivatives cancel in the mean, and those of a fit do not.
        samples = [
            (self._linear(part, points, not self._features.zone_at(points).any()), weights)
            for part, points, weights in rules
        ]

        def mean(name: str) -> np.ndarray:
            return np.array([values[name] @ weights for values, weights in samples])

        names = samples[0][0] if samples else self._linear(np.zeros(0, int), centres, True)
        return self._completed(Values({}, {name: partial(mean, name) for name in names}))

    def _stretches(self, start: Any, end: Any) -> tuple[complex, complex, list[tuple[int, complex, complex]]]:
        """A cut's ends as the solver's points, and its stretches in the material."""
        self.model._crossed(cut := Section(start, end))
        first, last = body_of(self.model).frame.inward([cut.start, cut.end]).tolist()
        return first, last, body_of(self.model).edges.across(*self.model._cut_line(first, last))

    def profile(self, start: Any, end: Any, *, count: int = 101) -> list[Values]:
        """The quantities along a straight cut, at `count` points on each piece of material that it crosses.

        Each piece also has `x`, `y` and the distance `s` from the start.
        """
        with located("count"):
            steps = np.linspace(1e-7, 1 - 1e-7, Integer(at_least=2).clean(count))
        first, last, stretches = self._stretches(start, end)
        frame = body_of(self.model).frame
        pieces = []
        for part, a, b in stretches:
            points = a + (b - a) * steps
            values = self._values(np.full(len(steps), part), points)
            x, y = frame.outward(points).T
            known = {
                "s": abs(points - first) * frame.size,
                "x": x,
                "y": y,
                **self._along(values, (last - first) / abs(last - first)),
            }
            pieces.append(Values(known, {name: partial(values.__getitem__, name) for name in values}))
        return pieces

    def extremes(self, quantity: str) -> Values:
        """`min` and `max` over the body, with their places `(x, y)` in `min_at` and `max_at`.

        The zones of the singular points are left out. `min_by_singular_point` and `max_by_singular_point` say that a
        place lies on the rim of one, within which the value may grow further.
        """
        name = self._quantity_name(quantity)
        found: dict[str, Any] = {}
        for side, peak in zip(("min", "max"), peaks(self, ((name, -1), (name, 1))), strict=True):
            found |= {side: peak.value, f"{side}_at": peak.at, f"{side}_by_singular_point": peak.by_singular_point}
        return Values(found)

    @property
    def _unbounded_motion(self) -> np.ndarray:
        """For each feature, whether even the displacement has no bound there."""
        return np.zeros(len(self._features.position), bool)

    @property
    def singular_points(self) -> np.ndarray:
        """Rows of x and y at which the theory has no finite or no single value, such as re-entrant corners."""
        return body_of(self.model).frame.outward(self._features.position[self._features.singular])

    def trajectories(self, *, spacing: float | None = None) -> Trajectories:
        """The lines that follow the two principal directions, about `spacing` apart, as shapely lines."""
        from scheibe.fields.trajectories import trace

        return trace(self, spacing)

    @property
    def _cells(self) -> np.ndarray:
        """Rows of x and y of each cell's lower left corner, and its width."""
        cells = self._outcome.field.space.cells
        frame = body_of(self.model).frame
        return np.column_stack([frame.outward(cells.corner), cells.width * frame.size])

    def _mesh(self) -> Any:
        from scheibe.fields.mesh import exported

        return exported(self)

    @cached_property
    def _probe_rows(self) -> dict[str, dict[str, Any]]:
        model = self.model
        part, places = self.model._probe_places
        zones = self._features.zone_at(places)
        values = self._values(part, places)
        rows = {}
        for number, (name, probe) in enumerate(model.probes.items()):
            width = probe.width or probe_width(self._features, places[number]) * body_of(model).frame.size
            averaged = self._reported if width else ()
            if width and not probe.width:
                bounded = self._bounded_at(places[number])
                averaged = tuple(key for key in averaged if key not in bounded)
            row = {key: values[key][number] for key in self._reported}
            if averaged:
                means = self._averaged(places[[number]], np.array([width]))
                row |= {key: means[key][0] for key in averaged}
            rows[name] = row | {"singular": zones[number] > 0, "width": width or None}
        return rows

    def _bounded_at(self, place: complex) -> list[str]:
        """The quantities that have a value at the very point, where the stresses or the moments have no bound."""
        if (_unbounded_at(self._features, place) & self._unbounded_motion).any():
            return []
        return [quantity.name for quantity in self.quantities if quantity.dimension == LENGTH]

    def _probe_table(self) -> Table:
        by_name = {quantity.name: quantity for quantity in self.quantities}
        columns = [by_name[name] for name in self._reported]
        if any(row["singular"] or row["width"] for row in self._probe_rows.values()):
            columns.append(Quantity("singular", meaning="on a singular point, where the tolerance does not hold"))
            columns.append(Quantity("width", LENGTH, "of the circle over which the values are averaged"))
        by_itself = any(row["width"] and not self.model.probes[name].width for name, row in self._probe_rows.items())
        note = "Unless a probe was given its width, only the values without a bound at its point are averaged."
        return Table("probes", "Probes", columns, self._probe_rows, note if by_itself else "")

    def _field_tables(self) -> list[Table]:
        """The extremes, and at the top level the singular points."""
        tables = [extremes_table(self)]
        features = self._features
        if self._factors is None and features.singular.any():
            places = zip(
                self.singular_points, features.radius[features.singular] * body_of(self.model).frame.size, strict=True
            )
            rows = {
                str(number): {"x": x, "y": y, "radius": radius} for number, ((x, y), radius) in enumerate(places, 1)
            }
            note = "The theory has no finite or no single value here. Within the radius, the tolerance does not hold."
            tables.append(
                Table("singular_points", "Singular points", [*_PLACE, Quantity("radius", LENGTH)], rows, note)
            )
        return tables


def probe_width(features: Features, place: complex) -> float:
    """Over which a probe is averaged because the value at its very point is unbounded; else 0."""
    return 2 * float(features.radius[_unbounded_at(features, place)].max(initial=0))


def _unbounded_at(features: Features, place: complex) -> np.ndarray:
    """For each feature, whether it lies at this place and has no bound."""
    return np.asarray((features.exponent < 0.99) & (abs(features.position - place) < features.radius / 8))


def geometry_warnings(model: PlaneModel, features: Features, tolerance: float) -> list[str]:
    """Of drawings, probes on singular points, and chords that stand for a curve."""
    body = body_of(model)
    warnings = doubts_about([model.outline, *model.holes, *(zone.outline for zone in model.zones)])
    places = model._probe_places[1]
    for (name, probe), place, zone in zip(model.probes.items(), places, features.zone_at(places), strict=True):
        if zone and probe.width is None:
            width = probe_width(features, place) * body.frame.size
            given = (
                f"Values without a bound there are means over a width of {width:.3g}"
                if width
                else "Its values need not meet the tolerance"
            )
            warnings.append(
                f"The probe '{name}' lies on a singular point. {given}. Move it, or give it a 'width' to average over."
            )
    if count := features.rough_chords(tolerance).sum():
        warnings.append(
            f"{count} short chords stand for a curve. Within a chord's length of them, the values are those of a "
            "smoothed edge and need not meet the tolerance. Give a circle or bulges for an exact curve."
        )
    return warnings
