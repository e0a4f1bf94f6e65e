"""Walls in states whose steel is known in closed form, and a deep beam against a finite-element solution."""

import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from matplotlib.text import Text
from pytest import approx

import scheibe as sb
from scheibe.design import WallBearings, WallReinforcement

F_YD = 5e5 / 1.15
MATERIAL = sb.Material(E=3e7, nu=0.2)
CHECK = WallReinforcement(concrete="C30/37")
BEARINGS = WallBearings(concrete="C30/37")
CORNERS = [(0, 0), (4, 0), (4, 2), (0, 2)]


def uniform(xx, yy, xy, case=None, length=1):
    """The loads that put a rectangle under these forces per length."""
    tractions, corners = [(-xy, -yy), (xx, xy), (xy, yy), (-xx, -xy)], np.multiply(CORNERS, length)
    return [sb.LineLoad(corners[k], corners[(k + 1) % 4], q=q, case=case) for k, q in enumerate(tractions)]


def panel(loads, **more):
    return sb.Wall(CORNERS, **{"thickness": 0.25, "material": MATERIAL, "loads": loads} | more)


@pytest.fixture(scope="module")
def deep_beam():
    return sb.read(Path(__file__).parents[1] / "cases" / "deep-beam-window.toml").solve(tolerance=1e-3)


@pytest.mark.parametrize(
    ("forces", "steel", "strut", "strength"),
    [
        ((200, 100, 100), (300, 200), 200, 10560),
        ((-400, 100, 200), (0, 200), 500, 10560),
        ((-400, 0, 0), (0, 0), 400, 2e4),
    ],
)
def test_a_uniform_state(forces, steel, strut, strength):
    found = CHECK.apply(panel(uniform(*forces)).solve()).at([(1, 1), (4, 0.5)])
    for name, force in zip(("a_x", "a_y"), steel, strict=True):
        assert found[name] == approx(force / F_YD / 2 * 1e6, abs=1e-3)
    assert found.utilisation == approx(strut / 0.25 / strength, rel=1e-5) and found.a_min == approx(250)


def test_other_units_give_the_same_steel():
    material, units = sb.Material(E=3e4, nu=0.2), sb.Units("mm", "N")
    loads = uniform(200, 100, 100, length=1000)
    wall = sb.Wall(np.multiply(CORNERS, 1000), thickness=120, material=material, units=units, loads=loads)
    design = CHECK.apply(wall.solve())
    assert design.at((1000, 1000)).a_x == approx(300 / F_YD / 2 * 1e6) and design.at((9, 9)).a_min == 150
    assert design.section((2000, 0), (2000, 2000)).area == approx(600 / F_YD * 1e6)


def test_every_factor_can_be_changed():
    result = panel(uniform(200, 100, 100)).solve()
    changed = replace(CHECK, steel="B450C", gamma_s=1, gamma_c=1.2, alpha_cc=0.8, nu=0.5, minimum_ratio=0.002)
    found = changed.apply(result).at((1, 1))
    assert [found.a_x[0], found.utilisation[0], found.a_min[0]] == approx([300 / 0.9, 800 / 1e4, 500])
    assert replace(CHECK, steel_stress=2e5).apply(result).at((1, 1)).a_x == approx(750)


def test_combinations_are_designed_before_they_are_enveloped():
    combinations = {"pull": {"A": 1.5}, "shear": {"B": -1}, "idle": {"A": 0}}
    result = panel(uniform(200, 0, 0, "A") + uniform(0, 0, 100, "B"), combinations=combinations).solve()
    design = CHECK.apply(result)
    found = design.at((1, 1))
    assert [found.a_x[0], found.a_y[0]] == approx(np.array([300, 100]) / F_YD / 2 * 1e6)
    assert (found.a_x_by[0], found.a_y_by[0]) == ("pull", "shear")
    greatest = design.to_dict()["wall_reinforcement"]
    assert [greatest[f"max {name}"]["combination"] for name in ("a_x", "a_y")] == ["pull", "shear"]
    for name in ("a_x", "a_y"):
        peak, row = design.extremes(name), greatest[f"max {name}"]
        assert (peak.max, peak.max_by) == (row["steel"], row["combination"])
        assert peak.min == approx(found[name][0])  # of the envelope, not of the idle combination
    for alone in (
        replace(CHECK, combinations=["shear"]).apply(result),
        CHECK.apply(result.combinations["shear"]),
        design.combinations["shear"],
    ):
        assert alone.at((1, 1)).a_x == approx(found.a_y)


