from dataclasses import replace
from pathlib import Path

import pytest

import scheibe as sb
from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.tables import Quantity, Table
from scheibe.report.echo import input_sheets
from scheibe.report.sheets import accuracy, sheets_of
from tests.pages import Page

HOSTILE = "<script>alert(1)</script> $x_$ & {{ 1 }}"


@pytest.fixture
def unpainted(monkeypatch):
    """The figures are made, but not turned into pixels, which takes half the time."""
    monkeypatch.setattr("scheibe.report.markup.image", lambda figure, dpi: {"url": "data:", "width": 1, "height": 1})


def test_the_report_has_every_part_needs_no_other_file_and_keeps_text_as_text(folder):
    beam = replace(sb.read("beam.toml"), title=HOSTILE, probes={HOSTILE: 3}, material=sb.Material(E=3e4, nu=0.2))
    sb.write_report(beam.solve(), "report.html", remarks=HOSTILE)
    page = Page((folder / "report.html").read_text("utf-8"))
    assert "script" not in page.tags and HOSTILE in page.text
    assert len(page.links) > 1 and all(link.startswith("data:image/png") for link in page.links)
    parts = ["linear elastic and uncracked", "Signature", "Estimated error", "E is 0.03 GPa", "q = 10 kN/m"]
    parts += ["sagging", "Equilibrium", "the factor on each load case", "87.75", f"scheibe {sb.__version__}"]
    assert [part for part in parts if part not in page.text] == []


@pytest.mark.parametrize("kind", ["wall", "slab", "shallow-shell", "shell"])
def test_every_kind_goes_from_file_to_report(command, folder, kind, unpainted):
    problem = Path(__file__).parents[1] / "stored" / f"{kind}.toml"
    assert command("run", str(problem), "--report", "report.html", "--tolerance", "0.1").code == 0
    page = Page((folder / "report.html").read_text("utf-8"))
    assert len(page.links) > 1 and "Reactions" in page.text and f"Problem file: {kind}.toml" in page.text


def test_the_input_is_echoed_with_units(folder):
    cells = [" ".join(cell.split()) for sheet in input_sheets(sb.read("wall.toml")) for cell in sheet.columns[-1].cells]
    assert {"30000 MPa", "stress", "(0, 0) (6, 0) (6, 3) (0, 3) m", "circle = (3, 1.5, 0.5) m"} <= set(cells)
    assert "from = (0, 3) m; to = (6, 3) m; q = (0, -10) kN/m" in cells


def test_a_notebook_shows_a_figure_and_tables(folder):
    beam = replace(sb.read("beam.toml"), title=HOSTILE)
    for subject, words in ((beam, "q = 10 kN/m"), (beam.solve(), "63.00"), (beam.solve().cases["Q"], "18.00")):
        page = Page(subject._repr_html_())
        assert {"img", "table"} <= page.tags and "script" not in page.tags and words in page.text


def test_values_are_rounded_by_their_family():
    columns = [Quantity("x", LENGTH), Quantity("sigma_x", STRESS), Quantity("sigma_y", STRESS), Quantity("u_x", LENGTH)]
    rows = {"a": {"x": 5400000.25, "sigma_x": 123.456, "sigma_y": -1e-9, "u_x": 1.23456e-8}, "b": {"sigma_y": 0.26}}
    (sheet,) = sheets_of([Table("probes", "Probes", columns, rows)], sb.Units(), 1e-2)
    assert [column.cells for column in sheet.columns] == [
        ["5400000.250", ""],
        ["123.5", ""],
        ["0.0", "0.3"],
        ["1.235e-08", ""],
    ]
    assert [len(block) for block in sheet.blocks(26)] == [2, 2]


def test_a_missed_tolerance_is_said_plainly(folder):
    assert "3 %, ABOVE the tolerance of 1 %" in accuracy(replace(sb.read("beam.toml").solve(), estimated_error=0.03))


def test_an_envelope_marks_what_governs_where_the_combinations_differ(folder):
    beam = replace(sb.read("beam.toml"), combinations={"low": {"G": 1}, "high": {"G": 1, "Q": 1}})
    table = next(table for table in beam.solve().tables() if table.key == "reactions_envelope")
    (sheet,) = sheets_of([table], beam.units, 0.01)
    assert sheet.labels == ["A min", "A max", "B min", "B max"] and sheet.note == "Governed by [1] low, [2] high."
    assert [column.texts[:2] for column in sheet.columns] == [["30.00 [1]", "42.00 [2]"], ["0", "0"]]


@pytest.mark.parametrize(("value", "text"), [(2.1e-6, "0"), (0.01234, "0.0123"), (0.5998, "0.5998"), (1.0012, "1.001")])
def test_a_utilisation_shows_no_noise(value, text):
    table = Table("probes", "Probes", [Quantity("utilisation")], {"soffit": {"utilisation": value}})
    assert sheets_of([table], sb.Units(), 1e-2)[0].columns[0].cells == [text]


def test_python_shows_values_and_not_placeholders(command):
    result = sb.read("wall.toml").solve()
    assert str(result).split() == command("run", "wall.toml", "--full").out.split()
    assert f"u_y={result.at((3, 0)).u_y!r}" in repr(result.at((3, 0)))
    with pytest.raises(KeyError, match="Did you mean 'B'"):
        result.reactions["b"]
    with pytest.raises(sb.InputError, match="Only a problem file takes units"):
        sb.Material(E="30 GPa", nu=0.2)


def test_the_chapters_come_in_order_and_only_the_full_report_has_every_table(command, folder, unpainted):
    texts = []
    for options in ([], ["--full"]):
        assert command("run", "beam.toml", "--report", "report.html", *options).code == 0
        texts.append(Page((folder / "report.html").read_text("utf-8")).text)
    short, full = texts
    chapters = ["Verdicts", "Signature", "Structure", "Materials", "Load case G", "Load case Q", "Equilibrium and"]
    places = [short.index(words) for words in (*chapters, "Internal forces", "Serviceability", "Method and")]
    assert places == sorted(places)
    assert "Combination ULS = 1.35 G + 1.5 Q" in full and "Combination ULS =" not in short
