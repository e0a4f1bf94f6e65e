"""A random slab gives the same answer when it is moved, turned, mirrored or scaled."""

import numpy as np
import pytest
from pytest import approx

import scheibe as sb

POINTS = np.array([1 + 1j, 4.2 + 3.1j, 2.5 + 0.8j, 3 + 3.2j])
TOLERANCE = 1e-2


def random_slab(seed, move=lambda z: z, scale=1.0):
    """`move` maps a complex point. All forces stay the same, and so do the moments per length."""
    generator = np.random.default_rng(seed)

    def near(z):
        moved = move(z + complex(*generator.uniform(-0.3, 0.3, 2)))
        return moved.real, moved.imag

    a, b, c, d = map(near, (0, 6, 6 + 4j, 4j))
    first, second = generator.permutation([sb.Simple, sb.Clamped])
    return sb.Slab(
        [a, b, c, d],
        holes=[sb.Circle(near(4.3 + 1.5j), 0.5 * scale)],
        thickness=0.2 * scale,
        material=sb.Material(E=3e7 / scale**2, nu=generator.uniform(0, 0.4)),
        supports={"west": first(a, d), "east": second(b, c)},
        loads=[sb.AreaLoad(p=5 / scale**2, case="G"), sb.SlabLineLoad(near(1 + 2j), near(2 + 3j), q=9 / scale)],
    )


def answers(seed, move=lambda z: z, scale=1.0):
    result, points = random_slab(seed, move, scale).solve(tolerance=TOLERANCE), move(POINTS)
    values = result.at(np.c_[points.real, points.imag])
    return values.w / scale, np.r_[values.m_1, values.m_2], np.array([force.z for force in result.reactions.values()])


@pytest.mark.parametrize(
    ("seed", "move", "scale"),
    [
        pytest.param(1, lambda z: z + 4.5e6 + 5.3e6j, 1, id="moved"),
        pytest.param(2, lambda z: z * np.exp(0.6j), 1, id="turned"),
        pytest.param(3, np.conj, 1, id="mirrored"),
        pytest.param(4, lambda z: 1000 * z, 1000, id="scaled"),
    ],
)
def test_the_answer_does_not_depend_on_the_axes(seed, move, scale):
    for ours, theirs in zip(answers(seed), answers(seed, move, scale), strict=True):
        assert theirs == approx(ours, abs=TOLERANCE * abs(ours).max())


def test_the_deflections_under_two_forces_are_reciprocal():
    slab, places = random_slab(5), {"A": (1.5, 1), "B": (3, 3)}
    loads = [sb.SlabPointLoad(at, force=1, case=case) for case, at in places.items()]
    result = sb.Slab(
        slab.outline,
        thickness=0.2,
        material=slab.material,
        supports=slab.supports,
        loads=loads,
        combinations={"both": {"A": 2, "B": -3}},
    ).solve()
    first, second = (result.cases[case].at(list(places.values())).w for case in places)
    assert first[1] == approx(second[0], rel=1e-6)
    assert result.combinations["both"].at(list(places.values())).w == approx(2 * first - 3 * second)
