"""Strains, settlements, inner forces and tendons, against statics, closed forms and reciprocity."""

from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb

CONCRETE = sb.Material(E=30e6, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
OUTLINE = [(0, 0), (6, 0), (6, 3), (0, 3)]
FOOTING = {"footing": sb.Fixed((0, 0), (6, 0))}
BEARINGS = {"A": sb.Bearing((0, 0), (0.5, 0), holds="xy"), "B": sb.Bearing((5.5, 0), (6, 0), holds="y")}
TAPER = sb.Taper(y=[0, 3], values=[0.5, 0.25])
STIFF_END = sb.Zone([(4, -1), (7, -1), (7, 4), (4, 4)], E=45e6)
POINTS = [(1, 1.5), (2.6, 0.7), (3.4, 2.2), (5, 1.2), (6, 2)]


def wall(*loads, supports=FOOTING, **changes):
    given = {"outline": OUTLINE, "thickness": 0.3, "material": CONCRETE} | changes
    return sb.Wall(**given, supports=supports, loads=loads)


def stresses(result, points=POINTS):
    values = result.at(points)
    return np.array([values.sigma_x, values.sigma_y, values.tau_xy])


def displacements(result, points=POINTS):
    values = result.at(points)
    return values.u_x + 1j * values.u_y


def assert_close(found, expected, share):
    assert abs(found - expected).max() < share * abs(expected).max()


@pytest.mark.parametrize("plane, stress", [("stress", -3000), ("strain", -3750)])
def test_a_wall_between_two_rollers_is_pressed_by_its_warming(plane, stress):
    ends = {"left": sb.Roller((0, 0), (0, 3)), "right": sb.Roller((6, 0), (6, 3))}
    result = wall(sb.Temperature(mean=10), supports=ends, plane=plane).solve()
    values = result.at((2, 1))
    assert values.sigma_x == pytest.approx(stress, rel=1e-6)
    assert values.epsilon_x == pytest.approx(0, abs=1e-10)
    assert values.epsilon_y == pytest.approx(1.2e-4 if plane == "stress" else 1.5e-4, rel=1e-6)


@pytest.mark.parametrize("thickness", [0.3, TAPER])
def test_a_linear_strain_bends_a_free_wall_without_stress(thickness):
    load = sb.ImposedStrain(mean=sb.Tabulated(y=[0, 3], values=[0, 3e-4]))
    hole = [(2, 1), (3, 1), (3, 2), (2, 2)]
    result = wall(load, supports=BEARINGS, holes=[hole], thickness=thickness).solve()
    left, middle, right = displacements(result, [(1, 0), (3, 0), (5, 0)]).imag
    assert abs(stresses(result)).max() < 1
    assert middle - (left + right) / 2 == pytest.approx(1e-4 * 4**2 / 8, rel=1e-3)
    assert not result.warnings


@pytest.mark.parametrize("thickness", [0.3, TAPER])
def test_a_warm_region_acts_like_a_zone_that_alone_expands(thickness):
    region = [(2, 0), (4.5, 0), (4, 3), (2, 3)]
    mean = sb.Tabulated(y=[0, 1.7, 3], values=[10, 15, 30])
    by_region = wall(sb.Temperature(mean=mean, region=region), thickness=thickness).solve()
    zone = sb.Zone(region, thermal_expansion=1e-5)
    inert = replace(CONCRETE, thermal_expansion=0)
    by_zone = wall(sb.Temperature(mean=mean), zones=[zone], material=inert, thickness=thickness).solve()
    assert_close(stresses(by_region), stresses(by_zone), 1e-2)
    assert_close(displacements(by_region), displacements(by_zone), 1e-2)


def test_the_middle_of_a_small_warm_square_has_half_the_stress_of_full_restraint():
    square = [(2.95, 1.45), (3.05, 1.45), (3.05, 1.55), (2.95, 1.55)]
    result = wall(sb.ImposedStrain(mean=1e-4, region=square), supports={}).solve()
    assert stresses(result, (3, 1.5)) == pytest.approx([-1500, -1500, 0], abs=5)


def test_supports_that_all_move_as_one_leave_no_stress():
    supports = {"A": sb.Fixed((0, 0), (1, 0)), "B": sb.Spring((4, 0), (6, 0), normal=1e5, tangential=1e4)}
    loads = [
        sb.Settlement(on="A", u=(0.001, -0.004), rotation=0.002),
        sb.Settlement(on="B", u=(0.001, -0.004 + 4.5 * 0.002), rotation=0.002),
    ]
    result = wall(*loads, supports=supports).solve()
    expected = 0.001 - 0.004j + 0.002j * (np.array(POINTS) @ [1, 1j] - 0.5)
    assert abs(stresses(result)).max() < 1e-6
    assert_close(displacements(result), expected, 1e-6)
    assert not result.warnings


def test_a_settlement_draws_the_influence_line_of_its_reaction():
    """Müller-Breslau's principle, which also ties the inner force to the displacements."""
    supports = BEARINGS | {"C": sb.Bearing((2.7, 0), (3.3, 0), holds="y", stiffness=5e6)}
    settled = wall(sb.Settlement(on="C", u=(0, 0.001)), supports=supports, zones=[STIFF_END])
    loaded = replace(settled, loads=[sb.PointLoad((2, 2), force=(30, -100))])
    moved = settled.solve().at((2, 2))
    assert loaded.solve().reactions["C"].y * 0.001 == pytest.approx(100 * moved.u_y - 30 * moved.u_x, rel=2e-3)


def test_a_wall_lifts_off_a_bed_that_sinks_away():
    supports = BEARINGS | {"bed": sb.Spring((2, 0), (4, 0), normal=1e6, tension=False)}
    result = wall(sb.SelfWeight(), sb.Settlement(on="bed", u=(0, -0.01)), supports=supports).solve()
    assert result.reactions["bed"].y == 0
    assert result.reactions["A"].y == pytest.approx(6 * 3 * 0.3 * 25 / 2)


@pytest.mark.parametrize("x, gap", [(2, 1e-4), (4, 0.2)], ids=["inside", "on a joint"])
def test_a_cut_counts_an_inner_force_on_its_proper_side(x, gap):
    result = wall(sb.PointLoad((x, 1.5), force=(0, 400)), zones=[STIFF_END]).solve()
    assert result.section((0, 1.5 - gap), (6, 1.5 - gap)).normal == pytest.approx(400, abs=1)
    assert result.section((0, 1.5 + gap), (6, 1.5 + gap)).normal == pytest.approx(0, abs=1)


def test_a_cut_right_through_an_inner_force_is_taken_above_it_with_a_warning():
    result = wall(sb.PointLoad((2, 1.5), force=(100, -400)), sections={"cut": ((0, 1.5), (6, 1.5))}).solve()
    cut = result.section((0, 1.5), (6, 1.5))
    assert (cut.normal, cut.shear) == pytest.approx((0, 0), abs=0.4)
    assert "point force" in result.warnings[0]


def test_a_plate_is_a_short_line_load():
    loads = [
        sb.PointLoad((2, 1.5), force=(0, 400), width=0.5, case="plates"),
        sb.PointLoad((4, 3), force=(60, -120), width=0.6, case="plates"),
        sb.FloorLoad((1.75, 1.5), (2.25, 1.5), q=(0, 800), case="lines"),
        sb.LineLoad((3.7, 3), (4.3, 3), q=(100, -200), case="lines"),
    ]
    cases = wall(*loads).solve().cases
    assert_close(stresses(cases["plates"]), stresses(cases["lines"]), 1e-6)


@pytest.mark.parametrize("changes", [{}, {"zones": [STIFF_END]}], ids=["plain", "zone"])
def test_a_cut_across_a_curved_tendon_carries_its_force(changes):
    tendon = sb.Tendon((0, 2.5), (5.5, 2), force=1000, sag=1.6, width=0.3)
    result = wall(tendon, supports=BEARINGS, **changes).solve()
    for x in (1.1, 4.4):
        share = x / 5.5
        height = 2.5 - 0.5 * share - 4 * 1.6 * share * (1 - share)
        tangent = np.sign(5.5 - 1j * (0.5 + 4 * 1.6 * (1 - 2 * share)))
        cut = result.section((x, 0), (x, 3))
        assert complex(cut.normal, cut.shear) == pytest.approx(-1000 * tangent, abs=0.1)
        assert cut.moment == pytest.approx(1000 * tangent.real * (height - cut.centroid_y), abs=0.1)


def test_a_taper_too_slight_to_matter_gives_the_stresses_round_an_inner_force():
    """Under a taper, the force's field is integrated over the cells, and else along the edges."""
    load = sb.PointLoad((2, 1), force=(50, -200))
    tapered = wall(load, thickness=sb.Taper(y=[0, 3], values=[0.3, 0.30001])).solve(tolerance=1e-3)
    even = wall(load).solve(tolerance=1e-3)
    near = [(1.7, 1.2), (2.3, 0.8), (2, 1.4)]
    assert_close(stresses(tapered, near), stresses(even, near), 1e-3)
    assert_close(displacements(tapered, near), displacements(even, near), 1e-3)


def test_a_force_and_a_tendon_do_equal_work_on_each_other():
    """Betti's theorem. The tendon's work is its force times the shortening of the concrete along it."""
    stressed = wall(sb.Tendon((0, 2), (6, 2), force=1000, sag=1.2)).solve()
    loaded = wall(sb.PointLoad((2, 2.4), force=(0, -1))).solve()
    s = np.linspace(-1, 1, 201)
    path = 3 + 3 * s + 1j * (0.8 + 1.2 * s**2)
    moved = displacements(loaded, np.column_stack([path.real, path.imag]))
    lengthening = (np.diff(moved) / np.sign(np.diff(path))).real.sum()
    assert -stressed.at((2, 2.4)).u_y == pytest.approx(-1000 * lengthening, rel=1e-2)


def test_an_anchor_in_the_ground_presses_a_dam_on_its_joint_and_one_within_it_does_not():
    loads = [
        sb.Tendon((1, 3), (1, -5), force=500, width=0.4),
        sb.Tendon((0, 2.5), (6, 2.5), force=900, sag=1, width=0.3),
        sb.Tendon((5, 3), (2, -4), via=[(5, 1)], force=100, width=0.3),
    ]
    check = sb.design.DamJoint(heel=(0, 0), toe=(6, 0), friction=0.8, uplift_factor=0)
    result = wall(*loads, checks=[check]).solve()
    pressing = 500 + 100 * 5 / np.hypot(3, 5)
    (row,) = next(table for table in check.tables(result) if table.key == "dam_joint_stability").rows.values()
    assert result.reactions["footing"].y == pytest.approx(pressing)
    assert row["vertical"] == pytest.approx(pressing)


TOUCHING = {"A": sb.Fixed((0, 0), (3, 0)), "B": sb.Roller((3, 0), (6, 0))}
REFUSED = {
    "ends in the air": lambda: wall(sb.Tendon((1, 1), (1, 4), force=1)),
    "nothing turns the tendon": lambda: wall(sb.Tendon((0, 1), (6, 1), via=[(3, -1)], force=1)),
    "curve leaves the material": lambda: wall(sb.Tendon((0, 1), (6, 1), sag=1.2, force=1)),
    "either kinked or curved": lambda: sb.Tendon((0, 1), (6, 1), via=[(3, 2)], sag=0.5, force=1),
    "tendon ends in the air": lambda: wall(sb.Tendon((-1, -0.1), (7, -0.1), force=1)),
    "reaches out of the material": lambda: wall(sb.PointLoad((0.1, 1), force=(0, 1), width=0.5)),
    "past the end of its edge": lambda: wall(sb.PointLoad((0, 2.9), force=(1, 0), width=0.5)),
    "no support 'foting'": lambda: wall(sb.Settlement(on="foting", u=(0, 1))),
    "touch at": lambda: wall(sb.Settlement(on="A", u=(0, -0.01)), supports=TOUCHING),
    "settlement of a wall has no such key": lambda: wall(sb.Settlement(on="footing", w=0.01)),
    "temperature of a wall has no such key": lambda: wall(sb.Temperature(difference=5)),
    "cannot run along 'z'": lambda: wall(sb.Temperature(mean=sb.Tabulated(z=[0, 1], values=[0, 1]))),
    "needs material.thermal_expansion": lambda: wall(sb.Temperature(mean=5), material=sb.Material(E=3e7, nu=0.2)),
    "outside the material": lambda: wall(sb.ImposedStrain(mean=1e-4, region=[(6, 0), (8, 0), (6, 3)])),
    "sides cross": lambda: wall(sb.ImposedStrain(mean=1e-4, region=[(0, 0), (2, 2), (2, 0), (0, 2)])),
    "beyond the elastic range": lambda: sb.ImposedStrain(mean=-0.3),
}


@pytest.mark.parametrize("message", REFUSED)
def test_bad_input_is_refused(message):
    with pytest.raises(sb.InputError, match=message):
        REFUSED[message]()


def test_a_roller_does_not_mind_a_step_along_it():
    result = wall(sb.Settlement(on="A", u=(0.01, 0)), supports=TOUCHING).solve()
    assert displacements(result) == pytest.approx([0.01] * len(POINTS), abs=1e-9)
