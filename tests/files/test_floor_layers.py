"""Floors whose supports, beams and loads come from the layers of a plan."""

import math
from pathlib import Path

import ezdxf
import pytest
from ezdxf.enums import TextEntityAlignment

import scheibe as sb
from scheibe.files.problem import Problem
from scheibe.slabs.supports.column import head_of

HEAD = """kind = "slab"
material = {E = "30 GPa", nu = 0.2}
geometry = {thickness = "200 mm", dxf = "plan.dxf"%s}
"""
COLUMNS = 'supports = [{name = "C", kind = "column", layer = "cols"%s}]'
WALLS = 'supports = [{name = "W", kind = "wall", layer = "WALLS"%s}]'
BEAMS = 'beams = [{name = "B", layer = "BEAMS", %s}]'


class Plan:
    """Takes metres and draws millimetres. The slab is 10 m by 6 m."""

    def __init__(self, with_slab=True):
        self.space = ezdxf.new(units=ezdxf.units.MM).modelspace()
        if with_slab:
            self.box("SLAB", 0, 0, 10, 6)

    def path(self, layer, *points, close=False):
        rows = [(1000 * x, 1000 * y, *bulge) for x, y, *bulge in points]
        self.space.add_lwpolyline(rows, format="xyb", close=close, dxfattribs={"layer": layer})

    def box(self, layer, left, bottom, right, top):
        self.path(layer, (left, bottom), (right, bottom), (right, top), (left, top), close=True)

    def square(self, layer, x, y):
        self.box(layer, x - 0.2, y - 0.2, x + 0.2, y + 0.2)

    def lines(self, layer, *lines):
        for x, y, to_x, to_y in lines:
            self.space.add_line((1000 * x, 1000 * y), (1000 * to_x, 1000 * to_y), dxfattribs={"layer": layer})

    def text(self, words, x, y):
        self.space.add_text(words, dxfattribs={"layer": "TEXT", "insert": (1000 * x, 1000 * y)})

    def read(self, entries="", geometry=', layer = "SLAB"'):
        self.space.doc.saveas("plan.dxf")
        Path("floor.toml").write_text(HEAD % geometry + entries, encoding="utf-8")
        problem = Problem.open("floor.toml")
        slab = problem.model()
        self.echoes = problem.sources.echoes
        self.doubts = " ".join(sb.Drawing(slab.outline, (), (0, 0, 0, 0), 0).warnings)
        return slab


@pytest.fixture
def plan(folder):
    return Plan()


def axes(members):
    return {name: (*member.start, *member.end) for name, member in members.items()}


def test_a_large_plan_gives_the_floor_that_was_typed_from_it():
    folder = Path(__file__).parents[1] / "plans"
    slab = sb.read(folder / "floor-plan.toml")
    assert slab.supports["B5"] == sb.Column((28.8, 7.2), diameter=0.55, height=(3.2, 3.2))
    for name, column in list(slab.supports.items())[:20]:
        assert column.at == pytest.approx((7.2 * (int(name[1]) - 1), 7.2 * "ABCD".index(name[0])))
    assert list(slab.supports)[20:] == [f"core {number}" for number in range(1, 7)]
    assert axes(slab.beams) == {"edge 1": (0, -0.2, 0, 21.6), "edge 2": (-0.2, 21.6, 36.2, 21.6)}
    assert len(slab.loads) == 2 + 4 + 1 + 16


