"""The concrete over the bearings of a wall, by EN 1992-1-1:2004, 6.5 and 6.7."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from scheibe.core.dimensions import AREA, FORCE, LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice, Number
from scheibe.core.records import entry
from scheibe.core.tables import Quantity, Table, Values
from scheibe.core.units import Units
from scheibe.design import rules
from scheibe.design.amounts import with_unit
from scheibe.design.common import COMBINATION, LINEAR, NAMES, ConcreteCheck, check_names, governing, utilised
from scheibe.design.grades import FACTOR, STANDARD, STEEL_AREA, in_mm2
from scheibe.design.walls.bearing_room import Pad, Spread, spreads
from scheibe.plane.body import body_of

_COLUMNS = (
    Quantity("force", FORCE, "the greatest that presses on the bearing"),
    Quantity("shear", FORCE, "along the bearing, in the same combination"),
    Quantity("pressure", STRESS, "on the bearing, compression positive"),
    Quantity("strength", STRESS, "of the concrete over it"),
    Quantity("utilisation", meaning="of the concrete; must not exceed 1"),
    COMBINATION,
    Quantity("spread_area", AREA, "as much of the given one as there is room for"),
    Quantity("spread_limit", meaning="what leaves no room for more"),
    Quantity("bursting_area", STEEL_AREA, "bars through the thickness, over a bearing that is narrower than the wall"),
    Quantity("least_force", FORCE, "negative where the wall pulls on the bearing"),
    Quantity("least_force_by"),
)


@dataclass(frozen=True, kw_only=True)
class WallBearings(ConcreteCheck):
    """The pressure on the bearings named in `on`, by default all, against the strength of a strut-and-tie `node`.

    With `spread_area`, the strength is that of a partly loaded area instead, as far as the wall has room for it.
    """

    kind = "wall-bearings"
    _applies_to = ("wall",)

    on: Sequence[str] | None = entry(NAMES, default=None)
    node: str = entry(Choice(*rules.NODE_FACTORS), default="CCT")
    k: float | None = entry(FACTOR, default=None)
    nu_prime: float | None = entry(Number(above=0, at_most=1), default=None)
    width: float | None = entry(Number(LENGTH, above=0), default=None)
    spread_area: float | None = entry(Number(AREA, above=0), default=None)

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        self._pads(model)

    def _pads(self, model: Any) -> dict[str, Pad]:
        bearings = [name for name, support in model.supports.items() if support.kind == "bearing"]
        if not bearings:
            raise InputError("the wall has no support of the kind 'bearing'. Check other supports by their sections.")
        check_names("on", "bearing", self.on, bearings)
        return {name: self._pad(model, name) for name in self.on or bearings}

    def _pad(self, model: Any, name: str) -> Pad:
        points, normals = body_of(model).trace(model.supports[name])
        if np.ptp(normals, axis=0).max() > 1e-3:
            raise InputError(f"the bearing '{name}' is not straight, so it is no plain node. Leave it out.", ("on",))
        length = float(np.hypot(*(points[-1] - points[0])))
        thickness = float(body_of(model).thickness_at(points[1:-1]).min())
        width = min(self.width or thickness, thickness)
        if self.spread_area and self.spread_area < length * width * (1 - 1e-6):
            raise InputError(
                f"must be at least the area of the bearing '{name}', {length * width:g}.", ("spread_area",)
            )
        height = float(np.ptp(np.array(model.polygon.exterior.coords) @ normals[0]))
        centre = complex(*(points[0] + points[-1]) / 2)
        return Pad(centre, complex(*normals[0]), length, width, thickness, height)

    def apply(self, result: Any) -> Mapping[str, Values]:
        """For each bearing, the values of the combination that presses most."""
        results = self._results(result)
        model = result.model
        pads = self._pads(model)
        room = spreads(model, pads, self.spread_area) if self.spread_area else {}
        return {name: self._row(name, pad, room.get(name), results, model) for name, pad in pads.items()}

    def _row(self, name: str, pad: Pad, spread: Spread | None, results: Mapping[str, Any], model: Any) -> Values:
        forces = {
            key: complex(own.reactions[name].x, own.reactions[name].y) / pad.inward for key, own in results.items()
        }
        row = governing(
            {key: {"force": force.real, "shear": abs(force.imag)} for key, force in forces.items()}, "force"
        )
        least = min(forces, key=lambda key: forces[key].real)
        pressing = max(row["force"], 0.0)
        concrete, steel = self._grades(model.units)
        area = pad.area
        if spread:
            row["spread_area"] = area * spread.scale**2
            row["spread_limit"] = spread.limit or None
            strength = rules.partly_loaded(concrete.f_cd, area, row["spread_area"])
        else:
            strength = rules.node(concrete.f_cd, self.nu_prime or concrete.nu_prime, self._k)
        bursting = rules.bursting(pressing, pad.width, pad.thickness, pad.height)
        row |= {
            "pressure": pressing / area,
            "strength": strength,
            "utilisation": pressing / area / strength,
            "bursting_area": in_mm2(bursting / steel.f_yd, model.units) if pad.width < pad.thickness else None,
            "least_force": forces[least].real,
            "least_force_by": least,
        }
        return Values({column.name: row.get(column.name) for column in _COLUMNS})

    @property
    def _k(self) -> float:
        return self.k or rules.NODE_FACTORS[self.node]

    def _reason(self, row: Values, units: Units) -> str:
        """The demand and the resistance of one bearing, and where the resistance comes from."""
        amount = partial(with_unit, units)
        compared = f"A pressure of {amount(row.pressure, STRESS)} against a strength of {amount(row.strength, STRESS)}"
        if not self.spread_area:
            return f"{compared}, that of a {self.node} node with k = {self._k:g}."
        reason = f"{compared}, with the load spread over {amount(row.spread_area, AREA)}"
        if row.spread_limit:
            reason += f": the spread_area of {amount(self.spread_area, AREA)} is cut back by {row.spread_limit}"
        return f"{reason}."

    def tables(self, result: Any) -> list[Table]:
        rows = self.apply(result)
        failing = [name for name, row in rows.items() if row.utilisation > 1]
        lifting = [name for name, row in rows.items() if row.least_force < 0]
        verdict = f"FAILS at {', '.join(failing)}." if failing else "The pressures pass."
        lifts = f" The wall LIFTS off {', '.join(lifting)} unless it is tied down." * bool(lifting)
        rule = "A partly loaded area (6.7)" if self.spread_area else f"A {self.node} node with k = {self._k:g} (6.5.4)"
        note = (
            f"{verdict}{lifts} {rule}. {LINEAR} {self._strengths(result.model.units)} The node's other faces and the "
            f"anchorage of its ties are not checked.{self._left_out(result)}"
        )
        worst = max(rows, key=lambda name: rows[name].utilisation)
        others = [name for name in failing if name != worst]
        outcome = utilised("Node", rows[worst], f" at {worst}")
        outcome += f" {self._reason(rows[worst], result.model.units)}"
        outcome += f" Also failing: {', '.join(others)}." if others else ""
        outcome += lifts
        key = self._key(result.model, "wall_bearings")
        summary = self._verdict(result, not failing, outcome)
        return [Table(key, f"Bearings, {STANDARD}", _COLUMNS, rows, note, verdict=summary)]
