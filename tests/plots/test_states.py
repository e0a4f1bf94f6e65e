"""Figures show a state that exists, and figures and exports say which."""

import io
import warnings
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pytest
import shapely
from matplotlib.text import Text

import scheibe as sb
from scheibe import plots
from scheibe.cli import main
from scheibe.plots import fonts
from scheibe.plots.choice import governing
from tests.pages import Page

MATERIAL = sb.Material(E=3e7, nu=0.2)
EITHER = {"mild": {"A": 1}, "severe": {"B": 1}}
# The two cases cancel in part, so their sum is milder than either.
BEAM = sb.Beam(
    [sb.Span(4, inertia=1e-3)],
    title="Lintel",
    material=MATERIAL,
    supports={"wall": sb.BeamClamped(0)},
    loads=[sb.BeamLineLoad(q=2, case="A"), sb.BeamLineLoad(q=-3, case="B")],
    combinations=EITHER,
)
WALL = sb.Wall(
    shapely.box(0, 0, 2, 1),
    thickness=0.1,
    material=MATERIAL,
    loads=[
        sb.LineLoad((0, 0), (0, 1), q=(-2, 0), case="A"),
        sb.LineLoad((2, 0), (2, 1), q=(2, 0), case="A"),
        sb.LineLoad((0, 0), (2, 0), q=(0, 3), case="B"),
        sb.LineLoad((0, 1), (2, 1), q=(0, -3), case="B"),
    ],
    combinations=EITHER,
)


@pytest.fixture(scope="module")
def wall():
    return WALL.solve()


def words(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def test_each_quantity_is_drawn_in_the_combination_that_governs_it(wall):
    assert "combination severe" in words(plots.deformed(wall))
    across = words(plots.contours(wall, "sigma_x"))
    assert "combination mild" in across and "is 20 throughout" in across


def test_a_beam_is_not_drawn_under_the_sum():
    ax = plots.diagram(BEAM.solve(), "moment").axes[0]
    assert ax.get_title("left") == "Lintel\nmoment, combination severe = case B"
    assert max(ax.lines[0].get_ydata()) == pytest.approx(3 * 4**2 / 2)


@pytest.mark.parametrize("kind", ["wall", "slab", "shallow-shell", "shell", "beam"])
def test_the_greatest_factor_governs_in_every_kind(kind):
    model = sb.read(Path(__file__).parents[1] / "stored" / f"{kind}.toml")
    loads = [replace(load, case="G") for load in model.loads]
    combinations = {"low": {"G": 1}, "high": {"G": -2}, "mirror": {"G": 2}}
    model = replace(model, loads=loads, combinations=combinations, checks=())
    result = (replace(model, patterned=()) if kind == "beam" else model).solve(tolerance=0.1)
    assert governing(result) is result.combinations["high"]


def test_a_tank_is_drawn_full_for_its_hoops_and_empty_for_its_floor():
    result = sb.read(files("scheibe.examples") / "water-tank.toml").solve()
    figure = plots.overview(result)
    assert figure.get_suptitle() == result.model.title
    assert figure.axes[0].get_title() == "n_hoop [kN/m]\ncombination full"
    assert figure.axes[2].get_title().endswith("combination empty")


def test_the_mode_is_that_of_the_combination_that_buckles_first():
    loads = [sb.ShellPressure(p=9, face="inner", case="A"), sb.ShellPressure(p=1, face="outer", case="B")]
    tank = sb.Shell.tank(radius=4, height=3, thickness=0.15, material=MATERIAL, loads=loads)
    result = replace(tank, combinations=EITHER, buckling=sb.Buckling()).solve()
    assert "combination severe" in words(plots.deformed(result, mode=True))


def test_equal_states_bear_both_names():
    result = replace(BEAM, combinations={"one": {"A": 2}, "other": {"A": 2}}).solve()
    assert "combination one = combination other" in words(plots.diagram(result.combinations["other"], "w"))


def test_a_report_alone_takes_a_combination(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("scheibe.report.markup.image", lambda figure, dpi: {"url": "", "width": 1, "height": 1})
    sb.write(BEAM, "beam.toml")
    for options, state in (([], "severe"), (["--combination", "mild"], "mild")):
        assert main(["run", "beam.toml", "--report", "r.html", *options]) == 0
        text = Page(Path("r.html").read_text("utf-8")).text
        assert f"it shows combination {state}" in text and f"Bending moment: combination {state}" in text
    with pytest.raises(sb.InputError, match="Did you mean 'mild'"):
        sb.write_report(BEAM.solve(), "r.html", combination="mil")


def test_exports_keep_the_sum_and_say_so(tmp_path, monkeypatch, capsys, wall):
    monkeypatch.chdir(tmp_path)
    sb.write(BEAM, "beam.toml")
    assert main(["run", "beam.toml", "--fields", "f.csv"]) == 0
    assert "all loads act together, unfactored, in f.csv" in capsys.readouterr().err
    first = Path("f.csv").read_text("utf-8-sig").splitlines()[1]
    assert float(first.split(",")[1]) == pytest.approx((3 - 2) * 4**2 / 2)

    odd = '<"&^J'
    sb.write_vtu(replace(BEAM, combinations={odd: {"A": 2}}).solve().combinations[odd], "b.vtu")
    header = Path("b.vtu").read_bytes().partition(b"<AppendedData")[0] + b"</VTKFile>"
    array = ElementTree.fromstring(header).find("UnstructuredGrid/FieldData/DataArray")
    assert array.get("Name") == f"loads: combination {odd}"

    sb.write_dxf(wall.combinations["mild"], "w.dxf", spacing=0.5)
    (note,) = ezdxf.readfile("w.dxf").query("TEXT")
    assert note.plain_text() == "Trajectories: combination mild = case A"


def test_close_sections_have_their_names_on_their_own_sides():
    sections = {"lintel left": ((0.9, 0), (0.9, 0.2)), "lintel right": ((1.1, 0), (1.1, 0.2))}
    ax = plots.model(replace(WALL, sections=sections)).axes[0]
    places = {text.get_text(): text.get_position()[0] for text in ax.texts}
    assert places["lintel left"] < 0.9 and places["lintel right"] > 1.1


def font_warnings(title):
    fonts._warn_once.cache_clear()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for ending in ("png", "svg"):
            plots.model(replace(BEAM, title=title)).savefig(io.BytesIO(), format=ending, dpi=30)
    return [str(warning.message) for warning in caught]


def test_a_letter_of_another_installed_font_is_drawn_from_it():
    assert font_warnings("\N{CIRCLED LATIN CAPITAL LETTER A}") == []  # in STIX, which comes with matplotlib


def test_letters_of_no_font_give_one_warning():
    (message,) = font_warnings("耐震壁 \U0003134a\U00031349\U00050000")
    assert "No installed font" in message
