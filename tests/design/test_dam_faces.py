"""The ends of a dam's joint: its water, its principal stresses, and the supports that take load past it."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe.core.model import Load
from scheibe.design import DamJoint
from scheibe.design.dams.free_body import FreeBody

MATERIAL = sb.Material(E=3e7, nu=0.2, unit_weight=24)
WEIGHT = sb.SelfWeight(case="G")
ON_ROCK = [(-10, -8), (20, -8), (20, 0), (10, 0), (10, 12), (0, 12), (0, 0), (-10, 0)]
STEPPED = [(0, 0), (30, 0), (33, 2), (43.5, 2), (6, 52), (6, 60), (0, 60)]


def dam(outline, base, *loads, **more):
    arguments = {"thickness": 1, "material": MATERIAL, "supports": {"rock": base}, "loads": [WEIGHT, *loads]}
    return sb.Wall(outline, **arguments | more)


def water(start, end, level, case="W", **more):
    return sb.Water(start, end, level=level, unit_weight=10, case=case, **more)


def only_row(joint, result):
    (row,) = joint.apply(result).values()
    return row


@pytest.fixture(scope="module")
def on_rock():
    loads = [
        water((0, 0), (0, 12), 10, "face"),
        water((-10, 0), (0, 0), 10, "floor"),
        water((0, 0), (0, 12), 10, "gates", width=2),
        water((-10, 0), (0, 0), 11, "flood on the floor"),
        water((10, 0), (10, 12), 2, "tail"),
        water((10, 0), (20, 0), 2, "apron"),
    ]
    combinations = {
        "both ends": {"G": 1, "face": 1, "floor": 1, "tail": 1, "apron": 1},
        "factored": {"G": 1, "face": 1.2, "floor": 1},
        "side by side": {"G": 1, "face": 1, "gates": 1},
        "in shares": {"G": 1, "face": 0.5, "gates": 0.5},
        "two levels": {"G": 1, "face": 1, "flood on the floor": 1},
        "floor alone": {"G": 1, "floor": 1},
    }
    return dam(ON_ROCK, sb.Fixed((-10, -8), (20, -8)), *loads, combinations=combinations).solve(tolerance=0.1)


def test_an_end_has_one_water_pressure(on_rock):
    rows = DamJoint(heel=(0, 0), toe=(10, 0), friction=1).apply(on_rock)
    assert [row.uplift for row in rows.values()] == approx([600, 600, 500, 500, 550, 500])


def test_a_joint_that_runs_on_along_the_rock_ends_at_the_faces(on_rock):
    joint = DamJoint(heel=(-5, 0), toe=(30, 0), friction=1, cohesion=50, combinations=["both ends"])
    row = only_row(joint, on_rock)
    assert (row.pressed_area, row.uplift) == approx((10, 600))
    assert row.sliding == approx((2880 - 600 + 50 * 10) / (500 - 20), rel=0.02)


def along_the_faces_of_a_wedge(heel, toe, pressure):
    """Lévy's solution at two points, given from the tip: each stress is a x + b y, by statics alone."""
    equations = [[1, 0, 0, 0, 0, 1], [0, 0, 0, 1, 1, 0]]  # on a and b of sigma_x, sigma_y and tau
    sides = [0, 24]
    for (x, y), p in ((heel, pressure), (toe, 0)):
        equations += [np.kron([y, 0, -x], [x, y]), np.kron([0, -x, y], [x, y])]
        sides += [-p * y, p * x]
    sigma_x, sigma_y, _ = np.linalg.solve(equations, sides).reshape(3, 2) @ np.transpose([heel, toe])
    return sigma_x + sigma_y + [pressure, 0]


@pytest.mark.parametrize(("side", "unit", "metre", "width"), [(1, "m", 1, 1), (-1, "mm", 1000, 3)])
def test_the_principal_stresses_are_those_of_the_elastic_wedge(side, unit, metre, width):
    """In a wedge under its weight and water up to its tip, the gravity method is exact."""

    def at(x, y):
        return side * x * metre, y * metre

    lake = sb.Water(at(-30, 0), at(0, 100), level=100 * metre, unit_weight=10 / metre**3, width=width * metre)
    wall = dam(
        [at(-30, 0), at(100, 0), at(0, 100)],
        sb.Fixed(at(-30, 0), at(100, 0)),
        lake,
        thickness=metre,
        material=sb.Material(E=3e7 / metre**2, nu=0.2, unit_weight=24 / metre**3),
        units=sb.Units(length=unit),
    )
    result = wall.solve(tolerance=0.1)
    joint = DamJoint(heel=at(-6, 80), toe=at(20, 80), friction=1, uplift_factor=0, tensile_strength=1e4)
    row = only_row(joint, result)
    exact = along_the_faces_of_a_wedge((-6, -20), (20, -20), 200 * width) / metre**2
    assert (row.heel_principal, row.toe_principal) == approx(tuple(exact), rel=1e-5)
    assert (row.compression, row.compression_at) == (-row.toe_principal, "toe")
    lifted = only_row(replace(joint, uplift_factor=1), result)
    assert lifted.heel_principal - row.heel_principal == approx(200 / metre**2)
    assert lifted.toe_principal == approx(row.toe_principal)


