"""The names of drawn supports and beams: from the texts beside them, or else numbers."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from scheibe.files.drawings.figures import Figure
from scheibe.files.drawings.sheet import Label


def labelled(figures: Sequence[Figure], labels: Sequence[Label], reach: float) -> dict[Figure, str]:
    """A text belongs to the nearest shape within `reach`, and a shape takes the nearest of its texts.

    Of equal distances, as within a ring, that to the centroid decides.
    """
    tree = shapely.STRtree([figure.geometry for figure in figures])
    offers: dict[Figure, list[tuple[float, float, str]]] = {}
    for text, at in labels:
        point = shapely.Point(at.real, at.imag)
        near = [figures[number] for number in sorted(tree.query(point, "dwithin", reach))]
        distances = {figure: (figure.geometry.distance(point), abs(figure.centroid - at)) for figure in near}
        if distances:
            nearest = min(distances, key=distances.__getitem__)
            offers.setdefault(nearest, []).append((*distances[nearest], text))
    return {figure: min(own)[-1] for figure, own in offers.items()}


def in_reading_order(figures: Sequence[Figure], gap: float) -> list[Figure]:
    """By their centroids from left to right, and upwards where x agrees within the gap."""
    files: list[list[Figure]] = []
    for figure in sorted(figures, key=lambda figure: figure.centroid.real):
        if not files or figure.centroid.real - files[-1][0].centroid.real > gap:
            files.append([])
        files[-1].append(figure)
    return [figure for file in files for figure in sorted(file, key=lambda figure: figure.centroid.imag)]
