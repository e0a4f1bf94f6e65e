"""Drawings as real programs write them: each is read as it is shown, or says what is in doubt."""

import codecs
import json
import math
import pickle
from dataclasses import replace
from pathlib import Path

import ezdxf
import pytest
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

import scheibe as sb
from scheibe.cli import main

WALL = [(0, 0), (8, 0), (8, 4), (0, 4)]
RING = "0 LWPOLYLINE 8 WALL 90 4 70 1 10 0 20 0 10 8 20 0 10 8 20 4 10 0 20 4"
MARKED_RING = RING.replace("8 WALL", "100 AcDbEntity 8 WALL 100 AcDbPolyline")
WINDOW = "0 AEC_WINDOW 100 AcDbEntity 8 DOORS 100 AecDbWindow"

pytestmark = pytest.mark.usefixtures("folder")


def written(entities, header=""):
    """The text of a drawing whose codes and values are parted by spaces. A tilde stands for a space."""
    header = f"0 SECTION 2 HEADER {header} 0 ENDSEC" if header else ""
    words = f"{header} 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF".split()
    return "\n".join(words).replace("~", " ") + "\n"


def read(content, **options):
    if isinstance(content, str):
        content = content.encode()
    if isinstance(content, bytes):
        Path("wall.dxf").write_bytes(content)
    else:
        content.doc.saveas("wall.dxf")
    return sb.read_outline("wall.dxf", **options)


def line(start, end):
    return f"0 LINE 10 {start[0]} 20 {start[1]} 11 {end[0]} 21 {end[1]}"


@pytest.fixture
def space():
    return ezdxf.new(units=6).modelspace()


@pytest.mark.parametrize(
    "text",
    [
        written(RING),
        written(MARKED_RING),
        written(RING.replace("90 4", "100 AcDbPolyline 90 4")),
        written(RING, "9 $ACADVER 1 AC1009"),
        written(RING, "9 $ACADVER 1 AC1027"),
        written(RING.replace("70 1", "70 1.0")),
        written(RING + " 0 MTEXT 8 WALL 10 1 20 1 1 Wall"),
        written(MARKED_RING, "9 $ACADVER 1 AC1015 9 $EXTMIN 10 1.0E~20 20 -1.#INF 30 0"),
        written(RING).replace("\n", "\r"),
        written(RING).replace("\n", "\r\n") + "\r\n\x1a",
        written(RING).removesuffix("0\nEOF\n"),
        "\n" + written(RING),
    ],
    ids=range(12),
)
def test_the_habits_of_small_exporters(text):
    drawing = read(text, layer="wall")
    assert (drawing.area, drawing.warnings) == (32, ())


def test_a_spline_without_markers():
    knots = "40 0 40 0 40 0 40 1 40 1 40 1"
    spline = f"0 SPLINE 8 0 71 2 {knots} 10 0 20 0 10 1 20 2 10 2 20 0"
    assert read(written(f"{spline} {line((0, 0), (2, 0))}")).area == pytest.approx(4 / 3, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (written(RING.replace("10 8", "10 8,5")), "'8,5' is not a number"),
        (written(RING.replace("10 8 20 4", "10 8")), "lacks a coordinate"),
        (written(RING).removesuffix("0\nENDSEC\n0\nEOF\n"), "cut short"),
        ("1\n2\n", "not a DXF drawing"),
        ("", "not a DXF drawing"),
    ],
    ids=range(5),
)
def test_no_repair_changes_a_shape(text, words):
    with pytest.raises(sb.InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("stored", "encoding"),
    [("\\U+015ACIANA", "ascii"), ("ŚCIANA", "cp1250"), ("ŚCIANA", "utf-8-sig"), ("ŚCIANA", "utf-16")],
)
def test_a_layer_is_found_in_any_encoding(stored, encoding):
    header = "9 $ACADVER 1 AC1015 9 $DWGCODEPAGE 3 ANSI_1250 9 $INSUNITS 70 5"
    content = written(MARKED_RING.replace("WALL", stored), header).encode(encoding)
    assert "(layer ŚCIANA; in cm)" in str(read(content, layer="ściana"))
    assert read(content, layer="\\U+015ACIANA").area == pytest.approx(32e-4)


