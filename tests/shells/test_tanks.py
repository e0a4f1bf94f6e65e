"""Hinges and sliding feet, a material for each part, and a bed that lifts off."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import scheibe as sb

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
WALL = sb.LineSegment((10, 0), (10, 12), thickness=0.2)
FLOOR = sb.LineSegment((0, 0), (10, 0), thickness=0.3)
CLAMPED = {"base": sb.ShellClamped((10, 0))}


def foot(category, **more):
    return {"foot": sb.ShellJoint(category=category, segment="wall", at=(10, 0), **more)}


def wall(*loads, **more):
    return sb.Shell({"wall": WALL}, material=CONCRETE, loads=loads, **{"supports": CLAMPED} | more)


def tank(*loads, modulus=4e4, **more):
    soil = {"soil": sb.ShellBed(["floor"], modulus=modulus, tension=False)}
    return sb.Shell({"floor": FLOOR, "wall": WALL}, material=CONCRETE, supports=soil, loads=loads, **more)


def test_pads_share_the_slip_with_the_wall():
    """A force H on the free foot of a long wall moves it by H/(2 β³ D)."""
    result = wall(sb.ShellPressure(p=50), joints=foot("roller", stiffness=2e4)).solve(tolerance=1e-5)
    rigidity = 3e7 * 0.2**3 / (12 * (1 - 0.2**2))
    beta = (3e7 * 0.2 / (4 * rigidity * 10**2)) ** 0.25
    free_slip = 50 * 10**2 / (3e7 * 0.2)
    slip = free_slip / (1 + 2e4 / (2 * beta**3 * rigidity))
    joint = result.joints["foot"]
    assert (joint.slip, joint.r, result.reactions["base"].r) == approx((slip, -2e4 * slip, -2e4 * slip), rel=1e-5)


@pytest.mark.parametrize(("category", "support"), [("pinned", sb.ShellPinned), ("roller", sb.ShellRoller)])
def test_a_joint_on_firm_ground_is_that_support_in_wind_and_in_buckling(category, support):
    plain = {"supports": {"base": support((10, 0))}}
    loads = [sb.SelfWeight(), sb.ShellPressure(p=2, cos=[0.3, 1, 0.8])]
    jointed, supported = (wall(*loads, **keys).solve(tolerance=1e-4) for keys in ({"joints": foot(category)}, plain))
    for name in ("n_meridional", "n_shear", "m_meridional", "u_r"):
        assert jointed.at((10, 1), angle=40)[name] == approx(supported.at((10, 1), angle=40)[name], rel=1e-4)
    assert dict(jointed.reactions["base"]) == approx(dict(supported.reactions["base"]), rel=1e-6, abs=1e-6)

    buckling = sb.Buckling(waves=(3, 5))
    jointed, supported = (wall(loads[0], buckling=buckling, **keys) for keys in ({"joints": foot(category)}, plain))
    assert jointed.solve().buckling.factor == approx(supported.solve().buckling.factor, rel=1e-4)


def test_a_parts_own_material_acts_as_the_shells_would():
    steel = {"E": 2.1e8, "nu": 0.3, "unit_weight": 78.5, "thermal_expansion": 1.2e-5}
    loads = [sb.SelfWeight(), sb.Temperature(mean=20), sb.Spin(rpm=30)]
    ring = sb.RingBeam((10, 12), size=(0.3, 0.4))
    whole = replace(wall(*loads, rings={"top": ring}), material=sb.Material(**steel))
    by_parts = replace(wall(*loads), segments={"wall": replace(WALL, **steel)}, rings={"top": replace(ring, **steel)})
    first, second = whole.solve(), by_parts.solve()
    assert np.array(list(second.at((10, 1)).values())) == approx(np.array(list(first.at((10, 1)).values())))
    assert dict(second.rings["top"]) == approx(dict(first.rings["top"]))
    assert second.membrane.at((10, 5)).u_r == approx(first.membrane.at((10, 5)).u_r)


@pytest.mark.parametrize("modulus", [4e4, 4e7])
def test_a_lifted_floor_is_in_balance_and_touches_only_where_it_presses(modulus):
    result = tank(sb.SelfWeight(), sb.ShellPressure(p=12, on=["floor"], face="outer"), modulus=modulus).solve()
    bed = result.beds["soil"]
    weight = 25 * (0.3 * math.pi * 100 + 0.2 * 12 * math.pi * 20) - 12 * math.pi * 100
    assert result.reactions["soil"].total_z == approx(weight, rel=1e-6)
    rim_of_contact = math.sqrt(100 - bed.contact_area / math.pi)
    rise = result.at([(1, 0), (rim_of_contact, 0)]).u_z
    assert rise[0] > 0 and rise[1] == approx(0, abs=1e-5 * rise[0])
    assert bed.min_pressure == 0 and not result.warnings


def test_a_sum_that_floats_leaves_the_combinations():
    uplift = [sb.ShellPressure(p=12, on=["floor"], face="outer", case=case) for case in ("A", "B")]
    model = tank(sb.SelfWeight(case="G"), *uplift, combinations={"a": {"G": 1, "A": 1}, "b": {"G": 1, "B": 0.5}})
    result = model.solve()
    assert "All loads together have no result" in result.warnings[0]
    assert not result.cases and "reactions" not in result.to_dict()
    assert result.combinations["a"].beds["soil"].contact_area < result.combinations["b"].beds["soil"].contact_area
    assert "combination" in sb.plots.diagram(result, "m_meridional").axes[0].get_title()
    with pytest.raises(sb.MechanismError, match=r"combination 'both'.*floats"):
        replace(model, combinations={"both": {"G": 1, "A": 1, "B": 1}}).solve()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: wall(joints={"j": sb.ShellJoint(category="pinned", segment="wall", at=(10, 3))}), "j.at: is no end"),
        (lambda: wall(joints=foot("roller"), supports={"base": sb.ShellPinned((10, 0))}), "nothing is left"),
        (lambda: foot("pinned", stiffness=5), "only a sliding foot"),
        (lambda: tank(sb.ShellPressure(p=1, cos=[0, 1])), "the same all round"),
        (lambda: tank(buckling=sb.Buckling()), "buckling: .*takes tension"),
    ],
)
def test_bad_input_names_its_place(make, words):
    with pytest.raises(sb.InputError, match=words):
        make()
