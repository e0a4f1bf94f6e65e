"""Loads on the wrong face or on too much of a shell, beds that pull and splines that ripple; and their sound twins."""

import math
import re

import numpy as np
import pytest

import scheibe as sb

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
TANK = {"floor": [(0, 0), (10, 0)], "wall": [(10, 0), (10, 6)]}
TOE = TANK | {"toe": [(10, 0), (11, 0)]}
SLOPING_TOE = TANK | {"toe": [(10, 0), (11, -0.3)]}
ROOFED = TANK | {"roof": [(10, 6), (1, 8)]}
EAVES = TANK | {"roof": [(11, 5.75), (2, 8)]}
FLANGED = TANK | {"flange": [(10, 6), (10.5, 6)]}
HOPPER = {"hopper": [(2, -5), (10, 0)], "wall": [(10, 0), (10, 6)]}
SKIRTED = HOPPER | {"skirt": [(10, -8), (10, 0)]}
INTZE = {"floor": [(0, -1), (6, -3)], "cone": [(6, -3), (10, 0)], "wall": TANK["wall"], "shaft": [(6, -9), (6, -3)]}
CELLS = {"centre": [(0, 0), (5, 0)], "divider": [(5, 0), (5, 6)], "floor": [(5, 0), (10, 0)], "wall": TANK["wall"]}
ANNULUS = {"core": [(5, 6), (5, 0)], "floor": [(5, 0), (10, 0)], "wall": TANK["wall"]}


def water(**others):
    return sb.ShellWater(level=5, unit_weight=10, **others)


def turned(lines, *names):
    return lines | {name: lines[name][::-1] for name in names}


def warnings(lines, *loads, **others):
    segments = {name: sb.LineSegment(*ends, thickness=0.3) for name, ends in lines.items()}
    others = {"supports": {"base": sb.ShellClamped((10, 0))}} | others
    return sb.Shell(segments, material=CONCRETE, loads=loads, **others).solve().warnings


WIND = sb.Wind(p=1, cos=[1])
SOUND = {
    "tank": (TANK, water()),
    "toe left out": (TOE, water(on=["floor", "wall"])),
    "groundwater": (SLOPING_TOE, water(face="outer")),
    "groundwater on the toe": (TOE, water(face="outer"), water(on=["toe"])),
    "groundwater under eaves": (EAVES, sb.ShellWater(level=5.9, unit_weight=10, face="outer")),
    "gas": (ROOFED, sb.ShellPressure(p=5)),
    "wind": (EAVES, WIND),
    "hopper": (SKIRTED, water(on=["hopper", "wall"])),
    "Intze": (INTZE, water(on=["floor", "cone", "wall"])),
    "inner cell": (CELLS, water(on=["centre", "divider"])),
    "outer cell": (CELLS, water(on=["floor", "wall"]), water(on=["divider"], face="outer")),
    "both cells": (CELLS, water(), water(on=["divider"], face="outer")),
    "annulus": (ANNULUS, water()),
    "annulus by faces": (turned(ANNULUS, "core"), water(on=["floor", "wall"]), water(on=["core"], face="outer")),
    "snow": (ROOFED, sb.Snow(p=1, on=["roof"])),
    "loads without a face": (turned(HOPPER, "wall", "hopper"), sb.SelfWeight(), sb.Temperature(mean=10)),
    "solid": (turned(SKIRTED, "hopper"), sb.BulkSolid(level=5, unit_weight=9, lateral_ratio=0.5, friction=0.4)),
}
TRAPS = {
    "(water) acts on 'wall' from outside": (turned(FLANGED, "wall"), water()),
    "acts on 'floor' from below": (turned(TANK, "floor"), water()),
    "acts on 'floor' from above": (turned(TANK, "floor"), water(face="outer")),
    "acts on 'hopper' from below": (turned(HOPPER, "hopper"), water()),
    "'hopper' from below": (turned(SKIRTED, "hopper"), water(on=["hopper"])),
    "'floor' from below": (turned(INTZE, "floor"), water(on=["floor", "cone", "wall"])),
    "(pressure) acts on 'roof' from above": (turned(ROOFED, "roof"), sb.ShellPressure(p=5)),
    "(wind) acts on 'skirt' from inside": (turned(SKIRTED, "skirt"), sb.Wind(p=1, cos=[1], on=["wall", "skirt"])),
    "'difference' the other way round on 'wall'": (turned(TANK, "wall"), sb.Temperature(difference=10)),
    "'toe' between [10, 0] and [11, 0], outside": (TOE, water()),
    "'toe' between [10, 0] and [11, -0.3], outside": (SLOPING_TOE, water()),
    "Split 'floor'": (TANK | {"floor": [(0, 0), (11, 0)]}, water(on=["floor", "wall"])),
    "(water) also acts on 'shaft'": (INTZE, water()),
    "(pressure) also acts on 'skirt'": (SKIRTED, sb.ShellPressure(p=5)),
    "(wind) also acts on 'hopper'": (SKIRTED, WIND),
    "(water) also acts on 'divider'": (CELLS, water(face="outer")),
    "both sides of 'divider'": (CELLS, water()),
    "(snow) also lies on 'floor'": (ROOFED, sb.Snow(p=1)),
}


