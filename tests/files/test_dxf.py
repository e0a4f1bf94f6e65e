import cmath
import math
import random
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely

import scheibe as sb
from scheibe.files.drawings.edges import Edge

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.fixture
def space(folder):
    return ezdxf.new(units=6).modelspace()


def read(space, **options):
    space.doc.saveas("wall.dxf")
    return sb.read_outline("wall.dxf", **options)


def edges_of(outline):
    return [Edge(complex(*a[:2]), complex(*b[:2]), a[2]) for a, b in pairwise([*outline.vertices, outline.vertices[0]])]


def kinks(outline):
    """The angle between the tangents at each vertex."""
    edges = edges_of(outline)
    pairs = pairwise([edges[-1], *edges])
    return [
        abs(
            cmath.phase(
                (b.end - b.start) / (a.end - a.start) * cmath.exp(-2j * (math.atan(a.bulge) + math.atan(b.bulge)))
            )
        )
        for a, b in pairs
    ]


def test_loose_lines_and_arcs_in_any_order_with_twins_overlaps_and_a_gap(space):
    for start, end in [((4, 3), (4, 0)), ((0, 0), (3, 0)), ((2, 0), (4, 0)), ((0, 0), (0, 2.9999)), ((4, 0), (4, 3))]:
        space.add_line(start, end)
    space.add_arc((2, 3), 2, 0, 180)
    space.add_circle((2, 2), 0.5)
    space.add_circle((2, 2), 0.5)
    space.add_text("Wall")
    space.add_linear_dim((0, -1), (0, 0), (4, 0)).render()
    drawing = read(space)
    assert drawing.area == pytest.approx(12 + 2 * math.pi - math.pi / 4, rel=1e-4)
    assert drawing.holes == (sb.Circle((2, 2), 0.5),)
    assert "4 × 4.99995 m from (0, 0), 1 hole, area 17.49" in str(drawing)
    assert "Gaps of up to 0.0001 m" in str(drawing)


@pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
def test_a_polyline_seen_from_behind_is_mirrored_with_its_bulges(space, add):
    vertices = [(1, 0, 0), (5, 0, 1), (5, 2, 0), (1, 2, 0)]
    getattr(space, add)(vertices, format="xyb", close=True, dxfattribs={"extrusion": (0, 0, -1)})
    drawing = read(space)
    assert drawing.area == pytest.approx(8 + math.pi / 2)
    assert drawing.bounds == pytest.approx((-6, 0, -1, 2))


@pytest.mark.parametrize(("x_scale", "y_scale"), [(1, 1), (-1, 1), (-2, -2), (3, 1), (1, -0.5)])
def test_nested_blocks_are_placed_however_they_are_scaled(space, x_scale, y_scale):
    inner, outer = space.doc.blocks.new("inner", base_point=(1, 1)), space.doc.blocks.new("outer")
    inner.add_lwpolyline([(0, 0, 0), (4, 0, 0.5), (4, 3, 0), (0, 3, 0)], format="xyb")
    inner.add_arc((0, 1.5), 1.5, 90, 270)
    inner.add_circle((1, 1), 0.5)
    outer.add_blockref("inner", (0, 0), dxfattribs={"rotation": 30})
    space.add_blockref("outer", (10, 20), dxfattribs={"xscale": x_scale, "yscale": y_scale, "layer": "Wall"})
    drawing = read(space, layer="WALL")
    angle = 4 * math.atan(0.5)
    area = 12 + 1.875**2 * (angle - math.sin(angle)) / 2 + math.pi * (1.5**2 / 2 - 0.25)
    assert drawing.area == pytest.approx(abs(x_scale * y_scale) * area, rel=2e-5)
    hole = drawing.holes[0]
    centre = (
        hole.centre
        if isinstance(hole, sb.Circle)
        else shapely.Polygon(np.array(hole.vertices)[:, :2]).centroid.coords[0]
    )
    assert centre == pytest.approx((10, 20), abs=1e-3)


def test_an_array_of_blocks_gives_holes_from_left_to_right(space):
    space.doc.blocks.new("hole").add_circle((0, 0), 0.2)
    space.add_blockref("hole", (3, 1)).grid(size=(1, 3), spacing=(1, -1))
    space.add_polyline3d([(x, y, 7) for x, y in SQUARE], close=True)
    assert [hole.centre for hole in read(space).holes] == [(1, 1), (2, 1), (3, 1)]


