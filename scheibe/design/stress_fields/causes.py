"""What fails at collapse, and where. Each limit has a share in the work of the mechanism."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from scheibe.design.stress_fields.collapse import Limit

_LEAST_SHARE = 0.02  # a smaller one is not worth a word


class Cause(NamedTuple):
    words: str
    share: float
    point: complex  # where it works hardest


def causes_of(limit: Limit) -> list[Cause]:
    """The greatest first."""
    division = limit.field.division
    triangles = division.triangles
    in_triangles = {
        "the concrete crushes": limit.work["crushing"],
        "the mesh along x yields": limit.work["mesh"][:, 0],
        "the mesh along y yields": limit.work["mesh"][:, 1],
    }
    causes = []
    for words, work in in_triangles.items():
        hardest = np.argmax(work / np.sqrt(triangles.areas))
        causes.append(Cause(words, float(work.sum()), complex(triangles.centres[hardest])))

    ties = division.ties
    for number, tie in enumerate(ties.members):
        own = np.flatnonzero(ties.owner == number)
        for key, words in (("ties", f"the bars '{tie.name}' yield"), ("bond", f"the bond of '{tie.name}' runs out")):
            work = limit.work[key][own]
            if len(own):
                causes.append(Cause(words, float(work.sum()), complex(ties.points[own[work.argmax()]].mean())))
    return sorted((cause for cause in causes if cause.share >= _LEAST_SHARE), key=lambda cause: -cause.share)
