"""Lines, arcs and parts, against values worked out by hand."""

import pickle

import numpy as np
import pytest

from grids.curves import Curves
from scheibe.geometry.curves import crossings, nearest, swept_area, winding
from scheibe.geometry.doubts import doubts_about, with_doubts
from scheibe.geometry.outline import Circle, Outline
from scheibe.geometry.overlay import overlay
from scheibe.geometry.region import Frame, Region, ring_of

UNIT_CIRCLE = ring_of(Circle((0, 0), 1), Frame(0j, 1.0))
SQUARE = Outline([(0, 0), (4, 0), (4, 4), (0, 4)])


def test_a_circle_is_exact():
    points = np.array([0.6 + 0.79j, 0.6 + 0.81j, 3 - 4j])
    assert swept_area(UNIT_CIRCLE).sum() == pytest.approx(np.pi)
    assert winding(UNIT_CIRCLE, points).tolist() == [1, 0, 0]
    assert nearest(UNIT_CIRCLE, points)[2] == pytest.approx(abs(abs(points) - 1))


def test_a_line_crosses_a_circle_twice():
    line = Curves.lines(-2 + 0.6j, 2 + 0.6j)
    points, _ = line.at(*crossings(line, UNIT_CIRCLE))
    assert np.unique(points.real.round(9)) == pytest.approx([-0.8, 0.8])


def test_overlapping_zones_make_parts_with_two_sided_joints():
    region = Region(SQUARE, ())
    zones = [Outline([(-1, -1), (5, -1), (5, 2), (-1, 2)]), Circle((2, 2), 1)]
    rings = [ring_of(zone, region.frame) for zone in zones]
    edges, labels = overlay(region, rings, lambda holders: max(holders, default=-1))
    areas = np.bincount(edges.part, swept_area(edges.curves)) * 16
    assert labels == [-1, 0, 1]
    assert areas == pytest.approx([8 - np.pi / 2, 8 - np.pi / 2, np.pi])
    joints = np.flatnonzero(edges.is_joint)
    assert edges.curves.start[joints] == pytest.approx(edges.curves.end[edges.twin[joints]])


@pytest.mark.parametrize("shape", [SQUARE, Circle((0, 0), 1)])
def test_doubts_stay_with_a_shape_and_leave_it_equal(shape):
    doubted = pickle.loads(pickle.dumps(with_doubts(shape, ["a gap was closed"])))
    assert doubts_about([doubted, shape]) == ["a gap was closed"]
    assert doubted == shape
