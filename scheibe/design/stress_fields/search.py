"""The load factors of all combinations: each refined until its gap is met, or until it is proven not to govern."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from scheibe.core.progress import announce
from scheibe.design.stress_fields.collapse import Limit, disagreement, estimated_limit, safe_limit
from scheibe.design.stress_fields.division import Division, Loads
from scheibe.design.stress_fields.program import Unsolved

Job = TypeVar("Job")
Done = TypeVar("Done")

FIRST_CELLS = 50  # refinement is cheaper than a fine start
_FEW = 4  # so many combinations are all refined, whether they govern or not
_WORKERS = 2  # programs at a time; more would take more memory than they are worth
_MARKED_SHARE = 0.85  # of the disagreement, on the triangles that are refined; found by trial
_MOST_TRIANGLES = 6000  # beyond these, refinement stops
_MOST_ROUNDS = 9


def in_parallel(work: Callable[[Job], Done], jobs: Iterable[Job]) -> list[Done]:
    """Threads suffice, since the solver does not hold Python's lock."""
    with ThreadPoolExecutor(_WORKERS) as pool:
        return list(pool.map(work, jobs))


class Capacity:
    """What is known of one combination. `factor` is safe at every stage."""

    def __init__(self, first: Division, loads: Loads, wanted_gap: float) -> None:
        self.loads = loads
        self.safe: Limit | None = None  # None while the factor is only proven from those of other combinations
        self.estimate: Limit | None = None
        self.is_settled = not first.total(loads)
        self.factor = math.inf if self.is_settled else 0.0
        self.pressed = np.packbits(first.pressed_sides(loads))
        self._division = first
        self._wanted_gap = wanted_gap
        self._rounds = 0

    @property
    def gap(self) -> float | None:
        if self.estimate is None or not self.factor:
            return None
        return max(self.estimate.field.factor / self.factor - 1, 0.0)

    @property
    def meets_gap(self) -> bool:
        return self.gap is not None and self.gap <= self._wanted_gap

    def advance(self) -> None:
        """One more round. A round that fails leaves the safe factor of the one before."""
        try:
            if self.safe is not None:
                self._refine(self.safe)
            if not self.is_settled:
                self._solve()
        except Unsolved:
            if self.safe is None:
                raise
            self.is_settled = True

    def _refine(self, safe: Limit) -> None:
        self.estimate = estimated_limit(self._division, self.loads)
        is_spent = len(self._division.triangles) > _MOST_TRIANGLES or self._rounds >= _MOST_ROUNDS
        is_hopeless = not self.factor and self._rounds > 1
        if self.meets_gap or is_spent or is_hopeless:
            self.is_settled = True
            return
        shares = disagreement(safe, self.estimate)
        order = np.argsort(-shares)
        count = shares[order].cumsum().searchsorted(_MARKED_SHARE * shares.sum()) + 1
        self._division = self._division.refined(order[:count])

    def _solve(self) -> None:
        self.safe = safe_limit(self._division, self.loads)
        self.factor = max(self.factor, float(self.safe.field.factor))
        self._rounds += 1
        # The estimate of the coarser triangles serves as well, unless the safe factor has overtaken it.
        self.is_settled = self.meets_gap and bool(self.gap)

    def mechanism(self) -> Limit:
        """The estimate, whose multipliers are the motion of the nodes."""
        self.estimate = self.estimate or estimated_limit(self._division, self.loads)
        return self.estimate

    def lends_to(self, other: Capacity) -> bool:
        """Whether its field is within the other's limits too."""
        has_no_more_nodes = not (self.pressed & ~other.pressed).any()
        return has_no_more_nodes and self.loads.pulling <= other.loads.pulling


def _proven(capacity: Capacity, solved: Sequence[Capacity]) -> float:
    """A weighted mean of safe fields is safe. This is the greatest factor that such a mean gives."""
    from scipy.optimize import linprog

    carried = [other.factor * other.loads.factors for other in solved if other.lends_to(capacity)]
    if not carried:
        return 0.0
    same_loads = np.column_stack([-capacity.loads.factors, *carried])
    weights = np.append(0, np.ones(len(carried)))
    found = linprog(weights - 1, A_ub=[weights], b_ub=[1], A_eq=same_loads, b_eq=np.zeros(len(same_loads)))
    return float(found.x[0]) if found.success else 0.0


def capacities(first: Division, combinations: Sequence[Loads], gap: float, enough: float = math.inf) -> list[Capacity]:
    """Always the lowest factor is worked on. None is refined beyond `enough`."""
    found = [Capacity(first, loads, gap) for loads in combinations]
    refines_all = len(found) <= _FEW and math.isinf(enough)
    heaviest_first = [-first.total(loads) for loads in combinations]
    waiting = [(0.0, heaviest_first[number], number) for number, own in enumerate(found) if not own.is_settled]
    heapq.heapify(waiting)
    solved: list[Capacity] = []
    proven_with = [0] * len(found)  # how many were solved when it was last tried
    while True:
        batch: list[int] = []
        while waiting and waiting[0][0] < enough and len(batch) < _WORKERS:
            _, weight, number = heapq.heappop(waiting)
            own = found[number]
            if own.safe is None and not refines_all and proven_with[number] < len(solved):
                proven_with[number] = len(solved)
                own.factor = max(own.factor, _proven(own, solved))
                heapq.heappush(waiting, (own.factor, weight, number))
            else:
                batch.append(number)
        if not batch:
            return found

        lowest = found[batch[0]]
        so_far = f", safe so far {lowest.factor:.3g}" if lowest.safe else ""
        announce(f"Stress field of {lowest.loads.name}{so_far} ({len(solved)} of {len(found)} combinations solved)")
        solved += [found[number] for number in batch if found[number].safe is None]
        in_parallel(Capacity.advance, [found[number] for number in batch])
        for number in batch:
            own = found[number]
            if not own.is_settled:
                heapq.heappush(waiting, (own.factor, heaviest_first[number], number))
            elif not refines_all:
                enough = min(enough, own.factor)
