"""Storeys, repeated holes, floors with jambs and cuts with a side, against statics."""

from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from pytest import approx

import scheibe as sb
from scheibe.core.audit import audit
from scheibe.plane.body import body_of
from scheibe.walls.outline.floor_load import floors_of

STORED = Path(__file__).parents[1] / "stored" / "storeys.toml"
BOX = [(0, 0), (6, 0), (6, 6), (0, 6)]
WINDOW = [(2, 1), (4, 1), (4, 2), (2, 2)]


def wall(outline=BOX, **keys):
    return sb.Wall(outline, thickness=0.2, material=sb.Material(E=30e6, nu=0), **keys)


def names(members):
    return [member.name for member in members]


@pytest.fixture(scope="module")
def result():
    return sb.read(STORED).solve(tolerance=0.05)


def test_storey_forces_are_those_of_statics(result):
    wind = result.cases["W"].storeys
    assert [row.shear for row in wind.values()] == approx([-300, -200], rel=1e-3)
    assert [row.moment for row in wind.values()] == approx([1500, 600], rel=1e-3)
    assert result.cases["G"].storeys["1"].normal == approx(-420, rel=1e-3)
    assert not result.warnings


def test_the_piers_share_the_storey_and_a_lintel_balances(result):
    wind = result.cases["W"]
    assert wind.piers["2-1 foot"].shear + wind.piers["2-2 foot"].shear == approx(-200, rel=1e-3)
    left = wind.lintels["2-1 left"]
    right = wind.lintels["2-1 right"]
    assert left.area == approx(0.6 * 0.2, rel=1e-4)
    assert right.shear == approx(left.shear, rel=1e-3)
    assert left.normal - right.normal == approx(200 * 1.5 / 6, rel=1e-3)
    assert wind.lintels["1-1 left"].area == approx(1.6 * 0.2, rel=1e-4)  # up to the next sill


def test_the_two_sides_of_a_floor_differ_by_its_load(result):
    wind = result.cases["W"]
    assert wind.section((0, 3), (6, 3), side="Above").shear == approx(-200, rel=1e-3)
    assert wind.to_dict()["sections"]["under floor"]["shear"] == approx(-300, rel=1e-3)


def test_tables_envelopes_and_the_picture(result):
    document = result.to_dict()
    assert document["storeys_envelope"]["1 min"]["shear"] == approx(-450, rel=1e-3)
    assert document["lintels_envelope"]["1-1 left max by"]["moment"] == "ULS"
    shear, _, drift = sb.plots.storeys(result).axes
    assert shear.lines[0].get_xdata() == approx([-450, -450, -300, -300], rel=1e-3)
    assert drift.lines[0].get_xdata()[-1] == approx(result.combinations["ULS"].storeys["2"].drift)
    ax = Figure().add_subplot()
    sb.plots.overview(result.cases["W"], ax=ax)
    assert len(ax.child_axes) == 3


def test_the_drift_of_a_solid_wall_is_that_of_a_cantilever():
    tall = wall(
        [(0, 0), (2, 0), (2, 12), (0, 12)],
        storeys=[0, 6, 12],
        supports={"base": sb.Fixed((0, 0), (2, 0))},
        loads=[sb.FloorLoad(storeys=[2], force=(100, 0))],
    ).solve()
    stiffness = 30e6 * 0.2 * 2**3 / 12
    sways = [100 * y**2 * (36 - y) / (6 * stiffness) + 1.2 * 100 * y / (15e6 * 0.4) for y in (6, 12)]
    assert tall.storeys["2"].u_x == approx(sways[1], rel=3e-3)
    assert tall.storeys["2"].drift_ratio == approx((sways[1] - sways[0]) / 6, rel=3e-3)
    assert tall.piers["1-1 head"].moment == approx(600, rel=1e-3)


def test_a_model_is_written_and_read_back(tmp_path):
    model = sb.read(STORED)
    sb.write(model, tmp_path / "wall.toml")
    assert sb.read(tmp_path / "wall.toml") == model


def test_repeated_circles():
    model = wall(holes=[sb.RepeatedHole(sb.Circle((1, 1), 0.3), count=3, step=(1.1, 2))])
    assert [hole.centre for hole in model.holes] == [(1, 1), (2.1, 3), (3.2, 5)]


@pytest.mark.parametrize(("end", "lengths"), [(6, [1, 1]), (3, [0.75, 0.25])])
def test_jambs_follow_the_lever_rule(end, lengths):
    load = sb.FloorLoad((0, 1.5), (end, 1.5), force=(0, -60), jambs=True)
    (floor,) = floors_of(load, body_of(wall(holes=[WINDOW], loads=[load])))
    assert [jamb.length for jamb in floor.jambs] == approx(lengths)
    assert floor.q == approx(-60j / end)


def test_the_warnings_offer_the_keys_that_quieten_them():
    floor = sb.FloorLoad((0, 1.5), (6, 1.5), q=(0, -10))
    cut = sb.Section((0, 1.5), (6, 1.5))
    warnings = " ".join(audit(wall(holes=[WINDOW], loads=[floor], sections={"cut": cut})))
    assert "jambs = true" in warnings and 'side = "above"' in warnings
    mended = wall(holes=[WINDOW], loads=[replace(floor, jambs=True)], sections={"cut": replace(cut, side="below")})
    assert not audit(mended)


def test_doors_are_openings_but_a_notch_in_the_roof_is_none():
    base = [(0, 0), (1, 0), (1, 2), (2, 2), (2, -1), (4, -1), (4, 1.5, -1), (5, 1.5), (5, -1), (6, -1)]
    roof = [(6, 6), (4, 6), (4, 5), (3, 5), (3, 6), (0, 6)]
    members = body_of(wall(base + roof, storeys=[0, 3, 6])).members
    assert names(members.piers) == ["1-1", "1-2", "1-3", "2-1"]
    assert names(members.lintels) == ["1-1", "1-2"]


def test_a_pier_between_openings_that_share_no_height_is_left_out():
    model = wall(holes=[WINDOW, [(4.5, 3), (5, 3), (5, 4), (4.5, 4)]], storeys=[0, 6])
    assert names(body_of(model).members.piers) == ["1-1", "1-3"]
    assert "pier 1-2" in audit(model)[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (lambda: {"storeys": [0, 3, 3]}, r"storeys\[3\].*must rise"),
        (lambda: {"storeys": [0, 7]}, "outside the wall"),
        (lambda: {"loads": [sb.FloorLoad(storeys="all", q=(0, 1))]}, "has no storeys"),
        (lambda: {"storeys": [0, 6], "loads": [sb.FloorLoad(storeys=[2], q=(0, 1))]}, "no storey 2"),
        (lambda: {"storeys": [0, 6], "loads": [sb.FloorLoad(storeys="all", force=[(1, 0)] * 2)]}, "2 forces for 1"),
        (lambda: {"loads": [sb.FloorLoad((0, 1), (6, 1), q=(0, 1), force=(0, 1))]}, "both 'q' and 'force'"),
        (lambda: {"holes": [sb.RepeatedHole(WINDOW, count=3, step=(0, 3))]}, r"holes\[1\].*number 3 of the repeated"),
        (lambda: {"holes": [sb.RepeatedHole(WINDOW, count=10**9, step=(0, 3))]}, "the limit is 200"),
        (lambda: {"sections": {"a": sb.Section((0, 1), (6, 1), side="left")}}, '"above" or "below"'),
        (lambda: {"sections": {"a": sb.Section((0, 0), (6, 0), side="below")}}, "no material on this side"),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(sb.InputError, match=message):
        wall(**keys())
