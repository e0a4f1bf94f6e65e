"""Shear, cracks, deflection, anchorage and beams, on members that statics alone can solve."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from scheibe.design import Anchorage, CrackWidth, SlabBeams, SlabDeflection, SlabShear
from tests.design.worked import follow

C30 = sb.Material(grade="C30/37", nu=0)
AREA = pi * 36 / 150  # of 12/150, in mm²/mm


def solved(model):
    document = model.solve().to_dict()
    follow(document)
    return document


def cantilever(length, force, face="top", p=8):
    """It spans 2 m along y. `length` and `force` are a metre and a kilonewton, each with its unit's name."""
    (metre, length_unit), (kilonewton, force_unit) = length, force
    return sb.Slab(
        box(0, 0, metre, 2 * metre),
        units=sb.Units(length=length_unit, force=force_unit),
        thickness=0.2 * metre,
        material=C30,
        supports={"root": sb.Clamped((0, 0), (metre, 0))},
        loads=[sb.AreaLoad(p * kilonewton / metre**2)],
        reinforcement=sb.Reinforcement(cover=0.025 * metre, outer="y", mesh=[sb.BarMesh(face=face, y="12/150")]),
        checks=[SlabShear(), CrackWidth(), SlabDeflection(creep=2, shrinkage=0)],
    )


SI = (1, "m"), (1, "kN")


@pytest.mark.parametrize(("length", "force"), [SI, ((1 / 0.3048, "ft"), (1 / 4.4482216, "kip"))])
def test_a_cantilever_in_any_units(length, force):
    document = solved(cantilever(length, force))
    metre, kilonewton = length[0], force[0]
    shear = document["slab_shear"]["max utilisation"]
    assert shear["v_ed"] * metre / kilonewton == approx(8 * (2 - 0.169), rel=5e-3) and shear["face"] == "top"
    steel = 200 / 32.837 * AREA
    axis = sqrt(steel**2 + 2 * steel * 169) - steel
    stress = document["crack_width"]["max w_k"]["sigma_s"] * metre**2 / kilonewton
    assert stress == approx(16e6 / AREA / (169 - axis / 3), rel=5e-3)
    added = (3 * 200 / 32.837 - 1) * AREA
    inertia = 200**3 / 12 + 69**2 * 200 * added / (200 + added)  # it stays uncracked
    sag = document["slab_deflection"]["max w"]["w"] / metre * 1e3
    assert sag == approx(8e-3 * 2000**4 / (8 * 32837 / 3 * inertia), rel=2e-3)


def test_bars_in_the_wrong_face_fail():
    verdicts = solved(cantilever(*SI, face="bottom", p=14))["verdicts"]
    assert verdicts["crack_width"]["passes"] is False and "top_y is in tension" in verdicts["crack_width"]["outcome"]
    assert verdicts["slab_deflection"]["passes"] is False


def test_steel_that_yields_fails_whatever_the_limit():
    verdict = solved(replace(cantilever(*SI, p=35), checks=[CrackWidth(limit=0.002)]))["verdicts"]["crack_width"]
    assert verdict["passes"] is False and "YIELDS" in verdict["outcome"]


def tension_width(force):
    """Of 200 mm of C30/37 with 12/150 in each face under 30 mm, in mm."""
    stress = force / 2 / AREA
    ratio = AREA / 90
    strain = max(stress - 0.4 * 2.8965 * (1 + 6.0907 * ratio) / ratio, 0.6 * stress) / 200e3
    return (3.4 * 30 + 0.34 * 12 / ratio) * strain


def wall(**changes):
    given = {
        "thickness": 0.2,
        "material": C30,
        "loads": [sb.LineLoad((0, 0), (0, 2), q=(-300, 0)), sb.LineLoad((4, 0), (4, 2), q=(300, 0))],
        "reinforcement": sb.Reinforcement(cover=0.03, mesh=[sb.BarMesh(x="12/150", y="12/150")]),
        "checks": [CrackWidth()],
    }
    return sb.Wall(box(0, 0, 4, 2), **given | changes)


def test_a_wall_in_tension():
    assert solved(wall())["crack_width"]["max w_k"]["w_k"] * 1e3 == approx(tension_width(300), rel=2e-3)


def test_the_hoop_cracks_of_a_tank(tmp_path):
    path = tmp_path / "tank.toml"
    path.write_text(
        """
        kind = "shell"
        material = {grade = "C30/37", nu = 0}
        segments = [{name = "wall", kind = "line", from = [10, 0], to = [10, 4], thickness = 0.2}]
        supports = [{name = "foot", kind = "roller", at = [10, 0]}]
        loads = [{kind = "pressure", on = ["wall"], p = 30}]
        checks = [{kind = "crack-width", cover = "30 mm", hoop = "12/150", meridional = "10/200", limit = "0.2 mm"}]
        """
    )
    document = solved(sb.read(path))
    assert document["crack_width"]["max w_k"]["w_k"] * 1e3 == approx(tension_width(300), rel=2e-3)
    assert document["verdicts"]["crack_width"]["passes"] is False


def test_anchorage_is_judged_only_over_bearings():
    bars = {
        "tie": sb.Bars((0.03, 0.1), (3.9, 0.1), count=2, diameter=0.016, bond="poor"),
        "top": sb.Bars((0.03, 1.9), (3.9, 1.9), count=2, diameter=0.016),
    }
    supports = {"A": sb.Bearing((0, 0), (0.6, 0), holds="xy"), "B": sb.Bearing((3.4, 0), (4, 0), holds="y")}
    steel = sb.Reinforcement(cover=0.03, bars=bars)
    document = solved(wall(supports=supports, loads=[sb.SelfWeight()], reinforcement=steel, checks=[Anchorage()]))
    tie, top = document["anchorage"].values()
    assert (tie["l_bd"], tie["room"], top["room"]) == (approx(0.4968 / 0.7, rel=1e-3), approx(0.5), None)
    assert document["verdicts"]["anchorage"]["passes"] is False


def test_the_bars_and_stirrups_of_a_beam():
    slab = sb.Slab(
        box(0, 0, 6, 1),
        thickness=0.15,
        material=C30,
        supports={"A": sb.Simple((0, 0), (0, 1)), "B": sb.Simple((6, 0), (6, 1))},
        beams={"T": sb.SlabBeam((0, 0.5), (6, 0.5), size=(0.3, 0.6), flange=1)},
        loads=[sb.SlabLineLoad((0, 0.5), (6, 0.5), q=80)],
        checks=[SlabBeams(axis_distance=0.05)],
    )
    document = solved(slab)
    forces, row = document["beams"]["T"], document["slab_beams"]["T"]
    pull = row["bottom"] * 0.43478
    assert pull * (0.55 - pull / 20e3 / 2) == approx(forces["moment_max"], rel=1e-3)
    assert row["stirrups"] * 0.43478 * 0.9 * 0.55 * 2.5 == approx(forces["shear_max"], rel=0.02)
    assert np.argmax(slab.checks[0].profile(slab.solve(), "T").bottom) == approx(400, abs=5)


@pytest.mark.parametrize(
    ("check", "words"),
    [
        (CrackWidth(limit=0.3), "with its unit"),
        (CrackWidth(hoop="12/150"), "only for a shell"),
        (SlabDeflection(creep=2, shrinkage=0, limit=20), "with its unit"),
        (SlabBeams(axis_distance=0.05), "no beams"),
    ],
)
def test_refusals(check, words):
    with pytest.raises(sb.InputError, match=words):
        replace(cantilever(*SI), checks=[check])
