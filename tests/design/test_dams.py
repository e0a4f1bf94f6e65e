"""The loads and joints of dams. The gravity dam is example 8.16 of the FOSSEE Scilab textbook companion 2087."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

import scheibe as sb
from scheibe.design import DamJoint
from scheibe.design.dams.free_body import FreeBody
from scheibe.walls.outline.loads import Face

MATERIAL = sb.Material(E=3e7, nu=0.2, unit_weight=24)
PROFILE = [(0, 0), (52.5, 0), (10.5, 60), (10.5, 70), (3.5, 70), (3.5, 35)]
JOINT = DamJoint(heel=(0, 0), toe=(52.5, 0), friction=0.7, cohesion=1400, drains=6.5)
BLOCK = [(0, 0), (10, 0), (10, 12), (0, 12)]


def gravity_dam(side=1):
    face = {"start": (0, 0), "end": (3.5 * side, 70), "level": 70, "unit_weight": 9.81}
    return sb.Wall(
        np.multiply(PROFILE, (side, 1)),
        thickness=1,
        material=MATERIAL,
        supports={"base": sb.Fixed((0, 0), (52.5 * side, 0))},
        loads=[
            sb.SelfWeight(case="G"),
            sb.Water(**face, case="W"),
            sb.Inertia((0.1 * side, 0), case="E"),
            sb.Westergaard(**face, depth=70, factor=0.1 * side, case="E"),
        ],
        combinations={"empty": {"G": 1}, "full": {"G": 1, "W": 1}, "quake": {"G": 1, "W": 1, "E": 1}},
    )


def block(*loads, **more):
    arguments = {"thickness": 1, "material": MATERIAL, "supports": {"base": sb.Fixed((0, 0), (10, 0))}, "loads": loads}
    return sb.Wall(more.pop("outline", BLOCK), **arguments | more)


def water(x, level):
    return sb.Water((x, 0), (x, 12), level=level, unit_weight=10)


@pytest.fixture(scope="module", params=[1, -1], ids=["water on the left", "water on the right"])
def checked(request):
    result = gravity_dam(request.param).solve(tolerance=1e-3)
    return lambda name, **changes: replace(JOINT, toe=(52.5 * request.param, 0), **changes).apply(result)[name]


@pytest.mark.parametrize(
    ("name", "changes", "forces", "eccentricity", "factors"),
    [
        ("empty", {}, (43470.0, 0, -1512.5, -143.5), -7.234, (None, None)),
        ("full", {"uplift_factor": 0}, (45272.6, 24034.5, -423.0, -1301.7), 4.458, (1.319, 4.377)),
        ("full", {}, (37032.2, 24034.5, -62.9, -1347.9), 7.970, (1.079, 4.137)),
        ("full", {"drains": None}, (27246.7, 24034.5, 263.7, -1301.7), 13.196, (0.794, 3.3365)),
        ("quake", {}, (37032.2, 31185.5, 333.0, -1743.8), 12.881, (0.831, 2.8102)),
    ],
)
def test_the_uncracked_joint(checked, name, changes, forces, eccentricity, factors):
    """Where the heel is in tension, cohesion acts on toe/(toe - heel) of the base: 43.656 m and 44.082 m."""
    row = checked(name, tensile_strength=400, **changes)
    assert (row.vertical, row.horizontal, row.heel, row.toe) == approx(forces, abs=0.06)
    assert (row.eccentricity, row.sliding_friction, row.sliding) == approx((eccentricity, *factors), abs=6e-4)
    assert (row.state, row.crack) == ("closed", 0)


def test_overturning_and_uplift(checked):
    row = checked("full")
    assert (row.restoring, row.tilting, row.about) == approx((1547377, 870421, "toe"), abs=1)
    assert row.uplift == approx(8240.4) and row.overturning == approx(1547377 / 870421)
    assert checked("empty").overturning is None and checked("empty").uplift == 0


def test_the_cracked_joint(checked):
    row = checked("quake", water_in_crack=False)
    assert (row.crack, row.sliding) == approx((12.393, 2.632), abs=6e-4)
    assert row.compression_across == approx(1846.7, abs=0.06)
    assert row.compression == approx(row.compression_across * (1 + 0.7**2))
    row = checked("full", drains=None)
    assert (row.crack, row.sliding, row.state) == approx((39.417, 1.161, "cracked at the heel"), abs=6e-4)
    assert (row.contact_force, row.compression_across) == approx((13713.0, 2096.2), abs=0.06)
    assert checked("full", drains=None, water_in_crack=False).crack == approx(13.339, abs=6e-4)


def test_a_crack_that_floods_the_drains_runs_on(checked):
    assert 0 < checked("full", drain_factor=0.49).crack < 6.5
    assert checked("full", drain_factor=0.8).crack == approx(39.417, abs=6e-4)
    row = checked("quake")
    assert (row.state, row.sliding, row.crack) == ("no equilibrium", None, None)


def test_the_verdict():
    result = gravity_dam().solve(tolerance=0.05)
    for changes, words in (
        ({}, "FAILS (no equilibrium in quake)"),
        ({"water_in_crack": False}, "not judged"),
        ({"water_in_crack": False, "required_sliding": 2.5}, "passes"),
        ({"water_in_crack": False, "required_sliding": 3, "allowed_crack": 0}, "(sliding in quake; crack in quake)"),
        ({"water_in_crack": False, "cohesion": 0}, "FAILS (sliding in quake)"),
    ):
        stresses, _, governing = replace(JOINT, **changes).tables(result)
        assert words in governing.note and governing.rows["min sliding"]["combination"] == "quake"
    assert "linear and uncracked" in stresses.note


def test_both_corners_of_a_rigid_base_are_singular(checked):
    # By Williams' equation the stress goes with r^-0.16 at the heel. At the toe, a wedge of 55°, it goes with r^0.16:
    # it is bounded, but falls to zero more steeply than any grid can follow.
    assert checked("full").singular == "heel and toe"


def test_westergaard():
    load = gravity_dam().loads[-1]
    result = replace(gravity_dam(), loads=[load], combinations={}).solve(tolerance=1e-3)
    base = result.reactions["base"]
    assert (-base.x, base.y, base.moment) == approx((7 / 12 * 0.981 * 70**2, 0, 78512.7), rel=1e-5)
    assert -base.x == approx(2804.0, abs=0.05)
    assert result.section((0, 50), (30, 50)).shear == approx(-7 / 12 * 0.981 * 70**0.5 * 20**1.5, rel=1e-4)
    depth = np.linspace(0, 70, 1001)
    pressure = load._traction(Face(1j * (70 - depth), np.ones(1001), depth, np.ones(1001))).real
    error = abs(pressure - 7 / 8 * 0.981 * np.sqrt(70 * depth)) / 60.086
    assert pressure[-1] == approx(60.086, abs=5e-4) and error.max() < 0.02 and error[depth > 70 / 32].max() < 1e-5
    assert not result.warnings and not (result.singular_points[:, 1] > 60).any()


def test_westergaard_on_a_taper_adds_no_singular_points():
    load = sb.Westergaard((0, 0), (0, 12), level=10, depth=10, unit_weight=10, factor=-0.2)
    result = block(load, thickness=sb.Taper([0, 12], [3, 1])).solve(tolerance=0.05)
    force = 7 / 12 * 2 * 100 * (3 - 4 / 6)  # with the thickness at its line of action
    assert result.reactions["base"].x == approx(force, rel=1e-5) and not result.singular_points[:, 1].round(6).any()


def test_silt_weighs_on_a_sloping_face():
    silt = sb.Silt((0, 0), (6, 12), level=8, unit_weight=9, lateral_ratio=0.4, width=5)
    base = block(silt, outline=[(0, 0), (10, 0), (10, 12), (6, 12)]).solve(tolerance=0.05).reactions["base"]
    thrust, weight = 0.4 * 9 * 32 * 5, 9 * 16 * 5
    assert (base.x, base.y, base.moment) == approx((-thrust, weight, thrust * 8 / 3 - weight * (5 - 4 / 3)))


def test_the_gravity_method_is_exact_in_a_wedge():
    """Lévy's solution is linear, and holds well above the base."""
    loads = [sb.SelfWeight(), sb.Water((0, 0), (0, 100), level=100, unit_weight=10)]
    base = {"base": sb.Fixed((0, 0), (75, 0))}
    result = block(*loads, outline=[(0, 0), (75, 0), (0, 100)], supports=base).solve(tolerance=1e-3)
    (row,) = DamJoint(heel=(-5, 80), toe=(40, 80), friction=0.7).apply(result).values()
    exact = (-20 * (24 - 10 / 0.75**2), -200 / 0.75**2)
    assert (row.heel_total, row.toe_total) == approx(exact, rel=1e-4) and row.singular is None
    assert (row.heel_elastic, row.toe_elastic) == approx(exact, abs=2) and row.heel - row.heel_total == approx(200)


