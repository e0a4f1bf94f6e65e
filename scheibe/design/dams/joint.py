"""The stability of a dam on one joint, by the gravity method."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from grids.curves import dot
from scheibe.core.audit import Remark
from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Flag, Number
from scheibe.core.model import Model, load_groups
from scheibe.core.records import entry
from scheibe.core.result import Result, weights_of
from scheibe.core.tables import Table, Values
from scheibe.design.common import CombinedCheck, Row
from scheibe.design.dams import tables as dam_tables
from scheibe.design.dams.free_body import FreeBody, Resultant
from scheibe.design.dams.joint_end import Factors, JointEnd
from scheibe.design.dams.joint_section import Contact, JointSection, Uplift
from scheibe.design.dams.verdict import NO_EQUILIBRIUM
from scheibe.design.grades import FACTOR
from scheibe.fields.principal import on_cut
from scheibe.fields.probes import probe_width
from scheibe.fields.result import solution_of
from scheibe.plane.body import body_of
from scheibe.walls.outline.loads import Water
from scheibe.walls.outline.model import Wall
from scheibe.walls.stresses.result import WallResult

_PRESSURE = Number(STRESS, at_least=0)
_NOISE = 1e-5  # of the forces on a joint
_LEAST_TILT = 1e-4  # of the restoring moment: a tilting one below that is noise
_INSIDE = 1e-7  # of the body's size: puts an end of the joint into the material above it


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

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        wall = cast(Wall, model)
        body_of(wall).check_crossed(self.heel, self.toe)
        body = FreeBody(wall, self.heel, self.toe)
        if self.drains is not None and self.drains >= body.section.length:
            raise InputError(f"is a distance from the heel, so it must be below {body.section.length:g}.", ("drains",))
        heel, _ = _ends(wall, body)
        levels = [load.level for load in wall.loads if isinstance(load, Water)]
        is_dry = bool(levels) and max(levels) <= heel.height
        needs_water = self.uplift_factor and self.heel_pressure is None
        if needs_water and not is_dry and not heel.is_reached_by_water:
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
        wall = cast(Wall, model)
        bypass = _bypass(wall, FreeBody(wall, self.heel, self.toe))
        if bypass:
            yield Remark(
                f"the joint {self._subject} cannot pass. {bypass} Move its 'heel' and 'toe', so that it runs from face "
                "to face with every support on or below it. On a stepped base, check a joint over the top step."
            )

    def apply(self, result: Result) -> Mapping[str, Values]:
        """The joint in each combination."""
        basis = self._basis(result)
        wall = basis.source.model
        body = FreeBody(wall, self.heel, self.toe)
        loads = [body.resultant(load) for load in wall.loads]
        ends = _ends(wall, body)
        return {name: self._row(own, body, loads, ends) for name, own in basis.loaded.items()}

    def tables(self, result: Result) -> list[Table]:
        basis = self._basis(result)
        wall = basis.source.model
        body = FreeBody(wall, self.heel, self.toe)
        frame = body_of(wall).frame
        site = dam_tables.Site(frame.text(body.heel), frame.text(body.toe), body.section.length, _bypass(wall, body))
        return dam_tables.tables(self, basis, site, self.apply(result))

    def _row(self, result: WallResult, body: FreeBody, loads: list[Resultant], ends: Sequence[JointEnd]) -> Values:
        wall = result.model
        section = body.section
        by_case = dict(zip(load_groups(wall), weights_of(result), strict=True))
        pressing, shear, moment = _forces(result, body)
        uplift = self._uplift(ends, by_case)
        row: Row = {"horizontal": shear, "state": NO_EQUILIBRIUM}
        row |= _uncracked(section, pressing, moment, uplift)
        row |= _elastic(result, body)
        contact = section.cracked(pressing, moment, uplift, self.tensile_strength)
        if contact is not None:
            factored = [(resultant, by_case[load.case]) for resultant, load in zip(loads, wall.loads, strict=True)]
            row |= self._sliding(contact, pressing, shear, section)
            row |= _compression(contact, uplift, ends, section.length, by_case)
            row |= _overturning(body, factored, contact, pressing, moment)
        return Values({column.name: row.get(column.name) for column in dam_tables.COLUMNS})

    def _uplift(self, ends: Sequence[JointEnd], by_case: Factors) -> Uplift:
        def pressure(given: float | None, end: JointEnd) -> float:
            water = end.water_pressure(by_case) if given is None else given
            return self.uplift_factor * max(water, 0)

        at_heel = pressure(self.heel_pressure, ends[0])
        at_toe = pressure(self.toe_pressure, ends[1])
        return Uplift(at_heel, at_toe, self.drains, self.drain_factor, self.water_in_crack)

    def _sliding(self, contact: Contact, pressing: float, shear: float, section: JointSection) -> Row:
        net = pressing - contact.uplift
        pressed_area = section.pressed_area(contact)
        state = "closed"
        if contact.start:
            state = "cracked at the heel"
        elif contact.end < section.length:
            state = "cracked at the toe"
        row: Row = {
            "state": state,
            "crack": contact.start + section.length - contact.end,
            "contact_force": net,
            "pressed_area": pressed_area,
        }
        if abs(shear) > _NOISE * abs(pressing):
            friction = self.friction * max(net, 0)
            row["sliding"] = (friction + self.cohesion * pressed_area) / abs(shear)
            row["sliding_friction"] = friction / abs(shear)
        return row


def _ends(wall: Wall, body: FreeBody) -> tuple[JointEnd, JointEnd]:
    thickness = body.section.thickness
    heel = JointEnd(body, wall.loads, body.heel, float(thickness[0, 0]))
    toe = JointEnd(body, wall.loads, body.toe, float(thickness[-1, 1]))
    return heel, toe


def _bypass(wall: Wall, body: FreeBody) -> str:
    """A sentence on the supports that hold the part above the joint, and so relieve it. Empty if there are none."""
    whole = body_of(wall)
    holding = []
    for name, support in wall.supports.items():
        edges, above = body.edges_above(whole.span(support))
        if len(above):
            longest = above[edges.curves.length[above].argmax()]
            middles, _ = edges.curves.at(np.array([longest]), np.array(0.5))
            holding.append(f"'{name}' at {whole.frame.text(middles[0])}")
    if not holding:
        return ""
    names = ", ".join(holding)
    return f"A support holds the part above the joint ({names}), so the joint takes only part of the loads."


def _forces(result: WallResult, body: FreeBody) -> tuple[float, float, float]:
    """What presses on the joint, what pushes towards its toe, and the first moment of the pressure about its heel."""
    frame = body_of(result.model).frame
    start, end = frame.outward(np.array(body.line))
    cut = result.section(start, end)
    centroid = frame.inward([cut.centroid_x, cut.centroid_y])
    from_heel = float(dot(body.direction, centroid - body.heel)) * frame.size
    towards_toe = -cut.shear * math.copysign(1, body.direction.real)
    return -cut.normal, towards_toe, cut.moment - cut.normal * from_heel


def _uncracked(section: JointSection, pressing: float, moment: float, uplift: Uplift) -> Row:
    """The gravity method on the whole joint, with the uplift and without it."""
    wet = section.contact(pressing, moment, uplift, 0, section.length)
    dry = section.contact(pressing, moment, uplift._replace(heel=0, toe=0), 0, section.length)
    net = pressing - wet.uplift
    row: Row = {"vertical": net, "uplift": wet.uplift}
    if net > 0:
        row["eccentricity"] = (moment - wet.uplift_moment) / net - section.centroid()
    row["heel"], row["toe"] = wet.stresses
    row["heel_total"], row["toe_total"] = dry.stresses
    return row


def _elastic(result: WallResult, body: FreeBody) -> Row:
    """The stress across the joint at both ends. On a singular point it is the mean over that point's zone."""
    frame = body_of(result.model).frame
    features = solution_of(result).features
    row: Row = {}
    singular = []
    for name, end in (("heel", body.heel), ("toe", body.toe)):
        width = probe_width(features, end) * frame.size
        point = frame.outward(np.array(end + _INSIDE * body.upward))
        values = result.at(point.tolist(), width=width or None)
        across, _ = on_cut(values.sigma_x, values.sigma_y, values.tau_xy, body.direction)
        row[f"{name}_elastic"] = float(across[0])
        if values.singular[0]:
            singular.append(name)
    row["singular"] = " and ".join(singular) or None
    return row


