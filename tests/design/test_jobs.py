"""The three bundled jobs go from file to report in one command, and their checks agree with plain statics."""

import json

import pytest
from pytest import approx

from scheibe.cli import main
from scheibe.examples import path_of
from tests.design.worked import follow
from tests.pages import Page


@pytest.fixture
def job(tmp_path, capsys):
    def run(name):
        assert not main(["run", str(path_of(name)), "--json", "--report", str(tmp_path / "report.html")])
        document = json.loads(capsys.readouterr().out)
        report = Page((tmp_path / "report.html").read_text("utf-8")).text
        assert document["warnings"] == [] and "linear and uncracked" in report
        assert {row["passes"] for row in document["verdicts"].values()} == {True}
        verdicts = report[report.index("Verdicts") : report.index("Signature")]
        assert "passes" in verdicts and "FAILS" not in report
        return document, report

    return run


def under(document, combination, table, column):
    """A column of a table in a generated combination, summed from the load cases."""
    factors = document["generated_combinations"][combination]["factors"]
    cases = document["cases"]
    return {row: sum(factors[case] * cases[case][table][row][column] for case in factors) for row in document[table]}


def test_transfer_wall(job):
    document, report = job("transfer-wall")
    dead = 25 * 0.3 * (15 * 6.5 - 1.2 * 2.1 - 2 * 2.4) + 130 * 15 + 40 * 15
    reactions = under(document, "uls-1", "reactions", "y")
    assert sum(reactions.values()) == approx(1.35 * dead + 1.5 * 900)
    bearings, tie = document["wall_bearings"], document["wall_ties"]["window"]
    assert [row["combination"] for row in bearings.values()] == ["uls-2", "uls-1", "uls-3"]
    assert bearings["B"]["utilisation"] == approx(reactions["B"] / 0.3 / (0.85 * 0.86 * 35e3 / 1.5))
    moment = under(document, tie["combination"], "sections", "moment")["window"]
    assert tie["tension"] * tie["lever_arm"] == approx(moment, rel=1e-3) and tie["steel_force"] > tie["tension"]
    assert "EN 1992-1-1:2004 Annex F" in report and "window, piece 2" in report
    assert "as,x (bars along x, in each face): the greatest over uls-1, uls-2," in report
    assert len(document["verdicts"]) == 4 and follow(document)


def test_buttress_dam(job):
    document, report = job("buttress-dam")
    full, quake = document["dam_joint_stresses"]["full"], document["dam_joint_stresses_2"]["earthquake"]
    weight, thrust = 24 * 30 / 6 * (33 * 2.8 + 4 * 18 * 2.05 + 3 * 1.3), 8 * (9.81 * 28**2 + 0.4 * 9 * 8**2) / 2
    uplift, on_the_deck = 2.8 * 9.81 * 28 * (3 * 2 / 3 + 30 / 6), 0.7 * 8 * (9.81 * 28**2 + 9 * 8**2) / 2
    assert (full["horizontal"], full["vertical"]) == approx((thrust, weight + on_the_deck - uplift), rel=1e-4)
    assert quake["horizontal"] == approx(thrust + 0.15 * (weight + 7 / 12 * 8 * 9.81 * 28**2), rel=1e-4)
    sliding = (0.8 * full["vertical"] + 500 * 33 * 2.8) / thrust
    assert document["dam_joint"]["min sliding"]["sliding"] == approx(sliding, rel=1e-4)
    assert document["dam_joint_stability_3"]["earthquake"]["state"] == "cracked at the heel"
    assert "Joint on the rock: passes" in report


def test_flat_slab(job):
    document, report = job("flat-slab")
    reactions = under(document, "uls-1", "reactions", "z")
    assert sum(reactions.values()) == approx((1.35 * 8.5 + 1.5 * 3.5) * (196 - 7.5), rel=1e-4)
    face, peak = document["column_faces"]["B2 x"], document["slab_reinforcement"]["max a_top_x"]
    assert (peak["x"], peak["y"]) == approx((6.5, 7), abs=0.05) and peak["combination"] == "uls-1"
    assert face["m_centre"] < face["m_face"] < 0 and document["slab_strips"]["column strip at B2"]["a_top_x"] > 0
    assert face["a_top"] == approx(face["m_top"] / (0.92 * 0.247 * 434.8) * 1e3, rel=0.02)
    assert document["punching"]["B2"]["force"] == approx(reactions["B2"]) and "Punching at B2" in report
    assert len(document["verdicts"]) == 5 and follow(document)
