"""Seeded walls that are moved, turned, mirrored and scaled; superposition; equilibrium."""

from functools import cache

import numpy as np
import pytest
import shapely

import scheibe as sb
from tests.walls.common import NU, E, error, motion, scattered, stresses

TOLERANCE = 1e-2
SEEDS = pytest.mark.parametrize("seed", range(4))
CHANGES = {  # z becomes shift + factor z, after a mirroring in the x axis if asked
    "moved to survey coordinates": (4_512_345.6 + 5_412_345.7j, 1, False),
    "turned": (0, np.exp(0.9j), False),
    "mirrored": (0, -1, True),
    "scaled": (0, 1000, False),
}


def random_wall(seed, shift=0, factor=1, mirrored=False, cases=("G", "Q", "W")):
    """The loads change with the wall so that its stresses only turn with it."""
    random, size = np.random.default_rng(seed), abs(factor)

    def arrow(z):
        z = factor * (np.conj(z) if mirrored else z) / size
        return z.real, z.imag

    def place(z):
        return np.multiply(arrow(z), size) + np.array([np.real(shift), np.imag(shift)])

    right, left = random.uniform(5, 7) + 1j * random.uniform(3, 4), random.uniform(-1, 1) + 1j * random.uniform(3, 4)
    bulge = random.uniform(0.05, 0.2) * (-1 if mirrored else 1)
    bed = {"normal": 2e6, "tangential": 1e6}
    supports = [
        {"A": sb.Bearing(place(0), place(0.6), holds="xy"), "B": sb.Bearing(place(5.4), place(6), holds="xy")},
        {"A": sb.Fixed(place(0), place(6))},
        {"A": sb.Spring(place(0), place(6), **bed)},
        {"A": sb.Spring(place(0), place(2), **bed), "B": sb.Roller(place(4.5), place(6))},
    ][seed % 4]
    loads = [
        sb.Inertia(factor=arrow(-1j / size), case="G"),
        sb.LineLoad(
            place(left), place((left + right) / 2), q=arrow((3 - 20j) * size), q_end=arrow(-9j * size), case="Q"
        ),
        sb.PointLoad(place(0.3 * left), force=arrow(15 * size**2), case="W"),
        sb.Pressure(ring=1, p=20, case="W"),
    ]
    model = sb.Wall(
        [place(0), (*place(6), bulge), place(right), place(left)],
        holes=[sb.Circle(place(random.uniform(2, 4) + 1.6j), random.uniform(0.4, 0.7) * size)],
        thickness=0.2 * size,
        material=sb.Material(E=E, nu=NU, unit_weight=25),
        supports=supports,
        loads=[load for load in loads if load.case in cases],
        combinations={"storm": {"G": 0.9, "W": 1.5}, "full": {"G": 1.35, "Q": 1.5}} if len(cases) == 3 else {},
    )
    return model, place


@cache
def original(seed):
    result = random_wall(seed)[0].solve(tolerance=TOLERANCE)
    points = scattered(result.model)
    return result, points[~result.at(points).singular]


@pytest.mark.parametrize(
    ("seed", "change"), [(seed, name) for k, name in enumerate(CHANGES) for seed in range(4) if seed != k]
)
def test_the_result_goes_with_the_wall(seed, change):
    (_, factor, mirrored), (result, points) = CHANGES[change], original(seed)
    model, place = random_wall(seed, *CHANGES[change])
    changed, size, sign = model.solve(tolerance=TOLERANCE), abs(factor), -1 if mirrored else 1
    before, after = result.at(points), changed.at([place(z) for z in points @ (1, 1j)])

    def turned(z, times=1):
        return (factor / size) ** times * (np.conj(z) if mirrored else z)

    mean, deviator = (before.sigma_x + before.sigma_y) / 2, (before.sigma_x - before.sigma_y) / 2 + 1j * before.tau_xy
    deviator = turned(deviator, 2)
    assert error(stresses(after), np.array([mean + deviator.real, mean - deviator.real, deviator.imag])) < TOLERANCE
    assert error(motion(after), size * turned(motion(before))) < TOLERANCE
    old, new = (np.array([[r.x + 1j * r.y, r.moment] for r in own.reactions.values()]) for own in (result, changed))
    assert error(new / (size**2, size**3), np.column_stack([turned(old[:, 0]), sign * old[:, 1]])) < TOLERANCE


@pytest.mark.parametrize("seed", [0, 2])
def test_a_combination_is_the_sum_of_its_cases_solved_apart(seed):
    result, points = original(seed)
    weight, wind = (random_wall(seed, cases=[case])[0].solve(tolerance=TOLERANCE).at(points) for case in "GW")
    for family in (stresses, motion):
        storm, parts = (
            family(result.combinations["storm"].at(points)),
            [family(r.at(points)) for r in result.cases.values()],
        )
        assert error(storm, 0.9 * family(weight) + 1.5 * family(wind)) < TOLERANCE
        assert error(sum(parts), family(result.at(points))) < 1e-8


@SEEDS
def test_reactions_and_sections_balance_the_loads(seed):
    result = original(seed)[0].cases["G"]
    model, cut = result.model, result.section((-5, 1.5), (15, 1.5))
    body, above = model.polygon, model.polygon & shapely.box(-5, 1.5, 15, 9)
    middles = [np.add(support.start, support.end) / 2 for support in model.supports.values()]
    held = sum(
        np.array([r.x, r.y, r.moment + x * r.y]) for (x, _), r in zip(middles, result.reactions.values(), strict=True)
    )
    assert held == pytest.approx(5 * body.area * np.array([0, 1, body.centroid.x]), rel=1e-4, abs=1e-6)
    expected = 5 * above.area * np.array([-1, 0, above.centroid.x - cut.centroid_x])
    assert [cut.normal, cut.shear, cut.moment] == pytest.approx(expected, abs=1e-3 * above.area)
    assert list(result.to_dict()["equilibrium"]["sum"].values()) == pytest.approx([0, 0, 0], abs=1e-8)


@SEEDS
def test_the_strains_are_the_slopes_of_the_displacements(seed):
    result = original(seed)[0]
    points = np.array([(1, 1), (1.1, 2.2), (3, 0.5), (5, 2), (3, 2.7)])
    along_x, along_y = (
        (motion(result.at(points + step)) - motion(result.at(points - step))) / 0.1 for step in 0.05 * np.eye(2)
    )
    values, everywhere = result.at(points), result.at(original(seed)[1])
    miss = np.array(
        [
            along_x.real - values.epsilon_x,
            along_y.imag - values.epsilon_y,
            along_x.imag + along_y.real - values.gamma_xy,
        ]
    )
    assert abs(miss).max() < 2 * TOLERANCE * abs(stresses(everywhere)).max() / E
