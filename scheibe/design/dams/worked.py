"""Which limit governs on a dam's joints, and its worked calculation in the model's units."""

from __future__ import annotations

from typing import NamedTuple

from scheibe.core.calculation import Governing
from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT, STRESS
from scheibe.core.tables import Values
from scheibe.core.units import unit_label
from scheibe.design.dams.verdict import Judgement, Limit, Trial
from scheibe.design.worked import Worksheet

_CLAUSE = "gravity method"


class _Candidate(NamedTuple):
    limit: Limit
    trial: Trial
    demand: float
    resistance: float

    @property
    def utilisation(self) -> float:
        if self.resistance > 0:
            return self.demand / self.resistance
        return float("inf") if self.demand else 0.0


def governing(judgement: Judgement) -> Governing | None:
    """A factor of safety that is required counts as the demand, and that which is found as the resistance."""
    if judgement.lost:
        return _at_heel(judgement.lost[0], "no equilibrium")
    worst = max(_candidates(judgement), key=lambda candidate: candidate.utilisation, default=None)
    if worst is None:
        return None
    dimension = worst.limit.dimension
    return _at_heel(worst.trial, worst.limit.column)._replace(
        demand=worst.demand,
        resistance=worst.resistance,
        unit=unit_label(judgement.units, dimension) if dimension else "",
        utilisation=worst.utilisation if worst.resistance > 0 else None,
        steps=_worksheet(judgement, judgement.rows[worst.trial]).steps,
    )


def _candidates(judgement: Judgement) -> list[_Candidate]:
    candidates = []
    for limit in judgement.limits:
        worst = limit.worst(judgement.rows)
        if worst is None:
            continue
        trial, value = worst
        if limit.is_factor:
            candidates.append(_Candidate(limit, trial, limit.given or 1.0, value))
        elif limit.given is not None:
            candidates.append(_Candidate(limit, trial, value, limit.given))
    return candidates


def _at_heel(trial: Trial, subject: str) -> Governing:
    body = trial.level.body
    x, _ = body.body.frame.outward(body.path[0]).tolist()
    y = trial.level.height
    place = f"{subject} on the {'lift' if trial.is_lift else 'joint'} at y = {y:g}"
    return Governing(place, x, y, trial.combination, None, None, "", None, _CLAUSE)


def _worksheet(judgement: Judgement, row: Values) -> Worksheet:
    units = judgement.units
    joint = judgement.joint
    force, moment, stress = (unit_label(units, dimension) for dimension in (FORCE, MOMENT, STRESS))
    sheet = Worksheet(units)
    pressing = row.vertical + row.uplift
    sheet.given("V", "the loads above, square to the joint", pressing, force)
    sheet.given("T", "the length of the crack", row.crack, unit_label(units, LENGTH))
    sheet.given("U", "the uplift with that crack", pressing - row.contact_force, force)
    sheet.step("N", "{V} - {U}", row.contact_force, force)
    if row.sliding is not None:
        sheet.given("H", "the force along the joint", abs(row.thrust), force)
        sheet.given("A", "the area in compression that has cohesion", row.pressed_area, unit_label(units, AREA))
        formula = "({mu} · max({N}, 0) + {c} · {A}) / {H}"
        sheet.step("sliding", formula, row.sliding, "", _CLAUSE, mu=joint.friction, c=joint.cohesion)
    if row.overturning is not None:
        sheet.given("M_r", f"what restores, about the {row.about}", row.restoring, moment)
        sheet.given("M_t", "what tilts, with the uplift", row.tilting, moment)
        sheet.step("overturning", "{M_r} / {M_t}", row.overturning, "", _CLAUSE)
    sheet.given("sigma", "the greatest compression, along a face or across the joint", row.compression, stress)
    return sheet
