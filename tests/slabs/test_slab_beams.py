"""Beams under slabs, against statics and against the same floor in other axes and units."""

from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb

SPAN = 6
LINE_LOAD = 10 * 3 + 25 * 0.2 * 3 + 25 * 0.3 * 0.4  # on the whole width, with the slab and the web


def floor(turn=1, scale=1, **changes):
    """A one-way slab on one beam off its middle. Its points are turned by a complex factor; lengths are scaled."""

    def at(x, y):
        point = complex(x, y) * turn * scale
        return point.real, point.imag

    model = sb.Slab(
        [at(0, 0), at(SPAN, 0), at(SPAN, 3), at(0, 3)],
        units=sb.Units("m" if scale == 1 else "mm", "kN"),
        thickness=0.2 * scale,
        material=sb.Material(E=30e6 / scale**2, nu=0.2, unit_weight=25 / scale**3),
        supports={"west": sb.Simple(at(0, 0), at(0, 3)), "east": sb.Simple(at(SPAN, 0), at(SPAN, 3))},
        beams={"B": sb.SlabBeam(at(0, 1), at(SPAN, 1), size=(0.3 * scale, 0.6 * scale), torsion=0.5)},
        loads=[sb.SelfWeight(), sb.AreaLoad(p=10 / scale**2)],
    )
    return replace(model, **changes)


def assert_same_diagrams(one, other, scale=1):
    for name, factor, share in (("moment", scale, 2e-3), ("torsion", scale, 1e-2), ("shear", 1, 1e-2)):
        assert one[name] == pytest.approx(factor * other[name], abs=share * factor * abs(other[name]).max()), name


@pytest.fixture(scope="module")
def plain():
    return floor().solve(tolerance=3e-3)


def test_beam_and_slab_together_carry_the_moment_and_shear_of_statics(plain):
    cut = plain.profile((2, 0), (2, 3), count=601)[0]
    beam = plain.beam_profile("B", count=4)
    assert np.trapezoid(cut.m_x, cut.s) + beam.moment[1] == pytest.approx(LINE_LOAD * 2 * 4 / 2, rel=1e-3)
    # Neither of these cuts sets a piece free, so they are integrated.
    halves = [plain.section((2, 0), (2, 2)), plain.section((2, 2), (2, 3))]
    assert sum(half.moment for half in halves) == pytest.approx(LINE_LOAD * 2 * 4 / 2, rel=1e-3)
    assert sum(half.shear for half in halves) == pytest.approx(LINE_LOAD, rel=1e-2)
    assert plain.section((2, 3), (2, 0)).shear == pytest.approx(-LINE_LOAD)


def test_the_end_of_a_beam_is_a_corner_force(plain):
    profile = plain.reaction_profile("west", count=600)
    corners = sum(corner.z for corner in plain.corner_forces if corner.x == 0)
    assert plain.reactions["west"].z == pytest.approx(LINE_LOAD * SPAN / 2)
    assert np.trapezoid(profile.z, profile.s) + corners == pytest.approx(LINE_LOAD * SPAN / 2, rel=1e-2)


def test_an_oblique_beam_in_millimetres_has_the_same_forces(plain):
    turned = floor(np.exp(0.5j), 1000).solve(tolerance=3e-3)
    assert_same_diagrams(turned.beam_profile("B"), plain.beam_profile("B"), 1000)


def test_beams_in_line_are_continuous(plain):
    whole = floor().beams["B"]
    beams = {"left": replace(whole, end=(2, 1)), "right": replace(whole, start=(SPAN, 1), end=(2, 1))}
    split = floor(beams=beams).solve(tolerance=0.01)
    first_third = {name: values[:11] for name, values in plain.beam_profile("B", count=31).items()}
    assert_same_diagrams(split.beam_profile("left", count=11), first_third)


def test_a_clamped_edge_holds_a_beam_and_takes_it_along_as_it_settles():
    loads = [sb.AreaLoad(p=10, case="Q"), sb.Settlement(on="root", w=0.01, case="S")]
    result = floor(supports={"root": sb.Clamped((0, 0), (0, 3))}, loads=loads).solve(tolerance=0.03)
    loaded = result.cases["Q"]
    halves = [loaded.section((1, 0), (1, 2)), loaded.section((1, 2), (1, 3))]
    assert sum(half.moment for half in halves) == pytest.approx(-30 * 5**2 / 2, rel=5e-3)
    assert loaded.beam_profile("B").w[0] == pytest.approx(0, abs=1e-7)
    settled = result.cases["S"].beam_profile("B")
    assert settled.w == pytest.approx(0.01)
    assert settled.moment == pytest.approx(0, abs=1e-3)


def test_a_beam_is_drawn(plain):
    figure = sb.plots.beam_forces(plain, "B")
    assert [ax.get_ylabel().split()[0] for ax in figure.axes] == ["moment", "shear", "torsion"]
    with pytest.raises(sb.InputError, match="'C' is no beam"):
        plain.beam_profile("C")


@pytest.mark.parametrize(
    ("beam", "words"),
    [
        (sb.SlabBeam((0, 2), (7, 2), size=(0.3, 0.6)), r"leaves the slab from \(6, 2\) to \(7, 2\)"),
        (sb.SlabBeam((0, 2), (6, 2), size=(0.6, 0.2)), "more than the slab's thickness"),
        (sb.SlabBeam((0, 2), (6, 2), size=(300, 600)), "too large"),
        (sb.SlabBeam((5, 1), (2, 1), size=(0.3, 0.6)), "overlaps the beam 'B'"),
        (sb.SlabBeam((2, 2), (2, 2), size=(0.3, 0.6)), "same point"),
    ],
)
def test_a_bad_beam_is_refused(beam, words):
    with pytest.raises(sb.InputError, match=words):
        floor(beams={**floor().beams, "bad": beam})
