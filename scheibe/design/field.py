"""A design at every point of a wall or slab. It is a result, so it has probes, means, profiles and pictures."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, NoReturn, Self

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.model import NOTHING
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design.common import COMBINATION, governing, utilised
from scheibe.design.grades import STEEL_PER_LENGTH
from scheibe.geometry.curves import TOUCH
from scheibe.plane.extremes import extremes_table
from scheibe.plane.result import PlaneResult

UTILISATION = Quantity("utilisation", meaning="of the concrete; must not exceed 1")
_STEEL = Quantity("steel", STEEL_PER_LENGTH, "in one face and direction, without the minimum")
_SHARED = ("model", "tolerance", "estimated_error", "unknowns", "seconds", "scheme", "warnings", "_factors")


class Cut(NamedTuple):
    """Points of a cut through one piece of material, each with the length that it stands for in the model's units."""

    part: np.ndarray
    points: np.ndarray
    length: np.ndarray
    piece: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DesignField(PlaneResult):
    """Each quantity is the greatest over the combinations. The same name with `_by` gives the one that governs."""

    _by_thickness: ClassVar[bool]  # whether the tensor must be multiplied by the thickness before it can be averaged
    _unchecked: ClassVar[str] = ""  # what a reader of the verdict could wrongly take to be covered

    _check: Any
    _source: PlaneResult
    _loaded: Mapping[str, PlaneResult]  # by combination

    @classmethod
    def _of(cls, check: Any, result: Any) -> Self:
        loaded = check._results(result)
        shared = {name: getattr(result, name) for name in (*_SHARED, "_outcome", "_features")}
        return cls(_check=check, _source=result, _loaded=loaded, **shared)

    @abstractmethod
    def _designed(self, xx: np.ndarray, yy: np.ndarray, xy: np.ndarray, thickness: np.ndarray) -> dict[str, Any]:
        """The `quantities` from forces or moments per length, which have a row for each combination."""

    @abstractmethod
    def _least(self, thickness: Any) -> Any:
        """The minimum steel."""

    def _least_amounts(self) -> str:
        least = self._least(np.concatenate([law.values for law in self.model._body.laws]))
        return " to ".join(dict.fromkeys(f"{amount:.0f}" for amount in (least.min(), least.max())))

    def _linear(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Values:
        known = {"thickness": self.model._body.thickness(part, points)}
        factor = known["thickness"] if self._by_thickness else 1.0
        for number, result in enumerate(self._loaded.values()):
            own = result._linear(part, points, fitted)
            known |= {f"{name} {number}": own[name] * factor for name in self._source._tensor}
        return Values(known)

    def _components(self, linear: Values) -> np.ndarray:
        """(component, combination, point)."""
        numbers = range(len(self._loaded))
        return np.array([[linear[f"{name} {number}"] for number in numbers] for name in self._source._tensor])

    def _completed(self, linear: Values) -> Values:
        xx, yy, xy = self._components(linear)
        names, known = np.array(list(self._loaded), dtype=object), {}
        for name, values in self._designed(xx, yy, xy, linear.thickness).items():
            known[name] = values.max(0) if values.ndim == 2 else values
            if values.ndim == 2:
                known[f"{name}_by"] = np.where(known[name] > 0, names[values.argmax(0)], None)  # type: ignore[call-overload]
        return Values(known)

    def _cuts(self, start: Any, end: Any, steps: int = 240) -> list[Cut]:
        """One for each piece of material. The points crowd towards the edges, where the stress may be singular."""
        nodes = (1 - np.cos(np.linspace(0, np.pi, 2 * steps + 1))) / 2
        middles, shares, size = nodes[1::2], np.diff(nodes[::2]), self.model._body.frame.size
        pieces: list[list[Cut]] = []
        last = np.inf + 0j
        for part, a, b in self._stretches(start, end)[2]:
            if abs(a - last) > 10 * TOUCH:
                pieces.append([])
            points, lengths = a + (b - a) * middles, abs(b - a) * size * shares
            pieces[-1].append(Cut(np.full(steps, part), points, lengths, np.full(steps, len(pieces))))
            last = b
        return [joined(piece) for piece in pieces]

    def _apart(self) -> dict[str, Self]:
        """Each combination on its own grid, for the search of peaks: each has them in places of its own."""
        return {
            name: replace(self, _loaded={name: own}, _outcome=own._outcome, _features=own._features)
            for name, own in self._loaded.items()
        }

    def extremes(self, quantity: str) -> Values:
        """As those of a result, with the combination that gives the `max` in `max_by`."""
        each = {name: PlaneResult.extremes(own, quantity) for name, own in self._apart().items()}
        name = max(each, key=lambda name: each[name].max)
        greatest = {key: value for key, value in each[name].items() if key.startswith("max")}
        enveloped = super().extremes(quantity) if len(each) > 1 else each[name]
        return Values({**enveloped, **greatest, "max_by": name})

    def _greatest_table(self, key: str, title: str, note: str) -> Table:
        found = {name: extremes_table(own) for name, own in self._apart().items()}
        rows = {}
        for quantity, _ in self._extremes:
            row = governing({name: table.rows[f"max {quantity}"] for name, table in found.items()}, quantity)
            column, value = quantity if quantity == UTILISATION.name else _STEEL.name, row.pop(quantity)
            rows[f"max {quantity}"] = {column: value} | (row if value else {})
        places = next(iter(found.values())).columns[len(self._extremes) :]
        columns = [_STEEL, UTILISATION, *places, COMBINATION]
        if singular := [name for name, row in rows.items() if row.get("by_singular_point")]:
            note += (
                f" On the rim of a singular point's zone: {', '.join(singular)}. Inside the zone the elastic value may "
                "grow without bound, so design that place from a section, or from a probe with a width."
            )
        elif len(self.singular_points):
            note += " The zones of the singular points are left out."
        if (most := rows["max utilisation"]["utilisation"]) > 1:
            verdict = f"FAILS: the concrete's utilisation reaches {most:.3g}."
        else:
            verdict = (
                f"The concrete passes{' outside the zones of the singular points' * bool(len(self.singular_points))}."
            )
        note = f"{verdict} {note}{self._check._left_out(self._source)}"
        peak = max(rows.values(), key=lambda row: row.get(_STEEL.name, -1.0))
        place = ", beside a singular point" * bool(peak.get("by_singular_point"))
        outcome = f"{utilised('Concrete', rows['max utilisation'])} Steel up to {peak[_STEEL.name]:.0f} mm²/m{place}."
        outcome += " The zones of singular points are left out." * bool(len(self.singular_points))
        summary = self._check._verdict(self._source, most <= 1, f"{outcome} {self._unchecked}".strip())
        return Table(self._check._key(self.model, key), title, columns, rows, note, verdict=summary)

    def _probes_table(self, key: str, title: str) -> Table:
        by_name = {quantity.name: quantity for quantity in self.quantities}
        columns = [by_name.get(name) or Quantity(name) for name in self._reported]
        note = "The columns that end in _by name the combination that governs."
        if any(row["singular"] or row["width"] for row in self._probe_rows.values()):
            columns += [Quantity("singular"), Quantity("width", LENGTH)]
            note += " A singular probe need not meet the tolerance. One with a width is designed for the mean over it."
        return Table(self._check._key(self.model, key), title, columns, self._probe_rows, note)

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
