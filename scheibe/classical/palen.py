"""Palen's degrees of fixity for a slab over two spans, or three with equal end spans."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scheibe.classical.arguments import Positives, Reals, checked, per_span
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Fixity(Findings):
    """The moment over the first inner support is the sum of `degrees` times q l²/8 of each span.

    `moments` and `reactions` are at each support, and `span_moments` the greatest in each span. Sagging is positive.
    """

    degrees: np.ndarray
    moments: np.ndarray
    reactions: np.ndarray
    span_moments: np.ndarray


@checked
def palen_fixity(*, lengths: Positives, inertias: Positives = 1.0, q: Reals) -> Fixity:
    """Two or three spans with pinned ends, each with a uniform load `q`. One number stands for all spans.

    `lengths` are those of the spans. `inertias` are their second moments of area.

    Source: Palen, Armierter Beton, 1919. Exact; of three spans, the outer two must be alike but for their loads.
    """
    length = np.atleast_1d(lengths)
    if len(length) not in (2, 3):
        raise InputError(f"expected two or three spans, not {len(length)}. Use scheibe.Beam.", ("lengths",))
    inertia = per_span("inertias", inertias, len(length))
    load = per_span("q", q, len(length))
    k = length[1] / length[0] * inertia[0] / inertia[1]
    simple = load * length**2 / 8
    if len(length) == 2:
        degrees = -np.array([1, k]) / (1 + k)
        moments = np.array([0, degrees @ simple, 0])
    else:
        for name, values in (("lengths", length), ("inertias", inertia)):
            if abs(values[2] / values[0] - 1) > 1e-9:
                raise InputError("must be the same in both end spans. Else use scheibe.Beam.", (name,))
        first = -1 / (1 + 1.5 * k)
        far = -k * first / (2 + k)
        degrees = np.array([first - far, k * first, far])
        moments = np.array([0, degrees @ simple, degrees[::-1] @ simple, 0])
    shear = load * length / 2 + np.diff(moments) / length
    peak = np.where(load > 0, np.clip(shear / load, 0, length), length * (np.diff(moments) > 0))
    return Fixity(
        degrees=degrees,
        moments=moments,
        reactions=np.append(shear, 0) + np.append(0, load * length - shear),
        span_moments=moments[:-1] + shear * peak - load * peak**2 / 2,
    )