def test_turned_mirrored_and_nested_blocks_are_named_by_attributes_and_texts(plan):
    blocks = plan.space.doc.blocks
    pier = blocks.new("pier")
    pier.add_lwpolyline([(0, 0), (600, 0), (600, 300), (0, 300)], close=True)
    pier.add_attdef("MARK", (300, 400), dxfattribs={"layer": "Text"})
    on_layer = {"layer": "Cols"}
    plan.space.add_blockref("pier", (1000, 1000), on_layer | {"rotation": 90}).add_auto_attribs({"MARK": "turned"})
    plan.space.add_blockref("pier", (4000, 1000), on_layer | {"xscale": -1}).add_auto_attribs({"MARK": "mirrored"})
    blocks.new("bay").add_blockref("pier", (0, 0)).add_auto_attribs({"MARK": "nested"})
    plan.space.add_blockref("bay", (7000, 1000), on_layer | {"rotation": 30})
    plan.space.add_circle((-1000, 5000), 200, on_layer | {"extrusion": (0, 0, -1)})
    plan.space.add_mtext(r"{\fArial|b1;\C1;St\U+00FCtze}\P\H2x;7", {"layer": "TEXT", "insert": (1300, 5300)})
    plan.lines("COLS", (4, 5, 4.4, 5), (4.4, 5.4, 4.4, 5), (4, 5.4, 4, 5.0005), (4, 5.4, 4.4, 5.4))
    centred = plan.space.add_text("loose", dxfattribs={"layer": "TEXT"})
    centred.set_placement((4200, 4800), align=TextEntityAlignment.MIDDLE_CENTER)
    plan.text("farther", 4.2, 4.5)
    plan.square("COLS", 9, 5)
    plan.square("COLS", 9.0005, 3)
    plan.text("too far", 7.7, 5)

    supports = plan.read(COLUMNS % ', labels = "text"').supports
    assert set(supports) == {"turned", "mirrored", "nested", "Stütze 7", "loose", "C 1", "C 2"}
    assert supports["turned"] == sb.Column((0.85, 1.3), size=(0.3, 0.6))
    assert supports["mirrored"] == sb.Column((3.7, 1.15), size=(0.6, 0.3))
    assert supports["Stütze 7"] == sb.Column((1, 5), diameter=0.4)
    assert supports["C 1"].at == (9.0005, 3)
    product = 0.18 * (0.6**2 - 0.3**2) / 12 * math.sin(math.radians(60)) / 2
    assert head_of(supports["nested"]).inertia[0, 1] == pytest.approx(product)
    assert plan.echoes[1] == "Read plan.dxf (layer Cols): 7 columns, 5 named."


def test_a_label_reaches_one_metre_in_any_unit(plan):
    plan.square("COLS", 1, 1)
    plan.square("COLS", 5, 1)
    plan.text("near", 2.1, 1)
    plan.text("far", 6.3, 1)
    slab = plan.read('units = {length = "ft", force = "kip"}\n' + COLUMNS % ', labels = "TEXT"')
    assert list(slab.supports) == ["near", "C 1"]
    assert slab.supports["near"].size == pytest.approx((0.4 / 0.3048,) * 2)


def test_lines_join_where_just_two_ends_meet_and_copies_count_once(plan):
    plan.lines("WALLS", (3, 3, 3, 1), (1, 1, 3, 1), (2, 1, 2, 4))  # an angle, and a line that ends on its side
    plan.lines("WALLS", (6, 1, 7, 1), (8, 1, 7, 1), (7, 1, 7, 3))  # three ends
    plan.lines("WALLS", (1, 5, 4, 5), (3, 5, 5, 5), (1, 5, 4, 5))  # an overlap, and a copy
    plan.box("WALLS", 9, 0, 9.2, 3)
    plan.box("WALLS", 9, 3, 9.2, 6)
    plan.box("WALLS", 9, 3, 9.2, 6)
    plan.lines("WALLS", (9, 0, 9, 3))
    walls = list(plan.read(WALLS % ", thickness = 0.2, height = 3").supports.values())
    assert [(wall.start, *wall.corners, wall.end) for wall in walls[:6]] == [
        ((2, 1), (2, 4)),
        ((1, 1), (3, 1), (3, 3)),
        ((1, 5), (4, 5), (5, 5)),
        ((6, 1), (7, 1)),
        ((7, 1), (7, 3)),
        ((7, 1), (8, 1)),
    ]
    assert [wall.outline is not None for wall in walls[6:]] == [True, True]
    assert "counted once: the ring round (9.1, 4.5); the line from (9, 0) to (9, 3)" in plan.doubts