def test_a_load_in_no_combination_is_pointed_out():
    result = panel(uniform(200, 0, 0, "A") + uniform(0, 0, 100), combinations={"ULS": {"A": 1.5}}).solve()
    assert "NO combination, and are left out: number 5, 6, 7, 8" in CHECK.tables(result)[0].note


def test_shear_alone_needs_steel():
    design = CHECK.apply(panel(uniform(0, 0, 100)).solve())
    cut = design.section((2, 0), (2, 2))
    assert cut.tension == approx(0, abs=1e-4) and (cut.ties, cut.tie_y, cut.lever_arm) == (0, None, None)
    assert cut.steel_force == approx(200) and cut.a_along == approx(100 / F_YD / 2 * 1e6)
    assert design.section((1, 2), (3, 0)).steel_force == approx(100 * 8**0.5)  # square to the tension
    assert design.section((1, 0), (3, 2)).steel_force == approx(0, abs=1e-4)


@pytest.mark.parametrize("ends", [((2, 0), (2, 2)), ((2, 2), (2, 0))])
def test_bending_with_a_normal_force_that_may_reverse(ends):
    loads = [sb.LineLoad((x, 0), (x, 2), q=(100 * s, 0), q_end=(-300 * s, 0), case="W") for x, s in ((0, -1), (4, 1))]
    result = panel(loads, combinations={"one way": {"W": 1}, "back": {"W": -0.1}}).solve(tolerance=1e-4)
    cut = CHECK.apply(result).section(*ends)
    assert (cut.combination, cut.ties, cut.struts) == ("one way", 1, 1)
    assert (cut.steel_force, cut.tie_y, cut.lever_arm) == approx((25, 0.5 / 3, 4 / 3), rel=1e-4)
    assert cut.area_envelope == approx((25 + 22.5) / F_YD * 1e6, rel=1e-4)


def test_steel_follows_the_force_where_the_thickness_changes():
    zone = sb.Zone(shapely.box(-1, 1, 5, 3), thickness=0.5)
    loads = [sb.Pressure((x, 0), (x, 2), p=-1000) for x in (0, 4)]
    design = CHECK.apply(panel(loads, zones=[zone]).solve())
    assert design.at([(2, 0.5), (2, 1.5)]).a_x == approx(np.array([250, 500]) / F_YD / 2 * 1e6, rel=1e-3)
    assert design.at((2, 1), width=0.5).a_x == approx(375 / F_YD / 2 * 1e6, rel=1e-3)
    assert len(design.section((2, 0), (2, 2)).pieces) == 1 and "250 to 500 mm²/m" in design.tables()[0].note


def test_the_deep_beam(deep_beam):
    design, bearing = CHECK.apply(deep_beam), BEARINGS.apply(deep_beam)["B"]
    assert (bearing.pressure, bearing.strength, bearing.utilisation) == approx((9643, 14960, 0.645), rel=1e-3)
    cut = design.section((4.75, 0), (4.75, 4.7))
    assert (cut.tension, cut.area * cut.tension / cut.steel_force) == approx((1286.5, 2959), rel=1e-3)
    assert cut.lever_arm == approx(4558.93 / 1286.53, rel=1e-3) and cut.steel_force > cut.tension
    assert design.at((3, 3)).a_min == approx(400)


def test_the_steel_of_a_cut_is_the_sum_of_the_mesh_along_it(deep_beam):
    design, ends = CHECK.apply(deep_beam), ((1.25, 0), (1.25, 4.7))
    cut, sums = design.section(*ends), [2 * np.trapezoid(p.a_x, p.s) for p in design.profile(*ends, count=801)]
    assert [piece.area for piece in cut.pieces] == approx(sums, rel=2e-3) and cut.area == approx(sum(sums), rel=2e-3)
    assert (cut.ties, [piece.ties for piece in cut.pieces]) == (2, [1, 1])


