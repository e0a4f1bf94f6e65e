import os
from types import SimpleNamespace

import pytest

from scheibe.cli import main

# The matrices are small, so threads only get in each other's way, most of all under pytest-xdist.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "Agg")

WALL = """\
kind = "wall"
title = "Wandträger"

[units]
length = "m"
force = "kN"

[material]
E = 3.0e7
nu = 0.2
unit_weight = 25

[geometry]
thickness = 0.2
outline = [[0, 0], [6, 0], [6, 3], [0, 3]]

[[geometry.holes]]
circle = [3, 1.5, 0.5]

[[supports]]
name = "Stütze"
kind = "bearing"
from = [0, 0]
to = [0.4, 0]
holds = "xy"

[[supports]]
name = "B"
kind = "bearing"
from = [5.6, 0]
to = [6, 0]
holds = "y"

[[loads]]
kind = "line"
from = [0, 3]
to = [6, 3]
q = [0, -10]

[[probes]]
name = "soffit"
at = [3, 0]
"""

# Under q, this beam has the moment 4.5 q and the deflection 5 q 6⁴ / (384 E I) = 16.875 q / (E I) in the middle.
BEAM = """\
kind = "beam"
title = "Träger"
material = {E = 3e7, nu = 0.2}
spans = [{length = 6, inertia = 0.002}]
supports = [{name = "A", kind = "pinned", at = 0}, {name = "B", kind = "pinned", at = 6}]
loads = [{kind = "line", q = 10, case = "G"}, {kind = "line", q = 4, case = "Q"}]
combinations = [{name = "ULS", factors = {G = 1.35, Q = 1.5}}]
probes = [{name = "mid", at = 3}]
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder with wall.toml and beam.toml."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wall.toml").write_text(WALL, encoding="utf-8")
    (tmp_path / "beam.toml").write_text(BEAM, encoding="utf-8")
    return tmp_path


@pytest.fixture
def edited(folder):
    """Writes a copy of a problem file in which texts are replaced, pair by pair."""

    def edit(*texts, source="wall.toml", encoding="utf-8"):
        text = (folder / source).read_text(encoding="utf-8")
        for old, new in zip(texts[::2], texts[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (folder / "edited.toml").write_bytes(text.encode(encoding))
        return "edited.toml"

    return edit


@pytest.fixture
def command(folder, capsys):
    def run(*words):
        code = main(words)
        return SimpleNamespace(code=code, **capsys.readouterr()._asdict())

    return run


@pytest.fixture(autouse=True)
def wide_terminal(monkeypatch):
    """The command wraps its text to the terminal in which the tests happen to run. This is its width in a pipe."""
    monkeypatch.setenv("COLUMNS", "120")
