"""Curves, constructors, problem files, warnings, and the errors that bad input gets."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString

import scheibe as sb
from scheibe.core.records import from_table, table_of
from scheibe.fields.sampled import sampled

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
WALL = sb.LineSegment((5, 0), (5, 6), thickness=0.2)
TANK = sb.Shell({"wall": WALL}, material=CONCRETE, supports={"base": sb.ShellClamped((5, 0))}, loads=[sb.SelfWeight()])
BALL = sb.ArcSegment((5, 6), (0, 15), via=(5.5, 11), thickness=0.1)
GRAIN = {"unit_weight": 9, "lateral_ratio": 0.5, "friction": 0.4}


def with_segment(segment):
    return {"segments": {"wall": WALL, "roof": segment}}


def line(start, end):
    return with_segment(sb.LineSegment(start, end, thickness=0.1))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (line((5, 6.1), (0, 8)), r"segments.(roof.from|wall.to): the meridian has a gap of 0.\d"),
        (line((5, 6), (-1, 8)), "segments.roof.to: r is -1"),
        (line((4, 3), (6, 3)), r"segments.roof: it crosses 'wall' near \[5, 3\]"),
        (line((5, 4), (5, 9)), "segments.roof: it overlaps 'wall'"),
        (line((0, 0), (0, 6)), "segments.roof: it reaches the axis"),
        (line((5, 6), (5, 6.0001)), "segments.roof: its ends are within"),
        (with_segment(sb.ArcSegment((5, 6), (1, 9), via=(-1, 7), thickness=1)), "reaches the axis or r < 0"),
        (with_segment(sb.ArcSegment((5, 6), (0, 8), radius=2, thickness=1)), "segments.roof.radius: .* at least 2.69"),
        (with_segment(sb.ArcSegment((5, 6), (5, 8), via=(5, 9), thickness=1)), "segments.roof.via: no arc"),
        (with_segment(sb.EllipseSegment((5, 6), (0, 8), equator=9, thickness=1)), "roof.equator: no ellipse"),
        (with_segment(sb.HyperbolaSegment((5, 6), (5, 8), throat=7, thickness=1)), "Split the segment at the throat"),
        (with_segment(sb.ParabolaSegment((5, 6), (5, 8), thickness=1)), "no parabola"),
        (with_segment(sb.SplineSegment((5, 6), (0, 8), via=[(5, 6)], thickness=1)), r"roof.via\[1\]: repeats"),
        ({"segments": {"a": BALL, "b": replace(WALL, start=(0, 15))}}, "segments.b.from: another segment ends here"),
        ({"segments": {}}, "at least one segment"),
        ({"loads": [sb.Snow(p=1, on="wal")]}, r"loads\[1\].on: there is no segment or ring 'wal'. Did you mean 'wall'"),
        ({"loads": [sb.ShellLineLoad((5, 7), q=(1, 0))]}, r"loads\[1\].at: \[5, 7\] is 1 off the meridian"),
        ({"loads": [sb.BulkSolid(level=7, **GRAIN)]}, r"loads\[1\].level: no wall reaches"),
        ({"loads": [sb.BulkSolid(level=9, **GRAIN)], **with_segment(BALL)}, "'roof' is none of these"),
        ({"loads": [sb.HoopPrestress(force=1, spacing=1)], **with_segment(BALL)}, "would reach the axis on 'roof'"),
        ({"loads": [sb.Wind(p=1, cos=[0, 1])], "buckling": sb.Buckling()}, "the same all round"),
        ({"loads": [sb.Snow(p=1, on="top")], "rings": {"top": sb.RingBeam((5, 6), size=(1, 1))}}, "'top' is a ring"),
        (
            {"rings": {"top": sb.RingBeam((5.3, 6), size=(1, 1))}},
            "rings.top.at: .* list the meridian points in 'joins'",
        ),
        ({"probes": {"a": sb.ShellProbe("wall", z=7)}}, "probes.a.z: z = 7 is off the segment 'wall'"),
        ({"probes": {"a": sb.ShellProbe("wall", r=5)}}, "probes.a.r: 'wall' has r = 5 at several points"),
        ({"probes": {"a": sb.ShellProbe("roof", r=5.2)}, **with_segment(BALL)}, "at several points"),
        ({"probes": {"a": sb.ShellProbe("wall", at=(4, 3))}}, r"probes.a.at: .* nearest point is \[5, 3\]"),
        ({"probes": {"a": sb.ShellProbe("roof", z=1)}}, "probes.a.segment: there is no segment 'roof'"),
        ({"supports": {"a": sb.ShellPinned((0, 15))}, **with_segment(BALL)}, "supports.a.at: is on the axis"),
        ({"supports": {"a": sb.ShellPinned((5, 0)), "b": sb.ShellRoller((5, 0))}}, "supports.b.at: 'a' already holds"),
        ({"supports": {"a": sb.ShellMembrane((5, 6))}, **line((5, 6), (0, 8))}, "has a corner here"),
        ({"supports": {"a": sb.ShellBed("floor", modulus=1)}}, "supports.a.on: there is no segment 'floor'"),
    ],
)
def test_bad_models(changes, message):
    with pytest.raises(sb.InputError, match=message):
        replace(TANK, **changes)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sb.LineSegment((1, 0), (1, 1), thickness=(0.1, 0)), "thickness: must be greater than 0"),
        (lambda: sb.LineSegment((1, 0), (1, 1), thickness={"z": [0, 1], "values": [1, -1]}), r"values\[2\]: must be"),
        (lambda: sb.Tabulated(z=[1, 0], values=[1, 1]), "must rise"),
        (lambda: sb.ShellPressure(p=1, z=(3, 1)), "z: .* Swap them"),
        (lambda: sb.ShellProbe("wall", z=1, r=1), "exactly one"),
        (lambda: sb.ShellLineLoad((1, 0), q_hoop=1), "q_hoop: varies as sin"),
        (lambda: sb.Buckling(waves=(0.5, 2)), "waves: expected a whole number"),
        (lambda: sb.Shell.dome(radius=3, rise=1, opening=4, thickness=0.1, material=CONCRETE), "opening: must be less"),
        (lambda: sb.Shell.tank(radius=3, height=1, thickness=0.1, bed=1e4, material=CONCRETE), "a bed needs a floor"),
        (lambda: TANK.solve().at([(4, 3)]), "1 off the meridian"),
        (lambda: TANK.solve().at("top"), "expected points"),
        (lambda: replace(TANK, **line((5, 6), (0, 8))).solve().at([(5, 6)]), "is a joint.* segment='roof'"),
    ],
)
def test_bad_values(make, message):
    with pytest.raises(sb.InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("holds", "load", "message"),
    [
        ("u_r", sb.SelfWeight(), "moving up or down"),
        ("u_z", sb.Wind(p=1, cos=[0, 1]), "sliding sideways"),
        ("u_hoop", sb.Wind(p=1, cos=[0, 1]), "tipping over"),
    ],
)
def test_unsupported_shells(holds, load, message):
    with pytest.raises(sb.MechanismError, match=message):
        replace(TANK, supports={"base": sb.ShellHeld((5, 0), holds=holds)}, loads=[load]).solve()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"segments": {"wall": replace(WALL, thickness=0.8)}}, "too thick"),
        (line((5, 6), (0.01, 8)), "is open, but only 0.01 from the axis"),
        ({"loads": [sb.ShellWater(level=-1, unit_weight=10)]}, "zero everywhere"),
        ({"loads": [sb.ShellPressure(p=1e6)]}, "too much for linear theory"),
    ],
)
def test_warnings(changes, message):
    assert not TANK.solve().warnings
    (warning,) = replace(TANK, **changes).solve().warnings
    assert message in warning


@pytest.mark.parametrize(
    ("segment", "equation"),
    [
        (sb.ArcSegment((5, 0), (3, 4), radius=5, thickness=1), lambda r, z: r**2 + z**2 - 25),
        (sb.ArcSegment((5, 0), (3, 4), radius=-5, thickness=1), lambda r, z: (r - 8) ** 2 + (z - 4) ** 2 - 25),
        (sb.ArcSegment((3, -4), (0, 5), via=(4, -3), thickness=1), lambda r, z: r**2 + z**2 - 25),
        (sb.EllipseSegment((4, -1.2), (0, 2), equator=0, thickness=1), lambda r, z: r**2 / 25 + z**2 / 4 - 1),
        (sb.HyperbolaSegment((5, -4), (3.25, 1.25), throat=0, thickness=1), lambda r, z: r**2 - z**2 - 9),
        (sb.HyperbolaSegment((4, -5), (0, -3), throat=0, thickness=1), lambda r, z: r**2 - z**2 + 9),
        (sb.ParabolaSegment((4, 0), (2, 3), thickness=1), lambda r, z: z - 4 + r**2 / 4),
    ],
)
def test_curves(segment, equation):
    profile = sb.Shell({"shell": segment}, material=CONCRETE).solve().profile("shell", count=2001)
    assert equation(profile.r, profile.z) == pytest.approx(0, abs=1e-9)
    assert [profile.r[0], profile.z[0], profile.r[-1], profile.z[-1]] == pytest.approx([*segment.start, *segment.end])
    assert np.hypot(np.diff(profile.r), np.diff(profile.z)) == pytest.approx(profile.s[-1] / 2000, rel=1e-5)


def test_a_linestring_becomes_lines_and_splines():
    angles = np.linspace(0.5, math.pi / 2, 40)
    arc = np.column_stack([np.cos(angles), np.sin(angles) - math.sin(0.5)]) * 5 / math.cos(0.5) + [0, 6]
    common = {"material": CONCRETE, "supports": TANK.supports, "loads": TANK.loads}
    traced = sb.Shell.from_meridian(LineString([(5, 0), (5, 2), *arc]), thickness=0.2, **common)
    assert [type(segment) for segment in traced.segments.values()] == [sb.LineSegment, sb.SplineSegment]
    exact = replace(TANK, **with_segment(sb.ArcSegment(arc[0], arc[-1], via=arc[9], thickness=0.2)))
    points = [(5, 5.5), arc[3], arc[-1]]
    assert traced.solve().at(points).n_hoop == pytest.approx(exact.solve().at(points).n_hoop, rel=1e-3)


@pytest.mark.parametrize("height", [100, 150])
def test_a_hyperboloid_has_its_throat(height):
    tower = sb.Shell.hyperboloid(
        radius=40, throat_radius=25, throat=75, height=height, thickness=0.2, material=CONCRETE
    )
    assert min(tower.solve().profile(name, count=999).r.min() for name in tower.segments) == pytest.approx(25, rel=1e-6)


def test_a_model_with_everything_reads_back_equal():
    shell = sb.Shell(
        {
            "wall": replace(WALL, thickness=(0.3, 0.2)),
            "roof": replace(BALL, thickness={"r": [0, 5], "values": [0.1, 0.2]}),
        },
        material=CONCRETE,
        rings={"eaves": sb.RingBeam((5.1, 6), size=(0.4, 0.4), joins=[(5, 6)])},
        supports={"base": sb.ShellHeld((5, 0), holds=["u_z", "u_hoop"])},
        loads=[sb.SelfWeight(case="G"), sb.Spin(rpm=3), sb.BulkSolid(level=5, **GRAIN), sb.Temperature(mean=3)],
        probes={"top": sb.ShellProbe("roof", r=0, angle=30)},
        buckling=sb.Buckling(waves=(2, 3)),
    )
    table = table_of(shell)
    assert table.pop("kind") == "shell"
    assert from_table(sb.Shell, table, None) == shell
    result = shell.solve()
    assert pickle.loads(pickle.dumps(result)).at([(5, 1)]).n_hoop == result.at([(5, 1)]).n_hoop


def test_values_in_a_table_may_carry_units(tmp_path):
    path = tmp_path / "tank.toml"
    path.write_text(
        'kind = "shell"\nmaterial = {E = "30 GPa", nu = 0.2}\n'
        '[[segments]]\nname = "wall"\nkind = "line"\nfrom = [5, 0]\nto = [5, "600 cm"]\nthickness = ["30 cm", 0.2]\n'
        '[[loads]]\nkind = "pressure"\np = {z = [0, "6000 mm"], values = ["1 bar", 0]}\n'
    )
    shell = sb.read(path)
    assert shell.segments["wall"].thickness == pytest.approx((0.3, 0.2))
    assert [*shell.loads[0].p.z, *shell.loads[0].p.values] == pytest.approx([0, 6, 100, 0])


def test_the_exported_surface_is_closed_round_the_axis():
    sample = sampled(TANK.solve())
    points, cells, values = sample.points, sample.cells, sample.values
    diagonals = np.cross(points[cells[:, 2]] - points[cells[:, 0]], points[cells[:, 3]] - points[cells[:, 1]])
    assert np.linalg.norm(diagonals, axis=1).sum() / 2 == pytest.approx(60 * math.pi, rel=1e-3)
    assert values["n_meridional"] == pytest.approx(-5 * (6 - points[:, 2]), abs=1e-4)


def test_the_sampled_columns_add_up_to_a_combination():
    loads = [sb.SelfWeight(case="G"), sb.Wind(p=1, cos=[0.2, 0.5, 0.8], case="W")]
    result = replace(TANK, loads=loads, combinations={"storm": {"G": 0.9, "W": 1.5}}).solve()
    combined = sampled(result).under([0.9, 1.5]).values
    for name, values in sampled(result.combinations["storm"]).values.items():
        assert combined[name] == pytest.approx(values, abs=1e-4 * abs(values).max())
