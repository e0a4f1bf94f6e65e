"""Reactions, corner forces and sections balance the loads, and a slab that cannot is refused."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import simpson
from shapely import box

import scheibe as sb
from docs.scripts.validation_slabs import SQUARE, UNIT_LOAD, UNIT_RIGIDITY, square


def column(x, y):
    return sb.Column((x, y), size=(0.1, 0.1))


def slab(supports, loads=UNIT_LOAD, outline=SQUARE, **more):
    return sb.Slab(outline, supports=supports, loads=loads, **UNIT_RIGIDITY, **more)


def test_the_edges_and_corners_of_a_simply_supported_square():
    result = square("SSSS").solve(tolerance=1e-3)
    edge, corners = result.reaction_profile("south"), [corner.z for corner in result.corner_forces]
    assert [force.z for force in result.reactions.values()] == approx([0.25] * 4, rel=1e-3)
    # Timoshenko's values, to their three decimals.
    assert [edge.z[50], result.at((0.5, 0)).q_y[0], *corners] == approx([0.420, 0.338, *[-0.065] * 4], abs=6e-4)
    assert simpson(edge.z, x=edge.s) + corners[0] == approx(0.25, rel=1e-3)


def test_a_force_on_the_free_corner_twists_a_square_evenly():
    result = square("SFFS", [sb.SlabPointLoad((1, 1), force=1)]).solve()
    assert result.at([(0.3, 0.6), (0.7, 0.1)]).m_xy == approx(-0.5, rel=1e-4)
    assert result.at((1, 1)).w[0] == approx(1 / (2 * 0.7), rel=1e-4)
    forces = {(round(corner.x), round(corner.y)): corner.z for corner in result.corner_forces}
    assert forces == approx({(0, 0): -1, (1, 0): 1, (0, 1): 1}, rel=1e-4)


def test_three_columns_carry_what_statics_gives():
    places = np.array([(0.1, 0.1), (0.9, 0.2), (0.4, 0.9)])
    loads = [sb.AreaLoad(p=1), sb.SlabLineLoad((0, 0.3), (1, 0.3), q=2), sb.SlabPointLoad((0.7, 0.7), force=3)]
    result = slab({str(number): column(*place) for number, place in enumerate(places)}, loads).solve()
    expected = np.linalg.solve(np.vstack([np.ones(3), places.T]), [6, 0.5 + 1 + 2.1, 0.5 + 0.6 + 2.1])
    assert [force.z for force in result.reactions.values()] == approx(expected, rel=1e-5)


def test_a_cut_through_a_cantilever_balances_the_loads_beyond_it():
    loads = [sb.AreaLoad(p=1), sb.SlabPointLoad((0.9, 0.8), force=2)]
    result = slab({"root": sb.Clamped((0, 0), (0, 1))}, loads, holes=[sb.Circle((0.5, 0.4), 0.15)]).solve(
        tolerance=1e-3
    )
    cut, half_hole = result.section((0.5, 0), (0.5, 1)), np.pi * 0.15**2 / 2
    assert cut.shear == approx(0.5 - half_hole + 2, rel=1e-3)
    assert cut.moment == approx(-(0.125 - 2 * 0.15**3 / 3 + 2 * 0.4), rel=1e-3)
    assert [piece.length for piece in cut.pieces] == approx([0.25, 0.45], abs=1e-4)


def test_a_load_on_a_support_goes_straight_into_it():
    loads = [sb.SlabLineLoad((0, 0), (1, 0), q=2), sb.SlabPointLoad((0.4, 1), force=3)]
    result = square("SFSF", loads).solve()
    assert {name: force.z for name, force in result.reactions.items()} == approx({"south": 2, "north": 3})
    assert result.at((0.5, 0.5)).w[0] == approx(0, abs=1e-12)
    assert result.reaction_profile("south", count=3).z == approx(2)


def test_the_obtuse_corners_of_a_skew_slab_have_no_finite_force():
    result = slab({"edges": sb.Simple(ring="outline")}, outline=[(0, 0), (1, 0), (1.5, 1), (0.5, 1)]).solve()
    obtuse = {(1, 0), (0.5, 1)}
    assert {(round(c.x, 6), round(c.y, 6)) for c in result.corner_forces if c.z is None} == obtuse
    assert set(map(tuple, result.singular_points.round(6))) == obtuse
    assert result.reactions["edges"].z == approx(1, rel=1e-4)


@pytest.mark.parametrize(
    ("supports", "motion"),
    [
        ({}, "move up and down"),
        ({"hinge": sb.Simple((0, 0), (1, 0))}, r"turn about the line through \(0.5, 0\) along x"),
        ({"wall": sb.InnerWall((0.3, 0), (0.3, 1))}, r"turn about the line through \(0.3, 0.5\) along y"),
        ({"A": column(0.1, 0.3), "B": column(0.7, 0.9)}, r"in the direction \(0.707, 0.707\)"),
        ({"A": column(0.2, 0.5)}, r"through \(0.2, 0.5\) along y"),
    ],
)
def test_a_mechanism_is_refused_with_its_motion(supports, motion):
    with pytest.raises(sb.MechanismError, match=motion):
        slab(supports).solve()


def test_a_slab_may_balance_on_one_wall_but_each_case_must():
    wall = {"wall": sb.InnerWall((0.5, 0), (0.5, 1))}
    assert slab(wall).solve().section((0.75, 0), (0.75, 1)).moment == approx(-(0.25**2) / 2, rel=1e-2)
    halves = [sb.AreaLoad(p=1, region=box(x, 0, x + 0.5, 1), case=case) for x, case in ((0, "west"), (0.5, "east"))]
    with pytest.raises(sb.MechanismError, match="case 'west'"):
        slab(wall, halves).solve()


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (square("SSSS", []), "carries no load"),
        (square("SSSS", [sb.AreaLoad(p=-1)]), "points upwards"),
        (square("SSSS", [sb.AreaLoad(p=30)]), "more than the thickness"),
        (slab({"back": sb.Simple((0, 0), (0, 1)), "wall": sb.InnerWall((0.3, 0), (0.3, 1))}), "'back' is in tension"),
        (slab({"soil": sb.Bed(modulus=100)}, [sb.AreaLoad(p=1, region=box(0, 0, 0.3, 1))]), "lifts off the bed"),
        (slab({"all": sb.Simple(ring="outline")}, [sb.SlabPointLoad(SQUARE[0], force=1)]), None),
    ],
    ids=["no load", "upwards", "large", "tension", "lifting", "none"],
)
def test_warnings(model, words):
    warnings = model.solve().warnings
    assert any(words in warning for warning in warnings) if words else warnings == ()


def test_a_simply_supported_polygon_of_many_sides_is_taken_for_its_circle():
    outline = [(np.cos(angle), np.sin(angle)) for angle in np.arange(64) * np.pi / 32]
    result = slab({"edge": sb.Simple(ring="outline")}, outline=outline).solve()
    assert result.at((0, 0)).w[0] == approx(5.3 / 1.3 / 64, rel=1e-2)
    assert any("64 short chords of a hinged edge" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("supports", "loads", "words"),
    [
        ({"A": column(2, 2)}, [], "outside the slab"),
        ({"A": column(0.5, 0.5), "B": column(0.55, 0.5)}, [], "overlaps the support 'A'"),
        ({"A": sb.Simple(ring="outline"), "B": sb.Clamped((0, 0), (1, 0))}, [], "overlaps the support 'A'"),
        ({"A": sb.InnerWall((2, 0), (2, 1))}, [], "meets no material"),
        ({}, [sb.AreaLoad(p=1, region=box(2, 2, 3, 3))], "loads nothing"),
        ({}, [sb.SlabLineLoad((0.5, 0.5), (0.5, 0.5), q=1)], "same point"),
    ],
)
def test_a_misplaced_support_or_load_is_refused(supports, loads, words):
    with pytest.raises(sb.InputError, match=words):
        slab(supports, loads)
