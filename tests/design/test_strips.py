"""Near a singular point a design is for the mean over a strip, whatever the probes, the grid and the tolerance."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from scheibe.design import SlabReinforcement, WallReinforcement

F_YD = 5e5 / 1.15
MATERIAL = sb.Material(E=3e7, nu=0.2)
WALL_CHECK = WallReinforcement(concrete="C30/37")
SLAB_CHECK = SlabReinforcement(concrete="C30/37", axis_distance=0.03)

DAPPED_END = sb.Wall(
    [(400, 0), (2200, 0), (2200, 900), (0, 900), (0, 450), (400, 450)],
    thickness=400,
    units=sb.Units("mm", "N"),
    material=sb.Material(E=35e3, nu=0.2),
    supports={"pad": sb.Bearing((100, 450), (300, 450), holds="y"), "midspan": sb.Roller((2200, 0), (2200, 900))},
    loads=[sb.LineLoad((200, 900), (2200, 900), q=(0, -225)), sb.LineLoad((100, 450), (300, 450), q=(-450, 0))],
)
WALL_END = sb.Slab(
    box(0, 0, 8, 6),
    thickness=0.2,
    material=MATERIAL,
    supports={"edge": sb.Simple(ring="outline"), "wall": sb.InnerWall((4, 0), (4, 3))},
    loads=[sb.AreaLoad(15)],
)


def greatest(check, result):
    rows = check.tables(result)[0].rows
    return {name: row.get("steel", row.get("utilisation", row.get("ratio"))) for name, row in rows.items()}


def block(loads, **more):
    return sb.Wall(box(0, 0, 4, 4), **{"thickness": 0.2, "material": MATERIAL, "loads": loads} | more)


def pinched(force):
    """Between two point forces, which pull where they are positive."""
    return block([sb.PointLoad((2, 4), force=(0, force)), sb.PointLoad((2, 0), force=(0, -force))]).solve()


@pytest.fixture(scope="module")
def wall_end():
    return WALL_END.solve()


def test_a_wall_s_verdict_depends_on_no_probe_and_no_tolerance():
    plain = DAPPED_END.solve()
    nib = ((400, 450), (400, 900))
    for other in (replace(DAPPED_END, probes={"corner": (407, 457)}).solve(), DAPPED_END.solve(tolerance=1e-3)):
        assert greatest(WALL_CHECK, other) == approx(greatest(WALL_CHECK, plain), rel=0.02)
        stirrups = [WALL_CHECK.apply(result).section(*nib).a_along for result in (plain, other)]
        assert stirrups[0] == approx(stirrups[1], rel=0.02)
    assert WALL_CHECK.tables(plain)[0].rows["max a_y"]["width"] == approx(450 / 3)


def test_a_slab_s_verdict_depends_on_no_probe(wall_end):
    probed = replace(WALL_END, probes={"near": (4.02, 3.03), "on": (4, 3)}).solve()
    found = greatest(SLAB_CHECK, probed)
    assert found == approx(greatest(SLAB_CHECK, wall_end), rel=0.02)
    on_the_end = SLAB_CHECK.tables(probed)[1].rows["on"]
    assert (on_the_end["a_top_y"], on_the_end["width"]) == approx((found["max a_top_y"], 0.4))


def test_the_strip_that_is_named_has_the_moment_that_is_named(wall_end):
    row = SLAB_CHECK.tables(wall_end)[0].rows["max utilisation"]
    peak = SLAB_CHECK.apply(wall_end).extremes("m_top_y")
    (x, y), half = peak.max_at, peak.max_width / 2
    (strip,) = wall_end.profile((x - half, y), (x + half, y), count=4001)
    m_x, m_y, m_xy = (strip[name].mean() for name in ("m_x", "m_y", "m_xy"))
    assert m_x < 0 and peak.max == approx(abs(m_xy) - m_y, rel=0.03)
    assert row["demand"] >= peak.max and row["width"] == approx(0.4)
    assert row["resistance"] == approx(0.36 * 0.82 * 2e4 * 0.17**2)


@pytest.mark.parametrize(("given", "width"), [(None, 0.2), (0.5, 0.5)])
def test_a_point_force_spreads_over_the_width(given, width):
    check = replace(WALL_CHECK, strip_width=given)
    row = check.tables(pinched(100))[0].rows["max a_y"]
    assert row["steel"] == approx(100 / width / F_YD / 2 * 1e6, rel=0.1)
    assert row["by_singular_point"] and row["width"] == approx(width)


def test_the_concrete_under_a_point_force_has_a_finite_stress():
    row = WALL_CHECK.tables(pinched(-100))[0].rows["max utilisation"]
    spread = 100 / 0.2**2
    assert spread / 2e4 < row["utilisation"] < spread / 10560  # between whole and cracked concrete


def test_a_tangent_to_a_curved_edge_is_no_slender_member():
    loads = [sb.PointLoad((0, 2), force=(0, 100)), sb.PointLoad((0, -2), force=(0, -100))]
    disc = sb.Wall(sb.Circle((0, 0), radius=2), thickness=0.2, material=MATERIAL, loads=loads)
    assert greatest(WALL_CHECK, disc.solve())["max a_y"] == approx(100 / 0.2 / F_YD / 2 * 1e6, rel=0.15)


def test_a_strip_does_not_average_away_the_bending_of_a_slender_member():
    loads = [sb.LineLoad((2, 0), (2, 0.3), q=(0, -100))]
    supports = {"root": sb.Fixed((0, 0), (0, 0.3))}
    cantilever = sb.Wall(box(0, 0, 2, 0.3), thickness=0.5, material=MATERIAL, supports=supports, loads=loads)
    edge_force = 30 * 2 / (0.3**2 / 6)
    assert greatest(WALL_CHECK, cantilever.solve())["max a_x"] == approx(edge_force / F_YD / 2 * 1e6, rel=0.1)


def test_many_combinations_give_the_greatest_of_each_alone():
    loads = [sb.LineLoad((1, 4), (2, 4), q=(0, -300), case="G"), sb.LineLoad((0, 3), (0, 4), q=(80, 0), case="W")]
    combinations = {f"C{n}": {"G": 1 + n / 200, "W": np.cos(n)} for n in range(100)}
    result = block(loads, supports={"base": sb.Fixed((0, 0), (4, 0))}, combinations=combinations).solve()
    row = WALL_CHECK.tables(result)[0].rows["max a_y"]
    alone = greatest(replace(WALL_CHECK, combinations=[row["combination"]]), result)
    assert alone["max a_y"] == approx(row["steel"], rel=1e-3)
    assert greatest(replace(WALL_CHECK, combinations=["C0", "C3"]), result)["max a_y"] <= row["steel"] * 1.001


def stretched(along_x, along_y):
    sides = [((0, 0), (0, 4), (-along_x, 0)), ((4, 0), (4, 4), (along_x, 0))]
    sides += [((0, 0), (4, 0), (0, -along_y)), ((0, 4), (4, 4), (0, along_y))]
    return block([sb.LineLoad(start, end, q=q) for start, end, q in sides]).solve()


def test_the_verdict_says_why_the_strength_is_halved():
    verdict = WALL_CHECK.tables(stretched(40, -3200))[0].verdict
    assert not verdict.passes
    assert "16 MPa against 10.56 MPa, which is 0.53 f_cd because a tension of 0.2 MPa cracks" in verdict.outcome
    assert "16 MPa against f_cd = 20 MPa" in WALL_CHECK.tables(stretched(20, -3200))[0].verdict.outcome


@pytest.mark.parametrize("forces", [(5000, 0), (0, 5000)])
def test_too_much_steel_fails_in_either_direction(forces):
    result = stretched(*forces)
    table = WALL_CHECK.tables(result)[0]
    assert table.rows["max ratio"]["ratio"] == approx(5000 / F_YD / 0.2)
    assert not table.verdict.passes and "5.75 % of the section, against maximum_ratio = 4 %" in table.verdict.outcome
    assert replace(WALL_CHECK, maximum_ratio=0.06).tables(result)[0].verdict.passes


def test_a_wall_takes_a_quarter_of_its_vertical_steel_horizontally():
    result = stretched(0, 2000)
    assert WALL_CHECK.apply(result).at((2, 2)).a_min == approx(2000 / F_YD / 2 * 1e6 / 4)
    assert replace(WALL_CHECK, secondary_ratio=0).apply(result).at((2, 2)).a_min == approx(200)


def test_a_one_way_slab_takes_a_fifth_across_and_has_a_limit():
    supports = {"A": sb.Simple((0, 0), (0, 3)), "B": sb.Simple((6, 0), (6, 3))}
    material = sb.Material(E=3e7, nu=0)
    result = sb.Slab(
        box(0, 0, 6, 3), thickness=0.22, material=material, supports=supports, loads=[sb.AreaLoad(42)]
    ).solve()
    middle = SLAB_CHECK.apply(result).at((3, 1.5))
    assert (middle.a_bottom_x[0], middle.a_min[0]) == approx((2707, 541.4), rel=2e-3)
    table = SLAB_CHECK.tables(result)[0]
    assert table.verdict.passes and "up to 541 mm²/m" in table.note
    assert table.rows["max ratio"]["ratio"] == approx(2707 / 220e3, rel=2e-3)
    assert not replace(SLAB_CHECK, maximum_ratio=0.01).tables(result)[0].verdict.passes