def test_the_greatest_values_are_found_and_singular_ones_are_marked(deep_beam):
    design = CHECK.apply(deep_beam)
    table = design.tables()[0]
    points = np.random.default_rng(1).uniform((0, 0), (7.5, 4.7), (8000, 2))
    found = design.at(points[shapely.contains_xy(deep_beam.model.polygon, *points.T)])
    for name, column in (("a_x", "steel"), ("a_y", "steel"), ("utilisation", "utilisation")):
        assert table.rows[f"max {name}"][column] >= found[name][~found.singular].max()
    assert table.rows["max a_y"]["by_singular_point"] and "strips across the bars, 0.1667 m to 0.4 m wide" in table.note
    assert "linear and uncracked" in table.note and design.section((2, 2), (2, 4.7)).singular


def test_weak_concrete_fails_aloud(deep_beam):
    assert replace(CHECK, concrete="C16/20").tables(deep_beam)[0].note.startswith("FAILS")
    assert replace(BEARINGS, concrete="C16/20").tables(deep_beam)[0].note.startswith("FAILS at B.")


def test_a_narrow_bearing_and_a_partly_loaded_area(deep_beam):
    row = replace(BEARINGS, width=0.3, spread_area=0.6).apply(deep_beam)["B"]
    assert (row.pressure, row.strength) == approx((1928.571 / 0.15, 2e4))  # at the end of the wall: no gain
    assert row.bursting_area == approx(1928.571 / 16 / F_YD * 1e6)


def test_a_bearing_that_lifts_is_named():
    supports = {"A": sb.Bearing((0, 0), (0.4, 0), holds="xy"), "B": sb.Bearing((1.8, 0), (2.2, 0), holds="y")}
    result = panel([sb.LineLoad((3.6, 2), (4, 2), q=(0, -100))], supports=supports).solve(tolerance=0.05)
    (table,) = BEARINGS.tables(result)
    assert table.rows["A"].least_force == approx(-40) and table.rows["A"].utilisation == 0
    assert "LIFTS off A" in table.note


def test_checks_are_read_and_written(tmp_path):
    checks = [CHECK, replace(CHECK, concrete=35e3)]
    wall, path = panel(uniform(200, 100, 100), checks=checks), tmp_path / "wall.toml"
    sb.write(wall, path)
    assert sb.read(path) == wall and tomllib.loads(path.read_text("utf-8"))["checks"][0]["concrete"] == "C30/37"
    path.write_text(path.read_text("utf-8").replace("35000.0", '"35 MPa"').replace("= 35000", '= "35 MPa"'), "utf-8")
    assert sb.read(path).checks[1].concrete == approx(35e3)
    assert {"wall_reinforcement", "wall_reinforcement_2"} <= wall.solve().to_dict().keys()


@pytest.mark.parametrize(
    ("check", "words"),
    [
        (replace(CHECK, concrete=30), r"checks\[1\].concrete: a strength of 0.03 MPa"),
        (replace(CHECK, combinations=["ULS"]), "no combination 'ULS'"),
        (BEARINGS, "no support of the kind 'bearing'"),
    ],
)
def test_a_check_that_does_not_fit_is_refused_with_the_model(check, words):
    with pytest.raises(sb.InputError, match=words):
        panel(uniform(1, 0, 0), checks=[check])


def test_only_a_solved_wall_is_designed(deep_beam):
    for subject in (deep_beam.model, CHECK.apply(deep_beam)):
        with pytest.raises(sb.InputError, match=r"model.solve\(\)"):
            CHECK.apply(subject)


def test_a_design_can_be_drawn(deep_beam):
    figure = sb.plots.contours(CHECK.apply(deep_beam), "a_x")
    assert "a_x [mm²/m]" in [text.get_text() for text in figure.findobj(Text)]
