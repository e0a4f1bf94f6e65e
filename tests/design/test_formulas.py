"""The short formulas against the package structuralcodes, and against equilibrium."""

import numpy as np
import pytest
from pytest import approx

from scheibe.design import formulas


@pytest.fixture(scope="module")
def ec2():
    return pytest.importorskip("structuralcodes.codes.ec2_2004")


def drawn(*ranges):
    lows, highs = np.transpose(ranges)
    return np.random.default_rng(1).uniform(lows, highs, (40, len(ranges))).tolist()


def test_shear_strength(ec2):
    for depth, ratio, f_ck in drawn((80, 900), (0, 0.03), (20, 90)):
        force = ec2.VRdc(f_ck, depth, ratio * 1000 * depth, 1000, 0, 1000 * depth, f_ck / 1.5)
        assert formulas.shear_strength(depth, ratio, f_ck, 0.12) * 1000 * depth == approx(force)


def test_cracks(ec2):
    for stress, ratio, cover, diameter, angle in drawn((20, 450), (0.003, 0.05), (15, 50), (8, 25), (0, np.pi / 2)):
        strain = ec2.eps_sm_eps_cm(stress, 200 / 33, ratio, 0.4, 2.9, 200e3)
        assert formulas.crack_strain(stress, ratio, 2.9, 33e3, 0.4) == approx(strain)
        close = ec2.sr_max_close(cover, diameter, ratio, 0.8, 0.5)
        assert formulas.close_crack_spacing(cover, diameter, ratio, 0.5, 3.4, 0.425) == approx(close)
        assert formulas.far_crack_spacing(200, cover) == approx(ec2.sr_max_far(200, cover))
        assert formulas.tension_height(200, 200 - diameter, cover) == approx(ec2.hc_eff(200, 200 - diameter, cover))
        assert formulas.inclined_crack_spacing(angle, close, 300) == approx(ec2.sr_max_theta(close, 300, angle))
        assert formulas.are_far_apart(200, cover, diameter) == (ec2.w_spacing(cover, diameter) < 200)


def test_an_eccentric_section_has_the_strains_that_it_was_loaded_from():
    axis = np.array([5, 40, 90, 190.0])
    stress = 6 * 10 * (200 - axis) / axis  # with 10 MPa at the compressed face
    normal = 1.2 * stress - 5 * axis
    moment = 1.2 * stress * 75 + 5 * axis * (125 - axis / 3)
    found = formulas.eccentric_section(normal, moment, 1.2, 250, 200, 6)
    assert found.axis == approx(axis, rel=1e-4) and found.stress == approx(stress, rel=1e-4)


def test_sections_wholly_in_tension_or_compression():
    found = formulas.eccentric_section(np.array([300, 300, -300, 0.0]), np.array([0, 9e3, 9e3, -9e3]), 1, 250, 200, 6)
    assert found.stress == approx([150, 210, 0, 0]) and found.evenness[0] == 1 and not found.axis.any()


def test_bond_of_thick_bars_and_strong_concrete_and_the_least_length():
    assert formulas.bond_strength(5.0, 1.5, 40, "poor") == approx(2.25 * 0.7 * 0.92 * 0.7 * 4.355 / 1.5, rel=1e-3)
    assert formulas.anchorage_length(np.array([8, 16]), 50, 3.0, 30) == approx([100, 160])
