"""What holds for every picture: who owns the figure, what is refused, and that text stays text."""

import io
import subprocess
import sys
from dataclasses import replace

import pytest
import shapely
from matplotlib import pyplot
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import bortsch, plots
from scheibe.plots import figure

WALL = sb.Wall(
    shapely.box(0, 0, 4, 2),
    thickness=0.2,
    material=sb.Material(E=3e7, nu=0.2),
    supports={"foot": sb.Fixed((0, 0), (4, 0))},
    loads=[sb.LineLoad((0, 2), (4, 2), q=(0, -10))],
)


@pytest.fixture
def screen(monkeypatch):
    """Stands for a backend with a screen."""
    pyplot.switch_backend("agg")
    yield lambda name: monkeypatch.setattr(pyplot, "get_backend", lambda: name)
    pyplot.close("all")


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_figures_save(tmp_path, ending, start):
    plots.model(WALL).savefig(tmp_path / f"wall.{ending}")
    assert (tmp_path / f"wall.{ending}").read_bytes().startswith(start)


def test_a_script_never_needs_pyplot():
    code = (
        "import sys, scheibe as sb; sb.plots.model(sb.bortsch.square()); assert 'matplotlib.pyplot' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_without_a_screen_pyplot_keeps_nothing(screen):
    plots.model(WALL)
    assert pyplot.get_fignums() == []


def test_with_a_screen_pyplot_has_the_latest_figures_and_the_users_own(screen):
    screen("tkagg")
    own = pyplot.figure()
    made = [figure.new_figure((1, 1)) for _ in range(figure.MOST_WINDOWS + 5)]
    assert {pyplot.figure(number) for number in pyplot.get_fignums()} == {own, *made[5:]}
    with figure.offscreen():
        assert plots.model(WALL).canvas.manager is None


def test_a_notebook_shows_a_figure_once(screen):
    screen("module://matplotlib_inline.backend_inline")
    picture = plots.model(WALL)
    assert len(pyplot.get_fignums()) == 1  # for the end of the cell
    assert picture._repr_mimebundle_()["image/png"].startswith(b"\x89PNG")
    assert pyplot.get_fignums() == []


def test_given_axes_are_drawn_on_and_stay_where_they_are():
    sheet = Figure(figsize=(8, 3))
    left, right = sheet.subfigures(1, 2)[0].subplots(1, 2)
    place = left.get_position(original=True).bounds
    assert plots.model(WALL, ax=left) is sheet
    assert left.collections and not right.collections
    assert left.get_position(original=True).bounds == place and tuple(sheet.get_size_inches()) == (8, 3)


def test_text_stays_text():
    odd = r"$\frac{ <b>& 5 $" + "\x07"
    picture = plots.model(replace(WALL, title=odd, supports={odd: WALL.supports["foot"]}, probes={"_" + odd: (1, 1)}))
    with pyplot.rc_context({"svg.fonttype": "none"}):
        picture.savefig(drawing := io.StringIO(), format="svg")
    assert drawing.getvalue().count(r"$\frac{ &lt;b&gt;&amp; 5 $") == 3


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plots.trajectories(WALL), r"draws a result, not a Wall. Solve the model first"),
        (lambda: plots.model("wall.toml"), "draws a model, not 'wall.toml'"),
        (lambda: plots.model(WALL, ax=Figure()), "ax: expected one matplotlib Axes"),
        (lambda: plots.model(WALL, ax=Figure().add_subplot(projection="3d")), "without a projection"),
        (lambda: plots.model(WALL, axe=None), "no such option here. Did you mean 'ax'"),
        (lambda: plots.outer_function(WALL), r"Make one: bortsch.OuterFunction\(wall\)"),
        (lambda: plots.deformed(bortsch.OuterFunction(bortsch.square())), "no picture 'deformed'. It has: diagram, "),
        (lambda: plots.trajectories(bortsch.Net(bortsch.square(), spacing=2)), "no stresses yet"),
    ],
)
def test_what_cannot_be_drawn_is_refused(draw, message):
    with pytest.raises(sb.InputError, match=message):
        draw()