def test_tailwater_and_a_gallery():
    result = block(sb.SelfWeight(), water(0, 10), water(10, 5), holes=[shapely.box(4, 1, 6, 3)]).solve(tolerance=1e-3)
    (row,) = DamJoint(heel=(0, 2), toe=(10, 2), friction=1, cohesion=10).apply(result).values()
    weight, moment, inertia = 24 * 98, 10 * (8**3 - 3**3) / 6, (10**3 - 2**3) / 12
    assert (row.uplift, row.horizontal) == approx((8 * 55, 275), rel=1e-5)
    assert row.heel == approx(-weight / 8 + moment * 5 / inertia + 80, rel=1e-4)
    assert row.sliding == approx((weight - 440 + 80) / 275, rel=1e-4)
    assert row.restoring == approx(weight * 5 + 10 * 3**3 / 6, rel=1e-4)


def test_a_crack_at_the_toe_of_a_joint_with_two_thicknesses():
    push = sb.LineLoad((10, 12), (0, 12), q=(-60, -200))
    result = block(push, zones=[sb.Zone(shapely.box(-1, -1, 1, 13), thickness=3)]).solve(tolerance=1e-3)
    (row,) = DamJoint(heel=(0, 0), toe=(10, 0), friction=1, uplift_factor=0).apply(result).values()
    s = (np.arange(100_000) + 0.5) / 1e4
    pressure = row.compression * np.maximum(1 - s / (10 - row.crack), 0) * np.where(s < 1, 3, 1) / 1e4
    assert (pressure.sum(), pressure @ s) == approx((2000, 2000 * 5 - 600 * 12), rel=1e-4)
    assert (row.state, row.about) == ("cracked at the toe", "heel") and row.overturning == approx(1e4 / 7200, rel=1e-4)


