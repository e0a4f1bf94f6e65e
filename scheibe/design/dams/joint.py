"""The stability of a dam on one joint, by the gravity method."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from grids.curves import dot
from scheibe.core.audit import Remark
from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Flag, Number
from scheibe.core.model import Model, load_groups
from scheibe.core.records import entry
from scheibe.core.result import weights_of
from scheibe.core.tables import Table, Values
from scheibe.design.common import CombinedCheck
from scheibe.design.dams import tables as dam_tables
from scheibe.design.dams.joint_end import Factors, JointEnd
from scheibe.design.free_body import FreeBody, Resultant
from scheibe.design.grades import FACTOR
from scheibe.design.joint_section import Contact, JointSection, Uplift
from scheibe.fields.principal import on_cut
from scheibe.fields.probes import probe_width
from scheibe.plane.body import body_of
from scheibe.plane.model import Section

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
        line = Section(self.heel, self.toe)
        body_of(model).check_crossed(line.start, line.end)
        body = FreeBody(model, self.heel, self.toe)
        if self.drains is not None and self.drains >= body.section.length:
            raise InputError(f"is a distance from the heel, so it must be below {body.section.length:g}.", ("drains",))
        heel, _ = _ends(model, body)
        waters = [load for load in model.loads if load.kind == "water"]
        dry = waters and all(load.level <= heel.height for load in waters)
        if self.uplift_factor and self.heel_pressure is None and not dry and not heel.is_reached_by_water:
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

    def _statements(self, model: Model) -> Iterator[Remark]:
        bypass = _bypass(model, FreeBody(model, self.heel, self.toe))
        if bypass:
            yield Remark(
                f"the joint {self._subject} cannot pass. {bypass} Move its 'heel' and 'toe', so that it runs from face "
                "to face with every support on or below it. On a stepped base, check a joint over the top step."
            )

    def apply(self, result: Any) -> Mapping[str, Values]:
        """The joint in each combination."""
        results = self._results(result)
        model = result.model
        body = FreeBody(model, self.heel, self.toe)
        loads = [body.resultant(load) for load in model.loads]
        ends = _ends(model, body)
        return {name: self._row(own, body, loads, ends) for name, own in results.items()}

    def tables(self, result: Any) -> list[Table]:
        rows = self.apply(result)
        body = FreeBody(result.model, self.heel, self.toe)
        heel, toe = (body.body.frame.text(end) for end in (body.heel, body.toe))
        site = dam_tables.Site(heel, toe, body.section.length, _bypass(result.model, body))
        return dam_tables.tables(self, result, site, rows)

    def _row(self, result: Any, body: FreeBody, loads: list[Resultant], ends: Sequence[JointEnd]) -> Values:
        model = result.model
        section = body.section
        by_case = dict(zip(load_groups(model), weights_of(result), strict=True))
        pressing, shear, moment = _forces(result, body)
        uplift = self._uplift(ends, by_case)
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
            row |= self._sliding(contact, pressing, shear, section)
            row |= _compression(contact, uplift, ends, section.length, by_case)
            factored = [(load, by_case[own.case]) for load, own in zip(loads, model.loads, strict=True)]
            row |= _overturning(body, factored, contact, pressing, moment)
        return Values({column.name: row.get(column.name) for column in dam_tables.COLUMNS})

    def _uplift(self, ends: Sequence[JointEnd], by_case: Factors) -> Uplift:
        def pressure(given: float | None, end: JointEnd) -> float:
            return self.uplift_factor * max(end.water_pressure(by_case) if given is None else given, 0)

        at_heel = pressure(self.heel_pressure, ends[0])
        at_toe = pressure(self.toe_pressure, ends[1])
        return Uplift(at_heel, at_toe, self.drains, self.drain_factor, self.water_in_crack)

    def _sliding(self, contact: Contact, pressing: float, shear: float, section: JointSection) -> dict[str, Any]:
        net = pressing - contact.uplift
        pushed = abs(shear) > _NOISE * abs(pressing)
        friction = self.friction * max(net, 0)
        pressed_area = section.pressed_area(contact)
        state = "closed"
        if contact.start:
            state = "cracked at the heel"
        elif contact.end < section.length:
            state = "cracked at the toe"
        return {
            "state": state,
            "crack": contact.start + section.length - contact.end,
            "contact_force": net,
            "pressed_area": pressed_area,
            "sliding": (friction + self.cohesion * pressed_area) / abs(shear) if pushed else None,
            "sliding_friction": friction / abs(shear) if pushed else None,
        }


def _point(model: Any, point: complex) -> list[float]:
    return body_of(model).frame.outward(np.array(point)).tolist()


def _ends(model: Model, body: FreeBody) -> tuple[JointEnd, JointEnd]:
    thickness = body.section.thickness
    heel = JointEnd(body, model.loads, body.heel, float(thickness[0, 0]))
    toe = JointEnd(body, model.loads, body.toe, float(thickness[-1, 1]))
    return heel, toe


def _bypass(model: Any, body: FreeBody) -> str:
    """A sentence on the supports that hold the part above the joint, and so relieve it. Empty if there are none."""
    holding = []
    for name, support in model.supports.items():
        edges, above = body.edges_above(body.body.span(support))
        if len(above):
            longest = above[[edges.curves.length[above].argmax()]]
            middle = edges.curves.at(longest, np.array(0.5))[0][0]
            holding.append(f"'{name}' at {body.body.frame.text(middle)}")
    if not holding:
        return ""
    return (
        f"A support holds the part above the joint ({', '.join(holding)}), so the joint takes only part of the loads."
    )


def _compression(
    contact: Contact, uplift: Uplift, ends: Sequence[JointEnd], length: float, by_case: Factors
) -> dict[str, Any]:
    """The principal stress at each end that is closed, and the greatest compression."""
    row: dict[str, Any] = {}
    least = {}
    closed = (contact.start == 0, contact.end == length)
    pressures = (uplift.heel, uplift.toe)
    for side, name in enumerate(("heel", "toe")):
        across = contact.stresses[side]
        if closed[side]:
            along = ends[side].principal(across, pressures[side], by_case)
            row[f"{name}_principal"] = along
            least[name] = min(across, along)
    worst = min(least, key=least.__getitem__)
    return row | {
        "compression": max(-least[worst], 0.0),
        "compression_at": worst if least[worst] < 0 else None,
        "compression_across": max(-min(contact.stresses), 0.0),
    }


def _forces(result: Any, body: FreeBody) -> tuple[float, float, float]:
    """What presses on the joint, what pushes towards its toe, and the first moment of the pressure about its heel."""
    frame = body_of(result.model).frame
    cut = result.section(*frame.outward(np.array(body.line)))
    centroid = float(dot(body.direction, frame.inward([cut.centroid_x, cut.centroid_y]) - body.heel)) * frame.size
    return -cut.normal, -cut.shear * math.copysign(1, body.direction.real), cut.moment - cut.normal * centroid


def _elastic(result: Any, body: FreeBody) -> dict[str, Any]:
    """The stress across the joint at both ends. On a singular point it is the mean over that point's zone."""
    model = result.model
    row = {}
    singular = []
    for name, end in (("heel", body.heel), ("toe", body.toe)):
        width = probe_width(result._features, end) * body_of(model).frame.size
        values = result.at(_point(model, end + 1e-7 * body.upward), width=width or None)
        stress = on_cut(values.sigma_x, values.sigma_y, values.tau_xy, body.direction)[0]
        row[f"{name}_elastic"] = float(stress[0])
        singular += [name] * bool(values.singular[0])
    return row | {"singular": " and ".join(singular) or None}


def _overturning(
    body: FreeBody, loads: list[tuple[Resultant, float]], contact: Contact, pressing: float, moment: float
) -> dict[str, Any]:
    """About the end with the lesser factor. Each load's horizontal and vertical part counts on the side of its sign."""
    length = body.section.length
    size = body.body.frame.size
    turn = math.copysign(1, body.direction.real)
    found = []
    for name, pivot, sense, net, lifting in (
        ("toe", body.toe, turn, pressing * length - moment, contact.uplift * length - contact.uplift_moment),
        ("heel", body.heel, -turn, moment, contact.uplift_moment),
    ):
        parts = [sense * factor * size * part for load, factor in loads for part in load.moments(pivot)]
        parts += [net - sum(parts), -lifting]  # the rest is that of supports above the joint
        restoring = sum(part for part in parts if part > 0)
        tilting = -sum(part for part in parts if part < 0)
        if tilting > 10 * _NOISE * restoring:
            found.append(
                {"overturning": restoring / tilting, "about": name, "restoring": restoring, "tilting": tilting}
            )
    return min(found, key=lambda row: row["overturning"], default={})  # type: ignore[arg-type, return-value]
