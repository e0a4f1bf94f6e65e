"""Natural modes, against closed forms and static solutions."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import box

import scheibe as sb

MATERIAL = sb.Material(E=30e6, nu=0.3, unit_weight=25)
RIGIDITY = 30e6 * 0.2**3 / (12 * (1 - 0.3**2))
G = 9.80665
HINGED = {"edge": sb.Simple(ring="outline")}


def floor(supports=HINGED, loads=(sb.SelfWeight(),), modes=1, **more):  # noqa: B008
    vibration = sb.Vibration(modes=modes)
    return sb.Slab(
        box(0, 0, 5, 5), thickness=0.2, material=MATERIAL, supports=supports, loads=loads, vibration=vibration, **more
    )


def test_both_of_two_equal_frequencies_are_found():
    result = floor(modes=4).solve()
    unit = np.pi / 2 / 5**2 * np.sqrt(RIGIDITY * G / 5)
    assert [mode.frequency for mode in result.modes] == pytest.approx(unit * np.array([2, 5, 5, 8]), rel=1e-4)
    assert result.modes[0].modal_weight == pytest.approx(5 * 25 / 4, rel=1e-3)
    assert result.modes[0].at((2.5, 1.25)).w == pytest.approx(0.5**0.5, rel=1e-3)
    assert list(result.to_dict()["modes"]) == ["1", "2", "3", "4"]
    titles = [ax.get_title() for ax in sb.plots.modes(result).axes]
    assert f"Mode 4: {8 * unit:.0f} Hz" in titles


def test_a_clamped_disc_in_millimetres():
    """λ² = 10.2158 is the square of the first root of J₀ I₁ + I₀ J₁."""
    disc = sb.Slab(
        sb.Circle((0, 0), 3000),
        thickness=200,
        units=sb.Units(length="mm", force="N"),
        material=sb.Material(E=30e3, nu=0.3, unit_weight=25e-6),
        supports={"edge": sb.Clamped(ring="outline")},
        loads=[sb.SelfWeight()],
        vibration=sb.Vibration(modes=1),
    )
    expected = 10.2158 / (2 * np.pi * 3**2) * np.sqrt(RIGIDITY * G / 5)
    assert disc.solve().modes[0].frequency == pytest.approx(expected, rel=1e-4)


def test_one_weight_swings_as_its_deflection_says():
    """Rigid columns and the closed form at a wall's end take part."""
    supports = {"wall": sb.InnerWall((1, 0), (1, 3)), "column": sb.Column((4, 4), size=(0.6, 0.6))}
    result = floor(supports, [sb.SlabPointLoad((2, 3), force=10)]).solve(tolerance=0.05)
    expected = np.sqrt(G / result.at((2, 3)).w[0]) / (2 * np.pi)
    assert result.modes[0].frequency == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: floor(loads=[]), "no mass"),
        (lambda: floor(loads=[sb.AreaLoad(p=0)]), "no mass"),
        (lambda: floor(loads=[sb.SelfWeight(), sb.AreaLoad(p=-9, region=box(0, 0, 2, 2))]), "mass is negative"),
        (lambda: floor({"soil": sb.Bed(1000, tension=False)}), "takes no tension"),
        (lambda: floor({"wall": sb.InnerWall((2.5, 0), (2.5, 5))}), "free to move"),
        (lambda: floor(loads=[sb.SlabPointLoad((2, 2), force=1)], modes=2), "only 1"),
        (lambda: replace(floor(), vibration=sb.Vibration(combination="mass")), "no combination 'mass'"),
        (lambda: floor(modes=51), "limit is 50"),
    ],
)
def test_slabs_without_modes_are_refused(make, words):
    with pytest.raises(sb.ScheibeError, match=words):
        make().solve(tolerance=0.1)
