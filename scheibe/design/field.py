"""A design at every point of a wall or slab. It is a result, so it has probes, means, profiles and pictures."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, NoReturn, Self

import numpy as np

from scheibe.core.dimensions import LENGTH, Dimension
from scheibe.core.errors import InputError
from scheibe.core.model import NOTHING
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design.peaks.greatest import RATIO, UTILISATION, Greatest, Strength
from scheibe.design.peaks.sampling import Sampler
from scheibe.design.peaks.search import BOTH, Peak, Search
from scheibe.design.peaks.strips import Spots, member_depth, strips_across
from scheibe.fields.field import Field, solution_of
from scheibe.fields.result import PlaneResult
from scheibe.geometry.curves import TOUCH
from scheibe.geometry.edges import Edges
from scheibe.plane.body import body_of

_STEEPEST = 1.5  # the exponent up to which a point is singular for every grid, whatever the tolerance
_ROUND_A_POINT = 1e-5 * np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)  # reaches into each zone that meets there
_SHARED = ("model", "tolerance", "estimated_error", "unknowns", "seconds", "scheme", "warnings", "_factors")


class Cut(NamedTuple):
    """Points of a cut through one piece of material, each with the length that it stands for in the model's units."""

    part: np.ndarray
    points: np.ndarray
    length: np.ndarray
    piece: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DesignField(Field):
    """Each quantity is the greatest over the combinations. The same name with `_by` gives the one that governs."""

    _strip_thicknesses: ClassVar[float]  # the default width of a strip
    _strip_share: ClassVar[float]  # the most that this takes of a member's depth
    _demand_dimension: ClassVar[Dimension]  # of what the utilisation compares
    _unchecked: ClassVar[str] = ""  # what a reader of the verdict could wrongly take to be covered

    _check: Any
    _source: PlaneResult
    _loaded: Mapping[str, Any]  # results, by combination

    @classmethod
    def _of(cls, check: Any, result: Any) -> Self:
        loaded = check._results(result)
        shared = {name: getattr(result, name) for name in (*_SHARED, "_outcome", "_features")}
        return cls(_check=check, _source=result, _loaded=loaded, **shared)

    @abstractmethod
    def _demands(self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...]) -> dict[str, np.ndarray]:
        """The `quantities` that concern these directions of bars, and their `ratio` of steel: (combination, place).

        `forces` are forces or moments per length: (component, combination, place).
        """

    @abstractmethod
    def _strength(self, peak: Peak) -> Strength:
        """What the concrete's utilisation compares there."""

    @abstractmethod
    def _least(self, thickness: Any) -> Any:
        """The minimum steel, whatever the loads."""

    @property
    def _bars(self) -> tuple[complex, complex]:
        """The directions of the x and the y bars."""
        return 1, 1j

    @property
    def _zone_edges(self) -> Edges:
        """The edges at which a strip ends: those of the body and of its zones."""
        return body_of(self.model).edges

    @property
    def _marks(self) -> np.ndarray:
        """Points at which a peak may be too narrow for the search to come upon it."""
        return np.zeros(0, complex)

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self._loaded)

    @cached_property
    def _spots(self) -> Spots:
        features = [result._features for result in self._sampler.solutions]
        centres = np.unique(np.concatenate([own.position[own.exponent <= _STEEPEST] for own in features]))
        return Spots(centres, np.array([self._strip_width(centre) for centre in centres]))

    def _strip_width(self, centre: complex) -> float:
        """In the solver's frame."""
        body = body_of(self.model)
        part, points, _ = body.edges.settle(centre + _ROUND_A_POINT)
        usual = self._strip_thicknesses * body.thickness(part, points).min() / body.frame.size
        depth = member_depth(self._zone_edges, centre, [1j * bars for bars in self._bars], usual)
        if self._check.strip_width:
            return min(self._check.strip_width / body.frame.size, depth)
        return min(usual, self._strip_share * depth)

    @cached_property
    def _search(self) -> Search:
        strips = [strips_across(self._zone_edges, self._spots, bars) for bars in self._bars]
        return Search(self._sampler, self._demands, body_of(self.model).edges, self._spots, strips, self._marks)

    @cached_property
    def _peaks(self) -> dict[str, Peak]:
        return self._search.greatest([*(name for name, _ in self._extremes), RATIO.name])

    def _least_amounts(self) -> str:
        least = self._least(np.concatenate([law.values for law in body_of(self.model).laws]))
        return " to ".join(dict.fromkeys(f"{amount:.0f}" for amount in (least.min(), least.max())))

    def _forces(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Forces or moments per length: (component, combination, point)."""
        return self._sampler.combined(self._sampler.at(part, points, fitted=True))

    def _linear(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Values:
        sample = self._sampler.at(part, points, fitted)
        known = {"thickness": sample.thickness}
        for name, columns in zip(solution_of(self._source).tensor, sample.cases, strict=True):
            known |= {f"{name} {number}": column for number, column in enumerate(columns)}
        return Values(known)

    def _completed(self, linear: Values) -> Values:
        factors = self._sampler.factors
        columns = range(factors.shape[1])
        cases = np.array(
            [[linear[f"{name} {number}"] for number in columns] for name in solution_of(self._source).tensor]
        )
        demands = self._demands(factors @ cases, linear.thickness, BOTH)
        names = np.array(self._sampler.names, dtype=object)
        known = {}
        for quantity in self.quantities:
            values = demands[quantity.name]
            known[quantity.name] = values.max(0)
            known[f"{quantity.name}_by"] = np.where(values.max(0) > 0, names[values.argmax(0)], None)  # type: ignore[call-overload]
        return Values(known)

    def _cuts(self, start: Any, end: Any, steps: int = 240) -> list[Cut]:
        """One for each piece of material. The points crowd towards the edges, where the stress may be singular."""
        nodes = (1 - np.cos(np.linspace(0, np.pi, 2 * steps + 1))) / 2
        middles = nodes[1::2]
        shares = np.diff(nodes[::2])
        size = body_of(self.model).frame.size
        pieces: list[list[Cut]] = []
        last = np.inf + 0j
        for part, a, b in self._stretches(start, end)[2]:
            if abs(a - last) > 10 * TOUCH:
                pieces.append([])
            points = a + (b - a) * middles
            lengths = abs(b - a) * size * shares
            pieces[-1].append(Cut(np.full(steps, part), points, lengths, np.full(steps, len(pieces))))
            last = b
        return [joined(piece) for piece in pieces]

    def extremes(self, quantity: str) -> Values:
        """As those of a result, with the combination that gives the `max` in `max_by`.

        The `max` leaves no zone out. Near a singular point it is the mean over a strip, which is `max_width` wide.
        """
        name = self._quantity_name(quantity)
        peak = self._peaks.get(name) or self._search.greatest([name])[name]
        row = self._greatest.placed(peak)
        greatest = {
            "max": peak.value,
            "max_at": (row["x"], row["y"]),
            "max_by_singular_point": row["by_singular_point"],
            "max_by": peak.combination,
            "max_width": row["width"],
        }
        return Values({**super().extremes(name), **greatest})

    @cached_property
    def _greatest(self) -> Greatest:
        strength = self._strength(self._peaks[UTILISATION.name])
        return Greatest(self.model, self._peaks, self._spots, strength, self._check.maximum_ratio)

    def _greatest_table(self, key: str, title: str, note: str) -> Table:
        greatest = self._greatest
        note = f"{greatest.summary()} {note}{greatest.method()}{self._check._left_out(self._source)}"
        outcome = f"{greatest.outcome()} {self._unchecked}".strip()
        verdict = self._check._verdict(self._source, greatest.passes, outcome)
        columns = greatest.columns(self._demand_dimension)
        return Table(self._check._key(self.model, key), title, columns, greatest.rows(), note, verdict=verdict)

    @cached_property
    def _design_probe_rows(self) -> dict[str, dict[str, Any]]:
        """A probe on a point where the forces are unbounded, and with no width of its own, takes the strips there."""
        rows = {name: dict(row) for name, row in self._probe_rows().items()}
        spots, distances = self._spots.nearest(body_of(self.model).probe_places.points)
        for (name, probe), spot, distance in zip(self.model.probes.items(), spots, distances, strict=True):
            row = rows[name]
            if row["width"] and probe.width is None and distance < 1:
                for quantity, peak in self._search.beside(spot, self._reported).items():
                    row[quantity] = peak.value
                    row[f"{quantity}_by"] = peak.combination if peak.value else None
                row["width"] = self._spots.widths[spot] * body_of(self.model).frame.size
        return rows

    def _probes_table(self, key: str, title: str) -> Table:
        by_name = {quantity.name: quantity for quantity in self.quantities}
        columns = [by_name.get(name) or Quantity(name) for name in self._reported]
        note = "The columns that end in _by name the combination that governs."
        if any(row["singular"] or row["width"] for row in self._design_probe_rows.values()):
            columns += [Quantity("singular"), Quantity("width", LENGTH)]
            note += " A singular probe need not meet the tolerance. One with a width is designed for the mean over it."
        return Table(self._check._key(self.model, key), title, columns, self._design_probe_rows, note)

    def tables(self) -> list[Table]:
        """The tables of the check."""
        return [table for table in self._own_tables if table.rows]

    @cached_property
    def cases(self) -> Mapping[str, Self]:
        """None: a design is made for combinations."""
        return NOTHING

    @cached_property
    def combinations(self) -> Mapping[str, Self]:
        """The design for each combination alone."""
        if self._factors is not None or not self._source.combinations:
            return NOTHING
        return {name: replace(self._of(self._check, own), _loaded={name: own}) for name, own in self._loaded.items()}

    @property
    def reactions(self) -> NoReturn:
        raise InputError("a design has no reactions. Ask the result of the analysis.")

    def trajectories(self, *, spacing: float | None = None) -> NoReturn:
        raise InputError("a design has no trajectories. Ask the result of the analysis.")

    def _repr_html_(self) -> Any:
        """None: a notebook's view is that of an analysis."""


def designs_of(result: Any) -> list[DesignField]:
    """Those checks of a result's model that have a value at every point."""
    checks = [check for check in result.model.checks if check.kind in ("wall-reinforcement", "slab-reinforcement")]
    return [check.apply(result) for check in checks]


def joined(cuts: list[Cut]) -> Cut:
    return Cut(*map(np.concatenate, zip(*cuts, strict=True)))
