"""Slabs whose moments follow from statics or from Navier's series."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from scheibe.design import SlabReinforcement

CHECK = SlabReinforcement(concrete="C30/37", axis_distance=0.03, axis_distance_y=0.045)


def steel(moment, depth):
    """In mm²/m, by the usual table formula for C30/37 and B500."""
    return (1 - np.sqrt(1 - 2 * moment / (2e4 * depth**2))) * depth * 2e4 / (5e5 / 1.15) * 1e6


@pytest.fixture(scope="module")
def square():
    edges = {"edge": sb.Simple(ring="outline")}
    material, loads = sb.Material(E=3e7, nu=0.3), [sb.AreaLoad(10, case="G")]
    combinations = {"down": {"G": 2}, "up": {"G": -0.5}}
    slab = sb.Slab(box(0, 0, 5, 5), thickness=0.2, material=material, supports=edges, loads=loads)
    return replace(slab, combinations=combinations).solve(tolerance=1e-3)


def test_the_middle_of_a_square_slab(square):
    found, moment = CHECK.apply(square).at((2.5, 2.5)), 0.0478864 * 250
    assert (found.m_bottom_x[0], found.m_top_y[0]) == approx((2 * moment, moment / 2), rel=1e-3)
    assert (found.a_bottom_x[0], found.a_bottom_y[0]) == approx(steel(2 * moment, np.array([0.17, 0.155])), rel=1e-3)
    assert (found.a_bottom_x_by[0], found.a_top_x_by[0]) == ("down", "up")
    assert found.a_min == approx(0.26 * 2.8965 / 500 * 170e3, rel=1e-4)
    assert found.utilisation == approx(2 * moment / (0.36 * 0.82 * 2e4 * 0.155**2), rel=1e-3)


def test_the_verdict_does_not_pass_for_punching(square):
    assert CHECK.tables(square)[0].verdict.outcome.endswith("Shear and punching are not checked.")


def test_the_verdict_does_not_pass_for_shear_beside_a_check_of_punching():
    bending = SlabReinforcement()
    slab = sb.Slab(
        box(0, 0, 3, 3),
        thickness=0.25,
        material=sb.Material(grade="C30/37"),
        supports={"C": sb.Column((1.5, 1.5), size=(0.4, 0.4))},
        loads=[sb.AreaLoad(15)],
        reinforcement=sb.Reinforcement(cover=0.025, mesh=[sb.BarMesh(x="16/100", y="16/100")]),
        checks=[bending, sb.design.Punching()],
    )
    outcome = bending.tables(slab.solve(tolerance=0.1))[0].verdict.outcome
    assert "One-way shear is not checked." in outcome


def test_the_corners_need_top_steel_for_their_twist(square):
    odd = np.arange(1, 400, 2)
    twist = 0.7 * 16 * 500 / np.pi**4 * (1 / (odd**2 + odd[:, None] ** 2) ** 2).sum()
    row = CHECK.tables(square)[0].rows["max a_top_x"]
    assert row["steel"] == approx(steel(twist, 0.17), rel=3e-3) and row["combination"] == "down"
    assert abs(row["x"] - 2.5) == approx(2.5, abs=0.05)


def test_a_slab_that_is_too_thin_fails(square):
    note = replace(CHECK, concrete="C12/15", depth_limit=0.1).tables(square)[0].note
    assert note.startswith("FAILS") and "linear and uncracked" in note and "punching" in note


@pytest.mark.parametrize(("length", "force"), [("m", "kN"), ("mm", "N")])
def test_the_faces_of_a_column_under_two_cantilevers(length, force):
    metre, pressure = (1, 1) if length == "m" else (1000, 1e-3)
    result = sb.Slab(
        box(0, 0, 8 * metre, metre),
        thickness=0.25 * metre,
        units=sb.Units(length, force),
        material=sb.Material(E=3e7 * pressure, nu=0),
        supports={"C": sb.Column((4 * metre, metre / 2), size=(0.4 * metre, metre))},
        loads=[sb.AreaLoad(10 * pressure)],
    ).solve(tolerance=1e-3)
    design = SlabReinforcement(concrete="C30/37", axis_distance=0.03 * metre).apply(result)
    rows = design.to_dict()["column_faces"]
    moments = np.array([rows["C x"][name] for name in ("m_centre", "m_face", "m_top")]) / metre
    assert moments == approx([-80 + 80 * 0.4 / 8, -5 * 3.8**2, 5 * 3.8**2], rel=1e-3)
    assert rows["C x"]["a_top"] == approx(steel(5 * 3.8**2, 0.22), rel=1e-3) and rows["C y"]["face"] is None
    strip = design.section((0, metre / 2), (3 * metre, metre / 2))
    assert (strip.m_top_x, strip.length) == approx((15 * metre, 3 * metre), rel=2e-3)


def test_skew_bars_along_the_span_carry_all_of_it():
    along, across = 4 * np.exp(1j * np.radians(60)), np.exp(1j * np.radians(150))
    corners = [(point.real, point.imag) for point in (0j, along, along + across, across)]
    supports = {"A": sb.Simple(corners[0], corners[3]), "B": sb.Simple(corners[1], corners[2])}
    slab = sb.Slab(
        corners, thickness=0.2, material=sb.Material(E=3e7, nu=0), supports=supports, loads=[sb.AreaLoad(10)]
    )
    found = replace(CHECK, angle=60).apply(slab.solve(tolerance=1e-3)).at(np.mean(corners, axis=0))
    assert [found.m_bottom_y[0], found.m_bottom_x[0], found.m_top_x[0]] == approx([20, 0, 0], abs=0.05)


def test_a_cover_in_the_wrong_unit_is_refused(square):
    with pytest.raises(sb.InputError, match=r"checks\[1\].axis_distance: is more than half"):
        replace(square.model, checks=[replace(CHECK, axis_distance=30)])
    with pytest.raises(sb.InputError, match="checks a wall, not a slab"):
        sb.design.WallReinforcement(concrete="C30/37").apply(square)
