"""Columns that take moments, walls that shorten, and springs on edges."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import Polygon, box
from shapely.affinity import rotate

import scheibe as sb
from scheibe.slabs.supports.column import head_of

E = 30e6
THICKNESS = 0.2
RIGIDITY = E * THICKNESS**3 / 12  # without Poisson's ratio a strip bends like a beam
ELL = [(0, 0), (0.6, 0), (0.6, 0.2), (0.2, 0.2), (0.2, 0.4), (0, 0.4)]


def slab(supports, outline=None, loads=None):
    outline = outline or box(0, 0, 4, 2)
    loads = loads or [sb.AreaLoad(p=10)]
    return sb.Slab(outline, thickness=THICKNESS, material=sb.Material(E=E, nu=0), supports=supports, loads=loads)


def test_a_head_of_any_ring_has_its_area_and_second_moments():
    head = head_of(sb.Column(outline=ELL))
    assert head.area == pytest.approx(0.16)
    assert head.centre == pytest.approx((0.25, 0.15))
    xx = 0.2 * 0.6**3 / 3 + 0.2 * 0.2**3 / 3 - 0.16 * 0.25**2
    yy = 0.2 * 0.4**3 / 3 + 0.4 * 0.2**3 / 3 - 0.16 * 0.15**2
    xy = 0.12 * 0.3 * 0.1 + 0.04 * 0.1 * 0.3 - 0.16 * 0.25 * 0.15
    assert head.inertia == pytest.approx(np.array([[xx, xy], [xy, yy]]))
    drawn = head_of(sb.Column(outline=sb.Circle((1, 2), 0.25)))
    assert drawn.inertia == pytest.approx(head_of(sb.Column((1, 2), diameter=0.5)).inertia)


def test_one_column_holds_a_slab_and_yields_as_its_section_says():
    section = rotate(box(1.3, 0.7, 1.7, 0.9), 30)
    loads = [sb.AreaLoad(p=10, case="G"), sb.Settlement(on="column", w=0.01, case="S")]
    model = slab({"column": sb.Column(outline=section, height=(3, 2))}, loads=loads)
    result = model.solve()
    reaction = result.cases["G"].reactions["column"]
    assert list(reaction.values()) == pytest.approx([80, 80 * 0.5, 80 * 0.2])

    nodes = np.linspace(-1, 1, 41)[1::2]
    turn = np.array([[np.sqrt(3), -1], [1, np.sqrt(3)]]) / 2
    offsets = np.array([(0.2 * u, 0.1 * v) for u in nodes for v in nodes]) @ turn.T
    w = result.cases["G"].at(offsets + np.array([1.5, 0.8])).w
    height, *slopes = np.linalg.lstsq(np.column_stack([np.ones(len(offsets)), offsets]), w)[0]
    inertia = turn @ np.diag([0.2 * 0.4**3, 0.4 * 0.2**3]) @ turn.T / 12
    assert height == pytest.approx(80 * 3 / (E * 0.08), rel=1e-2)
    assert 4 * E * (1 / 3 + 1 / 2) * inertia @ slopes == pytest.approx([40, 16], rel=1e-2)
    assert result.cases["S"].at((4, 2)).w[0] == pytest.approx(0.01)


def test_only_columns_have_moments():
    supports = {"edge": sb.Simple((0, 0), (0, 2)), "column": sb.Column((3, 1), diameter=0.4)}
    reactions = slab(supports).solve(tolerance=0.05).to_dict()["reactions"]
    assert (reactions["edge"]["moment_x"], reactions["column"]["moment_x"]) == (None, 0)


def test_springs_alone_hold_a_cantilever_and_settle_with_their_foot():
    root = sb.Simple((0, 0), (0, 2), stiffness=5e4, rotational_stiffness=2e4)
    result = slab({"root": root}, loads=[sb.AreaLoad(p=10), sb.Settlement(on="root", w=0.02)]).solve(tolerance=1e-3)
    tip = 0.02 + 40 / 5e4 + 4 * 80 / 2e4 + 10 * 4**4 / (8 * RIGIDITY)
    assert result.at((4, 1)).w[0] == pytest.approx(tip, rel=1e-4)
    profile = result.reaction_profile("root", count=5)
    assert profile.z == pytest.approx(40, rel=1e-4)
    assert profile.moment == pytest.approx(-80, rel=1e-3)
    with pytest.raises(sb.MechanismError, match="turn about"):
        slab({"root": replace(root, rotational_stiffness=0)}).solve()


def test_a_wall_round_a_corner_is_its_mitred_footprint():
    wall = sb.InnerWall((0.5, 0.5), (3, 1.8), corners=[(3, 0.5)], thickness=0.2, height=3)
    footprint = Polygon([(0.5, 0.4), (3.1, 0.4), (3.1, 1.8), (2.9, 1.8), (2.9, 0.6), (0.5, 0.6)])
    by_line = slab({"core": wall}).solve(tolerance=0.03)
    by_ring = slab({"core": sb.InnerWall(outline=footprint, height=3)}).solve(tolerance=0.03)
    assert by_line.at((0, 2)).w == pytest.approx(by_ring.at((0, 2)).w, rel=1e-4)
    profile = by_ring.reaction_profile("core", count=801)
    assert np.trapezoid(profile.z, profile.s) == pytest.approx(80, rel=1e-2)
    profile = by_line.reaction_profile("core", count=201)
    assert np.trapezoid(profile.z, profile.s) == pytest.approx(80, rel=2e-2)


def test_a_rigid_wall_may_have_corners():
    whole = slab({"core": sb.InnerWall((0, 1), (3, 0), corners=[(3, 1)])}).solve(tolerance=0.05)
    apart = slab({"a": sb.InnerWall((0, 1), (3, 1)), "b": sb.InnerWall((3, 1), (3, 0))}).solve(tolerance=0.05)
    assert whole.at((4, 2)).w == pytest.approx(apart.at((4, 2)).w)
    assert whole.reaction_profile("core", count=9).s[-1] == pytest.approx(4, rel=1e-3)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sb.Column((1, 1)), "'size' is missing"),
        (lambda: sb.Column((1, 1), size=(0.3, 0.3), diameter=0.3), "both 'size' and 'diameter'"),
        (lambda: sb.Column((1, 1), outline=ELL), "Remove 'at'"),
        (lambda: sb.Column((1, 1), diameter=0.3, height=(3, 0)), "height: must be greater than 0"),
        (lambda: sb.Column((9, 1), diameter=0.3), "outside the slab"),
        (lambda: sb.InnerWall((1, 0), (1, 2), height=3), "'thickness' is missing"),
        (lambda: sb.InnerWall(outline=ELL), "'height' is missing"),
        (lambda: sb.InnerWall((1, 1), (1, 1), thickness=0.2, height=3), "same point"),
        (lambda: sb.InnerWall((5, 0), (5, 2), thickness=0.2, height=3), r"wall at \(5, 1\) lies outside"),
    ],
)
def test_a_bad_support_is_refused(make, words):
    with pytest.raises(sb.InputError, match=words):
        slab({"bad": make()})


def test_supports_are_written_and_read_with_units(tmp_path):
    model = slab(
        {
            "drawn": sb.Column(outline=ELL, height=3),
            "round": sb.Column((3, 1), diameter=0.4, rotational_stiffness=6e4),
            "core": sb.InnerWall((1, 0.5), (2, 1.8), corners=[(2, 0.5)], thickness=0.2, height=3),
            "edge": sb.Simple((4, 0), (4, 2), stiffness=8e3, rotational_stiffness=4e3),
        }
    )
    path = tmp_path / "floor.toml"
    sb.write(model, path)
    text = path.read_text("utf-8")
    with_units = text.replace("= 60000", '= "60 MNm/rad" #').replace("= 4000", '= "4 MNm/m/rad" #')
    assert with_units.count("/rad") == 2
    path.write_text(with_units, "utf-8")
    assert sb.read(path) == model
