"""The tables of a dam's joint: stresses and stability in each combination, and what governs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT, STRESS
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table, Values
from scheibe.core.units import Units
from scheibe.design.amounts import with_unit
from scheibe.design.basis import Basis
from scheibe.design.common import COMBINATION
from scheibe.design.dams.level import Level
from scheibe.design.dams.verdict import Judgement, Trial
from scheibe.design.dams.worked import governing

if TYPE_CHECKING:
    from scheibe.design.dams.joint import DamJoint

_STRESSES = (
    Quantity("vertical", FORCE, "square to the joint, pressing positive, less the uplift"),
    Quantity("horizontal", FORCE, "along the joint, towards the toe"),
    Quantity("uplift", FORCE, "on the uncracked joint"),
    Quantity("eccentricity", LENGTH, "of the resultant from the joint's centroid, towards the toe"),
    Quantity("heel", STRESS, "by the gravity method, with uplift; tension positive"),
    Quantity("toe", STRESS, "by the gravity method, with uplift; tension positive"),
    Quantity("heel_total", STRESS, "by the gravity method, without uplift"),
    Quantity("heel_elastic", STRESS, "across the joint by the elastic solution, without uplift"),
    Quantity("toe_total", STRESS, "by the gravity method, without uplift"),
    Quantity("toe_elastic", STRESS, "across the joint by the elastic solution, without uplift"),
    Quantity("singular", meaning="the ends that lie on singular points"),
)
_STABILITY = (
    Quantity("state", meaning="closed, cracked, or without equilibrium"),
    Quantity("crack", LENGTH, "the length of the joint that is cracked"),
    Quantity("contact_force", FORCE, "as vertical, but with the uplift of the cracked joint"),
    Quantity("thrust", FORCE, "as horizontal, but with the uplift of the cracked joint"),
    Quantity("heel_principal", STRESS, "along the face, with uplift; tension positive; empty at a crack"),
    Quantity("toe_principal", STRESS, "along the face, with uplift; tension positive; empty at a crack"),
    Quantity("compression", STRESS, "the greatest along a face or across the joint"),
    Quantity("compression_at", meaning="the end that has it"),
    Quantity("compression_across", STRESS, "the greatest across the joint"),
    Quantity("pressed_area", AREA, "the part of the joint that is in compression, beyond any initial crack"),
    Quantity("sliding", meaning="friction, and cohesion on the pressed area, over the force along the joint"),
    Quantity("sliding_friction", meaning="the same without cohesion"),
    Quantity("overturning", meaning="the restoring moment over the tilting one"),
    Quantity("about", meaning="the end about which that factor is least"),
    Quantity("restoring", MOMENT),
    Quantity("tilting", MOMENT, "with the uplift"),
)
COLUMNS = _STRESSES + _STABILITY
_LEVEL = Quantity("level", LENGTH, "the y of the joint's heel")


def tables(joint: DamJoint, basis: Basis[Result], rows: Mapping[Level, Mapping[str, Values]]) -> list[Table]:
    """`rows` are those of each combination, first for the given joint and then for each lift."""
    units = basis.source.model.units
    title = f"Joint {basis.subject}"
    given, *lifts = rows
    own = rows[given]
    stresses_note = _stresses_note(own)
    stability_note = _stability_note(joint, units, given.section.length)
    found = [
        Table(basis.key("dam_joint_stresses"), f"{title}: resultant and stresses", _STRESSES, own, stresses_note),
        Table(basis.key("dam_joint_stability"), f"{title}: stability", _STABILITY, own, stability_note),
    ]
    by_trial = {
        Trial(name, level, is_lift=level is not given): row for level in rows for name, row in rows[level].items()
    }
    judgement = Judgement(joint, by_trial, units, given.bypass)
    if lifts:
        found.append(_lifts_table(judgement, list(rows), basis, title))
    return [*found, _verdict_table(judgement, basis, given, title)]


def _judged_columns(judgement: Judgement) -> list[Quantity]:
    limited = {limit.column for limit in judgement.limits}
    return [column for column in _STABILITY if column.name in limited]


def _lifts_table(judgement: Judgement, levels: list[Level], basis: Basis[Result], title: str) -> Table:
    rows = {str(number): judgement.worst_on(level) for number, level in enumerate(levels)}
    lost = Quantity("no_equilibrium", meaning="the combinations in which a crack runs right through")
    columns = [_LEVEL, *_judged_columns(judgement), *([lost] if judgement.lost else [])]
    note = "The worst over the combinations. Row 0 is the given joint. The drains rise upright from their place in it."
    return Table(basis.key("dam_joint_lifts"), f"{title}: lifts", columns, rows, note)


def _verdict_table(judgement: Judgement, basis: Basis[Result], given: Level, title: str) -> Table:
    failures = "; ".join(judgement.failures())
    limits = f"Limits: {', '.join(judgement.given_limits()) or 'none given'}."
    passes = judgement.passes()
    sentences = []
    if failures:
        sentences.append(f"Fails for {failures}.")
    if given.bypass:
        sentences.append(given.bypass)
    frame = given.body.body.frame
    place = f"Heel at {frame.text(given.body.heel)}, toe at {frame.text(given.body.toe)}."
    sentences += [place, *judgement.findings(), limits]
    verdict = basis.verdict(passes, " ".join(sentences))

    word = {False: f"FAILS ({failures}).", True: "passes.", None: "not judged."}[passes]
    note = f"{title}: {word} {limits} No standard is applied.{basis.left_out}"
    columns = _judged_columns(judgement)
    if judgement.joint.lift_height is not None:
        columns.append(_LEVEL)
    columns += [COMBINATION, Quantity("passes", meaning="against the limit that was given")]
    return Table(
        basis.key("dam_joint"),
        title,
        columns,
        judgement.table_rows(),
        note,
        verdict=verdict,
        governing=governing(judgement),
    )


def _stresses_note(rows: Mapping[str, Values]) -> str:
    note = (
        "The gravity method takes the stress as linear along the uncracked joint. The elastic solution is linear and "
        "uncracked too, and has no uplift: compare it with the total stresses."
    )
    if any(row.singular for row in rows.values()):
        note += (
            " At a singular end, an unbounded stress is given as its mean over the zone. In the corners of a rigid "
            "base the elastic stress is unbounded or falls to zero, so the two agree only on higher joints."
        )
    return note


def _stability_note(joint: DamJoint, units: Units, length: float) -> str:
    drains = "No drains."
    if joint.drains is not None:
        distance = with_unit(units, joint.drains, LENGTH)
        drains = f"Drains {distance} from the heel leave {joint.drain_factor:.3g} of the head."
    if joint.gallery is not None:
        drains += f" They flow out at y = {joint.gallery:g}."
    if joint.uplift_rule is not None:
        drains += f" The uplift follows the rule '{joint.uplift_rule}', as recalled, not from its text."
    if joint.initial_crack:
        drains += f" The first {with_unit(units, joint.initial_crack, LENGTH)} are cracked from the start."
    crack = "fills with the water at its mouth" if joint.water_in_crack else "leaves the uplift as it is"
    cohesion = with_unit(units, joint.cohesion, STRESS)
    strength = with_unit(units, joint.tensile_strength, STRESS)
    return (
        f"Length {with_unit(units, length, LENGTH)}, friction {joint.friction:g}, cohesion {cohesion}, "
        f"tensile strength {strength}, factor on the uplift {joint.uplift_factor:g}. "
        f"{drains} A crack {crack}. An empty factor means that nothing drives that motion."
    )
