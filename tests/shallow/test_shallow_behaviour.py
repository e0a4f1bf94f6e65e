"""Equilibrium, invariance, warnings and refusals of shallow shells."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import simpson
from shapely import box

import scheibe as sb
from docs.scripts.validation_slabs import CONCRETE
from scheibe.examples import path_of

POINTS = np.array([1 + 1j, 4.2 + 3.1j, 2.5 + 0.8j, 3 + 2j])


def roof(curvature, supports=None, thickness=0.2, **more):
    supports = {"arches": sb.Diaphragm(ring="outline")} if supports is None else supports
    return sb.ShallowShell(
        box(0, 0, 10, 10),
        curvature=curvature,
        thickness=thickness,
        material=CONCRETE,
        supports=supports,
        loads=[sb.AreaLoad(p=3)],
        **more,
    )


def answers(seed, move=lambda z: z):
    """Of a random shell. `move` maps a complex point, and the curvatures follow it."""
    generator = np.random.default_rng(seed)

    def place(z):
        return move(z).real, move(z).imag

    axes = np.array([place(1), place(1j)]) - place(0)
    scale = np.hypot(*axes[0])
    k_x, k_y, twist = generator.uniform(-0.1, 0.1, 3)
    hessian = axes.T @ [[k_x, twist], [twist, k_y]] @ axes / scale**3
    width, depth = generator.uniform(5, 6), generator.uniform(3.5, 4.5)
    a, b, c, d = map(place, (0, width, width + 1j * depth, 1j * depth))
    result = sb.ShallowShell(
        [a, b, c, d],
        curvature=hessian.diagonal(),
        twist=hessian[0, 1],
        thickness=0.15 * scale,
        material=sb.Material(E=3e7 / scale**2, nu=0.2),
        supports={"south": sb.Clamped(a, b), "others": sb.Diaphragm(b, a, via=c)},
        loads=[sb.AreaLoad(p=3 / scale**2)],
    ).solve()
    values, south = result.at(list(map(place, POINTS))), result.reactions["south"]
    forces = np.array([south.z, *(axes @ (south.x, south.y) / scale)])
    return values.w / scale, np.r_[values.n_1, values.n_2] * scale, np.r_[values.m_1, values.m_2], forces


@pytest.mark.parametrize(
    ("seed", "move"),
    [
        pytest.param(1, lambda z: z + 4.5e5 + 5.3e5j, id="moved"),
        pytest.param(2, lambda z: z * np.exp(0.6j), id="turned"),
        pytest.param(3, np.conj, id="mirrored"),
        pytest.param(4, lambda z: 1000 * z, id="scaled"),
    ],
)
def test_the_answer_does_not_depend_on_the_axes(seed, move):
    for ours, theirs in zip(answers(seed), answers(seed, move), strict=True):
        assert theirs == approx(ours, abs=1e-2 * abs(ours).max())


def test_the_forces_along_the_edges_and_at_the_corners_carry_the_load():
    corners = [(0, 0), (10, 0), (10, 10), (0, 10)]
    supports = {str(side): sb.Diaphragm(corners[side - 1], corners[side]) for side in range(4)}
    result = roof((0.06, 0.02), supports).solve()
    assert sum(force.z for force in result.reactions.values()) == approx(300)
    for name, force in result.reactions.items():
        edge = result.reaction_profile(name)
        assert simpson(edge.z, x=edge.s) + result.corner_forces[0].z == approx(force.z, rel=1e-2)


def test_the_apex_changes_only_how_the_supports_share_the_load():
    supports = {"west": sb.Pinned((0, 0), (0, 10)), "east": sb.Pinned((10, 0), (10, 10))}
    level, tilted = (roof((0.03, 0), supports, apex=apex).solve() for apex in (None, (7, 5)))
    assert tilted.at((3, 4)).m_x == approx(level.at((3, 4)).m_x)
    thrust = level.reactions["west"].x
    assert tilted.reactions["west"].z == approx(150 + thrust * 0.03 * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("shell", "words"),
    [
        (roof((0.04, -0.04), thickness=0.1), "close to 1²/1²"),
        (roof((0.08, -0.02), thickness=0.04), "close to 2²/1²"),
        (roof((0.17, 0), thickness=0.4), "too steep"),
        (roof((0.04, -0.02)), None),
        (roof((0.04, -0.04), {"edges": sb.Pinned(ring="outline")}, thickness=0.1), None),
    ],
    ids=["resonant", "second resonance", "steep", "no resonance", "pinned"],
)
def test_warnings(shell, words):
    warnings = shell.solve(tolerance=0.1).warnings
    assert any(words in warning for warning in warnings) if words else warnings == ()


@pytest.mark.parametrize(
    ("supports", "motion"), [({}, "move up and down"), ({"hinge": sb.Pinned((0, 0), (0, 10))}, "turn about .* along y")]
)
def test_a_mechanism_is_refused_with_its_motion(supports, motion):
    with pytest.raises(sb.MechanismError, match=motion):
        roof((0.04, 0), supports).solve()


def test_a_curved_hinge_holds_a_barrel_as_a_cantilever():
    result = roof((0, 0.04), {"hinge": sb.Pinned((0, 0), (0, 10))}).solve(tolerance=0.1)
    assert result.reactions["hinge"].z == approx(300)


def test_a_radius_in_place_of_a_curvature_is_refused():
    with pytest.raises(sb.InputError, match="1/radius"):
        roof((25, 25))


def test_the_iteration_is_refused():
    with pytest.raises(sb.InputError, match="Use 'direct'"):
        roof((0.04, 0.04)).solve(solver="gauss-seidel")


@pytest.mark.parametrize(
    ("name", "load"), [("hypar-roof", 3 * 144), ("shallow-dome", 3.5 * (18 * 15 - np.pi * 1.5**2))]
)
def test_the_examples_solve_without_a_warning(name, load):
    result = sb.read(path_of(name)).solve()
    assert result.warnings == ()
    assert sum(force.z for force in result.reactions.values()) == approx(load)
