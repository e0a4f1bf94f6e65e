"""Beds by region and beds without tension, against rigid footings."""

import numpy as np
import pytest
from shapely import box

import scheibe as sb

STIFF = sb.Material(E=200e6, nu=0.2)


def footing(loads, outline=None, supports=None, **more):
    supports = supports or {"soil": sb.Bed(20000, tension=False)}
    return sb.Slab(outline or box(0, 0, 4, 3), thickness=1.5, material=STIFF, supports=supports, loads=loads, **more)


def across(x, q, case=None):
    return sb.SlabLineLoad((x, 0), (x, 3), q=q, case=case)


@pytest.fixture(scope="module")
def tipping():
    """All loads together tip it, but neither combination does."""
    loads = [sb.AreaLoad(p=50, case="G"), sb.SlabLineLoad((4, 0), (4, 3), moment=500, case="W")]
    return footing(loads, combinations={"calm": {"G": 1}, "storm": {"G": 1, "W": 0.5}}).solve(tolerance=0.03)


def test_a_rigid_footing_presses_with_a_triangle(tipping):
    storm = tipping.combinations["storm"]
    length = 3 * (2 - 750 / 600)
    soil = storm.reactions["soil"]
    assert soil.contact_area == pytest.approx(3 * length, rel=3e-3)
    assert soil.pressure_max == pytest.approx(2 * 600 / (3 * length), rel=3e-3)
    assert storm.at((1, 1)).pressure == 0
    assert tipping.combinations["calm"].reactions["soil"].contact_area == pytest.approx(12)


def test_a_cut_balances_the_soil_that_still_presses(tipping):
    cut = tipping.combinations["storm"].section((2.5, 0), (2.5, 3))
    pressed = 2.5 - (4 - 2.25)
    soil = 600 * (pressed / 2.25) ** 2
    assert cut.shear == pytest.approx(soil - 375, rel=1e-3)
    assert cut.moment == pytest.approx(soil * pressed / 3 - 375 * 1.25, rel=1e-3)


def test_the_corners_of_a_slab_lift_off_a_wall():
    wall = sb.InnerWall((0.2, 0), (0.2, 3), thickness=0.4, height=3, tension=False)
    supports = {"wall": wall, "edge": sb.Simple((4, 0), (4, 3))}
    loads = [sb.AreaLoad(p=20, region=box(0, 0, 2, 1))]
    slab = sb.Slab(box(0, 0, 4, 3), thickness=0.3, material=sb.Material(E=30e6, nu=0.2), supports=supports, loads=loads)
    result = slab.solve(tolerance=0.1)
    profile = result.reaction_profile("wall")
    assert result.at((0.2, 3)).w < 0
    assert profile.z[-1] == 0
    assert np.trapezoid(profile.z, profile.s) == pytest.approx(result.reactions["wall"].z, rel=2e-2)


def test_a_sum_that_tips_has_no_values(tipping):
    assert not tipping.cases
    assert "All loads together have no result" in tipping.warnings[0]
    assert "storm" in tipping.to_dict()["combinations"]
    with pytest.raises(sb.MechanismError, match="calm, storm"):
        tipping.at((1, 1))


@pytest.mark.parametrize(
    ("loads", "words"),
    [([across(4, 10), across(0, -2)], r"tips.*\(5, 1.5\)"), ([sb.AreaLoad(p=-1)], "points upwards")],
)
def test_loads_that_no_soil_can_hold_are_refused(loads, words):
    with pytest.raises(sb.MechanismError, match=words):
        footing(loads).solve(tolerance=0.1)


def test_a_region_replaces_the_beds_before_it():
    beds = {
        "sand": sb.Bed(10000),
        "rock": sb.Bed(40000, region=sb.Circle((0, 0), 2)),
        "lens": sb.Bed(2000, region=sb.Circle((0, 0), 1)),
    }
    result = footing([sb.AreaLoad(p=100)], sb.Circle((0, 0), 3), beds).solve(tolerance=0.03)
    moduli = np.array([10000, 40000, 2000])
    areas = np.pi * np.array([5, 3, 1])
    pressures = moduli * 100 * areas.sum() / (moduli @ areas)
    assert result.at([(0, 3), (2, 0), (0.5, 0)]).pressure == pytest.approx(pressures, rel=5e-3)
    assert [bed.contact_area for bed in result.reactions.values()] == pytest.approx(areas, rel=1e-4)
    assert [bed.pressure_max for bed in result.reactions.values()] == pytest.approx(pressures, rel=5e-3)


def test_a_region_must_meet_the_slab():
    with pytest.raises(sb.InputError, match="holds nothing"):
        footing([], supports={"soil": sb.Bed(1000, region=box(5, 0, 6, 1))})
