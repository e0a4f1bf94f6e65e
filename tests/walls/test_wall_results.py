"""Sections, reactions, lift-off, load cases, extremes and singular points."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import simpson
from shapely import MultiPoint, Point, box

import scheibe as sb
from grids import system
from tests.walls.common import CORK, DOOR, PADS, ROOF, E, beam, error, scattered, stresses, wall


@pytest.fixture(scope="module")
def door():
    return beam(DOOR, probes={"corner": (3, 2), "mean": sb.Probe((3, 2), width=0.3), "clear": (4, 1)}).solve()


def test_principal_stresses_are_the_eigenvalues(door):
    values = door.at(scattered(door.model))
    sizes, axes = np.linalg.eigh(stresses(values)[[[0, 2], [2, 1]]].transpose(2, 0, 1))
    assert np.column_stack([values.sigma_2, values.sigma_1]) == pytest.approx(sizes, abs=1e-8)
    assert values.tau_max == pytest.approx(np.diff(sizes)[:, 0] / 2)
    assert (axes[:, :, 1] @ (1, 1j)) ** 2 == pytest.approx(np.exp(2j * np.radians(values.angle)), abs=1e-6)


def test_points_may_be_lists_arrays_or_shapely(door):
    expected = door.at([(1, 1), (4, 2)]).sigma_x
    assert door.at(np.array([[1, 1], [4, 2]])).sigma_x == pytest.approx(expected)
    assert door.at(MultiPoint([(1, 1), (4, 2)])).sigma_x == pytest.approx(expected)
    assert door.at(Point(4, 2)).sigma_x == pytest.approx(expected[1:])


def test_a_cut_through_the_lintel_has_the_forces_of_statics(door):
    up, down = door.section((2.5, -1), (2.5, 4)), door.section((2.5, 3), (2.5, 2))
    assert [up.normal, up.shear, up.moment] == pytest.approx([0, -50, 300 * 2.25 - 50 * 2.5**2], abs=1e-7)
    assert [down.normal, down.shear, down.moment] == pytest.approx([0, up.shear, -up.moment], abs=1e-7)
    assert [up.area, up.centroid_x, up.centroid_y] == pytest.approx([0.2, 2.5, 2.5])


def test_a_cut_gives_each_pier(door):
    cut = door.section((0, 1), (6, 1))
    left, right = cut.pieces
    assert [left.centroid_x, right.centroid_x, cut.centroid_x] == pytest.approx([1, 4.5, 3.1])
    assert [left.normal, right.normal, cut.normal] == pytest.approx([-300, -300, -600])
    assert [left.moment, right.moment, cut.moment] == pytest.approx([-300 * 0.75, 300 * 1.25, -60])


def test_section_forces_are_the_integrals_of_the_stresses():
    result, ends = beam(loads=[ROOF, sb.SelfWeight()]).solve(tolerance=1e-3), ((2, 0), (3.5, 2))
    cut, (line,) = result.section(*ends), result.profile(*ends, count=401)
    pulled = np.maximum(line.sigma_n, 0)
    sums = 0.2 * simpson([line.sigma_n, line.tau, line.sigma_n * (1.25 - line.s), pulled, pulled * line.y], x=line.s)
    assert error(np.array([cut.normal, cut.shear, cut.moment, cut.tension, cut.tension * cut.tension_y]), sums) < 1e-3


def test_a_flange_draws_the_centroid_and_the_tension_towards_it():
    flange, ends = sb.Zone(box(0, 0, 6, 1), thickness=0.8), [sb.Pressure((x, 0), (x, 3), p=-50) for x in (0, 6)]
    cut = wall(zones=[flange], loads=ends).solve().section((3, 0), (3, 3))
    assert [cut.area, cut.centroid_y, cut.tension_y, cut.tension] == pytest.approx([1.2, 1, 1, 60], rel=1e-4)
    assert len(cut.pieces) == 1


def test_a_cut_without_tension_has_no_tie():
    pressed = wall(loads=[sb.Pressure(ring="outline", p=10)]).solve().section((3, 0), (3, 3))
    assert (pressed.tension, pressed.tension_y) == (0, None)


@pytest.mark.parametrize(
    ("load", "force", "moment"),
    [
        (sb.Water((0, 0), (0, 3), level=2, unit_weight=10, width=5), 100, -200 / 3),
        (sb.Water((0, 0), (0, 3), level=2, unit_weight=10), 4, -8 / 3),
        (sb.Inertia(factor=(0.1, 0)), 9, -13.5),
        (sb.PointLoad((4.5, 3), force=(3, -10)), 3 - 10j, -24),
        (sb.FloorLoad((-1, 1), (7, 1), q=(1, -10)), 6 - 60j, -6),
        (sb.LineLoad((6, 3), (0, 3), q=(0, -10), q_end=(0, 0)), -30j, -30),
    ],
    ids=["bay", "water", "inertia", "point", "floor", "triangle"],
)
def test_a_fixed_base_takes_the_resultant_of_each_load(load, force, moment):
    held = wall(supports={"base": sb.Fixed((0, 0), (6, 0))}, loads=[load]).solve(tolerance=0.1).reactions["base"]
    assert [held.x + 1j * held.y, held.moment] == pytest.approx([-force, -moment])


def test_a_floor_is_not_carried_over_an_opening():
    result = beam(DOOR, loads=[sb.FloorLoad((0, 1), (6, 1), q=(0, -10))]).solve(tolerance=0.1)
    assert sum(reaction.y for reaction in result.reactions.values()) == pytest.approx(50)


def test_a_slender_beam_on_three_bearings_follows_beam_theory():
    pads = {name: sb.Bearing((x - 0.1, 0), (x + 0.1, 0), holds="y") for name, x in zip("ABC", (0, 10, 20), strict=True)}
    result = wall(box(-0.1, 0, 20.1, 0.4), supports=pads, loads=[sb.SelfWeight()]).solve()
    assert result.reactions["B"].y == pytest.approx(1.25 * 2 * 10, rel=2e-3)
    assert result.at((5, 0.2)).u_y == pytest.approx(-2 * 10**4 / (192 * E * 0.2 * 0.4**3 / 12), rel=0.02)


def test_soft_bearings_share_the_load_by_their_stiffness():
    pads = {name: replace(pad, stiffness=100) for name, pad in PADS.items()}
    result = beam(supports=pads | {"C": sb.Bearing((2.75, 0), (3.25, 0), holds="y", stiffness=400)}).solve()
    assert [reaction.y for reaction in result.reactions.values()] == pytest.approx([100, 100, 400], rel=1e-3)


def block(**combinations):
    """It weighs 90, and is all but rigid on its soil."""
    return wall(
        material=CORK,
        supports={"soil": sb.Spring((0, 0), (6, 0), normal=1000, tangential=1000, tension=False)},
        loads=[sb.SelfWeight(case="G"), sb.LineLoad((0, 3), (6, 3), q=(10, 0), case="W")],
        combinations=combinations,
    )


def test_a_block_lifts_off_and_leaves_a_triangle_of_pressure():
    result = block(calm={"G": 1, "W": 0.25}).solve()
    x = np.array([0.5, 2.5, 3.5, 4.5, 5.5])
    base = np.column_stack([x, 0 * x])
    assert error(-0.2 * result.at(base).sigma_y, np.maximum(20 * (x - 3), 0)) < 1e-2  # the resultant is 1 from the toe
    assert error(result.at(base).u_y, -0.02 * (x - 3)) < 1e-2
    assert error(-0.2 * result.combinations["calm"].at(base).sigma_y, 15 + 2.5 * (x - 3)) < 1e-2
    assert not result.cases and not result.warnings


def test_a_pier_that_lifts_by_a_hair_loses_the_shear_at_its_corner():
    soil = {"normal": 2e5, "tangential": 1e5, "tension": False}
    model = wall(
        box(0, 0, 8, 7) - box(3, -1, 4.2, 2.2),
        thickness=0.25,
        supports={"left": sb.Spring((0, 0), (3, 0), **soil), "right": sb.Spring((4.2, 0), (8, 0), **soil)},
        loads=[sb.SelfWeight(), sb.LineLoad((0, 7), (8, 7), q=(20, -10))],
        probes={"heel": (4.241543, 0.00344)},
    )
    # By finite elements, which lift the first 9 mm. The greatest stress is about 590.
    assert model.solve(tolerance=0.1).to_dict()["probes"]["heel"]["sigma_x"] == pytest.approx(160.3, abs=59)


def test_a_combination_that_overturns_the_block_is_named():
    with pytest.raises(sb.MechanismError, match=r"'gale'.*overturn"):
        block(gale={"G": 1, "W": 3}).solve()


def test_cases_share_their_factorisations_and_the_envelope_names_what_governs(monkeypatch):
    calls, solve = [], system.System.solve
    monkeypatch.setattr(system.System, "solve", lambda *arguments: calls.append(arguments[1]) or solve(*arguments))
    loads = [sb.SelfWeight(case="G"), replace(ROOF, case="Q"), sb.Pressure((0, 0), (0, 3), p=5)]
    combinations = {"full": {"G": 1.35, "Q": 1.5}, "empty": {"G": 1}}
    result = beam(loads=loads, combinations=combinations).solve(spacing=0.2)
    envelope, table = result.envelope([(3, 0), (3, 3)], "sigma_x"), result.to_dict()["reactions_envelope"]
    assert calls == [3, 3]  # the solution and its check, each for all three groups of loads
    assert (list(envelope.max_by), list(envelope.min_by)) == (["full", "empty"], ["empty", "full"])
    assert envelope.max[0] == pytest.approx(result.combinations["full"].at((3, 0)).sigma_x[0])
    assert (table["A max"]["y"], table["A max by"]["y"]) == (pytest.approx(1.35 * 45 + 1.5 * 300), "full")
    assert (result.reactions["A"].x, result.combinations["full"].reactions["A"].x) == pytest.approx((-3, 0))


def test_singular_points_are_listed():
    loads = [sb.PointLoad((4, 3), force=(0, -10))]
    result = wall(DOOR, supports={"base": sb.Fixed((3.5, 0), (5, 0))}, loads=loads).solve(tolerance=0.1)
    assert sorted(result.singular_points.round(9).tolist()) == [[2, 2], [3, 2], [3.5, 0], [4, 3], [5, 0]]


def test_a_probe_on_a_corner_is_flagged_and_averaged(door):
    probes = door.to_dict()["probes"]
    assert [row["singular"] for row in probes.values()] == [True, True, False]
    assert probes["corner"]["width"] > 0
    assert probes["mean"]["sigma_x"] == pytest.approx(door.at((3, 2), width=0.3).sigma_x[0])
    assert [warning.split("'")[1] for warning in door.warnings] == ["corner"]


def test_means_and_extremes_do_not_depend_on_the_grid(door):
    fine = door.model.solve(tolerance=1e-3)
    for width in (0.05, 0.3):
        assert error(*(stresses(result.at((3, 2), width=width)) for result in (door, fine))) < 1e-2
    rough, close = door.extremes("sigma_1"), fine.extremes("sigma_1")
    assert rough.max == pytest.approx(close.max, rel=1e-2)
    assert rough.max_at == pytest.approx(close.max_at, abs=0.05)
    assert rough.max_by_singular_point
    values = door.at(scattered(door.model, 2000))
    assert values.sigma_1[~values.singular].max() <= rough.max


@pytest.mark.parametrize(("centre", "width"), [((3, 2), 0.3), ((3.05, 1.9), 0.5), ((4, 0.05), 0.4), ((3, 2), 30)])
def test_the_mean_of_a_linear_stress_is_that_at_the_centroid_of_the_material(centre, width):
    afloat = wall(DOOR, loads=[sb.SelfWeight(), sb.Water(ring="outline", level=3, unit_weight=25)]).solve(
        tolerance=1e-4
    )
    height = (Point(centre).buffer(width / 2, 500) & DOOR).centroid.y
    assert afloat.at(centre, width=width).sigma_x[0] == pytest.approx(-25 * (3 - height), rel=1e-4)


def test_the_stress_at_a_re_entrant_corner_grows_with_williams_exponent():
    result = beam(DOOR).solve(tolerance=1e-3)
    near, middle, far = (result.at([(3 + r, 2 + r)]).sigma_1[0] for r in (1e-4, 4e-4, 16e-4))
    assert np.log((middle - far) / (near - middle)) / np.log(4) == pytest.approx(0.5445 - 1, abs=0.01)