def test_escaped_layers_of_a_binary_drawing_stay_hidden():
    document = ezdxf.new("R2000")
    document.layers.add("Ślad").off()
    document.modelspace().add_lwpolyline(WALL, close=True, dxfattribs={"layer": "Ściana"})
    document.modelspace().add_circle((2, 2), 1, dxfattribs={"layer": "Ślad"})
    document.saveas("wall.dxf", fmt="bin")
    assert "(layer Ściana; in m): 8 × 4 m from (0, 0), no holes" in str(sb.read_outline("wall.dxf"))


@pytest.mark.parametrize(
    "curve",
    [
        *(f"0 ELLIPSE 10 4 20 2 11 1 21 0 40 1 41 0 42 {end}" for end in (6.2831855, 6.2832, 6.283)),
        "0 ELLIPSE 10 4 20 2 11 1 21 0 40 1 41 -3.141593 42 3.141593",
        "0 ELLIPSE 10 4 20 2 11 1 21 0 40 1 41 6.283185 42 0",
        "0 ARC 10 4 20 2 40 1 50 0 51 360.00001",
        "0 ARC 10 4 20 2 40 1 50 90 51 89.9999",
    ],
)
def test_a_whole_turn_with_rounded_ends_is_a_hole(curve):
    assert read(written(f"{RING} {curve}")).area == pytest.approx(32 - math.pi)


def test_a_short_arc_across_zero_degrees_is_no_circle():
    x, y = 1e4 * math.cos(math.radians(0.01)), 1e4 * math.sin(math.radians(0.01))
    sides = [line((x, y), (x - 3, 0)), line((x - 3, 0), (x, -y))]
    drawing = read(written(" ".join(["0 ARC 10 0 20 0 40 1e4 50 359.99 51 0.01", *sides])))
    assert drawing.area == pytest.approx(3 * y, rel=1e-3)


@pytest.mark.parametrize(
    ("far", "body_at"),
    [
        ("0 CIRCLE 10 -4e5 20 -5e6 40 1", (1, 3)),
        ("0 CIRCLE 10 0 20 0 40 5e6", (1, 3)),
        (line((-4e5, -5e6), (-1, -1)), (1, 3)),
        (line((-4e5, -5e6), (-4e5, -5e6)), None),
        (line((-4e5, -5e6), (-4e5 + 1, -5e6)), None),
    ],
)
def test_what_lies_far_away_does_not_change_the_body(far, body_at):
    body = f"{RING} 0 CIRCLE 10 2 20 2 40 0.05"
    drawing = read(written(f"{body} {far}"), body_at=body_at)
    assert drawing == read(written(body))
    assert not drawing.warnings
    with pytest.raises(sb.InputError, match="do not close"):
        read(written(f"{body} {far} {line((5, 1), (5.1, 1))}"), body_at=body_at)


def test_a_frame_closes_no_small_hole_and_no_wide_gap_in_silence():
    ring = RING.replace("70 1", "70 0") + " 10 0 20 0.02"
    drawing = read(written(f"{ring} 0 CIRCLE 10 2 20 2 40 0.02 0 CIRCLE 10 0 20 0 40 250"), body_at=(1, 3))
    assert len(drawing.holes) == 1
    assert "Gaps of up to 0.02 m" in drawing.warnings[0]


def test_all_that_is_skipped_on_the_layers_that_are_read_is_counted():
    others = f"0 TEXT 8 WALL 1 a 0 TEXT 8 WALL 1 b 0 POINT 8 AXES 0 CIRCLE 8 WALL 60 1 40 1 {WINDOW} {WINDOW}"
    text = written(f"{RING} {others}")
    drawing = read(text)
    assert str(drawing).endswith("Left out: 2 AEC_WINDOW, 1 POINT, 2 TEXT, 1 invisible CIRCLE.")
    assert "2 AEC_WINDOW on layer 'DOORS'" in drawing.warnings[0]
    named = read(text, layer="WALL")
    assert str(named).endswith("Left out: 2 TEXT, 1 invisible CIRCLE.")
    assert not named.warnings
    with pytest.raises(sb.InputError, match="'AXES' has no curve, only 1 POINT"):
        read(text, layer="AXES")


