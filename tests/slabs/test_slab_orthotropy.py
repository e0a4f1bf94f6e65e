"""Orthotropic slabs. With the default twisting rigidity, stretching one axis makes them isotropic."""

import numpy as np
import pytest
from shapely import Polygon, box

import scheibe as sb

MATERIAL = sb.Material(E=30e6, nu=0.2)
RIGIDITY = 30e6 * 0.2**3 / (12 * (1 - 0.2**2))


def rows(points):
    return [(point.real, point.imag) for point in np.atleast_1d(points)]


def trapezium(place, orthotropy):
    """With a clamped, a hinged and two free edges."""
    a, b, c, d = rows(place(np.array([0, 4, 3.5 + 3j, 0.5 + 2.5j])))
    supports = {"clamp": sb.Clamped(a, b), "hinge": sb.Simple(b, c)}
    loads = [sb.AreaLoad(p=10)]
    outline = Polygon([a, b, c, d])
    return sb.Slab(outline, thickness=0.2, material=MATERIAL, orthotropy=orthotropy, supports=supports, loads=loads)


def test_a_stretched_and_turned_slab_is_an_isotropic_one():
    stretch = 1.5
    turn = np.exp(1j * np.radians(35))

    def place(points):
        return turn * (stretch * points.real + 1j * points.imag)

    plain = trapezium(lambda points: points, None).solve()
    turned = trapezium(place, sb.Orthotropy(factors=(stretch**4, 1), angle=35)).solve()
    points = np.array([2 + 1j, 2 + 0j, 2 + 2.75j])
    expected = plain.at(rows(points))
    found = turned.at(rows(place(points)))
    assert found.w == pytest.approx(expected.w, abs=2e-3 * expected.w.max())
    trace = stretch**2 * expected.m_x + expected.m_y
    assert found.m_x + found.m_y == pytest.approx(trace, abs=5e-3 * abs(trace).max())
    shear = turn * (stretch * expected.q_x + 1j * expected.q_y)
    assert found.q_x[0] + 1j * found.q_y[0] == pytest.approx(shear[0], rel=1e-2)
    assert turned.reactions["hinge"].z == pytest.approx(stretch * plain.reactions["hinge"].z, rel=1e-2)
    assert len(turned.singular_points) == len(plain.singular_points)


@pytest.mark.parametrize("orthotropy", [{"rigidities": (900, 4000, 300)}, {"factors": (0.2, 0.5, 0.1)}])
def test_given_rigidities_ignore_a_taper_and_factors_follow_it(orthotropy):
    cantilever = sb.Slab(
        box(0, 0, 2, 3),
        thickness=sb.Taper(y=[0, 3], values=[0.3, 0.15]),
        material=sb.Material(E=30e6, nu=0),
        orthotropy=sb.Orthotropy(**orthotropy),
        supports={"foot": sb.Clamped((0, 0), (2, 0))},
        loads=[sb.SlabLineLoad((0, 3), (2, 3), q=5)],
    )
    values = cantilever.solve().at([(1, 3), (0.5, 1)])
    y = np.linspace(0, 3, 2001)
    rigidity = 4000 if "rigidities" in orthotropy else 0.5 * 30e6 * (0.3 - 0.05 * y) ** 3 / 12
    assert values.w[0] == pytest.approx(np.trapezoid(5 * (3 - y) ** 2 / rigidity, y), rel=1e-4)
    assert values.q_y[1] == pytest.approx(5, rel=1e-2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "either"),
        ({"rigidities": (4, 1, 1, 2)}, "D_1 must be less"),
        ({"rigidities": (4, 1, 0)}, "D_xy must be greater"),
        ({"factors": (1,)}, "f_x, f_y"),
    ],
)
def test_impossible_rigidities_are_refused(keys, words):
    with pytest.raises(sb.InputError, match=words):
        sb.Orthotropy(**keys)


@pytest.mark.parametrize("structure", [sb.Wall, sb.ShallowShell])
def test_only_a_slab_is_orthotropic(structure):
    zone = sb.Zone(box(0, 0, 1, 1), orthotropy=sb.Orthotropy(factors=(1, 2)))
    with pytest.raises(sb.InputError, match="only a slab"):
        structure(box(0, 0, 4, 4), thickness=0.2, material=MATERIAL, zones=[zone])
