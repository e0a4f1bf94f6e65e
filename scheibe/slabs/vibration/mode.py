"""A natural mode of a slab, and the tables of all."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.moments.deflection import Survey, at_points, inward
from scheibe.core.dimensions import FORCE, Dimension
from scheibe.core.fields import FrozenDict
from scheibe.core.tables import Quantity, Table, Values
from scheibe.fields.field import Field
from scheibe.fields.reader import Reader
from scheibe.plane.body import body_of
from scheibe.refine.adapt import Options, one_thread
from scheibe.slabs.vibration.problem import VibrationProblem

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab
    from scheibe.slabs.vibration.request import Vibration

FREQUENCY = Dimension("frequency", time=-1, symbol="Hz")
_OF_A_MODE = (
    Quantity("frequency", FREQUENCY),
    Quantity("modal_weight", FORCE, "∫ load w² dA, with the largest |w| equal to 1"),
)
_ON_A_NODE = 1e-4  # of the largest deflection: a probe that moves less cannot give a shape its sign


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Mode(Field):
    """One natural mode: its `number` from 1, its `frequency` in Hz, and its shape `w`, whose largest size is 1.

    `modal_weight` is ∫ load w² dA, a force; over g it is the modal mass. `estimated_error` is that of the frequencies.
    """

    quantities = (Quantity("w", meaning="shape of the mode, downwards"),)
    conventions = "The largest |w| is 1, and w is positive at the first probe that moves."
    _reported = ("w",)
    _extremes = (("w", 1), ("w", -1))

    model: Slab
    number: int
    frequency: float
    modal_weight: float
    _scale: float  # on the solver's shape

    @property
    def reactions(self) -> Mapping[str, Values]:
        """A shape has no size, and so no forces."""
        return FrozenDict()

    def _linear(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Values:
        with one_thread():
            shapes = at_points(self._outcome.field, part, points)
        return Values({"w": shapes[:, self.number - 1] * self._scale})

    def _completed(self, linear: Values) -> Values:
        return linear

    def _reader(self) -> Reader:
        return Reader(**self._reader_fields())

    def _tables(self) -> list[Table]:
        return mode_tables([self])

    def __repr__(self) -> str:
        return f"<Mode {self.number}: {self.frequency:.4g} Hz>"


def modes_of(slab: Slab, vibration: Vibration, options: Options) -> tuple[Mode, ...]:
    problem = VibrationProblem(slab, vibration, options)
    outcome = problem.to_tolerance(options.spacing)
    field = outcome.field
    body = body_of(slab)
    survey = Survey(field, inward(body.frame, slab.polygon))
    at_probes = at_points(field, *body.probe_places)
    modes = []
    for index, alone in enumerate(np.eye(vibration.modes)):
        peak = max(survey.highest(alone), -survey.highest(-alone), key=abs)
        moving = at_probes[abs(at_probes[:, index]) > _ON_A_NODE * abs(peak), index]
        sign = np.sign(moving[0] if len(moving) else peak)
        mode = Mode(
            model=slab,
            number=index + 1,
            frequency=float(field.frequencies[index]),
            modal_weight=1 / peak**2,
            tolerance=options.tolerance,
            estimated_error=outcome.error,
            unknowns=field.unknowns,
            seconds=0.0,
            scheme=problem.recipe.scheme,
            warnings=outcome.warnings,
            _factors=(),
            _outcome=outcome,
            _features=problem.layout.features,
            _scale=float(sign / abs(peak)),
        )
        modes.append(mode)
    return tuple(modes)


def mode_tables(modes: Sequence[Mode]) -> list[Table]:
    """The frequencies, and the shapes at the probes."""
    if not modes:
        return []
    rows = {str(mode.number): {"frequency": mode.frequency, "modal_weight": mode.modal_weight} for mode in modes}
    tables = [Table("modes", "Natural frequencies", _OF_A_MODE, rows, "The tolerance covers the frequencies only.")]
    probes = modes[0].model.probes
    if probes:
        points = [probe.at for probe in probes.values()]
        shapes = {str(mode.number): dict(zip(probes, mode.at(points).w.tolist(), strict=True)) for mode in modes}
        columns = [Quantity(name) for name in probes]
        tables.append(Table("mode_shapes", "Mode shapes at the probes", columns, shapes, Mode.conventions))
    return tables
