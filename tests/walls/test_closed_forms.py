"""Each closed form by itself: it obeys Hooke's law, carries its load, and leaves its edges as it should."""

import cmath

import numpy as np
import pytest

from grids.splines import gauss
from scheibe.plane.thickness import ThicknessLaw
from scheibe.refine.williams import GIVEN, exponents, fixed
from scheibe.walls.singular.closed_forms import BodyForce, Floor, Kelvin
from scheibe.walls.singular.terms import SingularTerms, Site, corner_modes, force_term, mismatch_term, step_term

NU, ONE, FORCE = 0.3, np.ones((1, 1)), 2 - 3j
OUTGOING = cmath.exp(0.3j)  # a corner's first edge; the material lies counter-clockwise from it
POINTS = OUTGOING * np.array([0.3 + 0.2j, 0.1 + 0.5j, 0.6 + 0.1j])
RADII = np.array([0.01, 0.3])


def corner(terms, angle, sink=0):
    outward = -OUTGOING * cmath.exp(0.5j * angle)
    site = Site(0, 0j, outward, sink * outward.conjugate(), True)
    return SingularTerms(0, NU, [(site, term) for term in terms], np.ones((len(terms), 1)))


def incoming(angle):
    return -OUTGOING * cmath.exp(1j * angle)


def williams(angle, first, second, sink=0):
    power = exponents(angle, first, second, 1.9)[0]
    return [corner(mode, angle, sink) for mode in corner_modes(power, angle, OUTGOING, first, second)]


def floor(poles):
    return Floor(0, NU, np.array([-0.4 - 0.2j]), np.array([0.4 - 0.2j]), np.array([poles]), np.array([[FORCE]]))


FORMS = {
    "body force": BodyForce(0, NU, np.array([FORCE]), ThicknessLaw(np.array([-1.0, 2]), np.ones(2)), 0.1),
    "force and couple": Kelvin(0, NU, np.array([0j]), np.array([[FORCE]]), np.array([[0.7]])),
    "floor": floor([-0.4 - 0.2j, 0.4 - 0.2j]),
    "floor with poles aside": floor([-0.6 - 0.4j, 0.7 - 0.3j]),
    "force on a wedge": corner([force_term(FORCE, incoming(2), OUTGOING, 2)], 2),
    "step of a load": corner([step_term(1, FORCE, OUTGOING)], np.pi),
    "kink of a load": corner([step_term(2, FORCE, OUTGOING)], np.pi),
    "step with a sink": corner([step_term(1, FORCE, OUTGOING)], np.pi, sink=2),
    "mismatch": corner([mismatch_term(1, 2)], 2),
    "re-entrant corner": williams(4.7, GIVEN, GIVEN)[0],
    "corner with a sink": williams(4.7, GIVEN, GIVEN, sink=2)[0],
    "end of a fixed edge": williams(np.pi, fixed(NU), GIVEN)[1],
}


def tensor(form, points):
    trace, deviator, _ = (value[:, 0] for value in form.stress(points, ONE)[:3])
    return np.array([trace - deviator.real, trace + deviator.real, deviator.imag]) / 2


def slopes(function):
    return [(function(POINTS + step) - function(POINTS - step)) / 2e-5 for step in (1e-5, 1e-5j)]


def traction(form, points, tangent):
    return form.stress(points, ONE).traction(np.reshape(tangent, (-1, 1)))[:, 0]


def carried(form, centre, radius, first=0, sweep=2 * np.pi):
    """The force and the moment about the centre that an arc takes from what lies within it."""
    nodes, weights = gauss(200)
    turn = np.exp(1j * (first + sweep * nodes))
    forces = -traction(form, centre + radius * turn, 1j * turn) * weights * radius * sweep
    return forces.sum(), (radius * turn.conj() * forces).imag.sum()


@pytest.mark.parametrize("name", FORMS)
def test_the_displacements_give_the_stresses(name):
    xx, yy, xy = tensor(FORMS[name], POINTS)
    along_x, along_y = slopes(lambda points: FORMS[name].displacement(points, ONE)[:, 0])
    strains = np.array([along_x.real, along_y.imag, along_x.imag + along_y.real])
    assert abs(strains).max() > 0.01
    assert strains == pytest.approx(np.array([xx - NU * yy, yy - NU * xx, 2 * (1 + NU) * xy]), abs=1e-6)


