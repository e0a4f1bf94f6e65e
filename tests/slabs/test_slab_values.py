"""Slabs against published values and closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import kei
from shapely import box

import scheibe as sb
from docs.scripts import validation_slabs as published
from docs.scripts.validation_slabs import UNIT_LOAD, UNIT_RIGIDITY, square
from scheibe.refine.sectors import Sector, Wedge, exponents

BEAM_LIKE = {"thickness": 0.01, "material": sb.Material(E=12e6, nu=0)}  # a rigidity of 1, and no lateral moment


def close(expected, tolerance):
    return approx(expected, abs=tolerance * np.abs(expected).max())


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
@pytest.mark.parametrize("edges", published.SQUARES)
def test_timoshenkos_squares(edges, tolerance):
    result = square(edges).solve(tolerance=tolerance)
    for what, point, quantity, value in published.SQUARES[edges][1]:
        assert result.at(point)[quantity][0] == approx(value, rel=tolerance), what
    assert (result.warnings, len(result.singular_points)) == ((), 0)


@pytest.mark.parametrize("angle", published.MORLEY)
def test_morleys_rhombus(angle):
    centre = published.morley_centre(angle, 1e-3)
    assert centre.w[0] == approx(published.MORLEY[angle], rel=2e-3)  # Morley's coefficients have three digits
    if angle == 30:
        assert [centre.m_1[0], centre.m_2[0]] == close([0.01907, 0.01086], 1e-3)


@pytest.mark.parametrize(("scheme", "orders"), [("13-point", (2, 2)), ("49-point", (4, 2)), ("81-point", (5, 3))])
def test_the_error_falls_with_the_order_of_the_scheme(scheme, orders):
    coarse, fine = published.convergence(scheme, (8, 16))
    assert (np.log2(coarse / fine) > np.array(orders) - 0.3).all()


def test_a_simply_supported_triangle():
    """Equilateral, with a height of 1 and its centroid at the origin. The deflection is a quintic."""
    outline = [(2 / 3, 0), (-1 / 3, 3**-0.5), (-1 / 3, -(3**-0.5))]
    slab = sb.Slab(outline, supports={"edges": sb.Simple(ring="outline")}, loads=UNIT_LOAD, **UNIT_RIGIDITY)
    x, y = np.array([(0, 0), (0.3, 0.1), (-0.2, -0.3), (0.55, 0)]).T
    exact = (x**3 - 3 * x * y**2 - x**2 - y**2 + 4 / 27) * (4 / 9 - x**2 - y**2) / 64
    values = slab.solve(tolerance=1e-3).at(np.c_[x, y])
    assert values.w == close(exact, 1e-3)
    assert values.m_x[0] == approx(1.3 / 54, rel=1e-3)


def test_a_force_on_a_clamped_circle():
    loads, r = [sb.SlabPointLoad((0, 0), force=1)], np.array([1e-12, 0.2, 0.6, 1])
    slab = sb.Slab(sb.Circle((0, 0), 1), supports={"edge": sb.Clamped(ring="outline")}, loads=loads, **UNIT_RIGIDITY)
    values = slab.solve(tolerance=1e-3).at(np.outer(r, (1, 0)))
    assert values.w == close((1 - r**2 + 2 * r**2 * np.log(r)) / (16 * np.pi), 1e-3)
    assert values.m_x[1:] == close(-(1.3 * np.log(r[1:]) + 1) / (4 * np.pi), 1e-3)
    assert values.singular.tolist() == [True, False, False, False]


def test_a_force_on_a_wide_raft():
    """Hertz's floating plate, with an elastic length of 1."""
    loads, r = [sb.SlabPointLoad((0, 0), force=1)], np.array([0, 1, 2.5])
    result = sb.Slab(box(-9, -9, 9, 9), supports={"soil": sb.Bed(modulus=1)}, loads=loads, **UNIT_RIGIDITY).solve()
    assert result.at(np.outer(r, (0.6, 0.8))).w == close(-kei(r) / (2 * np.pi), 1e-2)
    assert result.reactions["soil"].z == approx(1)