@pytest.mark.parametrize("ratio", [0.9, 0.5, 0.05])
@pytest.mark.parametrize("as_spline", [False, True])
def test_an_ellipse_becomes_arcs_without_corners_within_the_stated_distance(space, ratio, as_spline):
    ellipse = space.add_ellipse((0, 0), (2, 0), ratio)
    if as_spline:
        ellipse.to_spline()
    drawing = read(space)
    points = np.array([point for edge in edges_of(drawing.outline) for point in edge.points()])
    x, y = points.real / 2, points.imag / (2 * ratio)
    assert (abs(x**2 + y**2 - 1) / np.hypot(x, y / ratio)).max() < 1.1e-6 * 4
    assert max(kinks(drawing.outline)) < 1e-5
    assert len(drawing.outline.vertices) < 400


def test_half_an_ellipse_seen_from_behind(space):
    space.add_ellipse((0, 0), (2, 0), 0.5, 0, math.pi, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_line((-2, 0), (2, 0))
    assert read(space).bounds == pytest.approx((-2, -1, 2, 0), abs=1e-4)


def test_a_spline_keeps_its_true_corners(space):
    space.add_open_spline([(0, 0), (1, 2), (2, 0), (3, 2), (4, 0)], degree=2, knots=[0, 0, 0, 1, 1, 2, 2, 2])
    space.add_lwpolyline([(4, 0), (4, -1), (0, -1), (0, 0)])
    drawing = read(space)
    assert drawing.area == pytest.approx(4 + 2 * 4 / 3, rel=1e-5)  # two parabolas, after Archimedes
    assert sum(kink > 1e-5 for kink in kinks(drawing.outline)) == 5


def test_a_closed_spline_through_fit_points_is_smooth_all_round(space):
    space.add_spline([(math.cos(k * math.pi / 8), math.sin(k * math.pi / 8)) for k in range(16)]).closed = True
    drawing = read(space)
    assert drawing.area == pytest.approx(math.pi, rel=2e-4)
    assert max(kinks(drawing.outline)) < 1e-5


def test_a_periodic_spline_by_control_points(space):
    spline = space.add_spline()
    spline.control_points, spline.knots, spline.dxf.degree = [*SQUARE, *SQUARE[:2]], list(range(9)), 2
    assert read(space).area == pytest.approx(8 + 4 * 2 / 3 * 2, rel=2e-5)


def test_the_unit_comes_from_the_header_or_the_user(space):
    space.add_lwpolyline(SQUARE, close=True)
    space.doc.units = 1
    assert read(space).bounds[2] == pytest.approx(0.1016)
    assert read(space, unit="cm", units=sb.Units("mm")).bounds[2] == 40
    space.doc.units = 0
    assert "no unit stated, taken in ft): 4 × 4 ft" in str(read(space, units=sb.Units("ft")))


def test_a_file_without_a_header_has_no_unit(folder):
    (folder / "bare.dxf").write_text("0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n5\n0\nENDSEC\n0\nEOF\n")
    assert sb.read_outline("bare.dxf", units=sb.Units("mm")).outline == sb.Circle((0, 0), 5)


def test_hidden_layers_are_left_out_unless_named(space):
    space.doc.layers.add("old").off()
    space.add_lwpolyline(SQUARE, close=True)
    space.add_circle((2, 2), 1, dxfattribs={"layer": "old"})
    assert not read(space).holes
    assert len(read(space, layer=["0", "old"]).holes) == 1
    with pytest.raises(sb.InputError, match="Did you mean 'old'"):
        read(space, layer="olt")


def test_several_bodies_are_listed_and_one_can_be_chosen(space):
    space.add_lwpolyline(SQUARE, close=True)
    space.add_circle((2, 2), 1)
    space.add_circle((10, 0), 1)
    with pytest.raises(sb.InputError, match=r"2 bodies.*\(0, 0\) to \(4, 4\) with 1 hole.*\(9, -1\) to \(11, 1\)"):
        read(space)
    space.add_line((-2, 0), (0, 0))
    space.add_lwpolyline([(-9, -9), (20, -9), (20, 9), (-9, 9)], close=True)
    assert read(space, body_at=(0.5, 0.5)).area == pytest.approx(16 - math.pi)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([(1, 1), (2, 1), (2, 2), (1, 1.01)], r"do not close: from \(1, 1(.01)?\) to \(1, 1(.01)?\)"),
        ([(2, 0), (2, 4)], r"More than two edges meet: at \(2, 0\), \(2, 4\)"),
        ([(3, 1), (5, 1), (5, 2), (3, 2), (3, 1)], r"cross or touch: at \(4, [12]\)"),
        ([(1, 1), (3, 3), (3, 1), (1, 3), (1, 1)], r"cross or touch: at \(2, 2\)"),
    ],
)
@pytest.mark.parametrize("body_at", [None, (0.5, 3.5)])
def test_faults_are_listed_with_their_places(space, points, words, body_at):
    space.add_lwpolyline(SQUARE, close=True)
    space.add_lwpolyline(points)
    with pytest.raises(sb.InputError, match=words):
        read(space, body_at=body_at)


