"""Loads and supports that act elsewhere than meant. The audit needs no solution, so few of these tests solve."""

from dataclasses import dataclass, replace

import pytest
from pytest import approx
from shapely import Point, box

import scheibe as sb
from scheibe.core.audit import Amount, audit
from scheibe.core.dimensions import FORCE
from scheibe.examples import path_of
from tests.audit.common import beam, only_warning, shallow, slab, tank, wall

RECESS = [(0, 0), (3, 0), (3, 1), (4, 1), (4, 0), (8, 0), (8, 6), (0, 6)]
DOORS = [(0, 0), (1, 0), (1, 2), (2, 2), (2, 0), (4, 0), (4, 2), (5, 2), (5, 0), (6, 0), (6, 3), (0, 3)]
SLOPE = [(0, 0), (10, 0), (10, 3), (0, 6.333)]
OPENING = box(0, 0, 8, 6) - box(3, 2, 5, 4)
EDGES = {"edges": sb.Simple(ring="outline")}


@pytest.mark.parametrize("path", sorted(path_of("flat-slab").parent.glob("*.toml")), ids=lambda path: path.stem)
def test_the_examples_are_quiet(path):
    assert audit(sb.read(path)) == []


def test_a_new_load_joins_by_stating_its_amounts():
    @dataclass(frozen=True)
    class Leaky(sb.BeamPointLoad):
        def _statements(self, model):
            yield Amount("total", FORCE, self.force, self.force / 4, "Mend it.")

    expected = "loads[1]: its total is 8 kN as given, but 2 kN as applied, which is 6 kN less. Mend it."
    assert beam(loads=[Leaky(4, force=8)]).solve().warnings == (expected,)


@pytest.mark.parametrize("structure", [wall, slab, shallow, beam, tank])
def test_loads_that_no_combination_holds(structure):
    loads = [sb.SelfWeight(case="G"), sb.SelfWeight(), sb.SelfWeight(case="snow")]
    without_case, snow = audit(structure(loads=loads, combinations={"ULS": {"G": 1.35}}))
    assert without_case.startswith("loads[2] (self-weight): a load without a 'case' is in no combination")
    assert snow.startswith("loads[3] (self-weight): the case 'snow' is in no combination")
    assert not audit(structure(loads=loads))
    assert not audit(structure(loads=loads[::2], combinations={"ULS": {"G": 1.35, "snow": 0}}))


def test_the_result_of_a_shell_has_the_audit():
    model = tank(loads=[sb.SelfWeight(case="G"), sb.SelfWeight()], combinations={"ULS": {"G": 1.35}})
    assert only_warning(model) in model.solve().warnings


@pytest.mark.parametrize(("structure", "support"), [(wall, sb.Fixed), (slab, sb.Simple), (shallow, sb.Diaphragm)])
class TestDetours:
    def test_into_a_recess(self, structure, support):
        for via in (None, (1, 0)):
            warning = only_warning(structure(RECESS, supports={"base": support((0, 0), (8, 0), via=via)}))
            assert warning.startswith("supports.base: its length is 8 m as given, but 10 m as applied")

    def test_over_the_top(self, structure, support):
        warning = only_warning(structure(DOORS, supports={"base": support((0, 0), (6, 0))}))
        assert "12 m as applied" in warning and "the shorter way round" in warning

    def test_round_three_sides(self, structure, support):
        assert "10 m as applied" in only_warning(structure(supports={"line": support((0, 1), (8, 1))}))

    def test_ways_that_are_meant(self, structure, support):
        assert not audit(structure(RECESS, supports={"base": support((0, 0), (8, 0), via=(3.5, 1))}))
        assert not audit(structure(RECESS, supports={"niche": support((3, 0), (4, 0))}))
        assert not audit(structure(supports={"corner": support((0, 2), (3, 0))}))
        assert not audit(structure(sb.Circle((0, 0), 5), supports={"arc": support((5, 0), (-4, 3))}))
        rounded_slope = [(0, 0), (3, 0.333), (6, 0.667), (9, 1), (9, 5), (0, 5)]
        assert not audit(structure(rounded_slope, supports={"base": support((0, 0), (9, 1))}))


def test_water_follows_a_recess_but_a_line_load_should_not():
    assert not audit(wall(RECESS, loads=[sb.Water((0, 0), (8, 0), level=3, unit_weight=10)]))
    assert "10 m as applied" in only_warning(wall(RECESS, loads=[sb.LineLoad((0, 0), (8, 0), q=(0, -5))]))


