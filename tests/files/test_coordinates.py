import math

import pytest

import scheibe as sb

TRIANGLE = sb.Outline([(0, 0), (1250.5, 0), (-2, 3.25)])


def read(folder, text, encoding="utf-8", **options):
    (folder / "points.csv").write_bytes(text.encode(encoding))
    return sb.read_outline("points.csv", **options)


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n1250.5,0\n-2,3.25",
        "0 0\n1250.5   0\n-2 3.25\n0 0\n",
        "0, 0\n1250.5, 0\n-2, 3.25",
        "Plan 3,1;\nx;y\n0,0;0,0\n1250,5;0,0\n-2,0;3,25\n",
        "0,0 0,0\n1250,5 0,0\n-2,0 3,25\n",
        "Wand 3, Achse B;;\r\n\r\nX;Y\r\n0;0\r\n1.250,5;0\r\n;;\r\n−2;3,25\r\nSumme;3,25\r\n",
        "sep=;\ny [m];x [m]\n0;0\n0;1 250,5\n3,25;-2\n",
        'No,x,y,remark\n1,0,0,"foot, left"\n2,"1,250.5",0,\n3,-2,3.25,top\nExported on Monday\n',
        "Point\tEasting\tNorthing\tz\nA\t0\t0\t5\nB\t1250,5\t0\t5\nC\t-2\t3,25\t5\n",
        "1,0,0\n2,1250.5,0\n3,-2,3.25\n",
        "0,0,0\n1250.5,0,0\n-2,3.25,0\n",
        "# in cm\nx (cm),y (cm)\n0,0\n125050,0\n-200,325\n",
        "x,z\nmm,mm\n0,0\n1250500,0\n-2000,3250\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_lists_as_spreadsheets_save_them(folder, text, encoding):
    assert read(folder, text, encoding).outline == TRIANGLE


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n4,0\n4,4\n0,4\n\n1,1\n2,1\n2,2\n",
        "1,1\n2,1\n2,2\n1,1\n0,0\n4,0\n4,4\n0,4\n",
        "ring,x,y\nout,0,0\n,4,0\n,4,4\n,0,4\ndoor,1,1\ndoor,2,1\ndoor,2,2\n",
    ],
)
def test_holes_in_a_list(folder, text):
    assert read(folder, text).area == 15.5


def test_a_long_list_with_decimal_commas(folder):
    angles = [k * math.tau / 1000 for k in range(1000)]
    for title in ("", "a\n", "abcdefghijklmnop\n"):  # moves the end of the sample from which the delimiter is chosen
        text = title + "\n".join(f"{math.cos(angle):.12f};{math.sin(angle):.12f}" for angle in angles)
        assert read(folder, text.replace(".", ",")).area == pytest.approx(500 * math.sin(math.tau / 1000))


def test_bulges_and_a_stated_unit(folder):
    assert read(folder, "x;y;bulge\n0;0;\n200;0;1\n", unit="cm").area == pytest.approx(math.pi / 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x;y\n0;0\n6.000;0\n0;3\n", "line 3: the point in '6.000' may mark decimals or thousands"),
        ("0;0\n6,5;0\n0;3.25\n", "line 2: '6,5' has a decimal comma"),
        ("x,y\n0,0\n6,5,0\n0,3\n", "line 3: has 3 cells"),
        ("0,0,0.5\n6,0,0\n0,3,0\n", "headings x and y"),
        ("x,y\n#DIV/0!,0\n6,0\n6,3\n0,3\n", "line 2: expected a number for x"),
        ("n/a,0\n6,0\n6,3\n0,3\n", "line 1: expected a number for x"),
        ("0,0\n6,0\n6,3\n0,\n", "line 4: expected a number for y"),
        ("x [m],y [mm]\n0,0\n6,0\n6,3\n", "same unit"),
        ("0,0\n4,4\n4,0\n0,4\n", r"cross or touch: at \(2, 2\)"),
        ("Point,x\n1,0\n2,6\n3,6\n4,0\n", "line 1: only one column is headed by an axis"),
        ("x,y\n", "no row with two numbers"),
    ],
)
def test_doubtful_lists_are_refused(folder, text, words):
    with pytest.raises(sb.InputError, match=words):
        read(folder, text)


@pytest.mark.parametrize(
    "text",
    [
        "POLYGON ((0 0, 1250.5 0, -2 3.25, 0 0))",
        "polygon((0 0,1250.5 0,−2 3.25))",
        "SRID=25832;MultiPolygon Z (((0 0 1, 1250.5 0 1, -2 3.25 1, 0 0 1)))",
    ],
)
def test_wkt_as_text_or_in_a_file(folder, text):
    (folder / "wall.wkt").write_text(text, encoding="utf-8")
    assert sb.read_outline(text).outline == sb.read_outline("wall.wkt").outline == TRIANGLE


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("POLYGON ((0 0, 6,5 0, 0 3))", "not a comma"),
        ("MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 6 5, 5 6, 5 5)))", "2 bodies"),
        ("POINT (1 2)", "expected a POLYGON"),
        ("POLYGON ((0 0, nan 0, 0 1, 0 0))", "not finite"),
        ("CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))", "arcs"),
    ],
)
def test_doubtful_wkt_is_refused(text, words):
    with pytest.raises(sb.InputError, match=words):
        sb.read_outline(text)


