"""The head of water along a dam's joint, by the rules of three agencies.

H1 and H2 are the heads at heel and toe, H4 that at which the drains flow out, and H3 that which they leave. K is the
drain factor. The rules are recalled, and were not compared with the agencies' texts; the manual names those.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np


class DrainRule(ABC):
    """What the drains at a distance from the heel do, when the joint is closed from `start` to `end` of its length."""

    least_factor = 0.0  # a smaller drain factor needs evidence

    def drains_work(self, drains: float, start: float, end: float, length: float) -> bool:
        """A crack that reaches the drains floods them."""
        return start < drains < end

    @abstractmethod
    def share(self, drains: float, start: float, end: float) -> float:
        """(H3 - H4)/(H1 - H4), over K."""


class Ferc(DrainRule):
    def share(self, drains: float, start: float, end: float) -> float:
        return 1.0


class Usace(DrainRule):
    least_factor = 0.5

    def share(self, drains: float, start: float, end: float) -> float:
        return (end - drains) / (end - start)


class Usbr(Ferc):
    def drains_work(self, drains: float, start: float, end: float, length: float) -> bool:
        """Any crack floods them."""
        return start == 0 and end == length


RULES = {"usace": Usace(), "usbr": Usbr(), "ferc": Ferc()}


@dataclass(frozen=True)
class Uplift:
    """The pressure at a point of the joint is `weight` times its head, less its level if the levels count.

    Heads and levels are measured from the heel. Where the levels do not count, the pressure is linear between the ends.
    """

    heel: float  # H1
    toe: float  # H2
    weight: float
    levels_count: bool = False
    drains: float | None = None
    outflow: float = 0.0  # H4
    drain_factor: float = 1.0
    rule: DrainRule = RULES["ferc"]

    def heads(self, start: float, end: float, length: float) -> tuple[np.ndarray, np.ndarray]:
        """Distances from the heel, and the heads between which it is linear. A crack has the head of its mouth."""
        knots = [(0.0, self.heel), (start, self.heel), (end, self.toe), (length, self.toe)]
        if self.drains is not None and self.rule.drains_work(self.drains, start, end, length):
            undrained = float(np.interp(self.drains, (start, end), (self.heel, self.toe)))
            share = self.drain_factor * self.rule.share(self.drains, start, end)
            drained = self.outflow + share * (self.heel - self.outflow)
            knots.insert(2, (self.drains, min(drained, undrained)))
        distances, heads = np.transpose(knots)
        return distances, heads

    def pressure(self, head: np.ndarray | float, level: np.ndarray | float) -> np.ndarray:
        """Negative above the water, where it counts as 0."""
        return self.weight * np.subtract(head, level if self.levels_count else 0.0)


DRY = Uplift(heel=0.0, toe=0.0, weight=0.0)
