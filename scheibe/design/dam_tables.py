"""The tables of a dam's joint: stresses and stability in each combination, and what governs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from scheibe.core.dimensions import FORCE, LENGTH, MOMENT, STRESS, Dimension
from scheibe.core.tables import Quantity, Table, Values
from scheibe.core.units import Units, unit_label
from scheibe.design.common import COMBINATION

if TYPE_CHECKING:
    from scheibe.design.dam_joint import DamJoint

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
    Quantity("compression", STRESS, "the greatest on the part that stays closed"),
    Quantity("sliding", meaning="friction, and cohesion on the closed part, over the force along the joint"),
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


def tables(joint: DamJoint, result: Any, length: float, rows: Mapping[str, Values]) -> list[Table]:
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
    verdict = f"FAILS ({'; '.join(failures)})." if failures else "passes." if limits else "not judged."
    figures = [
        f"{name} {row[name]:.2f}" for name in ("sliding", "overturning") if name in (row := verdicts[f"min {name}"])
    ]
    outcome = f"Fails for {'; '.join(failures)}. " * bool(failures)
    outcome += f"Least factors: {', '.join(figures)}. " * bool(figures)
    limited = f"Limits: {', '.join(limits) or 'none given'}."
    summary = joint._verdict(result, False if failures else True if limits else None, outcome + limited)
    columns = [column for column in _STABILITY if column.name in _LIMITS]
    columns += [COMBINATION, Quantity("passes", meaning="against the limit that was given")]
    return [
        Table(joint._key(model, "dam_joint_stresses"), f"{title}: resultant and stresses", _STRESSES, rows, stresses),
        Table(
            joint._key(model, "dam_joint_stability"),
            f"{title}: stability",
            _STABILITY,
            rows,
            _data(joint, model, length),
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


def _data(joint: DamJoint, model: Any, length: float) -> str:
    def amount(value: float, dimension: Dimension) -> str:
        return f"{value:.5g} {unit_label(model.units, dimension)}"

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
    limits, failures = [], [f"no equilibrium in {', '.join(lost)}"] * bool(lost)
    for quantity, (field, is_factor) in _LIMITS.items():
        values = {name: row[quantity] for name, row in rows.items() if row[quantity] is not None}
        label, given = f"{'min' if is_factor else 'max'} {quantity}", getattr(joint, field)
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
