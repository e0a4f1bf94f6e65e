"""From the state of a joint to its row: stresses, crack, sliding and overturning."""

from __future__ import annotations

import numpy as np

from scheibe.core.tables import Values
from scheibe.design.common import Row
from scheibe.design.dams.free_body import FreeBody
from scheibe.design.dams.joint_section import Contact
from scheibe.design.dams.level import Level, State
from scheibe.design.dams.tables import COLUMNS
from scheibe.design.dams.uplift import DRY
from scheibe.design.dams.verdict import NO_EQUILIBRIUM
from scheibe.fields.principal import on_cut
from scheibe.fields.probes import probe_width
from scheibe.fields.result import solution_of
from scheibe.plane.body import body_of
from scheibe.walls.stresses.result import WallResult

_NOISE = 1e-5  # of the forces on a joint
_LEAST_TILT = 1e-4  # of the restoring moment: a tilting one below that is noise
_INSIDE = 1e-7  # of the body's size: puts an end of the joint into the material above it
_STATES = {
    (False, False): "closed",
    (True, False): "cracked at the heel",
    (False, True): "cracked at the toe",
    (True, True): "cracked at both ends",
}


def joint_row(level: Level, result: WallResult, *, with_elastic: bool = True) -> Values:
    """The elastic stresses are only for comparison, and cost more than all the rest."""
    state = level.state(result)
    row: Row = {"state": NO_EQUILIBRIUM}
    row |= _uncracked(level, state)
    if with_elastic:
        row |= _elastic(result, level.body)
    if state.contact is not None:
        row |= _crack(level, state.contact)
        row |= _sliding(level, state, state.contact)
        row |= _compression(level, state, state.contact)
        row |= _overturning(level, state, state.contact)
    return Values({column.name: row.get(column.name) for column in COLUMNS})


def _uncracked(level: Level, state: State) -> Row:
    """The gravity method on the whole joint, with the uplift and without it."""
    section = level.section
    forces = state.forces
    wet = section.uncracked(forces, state.uplift)
    dry = section.uncracked(forces, DRY)
    net = forces.pressing - wet.lift.force
    row: Row = {"vertical": net, "horizontal": forces.thrust + wet.lift.thrust, "uplift": wet.lift.force}
    if net > 0:
        row["eccentricity"] = (forces.moment - wet.lift.moment) / net - section.centroid()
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


def _cracks(level: Level, contact: Contact) -> tuple[float, float]:
    """Their lengths from the heel and from the toe."""
    from_heel = min(max(contact.start, level.bond.initial_crack), contact.end)
    return from_heel, level.section.length - contact.end


def _crack(level: Level, contact: Contact) -> Row:
    from_heel, from_toe = _cracks(level, contact)
    return {"state": _STATES[from_heel > 0, from_toe > 0], "crack": from_heel + from_toe}


def _sliding(level: Level, state: State, contact: Contact) -> Row:
    net = state.forces.pressing - contact.lift.force
    thrust = state.forces.thrust + contact.lift.thrust
    pressed_area = level.section.pressed_area(contact, beyond=level.bond.initial_crack)
    row: Row = {"contact_force": net, "thrust": thrust, "pressed_area": pressed_area}
    if abs(thrust) > _NOISE * abs(state.forces.pressing):
        friction = level.check.friction * max(net, 0)
        row["sliding"] = (friction + level.check.cohesion * pressed_area) / abs(thrust)
        row["sliding_friction"] = friction / abs(thrust)
    return row


def _compression(level: Level, state: State, contact: Contact) -> Row:
    """The principal stress at each end that is not cracked, and the greatest compression."""
    row: Row = {}
    least = {}
    uplift = state.uplift
    pressures = uplift.pressure(np.array([uplift.heel, uplift.toe]), level.section.levels[[0, -1], [0, 1]])
    is_pressed_shut = (contact.start == 0, contact.end == level.section.length)
    cracks = _cracks(level, contact)
    for side, (name, end) in enumerate((("heel", level.heel), ("toe", level.toe))):
        if not is_pressed_shut[side]:
            continue
        across = contact.stresses[side]
        along = end.principal(across, float(pressures[side]), state.factors)
        least[name] = min(across, along)
        if not cracks[side]:
            row[f"{name}_principal"] = along
    worst = min(least, key=least.__getitem__)
    row["compression"] = max(-least[worst], 0.0)
    row["compression_at"] = worst if least[worst] < 0 else None
    row["compression_across"] = max(-min(contact.stresses), 0.0)
    return row


def _overturning(level: Level, state: State, contact: Contact) -> Row:
    """About the end with the lesser factor. Each load's horizontal and vertical part counts on the side of its sign."""
    body = level.body
    pressing, _, moment = state.forces
    length = body.section.length
    size = body.body.frame.size
    net_about_toe = pressing * length - moment
    uplift_about_toe = contact.lift.force * length - contact.lift.moment
    found: list[Row] = []
    for name, pivot, sense, net, lifting in (
        ("toe", body.toe, body.hand, net_about_toe, uplift_about_toe),
        ("heel", body.heel, -body.hand, moment, contact.lift.moment),
    ):
        parts = []  # moments, positive where they restore
        for load, resultant in zip(level.wall.loads, level.loads, strict=True):
            factor = sense * state.factors[load.case] * size
            parts += [factor * part for part in resultant.moments(pivot)]
        of_supports_above = net - sum(parts)
        parts += [of_supports_above, -lifting]
        restoring = sum(part for part in parts if part > 0)
        tilting = -sum(part for part in parts if part < 0)
        if tilting > _LEAST_TILT * restoring:
            safety = restoring / tilting
            found.append({"overturning": safety, "about": name, "restoring": restoring, "tilting": tilting})
    return min(found, key=lambda row: row["overturning"], default={})
