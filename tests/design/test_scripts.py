"""The example scripts, each against theory."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from pytest import approx


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def script(name):
        monkeypatch.chdir(tmp_path)
        names = runpy.run_path(str(Path(__file__).parents[2] / "examples" / f"{name}.py"))
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000 and capsys.readouterr().out.count("\n") > 4
        return names

    return script


def test_deep_beam(run):
    ties = run("deep_beam")["ties"]
    assert (ties[1].tension, ties[1].lever_arm) == approx((1500, 2 / 3), rel=2e-3)
    # By finite elements of order 8.
    assert (ties[5].tension, ties[5].lever_arm) == approx((294.23, 3.399), rel=1e-3)
    assert (ties[10].tension, ties[10].lever_arm) == approx((189.24, 5.284), rel=1e-3)
    assert ties[15].tension == approx(ties[10].tension, rel=0.01)


def test_dam_pier(run):
    joints = run("dam_pier")["joints"]
    levy = np.array([10 / 0.75**2 - 24, -10 / 0.75**2])  # per metre of depth
    for level, joint in joints.items():
        assert (joint.heel_total, joint.toe_total) == approx(levy * (40 - level), rel=1e-3)
    assert (joints[30].heel_elastic, joints[30].toe_elastic) == approx(levy * 10, abs=1)
    assert joints[3].heel_elastic > joints[3].heel_total + 100


def test_rocker_hinge(run):
    names = run("rocker_hinge")
    assert names["tie"].tension / names["FORCE"] == approx(0.39095, rel=1e-3)  # by finite elements
    # Mörsch's truss is no elastic solution, but is known to come close to it.
    assert list(names["splitting"].values()) == approx([(1 - share) / 4 for share in names["splitting"]], rel=0.1)


def test_frame_corner(run):
    names = run("frame_corner")
    excess = []
    for a, (square, rounded) in names["factors"].items():
        b = a + 0.8
        logarithm = np.log(b / a)
        golovin = 4 * (2 * b**2 * logarithm - b**2 + a**2) / ((b**2 - a**2) ** 2 - (2 * a * b * logarithm) ** 2)
        excess.append(rounded / (golovin * 0.8**2 / 6) - 1)
        assert square < rounded
    # His bar is curved throughout, so it holds where the arc is long, and less as the straight legs come near.
    assert abs(excess[0]) < 1e-3 and excess == sorted(excess) and excess[-1] < 0.1
    assert names["diagonal"].tension * names["diagonal"].lever_arm == approx(200, rel=1e-3)


def effective_width(overhang, nu=0.2, k=np.pi / 10):
    """From the stress function f(y) cos kx, with a free edge and no displacement across the web."""

    def derivative(order, y):
        terms = [(rate, rate**order * np.exp(rate * y)) for rate in (k, -k)]
        return np.array([value for _, value in terms] + [(y + order / rate) * value for rate, value in terms])

    web = derivative(3, 0) - (2 + nu) * k**2 * derivative(1, 0)
    f = np.linalg.solve([derivative(0, overhang), derivative(1, overhang), web, derivative(1, 0)], [0, 0, 0, -1])
    return 1 / ((derivative(2, 0) + nu * k**2 * derivative(0, 0)) @ f)


def test_flange_width(run):
    widths = run("flange_width")["widths"]
    assert list(widths.values()) == approx([effective_width(overhang) for overhang in widths], rel=2e-3)
    assert effective_width(40) == approx(20 / (np.pi * (3 + 0.4 - 0.04)))  # von Kármán