def test_what_cannot_be_read_is_never_passed_over(space):
    with pytest.raises(sb.InputError, match="shows no line"):
        read(space)
    space.add_lwpolyline(SQUARE, close=True)
    face = space.add_3dface([(1, 1), (2, 1), (2, 2)])
    with pytest.raises(sb.InputError, match="3DFACE"):
        read(space)
    space.delete_entity(face)
    space.doc.blocks.new("loop").add_blockref("loop", (0, 0))
    space.add_blockref("loop", (0, 0))
    with pytest.raises(sb.InputError, match="contains itself"):
        read(space)


def test_a_damaged_drawing_gives_a_body_or_an_input_error(folder, space):
    space.add_lwpolyline([(0, 0, 0), (4, 0, 0.5), (4, 4, 0), (0, 4, 0)], format="xyb", close=True)
    space.add_ellipse((2, 2), (1, 0), 0.5).to_spline()
    read(space)
    lines, generator, refused = (folder / "wall.dxf").read_text().split("\n"), random.Random(1), 0
    first = lines.index("ENTITIES")
    for _ in range(25):
        damaged = list(lines)
        damaged[generator.randrange(first + 2, lines.index("ENDSEC", first), 2)] = generator.choice(
            ["nan", "0", "x", "1e99"]
        )
        (folder / "damaged.dxf").write_text("\n".join(damaged))
        try:
            assert sb.read_outline("damaged.dxf").area > 0
        except sb.InputError:
            refused += 1
    assert refused > 5


def test_a_problem_file_reads_drawings_beside_itself(folder, space, edited, monkeypatch):
    space.doc.units = 4
    space.add_lwpolyline([(0, 0), (6000, 0), (6000, 3000), (0, 3000)], close=True, dxfattribs={"layer": "wall"})
    space.add_circle((1000, 1000), 250, dxfattribs={"layer": "wall"})
    space.add_circle((6000, 3000), 500, dxfattribs={"layer": "rib"})
    space.doc.saveas("wall.dxf")
    outline = "outline = [[0, 0], [6, 0], [6, 3], [0, 3]]"
    drawn = 'DXF = "wall.dxf"\nlayer = "wall"\nzones = [{dxf = "wall.dxf", layer = "rib", thickness = 1}]'
    plain, path = sb.read("wall.toml"), folder / edited(outline, drawn)
    monkeypatch.chdir(folder.parent)
    model = sb.read(path)
    assert (model.outline, model.holes) == (plain.outline, (sb.Circle((1, 1), 0.25), *plain.holes))
    assert model.zones[0].outline == sb.Circle((6, 3), 0.5)
    with pytest.raises(sb.InputError, match=r"line 20: geometry.holes\[1\]"):
        sb.read(folder / edited(outline, drawn, "0.5]", "-0.5]"))
    with pytest.raises(sb.InputError, match=r"line 15: geometry.dxf: .*wal.dxf: .* Did you mean 'wall.dxf'"):
        sb.read(folder / edited(outline, 'dxf = "wal.dxf"'))
