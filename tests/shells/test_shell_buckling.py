"""Linear buckling against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb
from docs.scripts.validation_shells import STEEL, sphere, steel_cylinder

OUTSIDE = sb.ShellPressure(p=5 / 3000, face="outer")  # a hoop stress of 1


def buckle(segment, supports, loads, **options):
    shell = sb.Shell(
        {"shell": segment}, material=STEEL, supports=supports, loads=loads, buckling=sb.Buckling(**options)
    )
    return shell.solve(tolerance=1e-4).buckling


@pytest.mark.parametrize(("held", "stress", "waves"), [((True, False), 4.9123, 8), ((False, False), 4.0464, 7)])
def test_cylinder_under_pressure(held, stress, waves):
    found = steel_cylinder(held, OUTSIDE, sb.Buckling()).solve().buckling
    assert (found.factor, found.waves) == (pytest.approx(stress, rel=3e-5), waves)
    crest = found.mode.profile("wall").u_r
    assert crest.max() == pytest.approx(1)
    assert found.mode.profile("wall", angle=180 / waves).u_r == pytest.approx(-crest)


def test_the_search_finds_the_least_of_many_close_modes():
    wall, load = sb.LineSegment((100, 0), (100, 150), thickness=1), [sb.ShellLineLoad((100, 150), q=(0, -1))]
    supports = {"base": sb.ShellClamped((100, 0)), "top": sb.ShellHeld((100, 150), holds=["u_r", "u_hoop"])}
    each = [buckle(wall, supports, load, waves=(n, n)).factor for n in range(14)]
    found = buckle(wall, supports, load)
    assert (found.factor, found.waves) == (pytest.approx(min(each), rel=1e-6), np.argmin(each))
    assert found.factor == pytest.approx(0.605 * STEEL.E / 100, rel=0.05)


@pytest.mark.parametrize(("follower", "coefficient"), [(True, 3), (False, 4)])
def test_long_tube(follower, coefficient):
    ends = {"base": sb.ShellSymmetry((1, 0)), "top": sb.ShellSymmetry((1, 1))}
    wall, load = sb.LineSegment((1, 0), (1, 1), thickness=0.01), [sb.ShellPressure(p=1, face="outer")]
    found = buckle(wall, ends, load, follower=follower, waves=(2, 9))
    assert (found.factor, found.waves) == (pytest.approx(coefficient * STEEL.E * 1e-6 / (12 * 0.91), rel=1e-4), 2)


def test_a_slender_tube_is_an_euler_column():
    wall, load = sb.LineSegment((1, 0), (1, 150), thickness=0.1), [sb.ShellLineLoad((1, 150), q=(0, -1))]
    found = buckle(wall, {"base": sb.ShellClamped((1, 0))}, load, waves=(1, 2))
    assert (found.factor, found.waves) == (pytest.approx(math.pi**2 * STEEL.E * 0.1 / (8 * 150**2), rel=3e-3), 1)


@pytest.mark.parametrize(("holds", "coefficient"), [(["u_z", "rotation"], 14.68197), (["u_z"], 4.19779)])
def test_circular_plate(holds, coefficient):
    plate, load = sb.LineSegment((0, 0), (1, 0), thickness=0.01), [sb.ShellLineLoad((1, 0), q=(-1, 0))]
    found = buckle(plate, {"rim": sb.ShellHeld((1, 0), holds=holds)}, load)
    assert (found.factor, found.waves) == (pytest.approx(coefficient * STEEL.E * 1e-6 / (12 * 0.91), rel=1e-5), 0)


def test_free_sphere():
    found = buckle(sphere(200, 180, 0, 1), {}, [sb.ShellPressure(p=1, face="outer")])
    assert found.factor == pytest.approx(2 * STEEL.E / 200**2 / math.sqrt(3 * 0.91), rel=3e-3)


def test_a_compressed_ring_tips_out_of_its_plane():
    """Timoshenko's 9 EI / (r³ (4 + EI / GJ)) for a load that keeps its direction."""
    width, height, torsion = 0.04, 0.01, 0.28081 * 0.04 * 0.01**3
    shell = sb.Shell(
        {"stub": sb.LineSegment((1, 0), (1, 1e-3), thickness=1e-6)},
        material=STEEL,
        rings={"ring": sb.RingBeam((1, 0), size=(width, height))},
        loads=[sb.HoopPrestress(force=1, at=(1, 0))],
        buckling=sb.Buckling(waves=(2, 4)),
    )
    bending = width * height**3 / 12
    expected = 9 * STEEL.E * bending / (4 + bending * 2.6 / torsion)
    assert shell.solve().buckling.factor == pytest.approx(expected, rel=1e-3)


def test_each_combination_has_its_own_factor_and_tension_has_none():
    shell = steel_cylinder((True, False), replace(OUTSIDE, case="vacuum"), sb.Buckling())
    result = replace(shell, combinations={"twice": {"vacuum": 2}, "reversed": {"vacuum": -1}}).solve()
    assert result.combinations["twice"].buckling.factor == pytest.approx(result.buckling.factor / 2, rel=1e-6)
    assert result.to_dict()["combinations"]["reversed"]["buckling"]["factor"] is None


def test_free_expansion_does_not_buckle():
    material, loads = replace(STEEL, thermal_expansion=1e-5), [sb.Temperature(mean=50)]
    dome = sb.Shell.dome(radius=9, rise=3, thickness=0.01, base="roller", material=material, loads=loads)
    result = replace(dome, buckling=sb.Buckling()).solve()
    assert result.buckling.factor is None
    assert any("bifurcate" in warning for warning in result.warnings)