def test_a_dam_on_rock_and_a_sloping_joint():
    outline = [(-10, -8), (20, -8), (20, 0), (10, 0), (10, 12), (0, 12), (0, 0), (-10, 0)]
    lake = sb.Water((-10, 0), (0, 12), level=10, unit_weight=10)
    rock, base = sb.Zone(shapely.box(-11, -9, 21, 0), E=1e7, unit_weight=0), {"base": sb.Fixed((-10, -8), (20, -8))}
    result = block(sb.SelfWeight(), lake, outline=outline, zones=[rock], supports=base).solve()
    (row,) = DamJoint(heel=(0, 0), toe=(10, 0), friction=1).apply(result).values()
    assert (row.vertical, row.horizontal, row.uplift) == approx((2880 - 500, 500, 500), rel=2e-3)
    assert (row.restoring, row.tilting) == approx((14400, 5000 / 3 + 1e4 / 3), rel=2e-3)
    (row,) = DamJoint(heel=(0, 2), toe=(10, 4), friction=1).apply(result).values()
    force = (320 - 24j * 90) / np.exp(1j * np.arctan(0.2))
    assert (row.horizontal, row.vertical + row.uplift) == approx((force.real, -force.imag), rel=1e-4)


def test_the_loads_above_a_joint_balance_its_forces():
    loads = [
        sb.SelfWeight(),
        sb.Inertia((0.2, 0.1)),
        water(0, 9),
        sb.PointLoad((5, 12), force=(30, -80)),
        sb.PointLoad((10, 2), force=(-500, 0)),
        sb.FloorLoad((1, 1), (3, 9), q=(5, -20)),
        sb.Pressure(ring=1, p=40),
    ]
    zone = sb.Zone(shapely.box(-1, 10, 11, 13), unit_weight=10, thickness=2)
    wall = block(*loads, holes=[sb.Circle((6, 4.5), 1.5)], zones=[zone], thickness=sb.Taper([0, 7, 12], [3, 2, 2]))
    body, cut = FreeBody(wall, (0, 4), (10, 4)), wall.solve().section((0, 4), (10, 4))
    resultants, frame = [body.resultant(load) for load in loads], wall._body.frame
    assert sum(own.force for own in resultants) == approx(complex(-cut.shear, cut.normal), rel=1e-4)
    moment = sum(sum(own.moments(frame.inward([cut.centroid_x, 4]))) for own in resultants) * frame.size
    assert moment == approx(-cut.moment, rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"heel": (52.5, 0), "toe": (0, 0)}, "no water load reaches the heel"),
        ({"heel": (0, 20), "toe": (20, 20)}, "does not cut the dam in two"),
        ({"heel": (0, 90), "toe": (20, 90)}, "meets no material"),
        ({"heel": (0, 70), "toe": (20, 70)}, "no part of the dam"),
        ({"toe": (30, 0)}, "does not cut the dam in two"),
        ({"drains": 60}, "below 52.5"),
        ({"toe": (5, 30)}, "less than 45°"),
    ],
)
def test_a_joint_that_does_not_fit_is_refused(changes, words):
    with pytest.raises(sb.InputError, match=words):
        replace(gravity_dam(), checks=[replace(JOINT, **changes)])


def test_an_end_that_stops_just_short_of_the_face_reaches_it():
    assert FreeBody(gravity_dam(), (2.002, 20), (38.498, 20)).section.length == approx(36.5)


def test_a_reservoir_must_be_as_deep_as_its_face():
    with pytest.raises(sb.InputError, match="below the bottom at 5"):
        sb.Westergaard((0, 0), (0, 12), level=10, depth=5, unit_weight=10, factor=0.1)