def test_an_ellipse_with_equal_ends_is_not_lost_in_silence():
    drawing = read(written(f"{RING} 0 ELLIPSE 10 4 20 2 11 1 21 0 40 0.5 41 0 42 0"))
    assert "1 ELLIPSE on layer '0' that ends where it starts" in drawing.warnings[0]


@pytest.mark.parametrize("add", ["add_surface", "add_extruded_surface", "add_region"])
def test_surfaces_are_refused(space, add):
    space.add_lwpolyline(WALL, close=True)
    getattr(space, add)().sab = b"ACIS"
    space.doc.dxfversion = "AC1027"
    with pytest.raises(sb.InputError, match="not a curve"):
        read(space)


def test_a_mesh_is_refused_unless_it_lies_beside_the_chosen_body(space):
    space.add_lwpolyline(WALL, close=True)
    with space.doc.blocks.new("tree").add_mesh().edit_data() as mesh:
        mesh.add_face([(1, 1, 0), (2, 1, 0), (2, 2, 0)])
    space.add_blockref("tree", (20, 0))
    assert "Left out: 1 MESH" in str(read(space, body_at=(5, 1)))
    space.add_blockref("tree", (0, 0))
    with pytest.raises(sb.InputError, match="MESH"):
        read(space, body_at=(5, 1))


@pytest.mark.parametrize(("right", "enabled", "hides"), [(3, True, True), (3, False, False), (5, True, False)])
def test_a_nested_clipped_block_is_refused_if_the_clip_hides_a_curve(space, right, enabled, hides):
    space.add_lwpolyline(WALL, close=True)
    holes = space.doc.blocks.new("holes")
    holes.add_circle((1, 1), 0.5)
    holes.add_circle((4, 1), 0.5)
    clip = XClip(space.doc.blocks.new("storey").add_blockref("holes", (1, 0)))
    clip.set_block_clipping_path([(0, 0), (right, 2)])
    if not enabled:
        clip.disable_clipping()
    space.add_blockref("storey", (8, 1), dxfattribs={"xscale": -1})
    if hides:
        with pytest.raises(sb.InputError, match="'holes' is clipped"):
            read(space)
    else:
        assert len(read(space).holes) == 2


@pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
def test_curves_in_one_tilted_plane_stay_together_and_are_doubted(space, add):
    tilt = Matrix44.x_rotate(math.acos(0.8)) @ Matrix44.translate(0, 0, 10)
    getattr(space, add)(WALL, close=True).transform(tilt)
    space.add_circle((2, 2), 1).transform(tilt)
    drawing = read(space)
    assert drawing.area == pytest.approx(0.8 * (32 - math.pi), rel=1e-5)
    assert drawing.bounds == pytest.approx((0, 0, 8, 3.2))
    assert "z runs from 10 to 12.4 m" in drawing.warnings[0]


def test_only_the_levels_of_the_chosen_body_are_doubted(space):
    space.add_lwpolyline(WALL, close=True, dxfattribs={"elevation": 3})
    space.doc.blocks.new("floor").add_circle((0, 0), 1)
    space.add_blockref("floor", (20, 2, 6))
    assert not read(space, body_at=(7, 1)).warnings
    space.add_blockref("floor", (2, 2, 6))
    assert "z runs from 3 to 6 m" in read(space, body_at=(7, 1)).warnings[0]


def test_warnings_reach_every_result(capsys):
    drawing = read(codecs.BOM_UTF8 + written(f"{RING} {WINDOW}").encode())
    material = sb.Material(E=3e7, nu=0.2)
    wall = sb.Wall([(-1, 0), (9, 0), (9, 4), (-1, 4)], thickness=0.2, material=material)
    zoned = pickle.loads(pickle.dumps(replace(wall, zones=[sb.Zone(drawing, thickness=0.3)])))
    assert drawing.warnings[0] in zoned.solve(tolerance=0.1).warnings
    Path("slab.toml").write_text(
        'kind = "slab"\nmaterial = {E = 30e6, nu = 0.2}\ngeometry = {thickness = 0.2, dxf = "wall.dxf"}\n'
        'supports = [{name = "edges", kind = "simple", ring = "outline"}]\nloads = [{kind = "area", p = 10}]\n'
    )
    assert main(["run", "slab.toml", "--json", "--tolerance", "0.1"]) == 0
    assert drawing.warnings[0] in json.loads(capsys.readouterr().out)["warnings"]