def _compression(contact: Contact, uplift: Uplift, ends: Sequence[JointEnd], length: float, by_case: Factors) -> Row:
    """The principal stress at each end that is closed, and the greatest compression."""
    row: Row = {}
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
    row["compression"] = max(-least[worst], 0.0)
    row["compression_at"] = worst if least[worst] < 0 else None
    row["compression_across"] = max(-min(contact.stresses), 0.0)
    return row


def _overturning(
    body: FreeBody, loads: list[tuple[Resultant, float]], contact: Contact, pressing: float, moment: float
) -> Row:
    """About the end with the lesser factor. Each load's horizontal and vertical part counts on the side of its sign."""
    length = body.section.length
    size = body.body.frame.size
    turn = math.copysign(1, body.direction.real)
    net_about_toe = pressing * length - moment
    uplift_about_toe = contact.uplift * length - contact.uplift_moment
    found: list[Row] = []
    for name, pivot, sense, net, lifting in (
        ("toe", body.toe, turn, net_about_toe, uplift_about_toe),
        ("heel", body.heel, -turn, moment, contact.uplift_moment),
    ):
        parts = []  # moments, positive where they restore
        for load, factor in loads:
            parts += [sense * factor * size * part for part in load.moments(pivot)]
        of_supports_above = net - sum(parts)
        parts += [of_supports_above, -lifting]
        restoring = sum(part for part in parts if part > 0)
        tilting = -sum(part for part in parts if part < 0)
        if tilting > _LEAST_TILT * restoring:
            safety = restoring / tilting
            found.append({"overturning": safety, "about": name, "restoring": restoring, "tilting": tilting})
    return min(found, key=lambda row: row["overturning"], default={})
