"""The stability of a dam on one joint, by the gravity method."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from grids.curves import dot
from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Flag, Number
from scheibe.core.model import Model, load_groups
from scheibe.core.records import entry
from scheibe.core.tables import Table, Values
from scheibe.design import dam_tables
from scheibe.design.common import CombinedCheck
from scheibe.design.free_body import FreeBody, Resultant
from scheibe.design.grades import FACTOR
from scheibe.design.joint_section import Contact, Uplift
from scheibe.geometry.curves import nearest
from scheibe.plane.model import Section
from scheibe.plane.principal import on_cut
from scheibe.plane.result import probe_width

_PRESSURE = Number(STRESS, at_least=0)
_NOISE = 1e-5  # of the forces on a joint


@dataclass(frozen=True, kw_only=True)
class DamJoint(CombinedCheck):
    """The joint of a dam from its `heel` to its `toe`: stresses, crack, sliding and overturning, with uplift.

    The uplift at each end is the pressure of the water loads there in each combination, unless it is given.
    """

    kind = "dam-joint"
    _applies_to = ("wall",)

    heel: Sequence[float] = entry(POINT)
    toe: Sequence[float] = entry(POINT)
    friction: float = entry(Number(at_least=0, at_most=5))
    cohesion: float = entry(_PRESSURE, default=0.0)
    tensile_strength: float = entry(_PRESSURE, default=0.0)
    heel_pressure: float | None = entry(_PRESSURE, default=None)
    toe_pressure: float | None = entry(_PRESSURE, default=None)
    uplift_factor: float = entry(Number(at_least=0), default=1.0)
    drains: float | None = entry(Number(LENGTH, above=0), default=None)
    drain_factor: float = entry(Number(at_least=0, at_most=1), default=1 / 3)
    water_in_crack: bool = entry(Flag(), default=True)
    required_sliding: float | None = entry(FACTOR, default=None)
    required_overturning: float | None = entry(FACTOR, default=None)
    allowed_compression: float | None = entry(Number(STRESS, above=0), default=None)
    allowed_crack: float | None = entry(Number(LENGTH, at_least=0), default=None)

    def _check(self) -> None:
        if abs(self.toe[1] - self.heel[1]) >= abs(self.toe[0] - self.heel[0]):
            raise InputError("a joint must have a length, and slope by less than 45°. Move its heel or its toe.")

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        model._crossed(Section(self.heel, self.toe))
        body = FreeBody(model, self.heel, self.toe)
        if self.drains is not None and self.drains >= body.section.length:
            raise InputError(f"is a distance from the heel, so it must be below {body.section.length:g}.", ("drains",))
        waters, height = [load for load in model.loads if load.kind == "water"], _point(model, body.heel)[1]
        dry = waters and all(load.level <= height for load in waters)
        if self.uplift_factor and self.heel_pressure is None and not dry and not _waters_at(model, body.heel):
            raise InputError(
                "no water load reaches the heel, so the uplift is not known. Check that the heel is the upstream end. "
                "Else give heel_pressure, or uplift_factor = 0."
            )

    @property
    def _subject(self) -> str:
        return self.name or "({:g}, {:g}) to ({:g}, {:g})".format(*self.heel, *self.toe)

    def _label(self, model: Model) -> str:
        """The titles of a joint hold its name already."""
        return self._distinction(model)

    def apply(self, result: Any) -> Mapping[str, Values]:
        """The joint in each combination."""
        results, model = self._results(result), result.model
        body = FreeBody(model, self.heel, self.toe)
        loads = [body.resultant(load) for load in model.loads]
        return {name: self._row(own, body, loads) for name, own in results.items()}

    def tables(self, result: Any) -> list[Table]:
        rows = self.apply(result)
        return dam_tables.tables(self, result, FreeBody(result.model, self.heel, self.toe).section.length, rows)

    def _row(self, result: Any, body: FreeBody, loads: list[Resultant]) -> Values:
        model, section = result.model, body.section
        by_case = dict(zip(load_groups(model), result._weights, strict=True))
        pressing, shear, moment = _forces(result, body)
        uplift = self._uplift(model, body, by_case)
        total, whole = (
            section.contact(pressing, moment, own, 0, section.length)
            for own in (uplift._replace(heel=0, toe=0), uplift)
        )
        net = pressing - whole.uplift
        row: dict[str, Any] = {
            "vertical": net,
            "horizontal": shear,
            "uplift": whole.uplift,
            "eccentricity": (moment - whole.uplift_moment) / net - section.centroid() if net > 0 else None,
            **dict(zip(("heel", "toe"), whole.stresses, strict=True)),
            **dict(zip(("heel_total", "toe_total"), total.stresses, strict=True)),
            **_elastic(result, body),
            "state": dam_tables.NO_EQUILIBRIUM,
        }
        if contact := section.cracked(pressing, moment, uplift, self.tensile_strength):
            row |= self._sliding(contact, pressing, shear, section.length)
            factored = [(load, by_case[own.case]) for load, own in zip(loads, model.loads, strict=True)]
            row |= _overturning(body, factored, contact, pressing, moment)
        return Values({column.name: row.get(column.name) for column in dam_tables.COLUMNS})

    def _uplift(self, model: Any, body: FreeBody, by_case: Mapping[str | None, float]) -> Uplift:
        def pressure(given: float | None, end: complex) -> float:
            height, waters = _point(model, end)[1], _waters_at(model, end)
            found = sum(by_case[load.case] * load.unit_weight * max(load.level - height, 0) for load in waters)
            return self.uplift_factor * max(found if given is None else given, 0)

        ends = pressure(self.heel_pressure, body.heel), pressure(self.toe_pressure, body.toe)
        return Uplift(*ends, self.drains, self.drain_factor, self.water_in_crack)

    def _sliding(self, contact: Contact, pressing: float, shear: float, length: float) -> dict[str, Any]:
        net, pushed = pressing - contact.uplift, abs(shear) > _NOISE * abs(pressing)
        friction = self.friction * max(net, 0)
        return {
            "state": "cracked at the heel"
            if contact.start
            else "cracked at the toe"
            if contact.end < length
            else "closed",
            "crack": contact.start + length - contact.end,
            "contact_force": net,
            "compression": max(-min(contact.stresses), 0.0),
            "sliding": (friction + self.cohesion * contact.area) / abs(shear) if pushed else None,
            "sliding_friction": friction / abs(shear) if pushed else None,
        }


def _point(model: Any, point: complex) -> list[float]:
    return model._body.frame.outward(np.array(point)).tolist()


def _waters_at(model: Any, end: complex) -> list[Any]:
    """The water loads that wet the edge at this point. Of two stretches with the same water, one counts."""
    region = model._body.region
    index, t, _ = nearest(region.curves, np.array([end]))
    position = region.positions[index] + t * region.curves.length[index]
    found = {}
    for load in (load for load in model.loads if load.kind == "water"):
        span = model._body.span(load)
        ends = region.at(span.position(np.array([0.0, 1.0])))[0]
        if span.covers(position).any() or abs(ends - end).min() < 1e-3:
            found[load.case, load.level, load.unit_weight] = load
    return list(found.values())


def _forces(result: Any, body: FreeBody) -> tuple[float, float, float]:
    """What presses on the joint, what pushes towards its toe, and the first moment of the pressure about its heel."""
    frame = result.model._body.frame
    cut = result.section(*frame.outward(np.array(body.line)))
    centroid = float(dot(body.direction, frame.inward([cut.centroid_x, cut.centroid_y]) - body.heel)) * frame.size
    return -cut.normal, -cut.shear * math.copysign(1, body.direction.real), cut.moment - cut.normal * centroid


def _elastic(result: Any, body: FreeBody) -> dict[str, Any]:
    """The stress across the joint at both ends. On a singular point it is the mean over that point's zone."""
    model, row, singular = result.model, {}, []
    for name, end in (("heel", body.heel), ("toe", body.toe)):
        width = probe_width(result._features, end) * model._body.frame.size
        values = result.at(_point(model, end + 1e-7 * body.upward), width=width or None)
        stress = on_cut(values.sigma_x, values.sigma_y, values.tau_xy, body.direction)[0]
        row[f"{name}_elastic"] = float(stress[0])
        singular += [name] * bool(values.singular[0])
    return row | {"singular": " and ".join(singular) or None}


def _overturning(
    body: FreeBody, loads: list[tuple[Resultant, float]], contact: Contact, pressing: float, moment: float
) -> dict[str, Any]:
    """About the end with the lesser factor. Each load's horizontal and vertical part counts on the side of its sign."""
    length, size, turn, found = body.section.length, body.body.frame.size, math.copysign(1, body.direction.real), []
    for name, pivot, sense, net, lifting in (
        ("toe", body.toe, turn, pressing * length - moment, contact.uplift * length - contact.uplift_moment),
        ("heel", body.heel, -turn, moment, contact.uplift_moment),
    ):
        parts = [sense * factor * size * part for load, factor in loads for part in load.moments(pivot)]
        parts += [net - sum(parts), -lifting]  # the rest is that of supports above the joint
        restoring, tilting = sum(part for part in parts if part > 0), -sum(part for part in parts if part < 0)
        if tilting > 10 * _NOISE * restoring:
            found.append(
                {"overturning": restoring / tilting, "about": name, "restoring": restoring, "tilting": tilting}
            )
    return min(found, key=lambda row: row["overturning"], default={})  # type: ignore[arg-type, return-value]