def test_a_beam_is_lengthened_to_what_carries_it(plan):
    plan.square("COLS", 1, 1)
    plan.space.add_circle((9000, 1000), 250, {"layer": "COLS"})
    plan.box("BEAMS", 1.2, 0.85, 8.8, 1.15)  # its corners touch the round column
    plan.box("BEAMS", 3.9, 1.15, 4.1, 4.9)
    plan.box("BEAMS", 6.9, 0.85, 7.1, 4)  # it runs through the first
    typed = '{name = "typed", from = [0, 5], to = [10, 5], size = [0.2, 0.5]}'
    slab = plan.read(COLUMNS % "" + f'\nbeams = [{typed}, {{name = "B", layer = "BEAMS", depth = "50 cm"}}]')
    assert axes(slab.beams) == {
        "typed": (0, 5, 10, 5),
        "B 1": (4, 1, 4, 5),
        "B 2": (1, 1, 9, 1),
        "B 3": (7, 0.85, 7, 4),
    }
    assert slab.beams["B 2"].size == (0.3, 0.5)


def test_each_straight_piece_of_an_axis_is_a_beam(plan):
    plan.path("BEAMS", (5, 4), (5, 1), (1, 1))
    plan.box("BEAMS", 6, 1, 9, 5)
    beams = axes(plan.read(BEAMS % "size = [0.3, 0.5]").beams)
    assert list(beams.values())[:3] == [(1, 1, 5, 1), (5, 1, 5, 4), (6, 1, 6, 5)]
    assert len(beams) == 6


def test_loads_and_beds_balance_and_results_stand_without_the_drawing(plan):
    plan.box("SOIL", -1, -1, 5, 7)
    plan.box("SOIL", 5, -1, 11, 7)
    plan.box("STORE", 8, 4, 11, 6)
    plan.box("STORE", 1, 1, 3, 2)
    plan.box("RAIL", 5, 1, 12, 3)
    plan.space.add_circle((500, 5000), 200, {"layer": "TEXT"})
    plan.text("clay", 1, 5)
    entries = """supports = [{name = "soil", kind = "bed", layer = "SOIL", labels = "TEXT", modulus = 1e4}]
    loads = [
      {kind = "area", layer = "STORE", p = 5, case = "Q"},
      {kind = "line", layer = "RAIL", q = 2, case = "Q"},
      {kind = "area", p = 1, case = "G"},
    ]
    combinations = [{name = "live", factors = {Q = 1}}]"""
    slab = plan.read(entries, geometry="")
    assert not slab.holes
    result = slab.solve(tolerance=0.1)
    assert result.reactions["clay"].z + result.reactions["soil 1"].z == pytest.approx(5 * 6 + 2 * 12 + 60, rel=1e-4)
    warnings = " ".join(result.warnings)
    assert "loads[3] (area): the case 'G' is in no combination" in warnings
    assert "loads[2] (the line from (5, 1) to (12, 1) on layer RAIL)" in warnings
    assert "load nothing: the line from (12, 1) to (12, 3)" in warnings

    sb.write(slab, "typed.toml")
    sb.write_result(result, "saved.json")
    Path("plan.dxf").unlink()
    saved = sb.read_result("saved.json")
    assert sb.read("typed.toml") == saved.model == slab
    assert saved.to_dict()["drawing"] == {"SOIL": {"count": 2}, "STORE": {"count": 2}, "RAIL": {"count": 1}}


def test_a_curved_line_load_keeps_its_length(plan):
    plan.space.add_circle((5000, 3000), 2000, {"layer": "RAIL"})
    loads = plan.read('loads = [{kind = "line", layer = "RAIL", q = 1}]').loads
    assert sum(math.dist(load.start, load.end) for load in loads) == pytest.approx(4 * math.pi, rel=5e-4)
    assert "taken as chords" in plan.doubts


@pytest.mark.parametrize("loose", [False, True])
def test_strays_and_copies_are_reported_and_do_not_hide_the_slab(folder, loose):
    plan = Plan(with_slab=not loose)
    if loose:
        plan.lines("SLAB", (0, 0, 10, 0), (10, 0, 10, 6), (10, 6, 0, 6), (0, 6, 0, 0))
    plan.box("SLAB", 2, 2, 3, 3)
    plan.lines("SLAB", (2, 2, 3, 3), (2, 3, 3, 2))  # the cross of an opening
    plan.lines("SLAB", (5, 0, 5, 6), (10, 6, 11, 7), (7, 2, 8, 2), (0, 0.01, 4, 0.01), (6, 6, 9, 6))
    slab = plan.read()
    assert slab.polygon.area == pytest.approx(59)
    strays, _, copies = plan.doubts.partition("drawn twice")
    for place in ("(5, 0)", "(11, 7)", "(7, 2)", "(4, 0.01)", "(2, 3)"):
        assert place in strays
    assert "from (6, 6) to (9, 6)" in copies


