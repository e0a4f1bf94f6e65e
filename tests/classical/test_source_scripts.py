"""The scripts that set a source's hand method beside the solver."""

import runpy
from pathlib import Path

import pytest
from pytest import approx

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")


@pytest.fixture
def run(tmp_path, monkeypatch):
    def script(name):
        monkeypatch.chdir(tmp_path)
        names = runpy.run_path(str(Path(__file__).parents[2] / "examples" / f"{name}.py"))
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000
        return names

    return script


def test_poeschls_tank(run):
    names = run("poeschl_tank")
    at_foot = names["solved"].m_meridional[0]
    assert names["eight"].m_meridional[0] == approx(at_foot, rel=0.02)
    assert names["three"].m_meridional[0] != approx(at_foot, rel=0.1)


def test_schwerins_dome(run):
    names = run("schwerin_dome")
    assert names["membrane"].n_hoop[-1] == approx(-10)
    assert names["clamped"].m_meridional == approx(names["solved"].m_meridional, abs=1e-3)
    assert names["solved"].m_meridional[-1] == approx(0.30927, rel=1e-3)  # by collocation


def test_palens_and_frankes_beams(run):
    names = run("palen_franke_beams")
    assert (names["palen"].moments[1], names["slab"].at([2.5]).moment[0]) == approx((-933.64, -933.64), rel=1e-4)
    assert (names["franke"].moments[1], names["haunched"].at([6]).moment[0]) == approx((-7.70687, -7.70687), rel=1e-4)


def test_wunderlichs_junction(run):
    names = run("wunderlich_junction")
    assert names["in_wall"].m_meridional[0] == approx(8.81, rel=2e-3)  # as printed
    assert names["on_wall"].m_meridional[0] == approx(8.7573, rel=1e-3)  # by collocation


def test_the_saddles_of_beles_and_soare(run):
    deflections = run("beles_soare_saddle")["deflections"]
    for series, solved in deflections.values():
        assert solved == approx(series, abs=0.01 * series.max())
    assert deflections[0.5][0].max() > 3 * deflections[1.0][0].max()
