"""Lamé's tube, the circular plate and the shallow shells against the solvers for any outline."""

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")

ELASTIC = {"E": 3e7, "nu": 0.2}
MATERIAL = sb.Material(**ELASTIC)


def close(expected, tolerance=1e-3):
    return approx(expected, abs=tolerance * np.abs(expected).max())


@pytest.mark.parametrize(("ends", "plane"), [("open", "stress"), ("held", "strain")])
def test_lames_tube_is_a_wall_with_a_hole(ends, plane):
    pressures = {"inner_pressure": 50, "outer_pressure": 10}
    tube = c.lame_cylinder(inner_radius=1, outer_radius=2, **ELASTIC, **pressures, ends=ends, at=[1, 1.4, 2])
    loads = [sb.Pressure(ring=1, p=50), sb.Pressure(ring="outline", p=10)]
    wall = sb.Wall(
        sb.Circle((0, 0), 2), holes=[sb.Circle((0, 0), 1)], thickness=1, plane=plane, material=MATERIAL, loads=loads
    )
    values = wall.solve(tolerance=1e-3).at(np.outer(tube.r, (1, 0)))
    assert np.r_[tube.sigma_radial, tube.sigma_hoop] == close(np.r_[values.sigma_x, values.sigma_y])
    assert tube.u_r == close(values.u_x)
