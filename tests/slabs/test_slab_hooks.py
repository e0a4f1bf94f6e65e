"""A new load or support is one class, and a slab hands out its equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy.sparse.linalg import LinearOperator, eigsh

import scheibe as sb
from docs.scripts.validation_slabs import SQUARE, UNIT_RIGIDITY, square
from grids.direct import direct
from grids.system import assemble
from scheibe.bending.hooks import BendingLoad, BendingSupport
from scheibe.bending.loads import LOADS
from scheibe.core.fields import Many
from scheibe.core.records import Named, OneOf, entry
from scheibe.fields.result import solution_of
from scheibe.slabs.supports import SUPPORTS
from scheibe.slabs.supports.bedding import squared_deflection
from scheibe.slabs.supports.props import Prop

ALL_ROUND = {"edge": sb.Simple(ring="outline")}


@dataclass(frozen=True)
class Wave(BendingLoad):
    """The pressure sin πx sin πy."""

    def _apply(self, loading, group):
        frame = loading.plate.body.frame
        area = loading.everywhere
        x, y = frame.outward(area.points.ravel()).T
        pressure = np.sin(np.pi * x) * np.sin(np.pi * y)
        loading.add(group, area.times(pressure.reshape(area.points.shape) * frame.size**2))


@dataclass(frozen=True)
class Sinking(BendingLoad):
    """All held edges move down by 0.01."""

    def _apply(self, loading, group):
        """It has no forces."""

    def _impose(self, equations, group):
        plate = equations.plate
        equations.on_edges[:, :, 0, group] -= 0.01 * plate.rigidity / plate.size**2


@dataclass(frozen=True)
class Cushion(BendingSupport):
    """An even pressure under the whole slab, which holds its mean deflection."""

    def _contributions(self, loading, number):
        area = loading.everywhere
        return [Prop(loading, number, area.times(1 / area.weights.sum()), 0.0, 0j)]


@dataclass(frozen=True, kw_only=True)
class Floor(sb.Slab):
    loads: Sequence = entry(Many(OneOf(*LOADS.classes(), BendingLoad)))
    supports: Mapping = entry(Named(OneOf(*SUPPORTS.classes(), Cushion)))


def solved(loads, supports=ALL_ROUND):
    return Floor(SQUARE, supports=supports, loads=loads, **UNIT_RIGIDITY).solve()


def test_a_new_load_acts_as_navier_found():
    result = solved([Wave()])
    assert result.at((0.5, 0.5)).w[0] == approx(1 / (4 * np.pi**4), rel=1e-3)
    assert result.reactions["edge"].z == approx(4 / np.pi**2, rel=1e-4)


def test_a_new_load_may_move_the_supports():
    result = solved([Wave(), Sinking()])
    assert result.at((0.5, 0.5)).w[0] == approx(0.01 + 1 / (4 * np.pi**4), rel=1e-3)


def test_a_load_without_a_rule_is_not_passed_over():
    with pytest.raises(NotImplementedError):
        solved([BendingLoad()])


def test_a_new_support_gives_its_own_reaction():
    result = solved([sb.AreaLoad(p=2)], ALL_ROUND | {"cushion": Cushion()})
    assert [force.z for force in result.reactions.values()] == approx([0, 2], abs=1e-6)


def test_the_factor_of_a_slab_gives_its_first_frequency():
    field = solution_of(square("SSSS").solve()).solved
    problem = field.problem
    equations, system, _ = problem.system(problem.loading(field.space.cells), 4, direct)
    half = assemble(equations.space, [squared_deflection(equations.space, 1.0)])
    inverse = LinearOperator(half.shape, lambda forces: system.inverse(forces.reshape(-1, 1)), dtype=float)
    (lowest,), _ = eigsh(system.matrix(), 1, half + half.T, sigma=0, OPinv=inverse, v0=np.ones(half.shape[0]))
    assert lowest / problem.plate.size**4 == approx(4 * np.pi**4, rel=1e-4)
