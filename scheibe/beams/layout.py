"""A beam cut into pieces and bays, with its loads sorted into columns that can be factored one by one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from scheibe.beams.loads import BeamLineLoad, BeamPointLoad
from scheibe.beams.model import Beam
from scheibe.beams.pieces import SAME, Pieces, resolve
from scheibe.core.errors import LimitError
from scheibe.core.model import SelfWeight, load_groups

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


class Loading(NamedTuple):
    q: np.ndarray  # by (piece, point, column)
    forces: np.ndarray  # by (edge, column)
    moments: np.ndarray


@dataclass(frozen=True, eq=False)
class Layout:
    model: Beam

    @cached_property
    def pieces(self) -> Pieces:
        model = self.model
        if len(model.spans) > MOST_SPANS:
            raise LimitError(f"{len(model.spans)} spans are more than {MOST_SPANS}. Solve fewer at once.", ("spans",))
        places = np.array([x for load in model.loads for x in _places(load, model.length)])
        return Pieces(np.concatenate([model._ends[:1], *(_edges(model, i, places) for i in range(len(model.spans)))]))

    @cached_property
    def spans(self) -> list[slice]:
        """The pieces of each span."""
        return [slice(*pair) for pair in pairwise(np.searchsorted(self.pieces.edges, self.model._ends).tolist())]

    @cached_property
    def bays(self) -> list[Bay]:
        held = self.model._held
        return [
            Bay(range(a, b), slice(self.spans[a].start, self.spans[b - 1].stop), held.get(a), held.get(b))
            for a, b in pairwise(sorted({0, len(self.spans), *held}))
        ]

    @cached_property
    def columns(self) -> list[Column]:
        columns: list[Column] = []
        for group, case in enumerate(load_groups(self.model)):
            patterned = case in self.model.patterned
            columns += [Column(group, bay) for bay in range(len(self.bays))] if patterned else [Column(group, None)]
        if len(columns) * len(self.pieces) > LARGEST:
            raise LimitError("the beam has too many spans and load cases together. Solve fewer of either at once.")
        return columns

    @cached_property
    def stiffening(self) -> np.ndarray:
        return np.concatenate([self.model._stiffening(i, self.pieces.x[own]) for i, own in enumerate(self.spans)])

    @cached_property
    def flexibility(self) -> np.ndarray:
        """1/EI, with an axis for the columns."""
        inertia = self._by_piece([span._inertia for span in self.model.spans]) * self.stiffening
        return 1 / (self.model.material.E * inertia)[:, :, None]

    def _by_piece(self, by_span: list[float]) -> np.ndarray:
        return np.repeat(by_span, [own.stop - own.start for own in self.spans])[:, None]

    def edges_of(self, bay: Bay) -> slice:
        """The edges whose concentrated loads a bay takes: not its right end, unless the beam ends there."""
        return slice(bay.pieces.start, bay.pieces.stop + (bay.pieces.stop == len(self.pieces)))

    def loading(self) -> Loading:
        groups = load_groups(self.model)
        columns = self.columns
        count = len(self.pieces.edges), len(groups)
        whole = Loading(np.zeros((*self.pieces.x.shape, len(groups))), np.zeros(count), np.zeros(count))
        for load in self.model.loads:
            self._add(load, Loading(*(array[..., groups.index(load.case)] for array in whole)))
        split = Loading(*(array[..., [column.group for column in columns]] for array in whole))
        for index, column in enumerate(columns):
            if column.bay is not None:
                edges = self.edges_of(self.bays[column.bay])
                for array in split:
                    array[: edges.start, ..., index] = array[edges.stop :, ..., index] = 0
        return split

    def _add(self, load: Any, loading: Loading) -> None:
        pieces = self.pieces
        if isinstance(load, SelfWeight):
            areas = self._by_piece([float(np.prod(span.size or 0)) for span in self.model.spans])
            loading.q[:] += (self.model.material.unit_weight or 0) * areas * self.stiffening ** (1 / 3)
        elif isinstance(load, BeamLineLoad):
            start, end = load._reach(self.model.length)
            under = slice(*sorted((pieces.edge_at(start), pieces.edge_at(end))))
            rise = 0.0 if load.q_end is None else load.q_end - load.q
            loading.q[under] += load.q + rise * (pieces.x[under] - start) / (end - start)
        elif isinstance(load, BeamPointLoad):
            loading.forces[pieces.edge_at(load.at)] += load.force
        else:
            loading.moments[pieces.edge_at(load.at)] += load.moment


def _places(load: Any, length: float) -> tuple[float, ...]:
    if isinstance(load, SelfWeight):
        return ()
    return load._reach(length) if isinstance(load, BeamLineLoad) else (load.at,)


def _edges(model: Beam, index: int, places: np.ndarray) -> list[float]:
    """The right edges of the pieces of one span."""
    start, end = model._ends[index : index + 2]
    span = model.spans[index]
    gap = SAME * model.length
    kinks = [start + (end - start) * kink / span.length for kink in span._kinks()]
    breaks = [start]
    for x in sorted([*kinks, *places[(places > start) & (places < end)]]):
        if breaks[-1] + gap < x < end - gap:
            breaks.append(x)

    def flexibility_and_depth(x: np.ndarray) -> np.ndarray:
        stiffening = model._stiffening(index, x)
        return stiffening.min() / stiffening + (stiffening / stiffening.max()) ** (1 / 3)

    return [edge for a, b in pairwise([*breaks, end]) for edge in resolve(flexibility_and_depth, a, b)]
