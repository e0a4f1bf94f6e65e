"""The formulas and grades, against printed values and the conditions that they are derived from."""

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe.design import rules

MPA = sb.Units("mm", "N")
RANDOM = np.random.default_rng(7).normal(size=(3, 2000))


def test_grades():
    concrete = sb.design.concrete("C30/37", MPA)
    assert (concrete.f_ck, concrete.f_cd, concrete.nu_prime) == approx((30, 20, 0.88))
    assert (concrete.f_ctm, concrete.E_cm) == approx((2.8965, 32836.6), rel=2e-5)
    assert sb.design.steel("B500", MPA).f_yd == approx(434.78, abs=5e-3)
    assert sb.design.concrete("C70/85", MPA).f_ctm == approx(4.6, abs=0.05)  # Table 3.1
    assert sb.design.concrete("c 30/37", MPA, gamma_c=1.2, alpha_cc=0.85).f_cd == approx(21.25)


def test_grades_in_other_units():
    assert sb.design.concrete("C30/37", sb.Units("in", "kip")).f_ck == approx(4.35113, rel=1e-5)
    assert sb.design.steel(5e5, sb.Units()).f_yd == approx(sb.design.steel("B500B", sb.Units()).f_yd)


@pytest.mark.parametrize(
    ("grade", "words"), [("C30/35", "C30/37"), ("30", "not a concrete grade"), (30, "0.03 MPa"), (None, "a number")]
)
def test_a_doubtful_grade_is_refused(grade, words):
    with pytest.raises(sb.InputError, match=words):
        sb.design.concrete(grade, sb.Units())


@pytest.mark.parametrize(
    ("stress", "expected"),
    [((2, 1, 1), (3, 2, 2)), ((-4, 1, 2), (0, 2, 5)), ((1, -4, -2), (2, 0, 5)), ((-4, -2, 1), (0, 0, 3 + 2**0.5))],
)
def test_annex_f(stress, expected):
    assert np.array(rules.orthogonal(*stress)) == approx(expected)


def test_annex_f_leaves_the_concrete_no_tension_and_wastes_no_steel():
    xx, yy, xy = RANDOM
    along_x, along_y, concrete = rules.orthogonal(xx, yy, xy)
    principal = np.linalg.eigvalsh(np.transpose([[xx - along_x, xy], [xy, yy - along_y]]))
    assert principal[:, 1].max() < 1e-12 and -principal[:, 0] == approx(concrete)
    slopes = np.geomspace(1e-3, 1e3, 400)[:, None]  # of other struts
    other = np.maximum(xx + abs(xy) * slopes, 0) + np.maximum(yy + abs(xy) / slopes, 0)
    assert (along_x + along_y <= other.min(0) + 1e-12).all()
    assert np.array(rules.orthogonal(0, 0, 0)).tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("moments", "expected"),
    [
        ((103.393, 20.679, 2.784), (106.177, 23.463, 0, 0)),
        ((40, 30, 10), (50, 40, 0, 0)),
        ((-20, 20, 12), (0, 27.2, 27.2, 0)),
        ((-30, 20, 12), (0, 24.8, 37.2, 0)),
        ((0, 0, 5), (5, 5, 5, 5)),
    ],
)
def test_wood_armer(moments, expected):
    assert np.array(rules.wood_armer(*moments)) == approx(expected)


def test_wood_armer_for_skew_bars():
    # D. A. Childs's example, whose 134° run clockwise.
    assert np.array(rules.wood_armer(-8, -8, -2, 180 - 134)) == approx((0, 0, 19.55708, 23.41983), abs=1e-5)


@pytest.mark.parametrize("angle", [35, 90, 120])
def test_the_bars_resist_the_moment_in_every_direction(angle):
    (m_x, m_y, m_xy), turn = RANDOM, np.linspace(0, np.pi, 181)[:, None]
    acting = m_x * np.cos(turn) ** 2 + m_y * np.sin(turn) ** 2 + m_xy * np.sin(2 * turn)
    bottom_x, bottom_y, top_x, top_y = rules.wood_armer(m_x, m_y, m_xy, angle)
    first, second = np.cos(turn) ** 2, np.cos(turn - np.radians(angle)) ** 2
    assert (bottom_x * first + bottom_y * second - acting).min() > -1e-12
    assert (top_x * first + top_y * second + acting).min() > -1e-12


def test_struts_nodes_and_partly_loaded_areas():
    assert rules.cracked_strut(25, 0.85) == approx(12.75)
    assert [rules.node(30, 0.6, rules.NODE_FACTORS[node]) for node in ("CCT", "CTT")] == approx([15.3, 13.5])
    assert 300 * rules.partly_loaded(30, 300, 400) == approx(10392.3, abs=0.05)
    assert rules.partly_loaded(30, 1, 100) == 90
    assert rules.bursting(500, 50, 100, 400) == approx(62.5)
    assert rules.bursting(500, 50, 300, 400) == approx(500 / 4 * (1 - 0.7 * 50 / 200))
    assert rules.cracked_strut(20, 0.88) == approx(10.56)
    assert [rules.node(20, 0.88, k) for k in rules.NODE_FACTORS.values()] == approx([17.6, 14.96, 13.2])


@pytest.mark.parametrize(("f_ck", "stress", "share"), [(30, 20, 0.8), (70, 0.9 * 20, 0.75)])
def test_the_stress_block_is_in_equilibrium(f_ck, stress, share):
    heights = share * 200 * np.array([0.01, 0.2, 0.45])
    forces = stress * heights
    found, used = rules.StressBlock.of(20, f_ck, 0.45).design(forces * (200 - heights / 2), np.array(200))
    assert found == approx(forces) and used[-1] == approx(1)