def test_an_inner_wall_makes_a_beam_of_two_spans():
    supports = {"A": sb.Simple((0, 0), (0, 1)), "B": sb.InnerWall((1, 0), (1, 1)), "C": sb.Simple((2, 0), (2, 1))}
    result = sb.Slab(box(0, 0, 2, 1), supports=supports, loads=UNIT_LOAD, **BEAM_LIKE).solve(tolerance=1e-3)
    assert result.at([(1, 0.3), (0.375, 0.9)]).m_x == close([-1 / 8, 9 / 128], 1e-3)
    assert [force.z for force in result.reactions.values()] == close([3 / 8, 10 / 8, 3 / 8], 1e-3)
    assert result.reaction_profile("B", count=5).z == close(np.full(5, 10 / 8), 1e-3)


def test_a_thicker_zone_stiffens_a_cantilever_under_a_line_load():
    slab = sb.Slab(
        box(0, 0, 2, 1),
        zones=[sb.Zone(box(-1, -1, 1, 2), thickness=0.02)],
        supports={"root": sb.Clamped((0, 0), (0, 1))},
        loads=[sb.SlabLineLoad((2, 0), (2, 1), q=1)],
        **BEAM_LIKE,
    )
    values = slab.solve(tolerance=1e-3).at([(2, 0.5), (0.5, 0.2), (1.5, 1)])
    assert values.w[0] == approx(1 / 3 + 7 / 3 / 8, rel=1e-3)
    assert values.m_x == close([0, -1.5, -0.5], 1e-3)
    assert values.q_x == close([1, 1, 1], 1e-3)


def test_an_elastic_column_under_a_cantilever():
    """The column is as wide as the strip and as stiff as its tip, so it takes half of a load that stands on it."""
    head, flexibility = box(0.9, 0, 1, 1), 0.9**3 / 3 + 0.9**2 * 0.05 + 0.9 * 0.05**2 + 0.1**3 / 20
    supports = {
        "root": sb.Clamped((0, 0), (0, 1)),
        "prop": sb.Column((0.95, 0.5), size=(0.1, 1), stiffness=1 / flexibility),
    }
    slab = sb.Slab(box(0, 0, 1, 1), supports=supports, loads=[sb.AreaLoad(p=10, region=head)], **BEAM_LIKE)
    assert slab.solve(tolerance=1e-3).reactions["prop"].z == approx(0.5, rel=1e-4)


def test_a_patch_against_naviers_series():
    m, n = np.pi * np.arange(1, 400)[:, None], np.pi * np.arange(1, 400)
    load = 4 * (np.cos(0.2 * m) - np.cos(0.4 * m)) * (np.cos(0.5 * n) - np.cos(0.8 * n)) / (m * n)
    result = square("SSSS", [sb.AreaLoad(p=1, region=box(0.2, 0.5, 0.4, 0.8))]).solve(tolerance=1e-3)
    points = [(0.3, 0.65), (0.4, 0.5), (0.7, 0.2)]
    terms = np.array([load / (m**2 + n**2) ** 2 * np.sin(m * x) * np.sin(n * y) for x, y in points])
    assert result.at(points).w == close(terms.sum((1, 2)), 1e-3)
    assert result.at(points).m_x == close((terms * (m**2 + 0.3 * n**2)).sum((1, 2)), 1e-3)


def test_gauss_seidel_gives_the_answer_of_the_direct_solver():
    direct, iterated = (square("CSCS").solve(solver=solver).at((0.3, 0.4)) for solver in ("direct", "gauss-seidel"))
    assert [iterated.w[0], iterated.m_y[0]] == approx([direct.w[0], direct.m_y[0]], rel=1e-4)


@pytest.mark.parametrize("poisson", [0, 0.15, 0.2, 0.25, 0.3])
def test_a_hinged_inner_corner_has_two_modes_of_one_exponent(poisson):
    wedge = Wedge((Sector(round(1.5 * np.pi, 11), 1, poisson),), ((True, False), (True, False)))
    assert [root for root in exponents(wedge) if root.real < 1] == approx([1 / 3, 1 / 3])


def test_a_simply_supported_l():
    """Against NGSolve's Hellan-Herrmann-Johnson elements of order 5, extrapolated in the refinement of the corner."""
    slab = sb.Slab(
        box(0, 0, 10, 9) - box(5, 4, 10, 9),
        thickness=0.22,
        material=published.CONCRETE,
        supports={"edges": sb.Simple(ring="outline")},
        loads=[sb.AreaLoad(p=5)],
    )
    values = slab.solve(tolerance=1e-3).at([(2.5, 2.5), (7, 2), (2.5, 6)])
    assert values.w == close([7.42969e-04, 3.76469e-04, 7.79195e-04], 1e-3)
    assert values.m_x == close([7.2893, 2.3970, 8.8977], 1e-3)