def test_the_force_that_a_floor_loses_is_missing_from_the_reactions():
    model = wall(OPENING, supports={"base": sb.Fixed((0, 0), (8, 0))}, loads=[sb.FloorLoad((0, 3), (8, 3), q=(0, -50))])
    result = model.solve(tolerance=0.1)
    (warning,) = result.warnings
    assert "400 kN as given, but 300 kN as applied" in warning and "from (3, 3) to (5, 3)" in warning
    assert result.reactions["base"].y == approx(300)


@pytest.mark.parametrize(("start", "end"), [((0, 2), (8, 2)), ((0, 6), (8, 6)), ((-0.001, 5), (7.999, 5))])
def test_a_floor_on_a_sill_on_the_top_or_with_rounded_ends_is_quiet(start, end):
    assert not audit(wall(OPENING, loads=[sb.FloorLoad(start, end, q=(0, -50))]))


def test_lines_that_just_miss_a_sloping_edge():
    ends = (0, 6.34), (10, 2.995)
    models = [
        wall(SLOPE, loads=[sb.FloorLoad(*ends, q=(0, -10))]),
        slab(SLOPE, loads=[sb.SlabLineLoad(*ends, q=10)]),
        shallow(SLOPE, loads=[sb.SlabLineLoad(*ends, q=10)]),
        slab(SLOPE, supports={"wall": sb.InnerWall(*ends)}),
    ]
    for model in models:  # the line enters the body at 7/12 of its length
        assert "meets no material from (0, 6.34) to (5.83" in only_warning(model)
        assert "move 'from' and 'to' onto" in only_warning(model).lower()


@pytest.mark.parametrize("structure", [slab, shallow])
@pytest.mark.parametrize(
    ("region", "words"),
    [
        (box(2, 2, 4, 4), "40 kN as given, but 20 kN as applied"),
        (box(7, 0, 9, 1), "20 kN as given, but 10 kN as applied"),
        (box(5, 0, 11, 6), "360 kN as given, but 180 kN as applied"),
        (box(0, 0, 4, 6), None),
        (box(-1, -1, 4, 7), None),
        (Point(1.5, 1.5).buffer(1), None),
    ],
    ids=["patch over an opening", "patch over the edge", "bay beyond the edge", "bay", "generous strip", "patch"],
)
def test_regions(structure, region, words):
    model = structure(OPENING, loads=[sb.AreaLoad(p=10, region=region)])
    if words is None:
        assert not audit(model)
    else:
        assert only_warning(model).startswith(f"loads[1].region: its total is {words}")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (sb.Simple(ring="outline"), sb.Column((4, 0.2), size=(0.4, 0.4))),
        (sb.Clamped((0, 0), (8, 0)), sb.Column((8, 0), size=(0.4, 0.4), stiffness=1e6)),
        (sb.Column((4, 3), size=(0.4, 0.4)), sb.InnerWall((1, 0), (7, 6))),
        (sb.Simple(ring="outline"), sb.InnerWall((0, 0.1), (8, 0.1))),
        (sb.InnerWall((0, 3), (5, 3)), sb.InnerWall((2, 3.05), (8, 3.05))),
    ],
)
def test_rigid_supports_in_one_place(first, second):
    warning = only_warning(slab(supports={"first": first, "second": second}))
    assert warning.startswith("supports.second: it overlaps") and "'first'" in warning


def test_walls_may_cross_meet_and_pass_openings():
    supports = EDGES | {
        "through": sb.InnerWall((0, 3), (8, 3)),
        "crossing": sb.InnerWall((2, 0), (2, 6)),
        "askew": sb.InnerWall((5, 0), (8, 2)),
        "short": sb.InnerWall((6, 3), (6, 4)),
        "onward": sb.InnerWall((6, 4), (6, 5)),
        "column": sb.Column((4, 5), size=(0.4, 0.4)),
        "soil": sb.Bed(modulus=1e4),
    }
    assert not audit(slab(OPENING, supports=supports))


def test_a_head_that_mostly_misses_the_slab():
    assert not audit(slab(supports={"corner": sb.Column((0, 0), size=(0.4, 0.4))}))
    assert "unit of 'size'" in only_warning(slab(supports={"in cm": sb.Column((4, 3), size=(40, 40))}))


def test_a_point_force_may_lie_inside_a_wall_but_not_outside():
    assert wall(loads=[sb.PointLoad((4, 3), force=(0, -10))]).loads[0].at == (4, 3)
    with pytest.raises(sb.InputError, match=r"Move it onto the edge\.$"):
        replace(wall(), loads=[sb.PointLoad((4, 7), force=(0, -10))])
