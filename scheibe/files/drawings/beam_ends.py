"""A beam is drawn up to the face of what carries it, but its axis must reach that beam's axis or that column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely

from grids.curves import cross, dot
from scheibe.slabs import SlabBeam
from scheibe.slabs.supports.heads import Head
from scheibe.slabs.supports.wall_strip import strip_round

_PARALLEL = 0.05  # radians: beams at a smaller angle continue each other


def lengthened(beam: SlabBeam, others: Sequence[SlabBeam], heads: Sequence[Head], gap: float) -> list[complex]:
    """Its start and its end. Neither is shortened."""
    start = complex(*beam.start)
    end = complex(*beam.end)
    way = (end - start) / abs(end - start)
    ends = []
    for point, outwards in ((start, -way), (end, way)):
        reach = next(_reaches(point, outwards, beam.size[0], others, heads, gap), 0.0)
        ends.append(point + reach * outwards)
    return ends


def _reaches(
    end: complex, outwards: complex, width: float, others: Sequence[SlabBeam], heads: Sequence[Head], gap: float
) -> Iterator[float]:
    """How far it is to each thing on which this end bears, the one that decides first."""
    across = 0.5j * width * outwards
    face = _line(end - across, end + across)
    ahead = _line(end, end + width * outwards)

    def bears_on(shape: shapely.Polygon) -> bool:
        return bool(shape.dwithin(face, gap) and shape.dwithin(ahead, gap))

    to_axes = []
    for other in others:
        if not bears_on(strip_round([other.start, other.end], other.size[0])):
            continue
        start = complex(*other.start)
        along = complex(*other.end) - start
        sine = cross(outwards, along / abs(along))
        if abs(sine) < _PARALLEL:
            yield 0.0  # it goes on as another beam
        else:
            to_axes.append(float(cross(start - end, along / abs(along)) / sine))
    yield from sorted(reach for reach in to_axes if reach > 0)
    for head in heads:
        if bears_on(head.polygon):
            yield max(float(dot(complex(*head.centre) - end, outwards)), 0.0)


def _line(start: complex, end: complex) -> shapely.LineString:
    return shapely.LineString([(start.real, start.imag), (end.real, end.imag)])
