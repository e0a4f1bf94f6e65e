"""The tables of a dam's joint: stresses and stability in each combination, and what governs."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from scheibe.core.dimensions import AREA, FORCE, LENGTH, MOMENT, STRESS
from scheibe.core.tables import Quantity, Table, Values
from scheibe.core.units import Units, unit_label
from scheibe.design.amounts import with_unit
from scheibe.design.common import COMBINATION

if TYPE_CHECKING:
    from scheibe.design.dams.joint import DamJoint

NO_EQUILIBRIUM = "no equilibrium"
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
_LIMITS = {  # the field that limits each value, and whether the least value governs
    "sliding": ("required_sliding", True),
    "overturning": ("required_overturning", True),
    "compression": ("allowed_compression", False),
    "crack": ("allowed_crack", False),
}


class Site(NamedTuple):
    """Where a joint lies, and a sentence on the supports that take load past it, if any do."""

    heel: str
    toe: str
    length: float
    bypass: str


def tables(joint: DamJoint, result: Any, site: Site, rows: Mapping[str, Values]) -> list[Table]:
    model = result.model
    title = f"Joint {joint._subject}"
    stresses = (
        "The gravity method takes the stress as linear along the uncracked joint. The elastic solution is linear and "
        "uncracked too, and has no uplift: compare it with the total stresses."
    )
    if any(row.singular for row in rows.values()):
        stresses += (
            " At a singular end, an unbounded stress is given as its mean over the zone. In the corners of a rigid "
            "base the elastic stress is unbounded or falls to zero, so the two agree only on higher joints."
        )
    verdicts, failures, limits = _governing(joint, rows, model.units)
    if site.bypass:
        failures.insert(0, "a support above the joint")
        verdicts = {label: row | {"passes": False} for label, row in verdicts.items()}
    verdict = f"FAILS ({'; '.join(failures)})." if failures else "passes." if limits else "not judged."
    sentences = [f"Fails for {'; '.join(failures)}."] if failures else []
    sentences += [site.bypass] if site.bypass else []
    sentences += _findings(joint, site, rows, verdicts, model.units)
    limited = f"Limits: {', '.join(limits) or 'none given'}."
    summary = joint._verdict(result, False if failures else True if limits else None, " ".join([*sentences, limited]))
    columns = [column for column in _STABILITY if column.name in _LIMITS]
    columns += [COMBINATION, Quantity("passes", meaning="against the limit that was given")]
    return [
        Table(joint._key(model, "dam_joint_stresses"), f"{title}: resultant and stresses", _STRESSES, rows, stresses),
        Table(
            joint._key(model, "dam_joint_stability"),
            f"{title}: stability",
            _STABILITY,
            rows,
            _data(joint, model, site.length),
        ),
        Table(
            joint._key(model, "dam_joint"),
            title,
            columns,
            verdicts,
            f"{title}: {verdict} {limited} No standard is applied.{joint._left_out(result)}",
            verdict=summary,
        ),
    ]


def _findings(
    joint: DamJoint, site: Site, rows: Mapping[str, Values], verdicts: Mapping[str, Mapping[str, Any]], units: Units
) -> list[str]:
    """For each value that governs: its place, its combination, and what it is made of."""
    amount = partial(with_unit, units)
    sentences = [f"Heel at {site.heel}, toe at {site.toe}."]
    for name, row in rows.items():
        if row.state == NO_EQUILIBRIUM:
            end = "heel" if row.heel >= row.toe else "toe"
            sentences.append(
                f"A tension of {amount(row[end], STRESS)} at the {end} ({name}), against a strength of "
                f"{amount(joint.tensile_strength, STRESS)}, starts a crack that does not stop."
            )
    worst = {
        quantity: verdict["combination"]
        for verdict in verdicts.values()
        for quantity in _LIMITS
        if quantity in verdict and verdict["combination"] is not None
    }
    if "sliding" in worst:
        row = rows[worst["sliding"]]
        thrust = abs(row.horizontal)
        cohesion = f", with cohesion on the {amount(row.pressed_area, AREA)} in compression" if joint.cohesion else ""
        sentences.append(
            f"Sliding {row.sliding:.2f} ({worst['sliding']}): a thrust of {amount(thrust, FORCE)} against a "
            f"resistance of {amount(row.sliding * thrust, FORCE)}{cohesion}."
        )
    if "overturning" in worst:
        row = rows[worst["overturning"]]
        sentences.append(
            f"Overturning {row.overturning:.2f} about the {row.about} ({worst['overturning']}): "
            f"{amount(row.tilting, MOMENT)} tilt and {amount(row.restoring, MOMENT)} restore."
        )
    if "compression" in worst:
        row = rows[worst["compression"]]
        end = row.compression_at
        way = "along the face" if row.compression == -row[f"{end}_principal"] else "across the joint"
        sentences.append(f"Compression {amount(row.compression, STRESS)} {way} at the {end} ({worst['compression']}).")
    if "crack" in worst:
        row = rows[worst["crack"]]
        sentences.append(f"{row.state.capitalize()} over {amount(row.crack, LENGTH)} ({worst['crack']}).")
    return sentences


def _data(joint: DamJoint, model: Any, length: float) -> str:
    amount = partial(with_unit, model.units)
    drains = "No drains."
    if joint.drains is not None:
        drains = f"Drains {amount(joint.drains, LENGTH)} from the heel leave {joint.drain_factor:.3g} of the head."
    crack = (
        "A crack fills with the water at its mouth" if joint.water_in_crack else "A crack leaves the uplift as it is"
    )
    return (
        f"Length {amount(length, LENGTH)}, friction {joint.friction:g}, cohesion {amount(joint.cohesion, STRESS)}, "
        f"tensile strength {amount(joint.tensile_strength, STRESS)}, factor on the uplift {joint.uplift_factor:g}. "
        f"{drains} {crack}. An empty factor means that nothing drives that motion."
    )


def _governing(
    joint: DamJoint, rows: Mapping[str, Values], units: Units
) -> tuple[dict[str, dict[str, Any]], list[str], list[str]]:
    """The worst of each value, what fails, and the limits that were given."""
    lost = [name for name, row in rows.items() if row.state == NO_EQUILIBRIUM]
    verdicts: dict[str, dict[str, Any]] = {}
    limits = []
    failures = [f"no equilibrium in {', '.join(lost)}"] * bool(lost)
    for quantity, (field, is_factor) in _LIMITS.items():
        values = {name: row[quantity] for name, row in rows.items() if row[quantity] is not None}
        label = f"{'min' if is_factor else 'max'} {quantity}"
        given = getattr(joint, field)
        if given is not None:
            unit = unit_label(units, next(column.dimension for column in COLUMNS if column.name == quantity))
            limits.append(f"{quantity} at least {given:g}" if is_factor else f"{quantity} at most {given:g} {unit}")
        if lost or not values:  # the worst of the other combinations would not be the worst
            verdicts[label] = {"combination": lost[0], "passes": False} if lost else {}
            continue
        name = (min if is_factor else max)(values, key=values.__getitem__)
        limit = 1.0 if given is None and is_factor and values[name] < 1 else given
        passes = None if limit is None else values[name] >= limit if is_factor else values[name] <= limit
        verdicts[label] = {
            quantity: values[name],
            "combination": name if values[name] or is_factor else None,
            "passes": passes,
        }
        failures += [f"{quantity} in {name}"] * (passes is False)
    return verdicts, failures, limits
