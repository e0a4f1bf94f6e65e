"""Williams' equation and the eigenvalue problem in the angle are independent, and must agree."""

import pytest

from scheibe.refine import sectors, williams

POISSON = 0.2


@pytest.mark.parametrize("angle", [2.8, 4.0, 4.712, 6.0])
@pytest.mark.parametrize("fixed", [False, True])
def test_both_ways_give_the_least_exponent_of_a_corner(angle, fixed):
    first = williams.fixed(POISSON) if fixed else williams.GIVEN
    by_equation = williams.exponents(angle, first, williams.GIVEN, 2.0)
    wedge = sectors.Wedge((sectors.Sector(angle, 1.0, POISSON),), ((fixed, fixed), (False, False)), in_plane=True)
    assert sectors.exponents(wedge)[0] == pytest.approx(by_equation[0], abs=1e-6)
