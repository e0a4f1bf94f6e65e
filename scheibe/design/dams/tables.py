"""The tables of a dam's joint: stresses and stability in each combination, and what governs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT, STRESS
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table, Values
from scheibe.core.units import Units
from scheibe.design.amounts import with_unit
from scheibe.design.basis import Basis
from scheibe.design.common import COMBINATION
from scheibe.design.dams.verdict import Judgement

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
    Quantity("crack", LENGTH, "the length of the joint that is open"),
    Quantity("contact_force", FORCE, "as vertical, but with the uplift of the cracked joint"),
    Quantity("heel_principal", STRESS, "along the face, with uplift; tension positive; empty at a crack"),
    Quantity("toe_principal", STRESS, "along the face, with uplift; tension positive; empty at a crack"),
    Quantity("compression", STRESS, "the greatest along a face or across the joint"),
    Quantity("compression_at", meaning="the end that has it"),
    Quantity("compression_across", STRESS, "the greatest across the joint"),
    Quantity("pressed_area", AREA, "the part of the joint that is in compression"),
    Quantity("sliding", meaning="friction, and cohesion on the pressed area, over the force along the joint"),
    Quantity("sliding_friction", meaning="the same without cohesion"),
    Quantity("overturning", meaning="the restoring moment over the tilting one"),
    Quantity("about", meaning="the end about which that factor is least"),
    Quantity("restoring", MOMENT),
    Quantity("tilting", MOMENT, "with the uplift"),
)
COLUMNS = _STRESSES + _STABILITY


class Site(NamedTuple):
    """Where a joint lies, and a sentence on the supports that take load past it, if any do."""

    heel: str
    toe: str
    length: float
    bypass: str


def tables(joint: DamJoint, basis: Basis[Result], site: Site, rows: Mapping[str, Values]) -> list[Table]:
    units = basis.source.model.units
    title = f"Joint {basis.subject}"
    stresses_note = _stresses_note(rows)
    stability_note = _stability_note(joint, units, site.length)
    return [
        Table(basis.key("dam_joint_stresses"), f"{title}: resultant and stresses", _STRESSES, rows, stresses_note),
        Table(basis.key("dam_joint_stability"), f"{title}: stability", _STABILITY, rows, stability_note),
        _verdict_table(Judgement(joint, rows, units, site.bypass), basis, site, title),
    ]


def _verdict_table(judgement: Judgement, basis: Basis[Result], site: Site, title: str) -> Table:
    failures = "; ".join(judgement.failures())
    limits = f"Limits: {', '.join(judgement.given_limits()) or 'none given'}."
    passes = judgement.passes()
    sentences = []
    if failures:
        sentences.append(f"Fails for {failures}.")
    if site.bypass:
        sentences.append(site.bypass)
    sentences += [f"Heel at {site.heel}, toe at {site.toe}.", *judgement.findings(), limits]
    verdict = basis.verdict(passes, " ".join(sentences))

    word = {False: f"FAILS ({failures}).", True: "passes.", None: "not judged."}[passes]
    note = f"{title}: {word} {limits} No standard is applied.{basis.left_out}"
    limited = {limit.column for limit in judgement.limits}
    columns = [column for column in _STABILITY if column.name in limited]
    columns += [COMBINATION, Quantity("passes", meaning="against the limit that was given")]
    return Table(basis.key("dam_joint"), title, columns, judgement.table_rows(), note, verdict=verdict)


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
    crack = "fills with the water at its mouth" if joint.water_in_crack else "leaves the uplift as it is"
    cohesion = with_unit(units, joint.cohesion, STRESS)
    strength = with_unit(units, joint.tensile_strength, STRESS)
    return (
        f"Length {with_unit(units, length, LENGTH)}, friction {joint.friction:g}, cohesion {cohesion}, "
        f"tensile strength {strength}, factor on the uplift {joint.uplift_factor:g}. "
        f"{drains} A crack {crack}. An empty factor means that nothing drives that motion."
    )
