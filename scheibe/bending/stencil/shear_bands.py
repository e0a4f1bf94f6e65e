"""Finer cells where a table reports shear: at the probes, and where a cut runs along the rim of a patch.

Shear is a third derivative, so it needs narrower cells than the moments do. At the rim of a patch it has a kink, and
an error of about p h / 10, where its value is p b / 4. The other numbers were found by trial on random slabs.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from grids.curves import Curves
from scheibe.bending.moments.side import LEFT, RIGHT, FreeSide
from scheibe.bending.outline.patches import Patch
from scheibe.bending.outline.plate import Plate
from scheibe.geometry.curves import nearest
from scheibe.geometry.region import NEAR
from scheibe.refine.features import Features

Band = tuple[Curves, float]

_AT_PROBE = 1 / 24  # of the distance to the next corner, hollow or patch, at the recipe's own tolerance
_FARTHEST = 0.25  # of the size: the most that this distance counts for
_ON_EDGE = 1 / 3  # times as wide on an edge or a joint, where derivatives are least exact
_ON_RIM = 0.6  # times the tolerance and the breadth of the patch
_CLEAR_OF_RIM = 12  # cells, over which the error of a kink dies away
_ALONG_RIM = 3  # times the tolerance and the breadth, for a cut ...
_LEAST_ALONG_RIM = 1 / 200  # ... but no less than this share of the breadth
_RIM_PIECES = 8  # of each curve of a rim, which are refined if a cut passes near them
_FINEST = 1e-4  # of the size: on narrower cells, rounding would show in the shear


def at_probes(plate: Plate, features: Features, patches: Sequence[Patch], tolerance: float, scale: float) -> list[Band]:
    """A very short line at each probe. Its width, like all others, is still to be multiplied by `scale`."""
    points = plate.body.probe_places.points
    points = points[features.zone_at(points) == 0]
    if not len(points):
        return []
    centres = np.append(features.position, features.hollow_centres)
    distance = abs(points[:, None] - centres).min(1, initial=_FARTHEST)
    at_corner = distance < NEAR  # which is not singular, and has fine cells of its own
    widths = scale * _AT_PROBE * np.where(at_corner, _FARTHEST, distance)
    _, _, to_edge = nearest(plate.edges.curves, points)
    widths = np.where(to_edge < widths, _ON_EDGE * widths, widths)
    for patch in patches:
        _, _, to_rim = nearest(patch.rim, points)
        for_kink = np.maximum(to_rim / _CLEAR_OF_RIM, _ON_RIM * tolerance * patch.breadth)
        for_size = scale * _AT_PROBE * (to_rim + patch.breadth)
        widths = np.minimum(widths, np.minimum(for_kink, for_size))
    widths = np.maximum(widths, _FINEST).tolist()
    return [
        (Curves.lines(point - width, point + width), width / scale)
        for point, width in zip(points.tolist(), widths, strict=True)
    ]


def along_cuts(plate: Plate, patches: Sequence[Patch], tolerance: float, scale: float) -> list[Band]:
    """A cut that sets a piece free needs none, since its shear follows from statics."""
    body = plate.body
    bands = []
    for cut in plate.model.sections.values():
        start, end = body.frame.inward([cut.start, cut.end]).tolist()
        if any(FreeSide.of(body, start, end, side) for side in (LEFT, RIGHT)):
            continue
        for patch in patches:
            pieces = _in_pieces(patch.rim)
            _, _, distance = nearest(Curves.lines(start, end), (pieces.start + pieces.end) / 2)
            width = patch.breadth * max(_ALONG_RIM * tolerance, _LEAST_ALONG_RIM)
            bands.append((pieces[distance < pieces.length], width / scale))
    return bands


def _in_pieces(curves: Curves) -> Curves:
    index = np.arange(len(curves)).repeat(_RIM_PIECES)
    first = np.tile(np.arange(_RIM_PIECES), len(curves)) / _RIM_PIECES
    return curves.pieces(index, first, first + 1 / _RIM_PIECES)