@pytest.mark.parametrize("name", SOUND)
def test_loads_that_act_where_they_are_meant_get_no_warning(name):
    assert warnings(*SOUND[name]) == ()


@pytest.mark.parametrize("words", TRAPS)
def test_a_load_that_acts_elsewhere_is_named_with_the_segment(words):
    (warning,) = warnings(*TRAPS[words])
    assert warning.startswith("loads[1]")
    assert words in warning


def test_a_ring_that_bridges_a_gap_closes_the_vessel():
    lines = {"floor": [(0, 0), (9.8, 0)], "wall": [(10, 0.2), (10, 6)]}
    rings = {"foot": sb.RingBeam((10, 0), size=(0.4, 0.4), joins=[(9.8, 0), (10, 0.2)])}
    assert warnings(lines, water(), rings=rings) == ()
    assert "'floor' from below" in warnings(turned(lines, "floor"), water(), rings=rings)[0]


def test_a_torus_has_its_inside_within_the_tube():
    def torus(first, second):
        halves = {
            "top": sb.ArcSegment(first, second, via=(8, 2), thickness=0.1),
            "bottom": sb.ArcSegment(second, first, via=(8, -2), thickness=0.1),
        }
        loads = [sb.ShellWater(level=1.5, unit_weight=10)]
        return sb.Shell(halves, material=CONCRETE, supports={"rim": sb.ShellRoller((10, 0))}, loads=loads).solve()

    assert torus((10, 0), (6, 0)).warnings == ()
    assert len(torus((6, 0), (10, 0)).warnings) == 2


def test_the_mend_for_a_turned_arc_keeps_its_shape():
    dome = sb.ArcSegment((0, 10_000), (10_000, 0), radius=-10_000, thickness=(80, 100))
    shell = sb.Shell(
        {"dome": dome},
        units=sb.Units("mm", "N"),
        material=sb.Material(E=3e4, nu=0.2),
        supports={"base": sb.ShellPinned((10_000, 0))},
        loads=[sb.ShellPressure(p=0.01)],
    )
    (warning,) = shell.solve().warnings
    assert "the sign of 'radius' and the order of 'thickness'" in warning


SOIL = {"soil": sb.ShellBed(["floor"], modulus=4e4)}


@pytest.mark.parametrize("lines", [TANK, turned(TANK, "floor")], ids=["outwards", "inwards"])
def test_a_bed_that_pulls_is_named_with_the_worst_combination(lines):
    loads = [sb.SelfWeight(case="G"), sb.ShellLineLoad((10, 0), q=(0, 100), case="U")]
    assert warnings(lines, loads[0], supports=SOIL) == ()
    combinations = {"mild": {"G": 1, "U": 1}, "worst": {"G": 0.9, "U": 1.5}, "last": {"G": 1, "U": 1.1}}
    (warning,) = warnings(lines, *loads, supports=SOIL, combinations=combinations)
    uplift = 1.5 * 100 * 20 * math.pi - 0.9 * 7.5 * (100 + 120) * math.pi
    assert "'soil' pulls in 'worst'" in warning
    assert float(re.search(r"floats in 'worst': the net load is (\S+) kN", warning)[1]) == pytest.approx(uplift, 1e-4)


def test_wind_lifts_one_side_of_a_bed():
    supports = SOIL | {"key": sb.ShellHeld((10, 0), holds=["u_hoop"])}
    (warning,) = warnings(TANK, sb.SelfWeight(), sb.Wind(p=100, cos=[0, 1], on=["wall"]), supports=supports)
    assert "pulls, with" in warning
    assert "near [10, 0]" in warning
    assert "floats" not in warning


def spline_warnings(points, thickness):
    segment = sb.SplineSegment(points[0], points[-1], via=points[1:-1], thickness=thickness)
    supports = {"edge": sb.ShellPinned(points[0])}
    return sb.Shell({"dome": segment}, material=CONCRETE, supports=supports, loads=[sb.SelfWeight()]).solve().warnings


@pytest.mark.parametrize(("chords", "digits", "ripples"), [(12, 2, True), (30, 3, True), (30, 4, False), (6, 3, False)])
def test_a_spline_ripples_if_its_points_are_close_and_rounded(chords, digits, ripples):
    angles = np.radians(np.linspace(40, 0, chords + 1))
    points = np.round(20 * np.column_stack([np.sin(angles), np.cos(angles)]), digits).tolist()
    assert any("'dome' ripples" in warning for warning in spline_warnings(points, 0.08)) == ripples


@pytest.mark.parametrize("shape", ["ellipse", "waves"])
def test_a_curvature_that_is_meant_to_vary_is_no_ripple(shape):
    angles = np.linspace(0, math.pi / 2, 13)
    heights = np.linspace(0, 12, 37)
    ellipse = np.column_stack([10 * np.cos(angles), 5 * np.sin(angles)])
    waves = np.column_stack([10 + 0.1 * np.sin(heights * math.pi / 2), heights])
    assert spline_warnings((ellipse if shape == "ellipse" else waves).round(9).tolist(), 0.05) == ()
