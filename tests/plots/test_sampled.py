"""A sample keeps a column for each load case, so that any combination follows without a new evaluation."""

import pytest

import scheibe as sb
from scheibe.core.result import weights_of
from scheibe.fields.sampled import sampled


def test_the_columns_of_a_sample_add_up_to_a_combination():
    pulls = [
        sb.LineLoad(start=(2, 0), end=(2, 1), q=(10, 0), case="G"),
        sb.LineLoad(start=(2, 0), end=(2, 1), q=(4, 0), case="Q"),
    ]
    holds = [
        sb.LineLoad(start=(0, 0), end=(0, 1), q=(-10, 0), case="G"),
        sb.LineLoad(start=(0, 0), end=(0, 1), q=(-4, 0), case="Q"),
    ]
    wall = sb.Wall(
        outline=[(0, 0), (2, 0), (2, 1), (0, 1)],
        thickness=0.5,
        material=sb.Material(E=3e7, nu=0.2),
        loads=pulls + holds,
        combinations={"ULS": {"G": 1.35, "Q": 1.5}},
    )
    result = wall.solve()
    sample = sampled(result, quick=True)
    assert sample.columns["sigma_x"].shape == (len(sample.points), 2)
    combined = sample.under(weights_of(result.combinations["ULS"]))
    assert combined.values["sigma_1"] == pytest.approx((1.35 * 10 + 1.5 * 4) / 0.5, rel=1e-3)
