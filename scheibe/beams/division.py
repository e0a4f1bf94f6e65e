"""A beam cut into pieces and bays, with its loads sorted into columns that can be factored one by one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.beams.axis import Axis
from scheibe.beams.loads import BeamEffects, effects_of
from scheibe.beams.pieces import SAME, Pieces, resolve
from scheibe.beams.spans import haunch_ends, inertia_of
from scheibe.core.errors import LimitError
from scheibe.core.model import load_groups

if TYPE_CHECKING:
    from scheibe.beams.model import Beam

LARGEST = 500_000  # pieces times columns; about half a gigabyte of results
MOST_SPANS = 2000


class Bay(NamedTuple):
    """The beam between two supports, or a cantilever. `left` and `right` name its supports."""

    spans: range
    pieces: slice
    left: str | None
    right: str | None


class Column(NamedTuple):
    """The loads of one group; of a patterned case, those in one bay."""

    group: int
    bay: int | None


class ColumnLoads(NamedTuple):
    q: np.ndarray  # by (piece, point, column)
    forces: np.ndarray  # by (edge, column)
    moments: np.ndarray


@dataclass(frozen=True, eq=False)
class Division:
    model: Beam

    @cached_property
    def axis(self) -> Axis:
        return Axis(self.model)

    @cached_property
    def _effects(self) -> list[BeamEffects]:
        length = self.model.length
        return [effects_of(load, length) for load in self.model.loads]

    @cached_property
    def pieces(self) -> Pieces:
        count = len(self.model.spans)
        if count > MOST_SPANS:
            raise LimitError(f"{count} spans are more than {MOST_SPANS}. Solve fewer at once.", ("spans",))
        places = np.array([x for effects in self._effects for x in effects.places()])
        gap = SAME * self.model.length
        edges = [self.axis.ends[0]]
        for index in range(count):
            edges += _edges(self.axis, index, places, gap)
        return Pieces(np.array(edges))

    @cached_property
    def spans(self) -> list[slice]:
        """The pieces of each span."""
        firsts = np.searchsorted(self.pieces.edges, self.axis.ends).tolist()
        return [slice(first, following) for first, following in pairwise(firsts)]

    @cached_property
    def bays(self) -> list[Bay]:
        held = self.axis.held
        bays = []
        for left, right in pairwise(sorted({0, len(self.spans), *held})):
            pieces = slice(self.spans[left].start, self.spans[right - 1].stop)
            bays.append(Bay(range(left, right), pieces, held.get(left), held.get(right)))
        return bays

    @cached_property
    def columns(self) -> list[Column]:
        columns: list[Column] = []
        for group, case in enumerate(load_groups(self.model)):
            if case in self.model.patterned:
                columns += [Column(group, bay) for bay in range(len(self.bays))]
            else:
                columns.append(Column(group, None))
        if len(columns) * len(self.pieces) > LARGEST:
            raise LimitError("the beam has too many spans and load cases together. Solve fewer of either at once.")
        return columns

    @cached_property
    def groups(self) -> np.ndarray:
        """The load group of each column."""
        return np.array([column.group for column in self.columns])

    @cached_property
    def optional(self) -> np.ndarray:
        """The columns that a pattern may leave off."""
        return np.array([column.bay is not None for column in self.columns])

    @cached_property
    def stiffening(self) -> np.ndarray:
        """The inertia over that of the plain span, by (piece, point)."""
        return np.concatenate([self.axis.stiffening(i, self.pieces.x[own]) for i, own in enumerate(self.spans)])

    @cached_property
    def flexibility(self) -> np.ndarray:
        """1/EI, with an axis for the columns."""
        plain = self._by_piece([inertia_of(span) for span in self.model.spans])
        inertia = plain * self.stiffening
        return 1 / (self.model.material.E * inertia)[:, :, None]

    def _by_piece(self, by_span: list[float]) -> np.ndarray:
        return np.repeat(by_span, [own.stop - own.start for own in self.spans])[:, None]

    def edges_of(self, bay: Bay) -> slice:
        """The edges whose concentrated loads a bay takes: not its right end, unless the beam ends there."""
        stop = bay.pieces.stop
        if stop == len(self.pieces):
            stop += 1
        return slice(bay.pieces.start, stop)

    def loads(self) -> ColumnLoads:
        groups = self.groups
        split = ColumnLoads(*(array[..., groups] for array in self._loads_by_group()))
        for index, column in enumerate(self.columns):
            if column.bay is None:
                continue
            edges = self.edges_of(self.bays[column.bay])
            for array in split:
                array[: edges.start, ..., index] = 0
                array[edges.stop :, ..., index] = 0
        return split

    def _loads_by_group(self) -> ColumnLoads:
        pieces = self.pieces
        groups = load_groups(self.model)
        q = np.zeros((*pieces.x.shape, len(groups)))
        forces = np.zeros((len(pieces.edges), len(groups)))
        moments = np.zeros_like(forces)
        for load, effects in zip(self.model.loads, self._effects, strict=True):
            group = groups.index(load.case)
            if effects.own_weight:
                q[..., group] += self._weight()
            for line in effects.lines:
                first, last = sorted((pieces.edge_at(line.start), pieces.edge_at(line.end)))
                share = (pieces.x[first:last] - line.start) / (line.end - line.start)
                q[first:last, :, group] += line.q + (line.q_end - line.q) * share
            for point in effects.points:
                edge = pieces.edge_at(point.at)
                forces[edge, group] += point.force
                moments[edge, group] += point.moment
        return ColumnLoads(q, forces, moments)

    def _weight(self) -> np.ndarray:
        """Per length. The width is constant, so the depth goes with the cube root of the inertia."""
        areas = self._by_piece([float(np.prod(span.size or 0)) for span in self.model.spans])
        return (self.model.material.unit_weight or 0) * areas * self.stiffening ** (1 / 3)


def _edges(axis: Axis, index: int, places: np.ndarray, gap: float) -> list[float]:
    """The right edges of the pieces of one span. They end at haunches and at the `places`, unless within a `gap`."""
    start, end = axis.ends[index : index + 2]
    span = axis.model.spans[index]
    kinks = [start + (end - start) * kink / span.length for kink in haunch_ends(span)]
    within = places[(places > start) & (places < end)]
    breaks = [start]
    for x in sorted([*kinks, *within]):
        if breaks[-1] + gap < x < end - gap:
            breaks.append(x)

    def flexibility_and_depth(x: np.ndarray) -> np.ndarray:
        """Both are integrated: one for the curvature, the other for the weight."""
        stiffening = axis.stiffening(index, x)
        return stiffening.min() / stiffening + (stiffening / stiffening.max()) ** (1 / 3)

    edges = []
    for left, right in pairwise([*breaks, end]):
        edges += resolve(flexibility_and_depth, left, right)
    return edges
