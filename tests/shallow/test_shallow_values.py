"""Shallow shells against closed forms, the slab and the shell of revolution."""

import numpy as np
import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from docs.scripts import validation_slabs as published
from docs.scripts.validation_slabs import CONCRETE


@pytest.mark.parametrize(("edge", "tolerance"), [(sb.Clamped, 1e-3), (sb.Pinned, 1e-2), (sb.Diaphragm, 1e-2)])
def test_the_spherical_cap(edge, tolerance):
    assert max(published.cap_errors(edge, tolerance)) < tolerance


def test_the_closed_form_of_the_cap_is_that_of_a_dome_but_for_the_square_of_its_slope():
    radius, curvature, thickness, p = published.CAP.values()
    rise = 1 / curvature - (1 / curvature**2 - radius**2) ** 0.5
    loads = [sb.ShellPressure(p=p, face="outer")]
    dome = sb.Shell.dome(radius=radius, rise=rise, thickness=thickness, material=CONCRETE, loads=loads)
    rim = dome.solve().at([(radius, 0)])
    exact = published.cap_closed_form(sb.Clamped, np.array([radius]))
    assert [exact["n_x"][0], -exact["m_x"][0]] == approx([rim.n_meridional[0], rim.m_meridional[0]], rel=0.02)


def test_without_curvature_the_answer_is_the_slabs():
    shared = {
        "outline": [(0, 0), (6, 0), (6, 4), (0, 3)],
        "thickness": 0.2,
        "material": CONCRETE,
        "loads": [sb.AreaLoad(p=5), sb.SlabLineLoad((3, 0), (3, 3.5), q=4)],
    }
    west, points = sb.Clamped((0, 0), (0, 3)), [(2, 1), (4, 0), (0, 1.5)]
    slab = sb.Slab(**shared, supports={"west": west, "east": sb.Simple((6, 0), (6, 4))}).solve()
    shell = sb.ShallowShell(**shared, supports={"west": west, "east": sb.Pinned((6, 0), (6, 4))}).solve()
    for name in ("w", "m_x", "m_y", "m_xy", "q_x"):
        assert shell.at(points)[name] == approx(slab.at(points)[name], abs=1e-6 * abs(slab.at(points)[name]).max())
    assert shell.at(points).n_1 == approx(0, abs=1e-9)
    assert dict(shell.reactions["east"]) == approx({"z": slab.reactions["east"].z, "x": 0, "y": 0})


def test_a_barrel_with_free_ends_is_a_two_hinged_arch():
    """With ν = 0. The thrust follows from the work of bending and of shortening."""
    span, rise, thickness, p = 8, 0.4, 0.2, 3
    result = sb.ShallowShell(
        box(0, 0, span, 3),
        curvature=(8 * rise / span**2, 0),
        thickness=thickness,
        material=sb.Material(E=3e7, nu=0),
        supports={"west": sb.Pinned((0, 0), (0, 3)), "east": sb.Pinned((span, 0), (span, 3))},
        loads=[sb.AreaLoad(p=p)],
    ).solve()
    thrust = p * span**2 / (8 * rise) / (1 + 15 / 8 * thickness**2 / 12 / rise**2)
    crown, cut, edge = result.at((4, 1)), result.section((4, 0), (4, 3)), result.reaction_profile("west", count=3)
    assert [crown.n_x[0], crown.m_x[0]] == approx([-thrust, p * span**2 / 8 - thrust * rise], rel=1e-3)
    assert [cut.normal, cut.moment] == approx([-3 * thrust, 3 * crown.m_x[0]], rel=1e-3)
    assert dict(result.reactions["west"]) == approx({"z": 3 * p * span / 2, "x": 3 * thrust, "y": 0}, 1e-3, 1e-3)
    assert np.r_[edge.z, edge.force_x] == approx(np.repeat([p * span / 2, thrust], 3), rel=1e-3)


def test_a_force_on_a_wide_dome():
    """Far from the edge, the deflection under it is P R / 8 √(D E t)."""
    loads, stretching = [sb.SlabPointLoad((0, 0), force=10)], CONCRETE.E * 0.1
    dome = sb.ShallowShell(
        box(-8, -8, 8, 8),
        curvature=(0.04, 0.04),
        thickness=0.1,
        material=CONCRETE,
        supports={"arches": sb.Diaphragm(ring="outline")},
        loads=loads,
    )
    under = dome.solve().at((0, 0))
    assert under.w[0] == approx(10 * 25 / 8 / (stretching**2 * 0.1**2 / 12 / 0.96) ** 0.5, rel=1e-2)
    assert under.singular[0]
