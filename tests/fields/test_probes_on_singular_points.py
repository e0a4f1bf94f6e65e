"""A probe on a singular point averages only what has no bound there."""

import math

import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from tests.walls.common import CONCRETE, DOOR, ROOF, beam


def test_a_slab_gives_the_deflection_under_a_force_in_every_case():
    result = sb.Slab(
        box(0, 0, 4, 4),
        thickness=0.2,
        material=sb.Material(E=30e6, nu=0.3),
        supports={"edge": sb.Simple(ring="outline")},
        loads=[sb.SlabPointLoad((2, 2), force=100, case="P"), sb.AreaLoad(p=10, case="G")],
        probes={"centre": (2, 2), "mean": sb.Probe((2, 2), width=1)},
    ).solve()
    rigidity = 30e6 * 0.2**3 / 12 / (1 - 0.3**2)
    # Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, for a simply supported square
    for case, exact in (("P", 0.01160 * 100 * 4**2 / rigidity), ("G", 0.00406 * 10 * 4**4 / rigidity)):
        probes = result.cases[case].to_dict()["probes"]
        centre = probes["centre"]
        assert centre["w"] == approx(exact, rel=5e-3)
        assert centre["m_x"] == approx(result.cases[case].at((2, 2), width=centre["width"]).m_x[0])
        assert probes["mean"]["w"] < 0.98 * exact


def test_a_shallow_dome_gives_deflection_and_membrane_forces_under_a_force():
    result = sb.ShallowShell(
        box(-5, -5, 5, 5),
        thickness=0.05,
        material=CONCRETE,
        curvature=(0.05, 0.05),
        supports={"edge": sb.Diaphragm(ring="outline")},
        loads=[sb.SlabPointLoad((0, 0), force=10)],
        probes={"crown": (0, 0)},
    ).solve()
    crown = result.to_dict()["probes"]["crown"]
    # Reissner's closed forms for a force on a shallow sphere
    root = math.sqrt(3 * (1 - 0.2**2))
    assert crown["w"] == approx(root * 10 * 20 / (4 * 30e6 * 0.05**2), rel=1e-2)
    assert crown["n_x"] == approx(-root * 10 / (8 * 0.05), rel=2e-2)


@pytest.mark.parametrize(("point", "averaged"), [((2, 2), False), ((4.5, 3), True)], ids=["corner", "force"])
def test_a_wall_averages_its_displacement_only_under_a_force(point, averaged):
    result = beam(DOOR, loads=[ROOF, sb.PointLoad((4.5, 3), force=(0, -200))], probes={"here": point}).solve()
    probe = result.to_dict()["probes"]["here"]
    assert probe["sigma_x"] == approx(result.at(point, width=probe["width"]).sigma_x[0])
    assert probe["u_y"] == approx(result.at(point, width=probe["width"] if averaged else None).u_y[0], rel=1e-9)
