"""Options, warnings, limits and refusals of the Python interface."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString, Point, box

import scheibe as sb
from scheibe import cli
from scheibe.refine.recipes import RECIPES
from tests.walls.common import CONCRETE, DOOR, PADS, ROOF, beam, error, stresses, wall

BASE = {"base": sb.Fixed((0, 0), (6, 0))}
CORNERS = [(0, 0), (6, 0), (6, 3), (0, 3)]
PUSH = sb.PointLoad((0, 3), force=(900, 0))


@pytest.mark.parametrize(
    "outline",
    [
        CORNERS[::-1],
        [*CORNERS, CORNERS[0]],
        np.array(CORNERS),
        [Point(corner) for corner in CORNERS],
        [(0, 0), (6, 0), (6, 1e-9), (6, 1.7), (6, 3), (0, 3)],
    ],
    ids=["clockwise", "closed", "array", "points", "needless vertices"],
)
def test_every_spelling_of_an_outline_gives_the_same_stresses(outline):
    clean, other = (stresses(beam(ring).solve().at([(3, 0), (1, 2)])) for ring in (CORNERS, outline))
    assert error(other, clean) < 1e-3


def test_supports_loads_probes_and_sections_take_shapely_and_numpy():
    given = beam(
        supports=PADS | {"A": sb.Bearing(Point(0, 0), np.array([0.5, 0]), holds="XY")},
        loads=[sb.LineLoad(Point(0, 3), Point(6, 3), q=np.array([0, -100]))],
        probes={"p": Point(3, 0)},
        sections={"s": LineString([(3, 0), (3, 3)])},
    )
    assert given == beam(probes={"p": (3, 0)}, sections={"s": ((3, 0), (3, 3))})


@pytest.mark.parametrize(
    ("changes", "tolerance", "thirteen"),
    [
        ({}, 1e-1, True),
        ({}, 1e-2, True),
        ({}, 5e-3, False),
        ({"thickness": sb.Taper(y=[0, 3], values=[0.3, 0.2])}, 1e-2, False),
        ({"zones": [sb.Zone(box(0, 2, 6, 3), E=20e6)]}, 1e-2, False),
    ],
)
def test_the_tolerance_picks_the_stencil_and_a_sound_wall_gets_no_warning(changes, tolerance, thirteen):
    result = beam(**changes).solve(tolerance=tolerance)
    assert (result.scheme == "13-point") == thirteen
    assert result.estimated_error <= tolerance
    assert result.warnings == ()


WARNINGS = {
    "factor of 1,000": {"material": replace(CONCRETE, E=30e3)},
    "not a density": {"material": replace(CONCRETE, unit_weight=2500)},
    "points upwards": {"supports": BASE, "loads": [replace(ROOF, q=(0, 100))]},
    "bearing 'A' is in tension": {"loads": [ROOF, PUSH]},
    "in tension in 'storm'": {
        "loads": [replace(ROOF, case="G"), replace(PUSH, force=(400, 0), case="W")],
        "combinations": {"storm": {"G": 0.9, "W": 1.5}},
    },
    "tension = false": {
        "supports": {"soil": sb.Spring((0, 0), (6, 0), normal=1e4, tangential=1e4)},
        "loads": [ROOF, replace(PUSH, force=(400, 0))],
    },
    "straight into the support": {"supports": BASE, "loads": [ROOF, sb.LineLoad((1, 0), (2, 0), q=(0, -5))]},
    "no load": {"loads": []},
    "use a floor load": {"outline": box(0, 0, 6, 9), "loads": [sb.LineLoad((0, 6), (6, 6), q=(0, -5))]},
    "chords stand for a curve": {"holes": [Point(3, 1.5).buffer(0.5, 8)]},
}


@pytest.mark.parametrize("words", WARNINGS)
def test_a_plausible_slip_gets_a_warning(words):
    assert any(words in warning for warning in beam(**WARNINGS[words]).solve(tolerance=0.1).warnings)


def test_a_plain_grid_that_is_too_coarse_says_so():
    result, points = beam(DOOR).solve(spacing=0.4), [(2.5, 2), (2.5, 3), (4, 1)]
    assert "tolerance of 0.01 is not met" in result.warnings[0]
    assert error(stresses(result.at(points)), stresses(result.model.solve().at(points))) < result.estimated_error


def test_a_tolerance_beyond_the_limit_on_cells_is_reported_on_the_terminal(monkeypatch, tmp_path, capsys):
    monkeypatch.setitem(RECIPES, 2, replace(RECIPES[2], most_cells=3000))
    result = beam(DOOR).solve(tolerance=1e-4, scheme="13-point")
    assert result.estimated_error > 1e-4
    sb.write(result.model, tmp_path / "door.toml")
    cli.main(["run", str(tmp_path / "door.toml"), "--tolerance", "1e-4", "--scheme", "13-point"])
    assert "is not met" in " ".join("".join(capsys.readouterr()).split())


REFUSALS = {  # words of the message: error, key, attempt
    "free to slide in x": (
        sb.MechanismError,
        "supports",
        lambda: beam(supports={"B": sb.Roller((0, 0), (6, 0))}, loads=[PUSH]).solve(),
    ),
    "free to turn about": (sb.MechanismError, "supports", lambda: beam(supports={"A": PADS["A"]}).solve()),
    "do not balance": (sb.MechanismError, "supports", lambda: wall(loads=[ROOF]).solve()),
    "limit is 2,000,000": (sb.LimitError, "spacing", lambda: beam().solve(spacing=1e-4)),
    "limit is 200,000": (sb.LimitError, "outline", lambda: wall(np.zeros((200_001, 2)))),
    "half the size": (sb.InputError, "spacing", lambda: beam().solve(spacing=5)),
    "0.1": (sb.InputError, "tolerance", lambda: beam().solve(tolerance=1)),
    "gauss-seidel": (sb.InputError, "solver", lambda: beam().solve(solver="gaus-seidel")),
    "13-point": (sb.InputError, "scheme", lambda: beam().solve(scheme="13")),
    "cross": (sb.InputError, "outline", lambda: wall([(0, 0), (6, 3), (6, 0), (0, 3)])),
    "one body": (sb.InputError, "outline", lambda: wall(box(0, 0, 6, 3) - box(2, -1, 3, 4))),
    "outline": (sb.InputError, "holes", lambda: wall(holes=[sb.Circle((6, 1), 0.5)])),
    "-0.2": (sb.InputError, "thickness", lambda: wall(thickness=-0.2)),
    "must rise": (sb.InputError, "y", lambda: sb.Taper(y=[3, 0], values=[1, 2])),
    "single point": (sb.InputError, "zones", lambda: wall(zones=[sb.Zone([(3, 0), (4, 1), (2, 1)], E=1e7)])),
    "overlaps": (sb.InputError, "C", lambda: wall(supports=PADS | {"C": sb.Fixed((0, 0), (1, 0))})),
    "straight edge": (
        sb.InputError,
        "C",
        lambda: wall(sb.Circle((0, 0), 1), supports={"C": sb.Roller((1, 0), (0, 1))}),
    ),
    "boundary": (sb.InputError, "loads", lambda: wall(loads=[sb.PointLoad((3, 4), force=(0, -1))])),
    "no material": (sb.InputError, "loads", lambda: wall(loads=[sb.FloorLoad((0, 4), (6, 4), q=(0, -1))])),
    "unit_weight": (sb.InputError, None, lambda: wall(material=sb.Material(E=3e7, nu=0), loads=[sb.SelfWeight()])),
    "(2.5, 1)": (sb.InputError, "probes", lambda: wall(DOOR, probes={"p": (2.5, 1)})),
    "(7, 1)": (sb.InputError, None, lambda: beam().solve(tolerance=0.1).at((7, 1))),
    "sigma_1": (sb.InputError, "quantity", lambda: beam().solve(tolerance=0.1).extremes("sigma1")),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_a_refusal_has_its_type_its_key_and_its_cause(words):
    kind, key, attempt = REFUSALS[words]
    with pytest.raises(kind) as refusal:
        attempt()
    assert words in refusal.value.message
    assert key is None or key in refusal.value.key


def test_an_answer_stands_where_the_wider_stencil_is_beyond_its_limit(monkeypatch):
    monkeypatch.setitem(RECIPES, 2, replace(RECIPES[2], most_cells=beam(DOOR).solve().unknowns * 3 // 4))
    monkeypatch.setitem(RECIPES, 4, replace(RECIPES[4], most_cells=100))
    result = beam(DOOR).solve()
    assert result.scheme == "13-point"
    assert "is not met" in result.warnings[0]


def test_a_body_beyond_the_limit_on_cells_is_refused(monkeypatch):
    monkeypatch.setitem(RECIPES, 2, replace(RECIPES[2], most_cells=100))
    with pytest.raises(sb.LimitError, match="more than 100 cells"):
        beam(DOOR).solve(scheme="13-point")
