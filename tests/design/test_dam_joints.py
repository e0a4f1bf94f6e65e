"""Stepped joints, lifts, the rules for the uplift and an initial crack."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe.design import DamJoint

MATERIAL = sb.Material(E=3e7, nu=0.2, unit_weight=24)
STEPS = [(4, 0), (4, 1), (7, 1), (7, 2)]


def stepped(side=1, upstream=15, downstream=15):
    """A block of 10 by 12 whose base climbs two upright steps. It has an area of 111."""

    def at(*points):
        return [(side * x, y) for x, y in points]

    loads = [
        sb.SelfWeight(),
        sb.Water(*at((0, 0), (0, 12)), level=upstream, unit_weight=10),
        sb.Water(*at((0, 12), (10, 12)), level=upstream, unit_weight=10),
        sb.Water(*at((10, 2), (10, 12)), level=downstream, unit_weight=10),
    ]
    heel, toe, via = at((0, 0), (10, 2), (5, 1))
    wall = sb.Wall(
        at((0, 0), *STEPS, (10, 2), (10, 12), (0, 12)),
        thickness=1,
        material=MATERIAL,
        supports={"rock": sb.Fixed(heel, toe, via=via)},
        loads=loads,
    )
    return wall, DamJoint(heel=heel, toe=toe, via=at(*STEPS), friction=0.7)


def only_row(joint, result):
    (row,) = joint.apply(result).values()
    return row


@pytest.fixture(scope="module")
def block():
    return sb.Wall(
        [(0, 0), (10, 0), (10, 12), (0, 12)],
        thickness=1,
        material=MATERIAL,
        supports={"rock": sb.Fixed((0, 0), (10, 0))},
        loads=[sb.SelfWeight(), sb.Water((0, 0), (0, 12), level=10, unit_weight=10)],
    ).solve(tolerance=0.1)


LEVEL = DamJoint(heel=(0, 0), toe=(10, 0), friction=0.7, cohesion=100)


@pytest.mark.parametrize("side", [1, -1])
def test_a_drowned_dam_presses_with_its_buoyant_weight(side):
    wall, joint = stepped(side)
    row = only_row(joint, wall.solve(tolerance=0.1))
    weight = (24 - 10) * 111
    slope = np.arctan2(2, 10)
    assert (row.vertical, row.horizontal) == approx((weight * np.cos(slope), -weight * np.sin(slope)), rel=1e-5)
    centroid = (120 * 5 - 3 * 5.5 - 6 * 8.5) / 111
    assert row.eccentricity == approx((centroid - 5) / np.cos(slope), abs=1e-4)


def test_a_straight_joint_is_the_same_with_points_on_it(block):
    plain = only_row(replace(LEVEL, drains=2), block)
    divided = only_row(replace(LEVEL, drains=2, via=[(1, 0), (6, 0)]), block)
    for name in ("vertical", "horizontal", "eccentricity", "sliding", "overturning", "toe_principal"):
        assert divided[name] == approx(plain[name], rel=1e-5)


@pytest.mark.parametrize(
    ("rule", "initial_crack", "heads"),
    [
        ("ferc", 0, {0: 10, 4: 1 + 0.5 * 9, 10: 0}),
        ("usace", 0, {0: 10, 4: 1 + 0.5 * 9 * 6 / 10, 10: 0}),
        ("ferc", 2, {0: 10, 2: 10, 4: 1 + 0.5 * 9, 10: 0}),
        ("usace", 2, {0: 10, 2: 10, 4: 1 + 0.5 * 9 * 6 / 8, 10: 0}),
        ("usbr", 2, {0: 10, 2: 10, 10: 0}),
        ("usace", 5, {0: 10, 5: 10, 10: 0}),
    ],
)
def test_the_heads_of_each_rule(block, rule, initial_crack, heads):
    joint = replace(LEVEL, drains=4, gallery=1, drain_factor=0.5, uplift_rule=rule, initial_crack=initial_crack)
    row = only_row(joint, block)
    assert row.contact_force == approx(24 * 120 - 10 * np.trapezoid(list(heads.values()), list(heads)), rel=1e-5)
    assert (row.crack, row.pressed_area) == approx((initial_crack, 10 - initial_crack), rel=1e-5)


def test_a_lift_is_a_joint_of_its_own(block):
    tables = {table.key: table for table in replace(LEVEL, lift_height=4, drains=2).tables(block)}
    lifts = tables["dam_joint_lifts"].rows
    assert [row["level"] for row in lifts.values()] == [0, 4, 8]
    alone = only_row(replace(LEVEL, heel=(0, 4), toe=(10, 4), drains=2), block)
    assert (lifts["1"]["sliding"], lifts["1"]["overturning"]) == approx((alone.sliding, alone.overturning), rel=1e-5)


def test_the_worked_calculation_gives_the_factor(block):
    *_, table = replace(LEVEL, required_sliding=3).tables(block)
    sliding = (0.7 * (2880 - 500) + 100 * 10) / 500
    assert table.governing.utilisation == approx(3 / sliding, rel=1e-5)
    assert {step.symbol: step.value for step in table.governing.steps}["U"] == approx(500, rel=1e-5)


def test_efficient_drains_need_evidence_under_the_corps_rule(block):
    joint = replace(LEVEL, drains=2, uplift_rule="usace")
    (warning,) = replace(block.model, checks=[joint]).solve(tolerance=0.1).warnings
    assert "drain_factor" in warning and "evidence" in warning


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"via": [(6, 0), (4, 0)]}, r"via: .*backwards, from \(6, 0\) to \(4, 0\)"),
        ({"gallery": 2}, "gallery: .*'drains'"),
        ({"lift_height": 2, "heel_pressure": 50}, "lift_height: .*heel_pressure"),
        ({"lift_height": 0.002}, "lift_height: .*limit is 300"),
        ({"lift_height": 2000}, "lift_height: .*no lift"),
        ({"initial_crack": 12}, "initial_crack: .*below 10"),
    ],
)
def test_bad_input_names_its_key(block, keys, words):
    with pytest.raises(sb.InputError, match=words):
        replace(LEVEL, **keys).apply(block)


def test_the_picture_names_the_crack_and_the_pressures(block):
    figure = sb.plots.dam_joint(block, joint=replace(LEVEL, initial_crack=2))
    texts = {text.get_text() for text in figure.axes[0].texts}
    assert {"crack 2 m", "100 kN/m²", "water at 10"} <= texts