@pytest.mark.parametrize("name", FORMS)
def test_the_stresses_are_in_equilibrium_and_know_their_divergence(name):
    along_x, along_y = slopes(lambda points: tensor(FORMS[name], points))
    body_force = FORCE * (name == "body force")
    assert along_x[0] + along_y[2] + 1j * (along_x[2] + along_y[1]) == pytest.approx([-body_force] * 3, abs=1e-6)
    in_x = along_x[1] - NU * along_x[0] - (1 + NU) * along_y[2]
    in_y = along_y[0] - NU * along_y[1] - (1 + NU) * along_x[2]
    assert FORMS[name].stress(POINTS, ONE).divergence[:, 0] == pytest.approx(in_x + 1j * in_y, abs=1e-6)


@pytest.mark.parametrize("name", [name for name, form in FORMS.items() if isinstance(form, SingularTerms)])
def test_the_stress_function_gives_the_stresses(name):
    form = FORMS[name]
    along_x, along_y = slopes(lambda points: np.array(form.potential(points, ONE))[..., 0])
    assert along_x[0] + 1j * along_y[0] == pytest.approx(form.potential(POINTS, ONE)[1][:, 0], abs=1e-6)
    assert np.array([along_y[1].imag, along_x[1].real, -along_x[1].imag]) == pytest.approx(
        tensor(form, POINTS), abs=1e-6
    )


def test_kelvins_field_carries_its_force_and_its_couple():
    assert carried(FORMS["force and couple"], 0, 0.5) == pytest.approx((FORCE, 0.7))


@pytest.mark.parametrize("name", ["floor", "floor with poles aside"])
def test_the_traction_jumps_by_the_load_of_a_floor_and_the_displacement_does_not(name):
    sides = 0.1 - 0.2j + np.array([1e-9j, -1e-9j])
    assert np.diff(traction(FORMS[name], sides, 1 + 0j))[0] == pytest.approx(-FORCE)
    assert abs(np.diff(FORMS[name].displacement(sides, ONE)[:, 0])[0]) < 1e-7


def on_edges(form, angle):
    return traction(form, RADII * OUTGOING, OUTGOING), traction(form, -RADII * incoming(angle), incoming(angle))


@pytest.mark.parametrize("angle", [0.5, np.pi, 4.7])
def test_a_wedge_carries_the_force_on_its_tip_with_free_edges(angle):
    form = corner([force_term(FORCE, incoming(angle), OUTGOING, angle)], angle)
    assert carried(form, 0, 0.4, 0.3, angle) == pytest.approx((FORCE, 0), abs=1e-9)
    assert abs(np.array(on_edges(form, angle))).max() < 1e-9


def test_a_load_steps_or_kinks_by_the_given_amount():
    after, before = on_edges(FORMS["step of a load"], np.pi)
    assert after - before == pytest.approx([FORCE, FORCE])
    after, before = on_edges(FORMS["kink of a load"], np.pi)
    assert (after + before) / RADII == pytest.approx([2 * FORCE, 2 * FORCE])


def test_the_mismatch_term_gives_a_right_angle_unequal_shears():
    after, before = on_edges(corner([mismatch_term(1, np.pi / 2)], np.pi / 2), np.pi / 2)
    mismatch = (OUTGOING.conjugate() * 1j * before - incoming(np.pi / 2).conjugate() * 1j * after).real
    assert mismatch == pytest.approx([1, 1])


@pytest.mark.parametrize(("angle", "first"), [(4.0, GIVEN), (6.0, GIVEN), (np.pi / 2, fixed(NU)), (np.pi, fixed(NU))])
def test_williams_modes_leave_their_edges_free_or_fixed(angle, first):
    for form in williams(angle, first, GIVEN):
        after, before = on_edges(form, angle)
        held = after if first == GIVEN else form.displacement(RADII * OUTGOING, ONE)
        assert max(abs(held).max(), abs(before).max()) < 1e-7 * abs(tensor(form, POINTS)).max()


def test_williams_exponents():
    assert exponents(1.5 * np.pi, GIVEN, GIVEN, 1) == pytest.approx([0.5444837, 0.9085292], abs=1e-7)
    punch = 0.5 + 1j * np.log(-fixed(NU)) / (2 * np.pi)
    assert exponents(np.pi, fixed(NU), GIVEN, 1) == pytest.approx([punch])
