"""A partly loaded area counts only as far as the wall has room for it. The scales are worked out by hand."""

import cmath

import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from scheibe.design import WallBearings
from scheibe.design.walls.bearing_room import spreads

EDGE = "an edge of the wall"
THICKNESS = "the thickness of the wall"


def wall_on(places, placed=lambda x, y: (x, y), height=3, **more):
    supports = {
        name: sb.Bearing(placed(start, 0), placed(end, 0), holds="xy")
        for name, (start, end) in zip("AB", places, strict=False)
    }
    outline = [placed(x, y) for x, y in [(0, 0), (6, 0), (6, height), (0, height)]]
    return sb.Wall(outline, **{"thickness": 0.5, "material": sb.Material(E=3e7, nu=0.2), "supports": supports} | more)


def room(wall, area=1.0, width=0.1, on=None):
    check = WallBearings(concrete="C30/37", width=width, spread_area=area, on=on)
    return {name: tuple(spread) for name, spread in spreads(wall, check._pads(wall), area).items()}


@pytest.mark.parametrize(
    ("place", "changes", "asked", "scale", "limit"),
    [
        ((2, 2.4), {}, {"area": 0.16}, 2, ""),
        ((2, 2.4), {}, {}, 3, "the greatest gain of 3"),
        ((2, 2.4), {}, {"width": None}, 1, THICKNESS),
        ((2, 2.4), {}, {"width": 0.4}, 1.25, THICKNESS),
        ((0, 0.4), {}, {}, 1, EDGE),
        ((5.5, 5.9), {}, {}, 1.5, EDGE),
        ((2, 2.4), {"height": 0.3}, {}, 1.75, EDGE),
        ((2, 2.2), {"height": 0.15}, {"width": 0.3}, 1.5, EDGE),
        ((2, 2.4), {"holes": [box(1, 0.2, 2.1, 1)]}, {}, 1.5, EDGE),
        ((2, 2.4), {"zones": [sb.Zone(box(-1, 0.4, 7, 4), thickness=0.15)]}, {}, 2, THICKNESS),
        ((2, 2.4), {"thickness": sb.Taper([0, 0.8], [0.3, 0.1])}, {}, 2, THICKNESS),
    ],
)
def test_one_bearing(place, changes, asked, scale, limit):
    assert room(wall_on([place], **changes), **asked)["A"] == (approx(scale, rel=1e-4), limit)


@pytest.mark.parametrize(
    ("places", "area", "scales"),
    [
        ([(2, 2.4), (2.6, 3)], 1, [1.5, 1.5]),
        ([(2, 2.4), (2.4, 2.8)], 1, [1, 1]),
        ([(2, 2.4), (2.8, 3.2)], 0.16, [2, 2]),
        ([(0, 0.4), (0.6, 1)], 1, [1, 2]),  # the one at the end leaves the whole gap to the other
    ],
)
def test_neighbours_share_the_gap(places, area, scales):
    assert [scale for scale, _ in room(wall_on(places), area).values()] == approx(scales, rel=1e-4)


def test_a_neighbour_that_is_not_checked_keeps_half_the_gap():
    found = room(wall_on([(0, 0.4), (0.6, 1)]), on=["B"])
    assert found["B"] == (approx(1.5, rel=1e-4), "the support 'A' beside it")


@pytest.mark.parametrize("angle", [0.5, cmath.pi / 2, cmath.pi])
def test_a_turned_wall_in_millimetres(angle):
    def placed(x, y):
        point = (complex(x, y) * cmath.exp(1j * angle) + 70) * 1000
        return point.real, point.imag

    wall = wall_on([(0.1, 0.5), (3, 3.4)], placed, thickness=500, units=sb.Units(length="mm"))
    assert [scale for scale, _ in room(wall, 1.6e5, 100).values()] == approx([1.5, 2], rel=1e-4)


def test_the_verdict_says_what_cuts_the_area_back():
    wall = wall_on([(2.8, 3.2)], loads=[sb.LineLoad((0, 3), (6, 3), q=(0, -800))])
    (table,) = WallBearings(concrete="C30/37", width=0.4, spread_area=1).tables(wall.solve(tolerance=0.1))
    assert table.verdict.passes is False
    assert table.rows["A"].utilisation == approx(30 / (20 * 1.25))
    assert (
        "A pressure of 30000 kN/m² against a strength of 25000 kN/m², with the load spread over 0.25 m²: "
        "the spread_area of 1 m² is cut back by the thickness of the wall."
    ) in table.verdict.outcome
