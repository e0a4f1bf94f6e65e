import numpy as np
import pytest

from grids.lattice import ROW, spread, square


@pytest.mark.parametrize("count", [0, 1, 30, 600])
@pytest.mark.parametrize(("low", "high"), [(0, 0), (0, 3), (-2, 2)])
def test_spread_gives_every_key_in_the_squares_round_the_keys(count, low, high):
    rows, columns = np.random.default_rng(count).integers(10, 50, (2, count))
    keys = rows * ROW + columns
    assert np.array_equal(spread(keys, low, high), np.unique(keys[:, None] + square(low, high)))