@pytest.mark.parametrize("entry", ['wkt = "POLYGON ((0 0, 6 0, 6 3, 0 3))"', 'csv = "points.csv"\ncsv_unit = "cm"'])
def test_both_stand_in_a_problem_file(folder, edited, entry):
    (folder / "points.csv").write_text("0;0\n600;0\n600;300\n0;300\n")
    assert sb.read(edited("outline = [[0, 0], [6, 0], [6, 3], [0, 3]]", entry)) == sb.read("wall.toml")


def test_a_model_takes_a_drawing_with_its_holes():
    drawing = sb.read_outline("POLYGON ((0 0, 6 0, 6 3, 0 3), (1 1, 2 1, 2 2, 1 2))")
    wall = sb.Wall(drawing, holes=[sb.Circle((4, 1.5), 0.5)], thickness=0.2, material=sb.Material(E=3e7, nu=0.2))
    assert (wall.outline, wall.holes[0], len(wall.holes)) == (drawing.outline, drawing.holes[0], 2)


@pytest.mark.parametrize(
    ("headings", "unit", "exchanged"),
    [
        ("N;E", "m", True),
        ("N [mm];E [mm]", "mm", True),
        ("Nord;Ost", "m", True),
        ("Hoch (cm);Rechts (cm)", "cm", True),
        ("Local Northing (feet);Local Easting (feet)", "ft", True),
        ("POINT_Y;POINT_X", "m", True),
        ("PosY in mm;PosX in mm", "mm", True),
        ("Współrzędna X [cm];Współrzędna Y [cm]", "cm", False),
        ("x (global) [in];y (global) [in]", "in", False),
        ("x (millimetres);y (millimetres)", "mm", False),
        ("Coordinate Y;Coordinate X\n[cm];[cm]", "cm", True),
        ("Länge [cm];Höhe [cm]", "cm", False),
        ("mm;mm", "mm", False),
        ("Level +3.5 m", "m", False),
    ],
)
def test_headings_in_other_words(folder, headings, unit, exchanged):
    drawing = read(folder, f"{headings}\n0;0\n6;0\n6;3\n", units=sb.Units("m"))
    metres = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}[unit]
    width, height = (3, 6) if exchanged else (6, 3)
    assert drawing.bounds[2:] == pytest.approx((width * metres, height * metres))
    assert not drawing.warnings


def test_n_beside_x_and_y_numbers_the_points(folder):
    assert read(folder, "N,x,y,E\n1,0,0,30\n2,1250.5,0,30\n3,-2,3.25,30\n").outline == TRIANGLE


@pytest.mark.parametrize(
    "error", ["#REF!", "#N/A", "#NV", "#¡VALOR!", "#ССЫЛКА!", "#Н/Д", "Err:502", "####", "NaN", "10⁴"]
)
@pytest.mark.parametrize("place", [0, 2, 4])
def test_a_vertex_is_never_lost_to_a_spreadsheet_error(folder, error, place):
    rows = ["0;0", "6;0", "6;3", "0;3"]
    rows.insert(place, f"{error};{error}")
    for headings in ([], ["x;y"]):
        with pytest.raises(sb.InputError, match=f"line {place + len(headings) + 1}: expected a number for x"):
            read(folder, "\n".join(headings + rows))


def test_remarks_and_sums_below_the_numbers_are_no_vertices(folder):
    text = "No;x;y\n1;0;0\n2;1250.5;0\n3;-2;3.25\nSum;#REF!;#REF!\nChecked;by;me\n########\n#END\n"
    assert read(folder, text).outline == TRIANGLE
    assert read(folder, text.replace("#REF!;#REF!", "1248.5;3.25")).outline == TRIANGLE


@pytest.mark.parametrize("headings", ["Length [km];Height [km]", "Coordinate X [m];Coordinate Y [mm]"])
def test_a_unit_in_a_heading_is_never_passed_over(folder, headings):
    with pytest.raises(sb.InputError, match="same unit"):
        read(folder, f"{headings}\n0;0\n6;0\n6;3\n")


@pytest.mark.parametrize("title", ["Coordinates in mm", "# Units: mm", "Pier [mm]"])
def test_a_unit_in_a_title_is_a_warning_until_one_is_stated(folder, title):
    text = f"{title}\n0 0\n6000 0\n0 3000\n"
    assert "speaks of mm, but its numbers were taken in m" in read(folder, text).warnings[0]
    assert not read(folder, text, unit="mm").warnings
    assert not read(folder, text, units=sb.Units("mm")).warnings


def test_points_in_space_are_doubted_unless_they_are_level(folder):
    assert "z runs from 0 to 4 m" in read(folder, "x,y,z\n0,0,0\n6,0,0\n6,3,4\n").warnings[0]
    assert not read(folder, "x,y,z\n0,0,102.51\n6,0,102.5\n6,3,102.49\n").warnings
    assert "z runs from 0 to 4 m" in sb.read_outline("POLYGON Z ((0 0 0, 6 0 0, 6 3 4, 0 0 0))").warnings[0]
