"""A kind of load that a solver has no rule for must not pass for self-weight."""

from dataclasses import dataclass

import pytest
from shapely import box

import scheibe as sb
from scheibe import bortsch
from scheibe.core.model import Load
from tests.walls.common import CONCRETE, beam


@dataclass(frozen=True)
class Unforeseen(Load):
    kind = "unforeseen"
    _needs = "unit_weight"


def with_unforeseen_load(model):
    """As if the model listed it among the kinds that it accepts."""
    object.__setattr__(model, "loads", (Unforeseen(),))
    vars(model).pop("_body", None)  # it was made for the loads before
    return model


def test_a_wall_raises():
    with pytest.raises(NotImplementedError, match="unforeseen"):
        with_unforeseen_load(beam()).solve()


def test_a_slab_raises():
    slab = sb.Slab(box(0, 0, 4, 4), thickness=0.2, material=CONCRETE, supports={"soil": sb.Bed(modulus=1e4)})
    with pytest.raises(NotImplementedError, match="unforeseen"):
        with_unforeseen_load(slab).solve()


def test_the_scheme_of_1929_refuses():
    with pytest.raises(sb.InputError, match="unforeseen"):
        bortsch.OuterFunction(with_unforeseen_load(beam()))