@pytest.fixture(scope="module", params=[1, -1], ids=["water on the left", "water on the right"])
def slender(request):
    """A triangle of 26 by 40, whose base has +361.2 at the heel and -928.8 at the toe."""
    toe = (26 * request.param, 0)
    lake = sb.Water((0, 0), (0, 40), level=40, unit_weight=9.81, case="W")
    wall = dam([(0, 0), toe, (0, 40)], sb.Fixed((0, 0), toe), lake, combinations={"full": {"G": 1, "W": 1}})
    return wall, DamJoint(heel=(0, 0), toe=toe, friction=0.7, cohesion=400, tensile_strength=500)


def test_the_verdict_gives_its_reasons_whatever_the_probes_and_the_tolerance(slender):
    wall, joint = slender
    wall = replace(wall, checks=[replace(joint, allowed_compression=1000)])
    verdict = wall.solve(tolerance=0.1).to_dict()["verdicts"]["dam_joint"]
    probed = replace(wall, probes={"heel": (0, 0.1)}).solve()
    assert probed.to_dict()["verdicts"]["dam_joint"] == verdict
    assert verdict["passes"] is False
    for words in (
        "Heel at (0, 0)",
        "Sliding 1.61 (full): a thrust of 7848 kN against a resistance of 12653 kN",
        "cohesion on the 18.72 m² in compression",
        "Compression 1321 kN/m² along the face at the toe (full)",  # 928.8 (1 + 0.65²)
        "compression at most 1000 kN/m²",
    ):
        assert words in verdict["outcome"]


def test_a_cracked_end_has_no_principal_stress(slender):
    wall, joint = slender
    row = only_row(replace(joint, tensile_strength=0, water_in_crack=False), wall.solve(tolerance=0.1))
    assert row.heel_principal is None
    assert row.toe_principal == approx(-row.compression_across * (1 + 0.65**2))
    assert row.pressed_area == approx(26 - row.crack)


def test_cohesion_leaves_out_a_toe_in_tension():
    push = sb.LineLoad((10, 12), (0, 12), q=(-60, 0))
    wall = dam([(0, 0), (10, 0), (10, 12), (0, 12)], sb.Fixed((0, 0), (10, 0)), push)
    joint = DamJoint(heel=(0, 0), toe=(10, 0), friction=1, cohesion=100, tensile_strength=500, uplift_factor=0)
    row = only_row(joint, wall.solve(tolerance=0.1))
    assert (row.heel, row.toe) == approx((-720, 144))
    assert row.sliding == approx((2880 + 100 * 10 * 720 / 864) / 600)


@pytest.mark.parametrize("side", [1, -1])
def test_a_joint_that_a_support_relieves_does_not_pass(side):
    joints = [DamJoint(heel=(0, y), toe=(45 * side, y), friction=0.8, drains=5, required_sliding=1) for y in (0, 2)]
    base = sb.Fixed((0, 0), (43.5 * side, 2), via=(30 * side, 0))
    wall = dam([(x * side, y) for x, y in STEPPED], base, water((0, 0), (0, 60), 55), checks=joints)
    result = wall.solve(tolerance=0.1)
    (warning,) = result.warnings
    assert f"'rock' at ({38.25 * side}, 2)" in warning
    document = result.to_dict()
    assert [row["passes"] for row in document["verdicts"].values()] == [False, True]
    assert not any(row["passes"] for row in document["dam_joint"].values())


def test_a_strut_at_the_crest_relieves_a_joint_too():
    supports = {"rock": sb.Fixed((0, 0), (10, 0)), "strut": sb.Bearing((10, 11), (10, 12), holds="x")}
    wall = dam([(0, 0), (10, 0), (10, 12), (0, 12)], None, water((0, 0), (0, 12), 10), supports=supports)
    verdict = DamJoint(heel=(0, 5), toe=(10, 5), friction=1).tables(wall.solve(tolerance=0.1))[-1].verdict
    assert verdict.passes is False
    assert "('strut' at (10, 11.5))" in verdict.outcome


def test_an_unknown_load_is_not_taken_for_weight():
    @dataclass(frozen=True)
    class Frost(Load):
        kind = "frost"

    body = FreeBody(dam(ON_ROCK, sb.Fixed((-10, -8), (20, -8))), (0, 0), (10, 0))
    with pytest.raises(sb.InputError, match="of the kind 'frost'"):
        body.resultant(Frost())