@pytest.mark.parametrize(
    "lines",
    [
        [(2, 2, 3, 2), (3, 2, 3, 3), (3, 3, 2, 3)],
        [(1.9, 2, 3.1, 2), (3, 1.9, 3, 3.1), (3.1, 3, 1.9, 3), (2, 2.98, 2, 2.02)],
    ],
)
def test_an_opening_that_does_not_close_is_no_stray(plan, lines):
    plan.lines("SLAB", *lines)
    with pytest.raises(sb.InputError, match="do not close"):
        plan.read()


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        (
            COLUMNS.replace("cols", "col") % "",
            r"supports\[1\].layer: .*mean 'COLS'.*COLS \(2 rings\);.* GRID \(1 line\)",
        ),
        (COLUMNS.replace("cols", "GRID") % "", r"closed ring, unlike the line from \(0, 3\) to \(10, 3\).*layers hold"),
        (COLUMNS.replace("cols", "TEXT") % "", r"no curve.*TEXT \(2 texts\)"),
        (COLUMNS.replace("cols", "OFF") % "", r"miss the slab: the ring round \(12, 1\)"),
        (COLUMNS % ', labels = "GRID"', r"supports\[1\].labels: layer 'GRID' has no text"),
        (COLUMNS % ', labels = "TEXT"', r"'A' is used twice: for the ring round \(1, 1\).*round \(5, 1\)"),
        (COLUMNS % ", size = [1, 1]", r"supports\[1\].size: the 'layer' gives the place"),
        (COLUMNS % ', height = 3}, {name = "X", kind = "column", at = [1, 5]', r"supports\[2\]: 'size' is missing"),
        (COLUMNS % ', label = "TEXT"', r"supports\[1\].label: unknown key.*may have 'labels'"),
        (BEAMS % "size = [0.2, 0.5], depth = 0.5", "both 'size' and 'depth'"),
        (WALLS % "", r"'height' is missing.*ring round \(8.1, 3\)"),
        (WALLS.replace("WALLS", "CORE") % ", height = 3", "lies within the ring"),
        (BEAMS % "depth = 0.5", r"line 4: beams\[1\].*leaves the slab.*'B 1', the ring round \(9.5, 5.1\) on layer"),
        (BEAMS % "size = [0.2, 0.5]", "Give 'depth' in place of 'size'"),
        (BEAMS.replace("BEAMS", "GRID") % "depth = 0.5", r"an axis.*Give 'size"),
        ('loads = [{kind = "area", layer = "COLS", p = 1},\n{kind = "area"}]', r"line 5: loads\[2\]: 'p' is missing"),
    ],
)
def test_an_error_names_the_entry_and_the_place(faulty_plan, entries, words):
    path = faulty_plan / "floor.toml"
    path.write_text(HEAD % ', layer = "SLAB"' + entries, encoding="utf-8")
    with pytest.raises(sb.InputError, match=words):
        sb.read(path)


@pytest.fixture(scope="module")
def faulty_plan(tmp_path_factory):
    plan = Plan()
    for x in (1, 5):
        plan.square("COLS", x, 1)
        plan.text("A", x, 1.5)
    plan.square("OFF", 12, 1)
    plan.lines("GRID", (0, 3, 10, 3))
    plan.box("WALLS", 8, 2, 8.2, 4)
    plan.box("BEAMS", 8, 5, 11, 5.2)
    plan.box("CORE", 2, 2, 4, 4)
    plan.box("CORE", 2.2, 2.2, 3.8, 3.8)
    folder = tmp_path_factory.mktemp("plan")
    plan.space.doc.saveas(folder / "plan.dxf")
    return folder


def test_a_layer_needs_a_drawing(folder):
    typed = HEAD.replace('dxf = "plan.dxf"%s', "outline = [[0, 0], [1, 0], [0, 1]]")
    Path("floor.toml").write_text(typed + COLUMNS % "", encoding="utf-8")
    with pytest.raises(sb.InputError, match="there is no drawing"):
        sb.read("floor.toml")
