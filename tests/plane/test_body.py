"""What solvers, designs and plots ask of a model's body."""

from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb
from scheibe.plane.body import body_of
from scheibe.plane.stretch import Stretch
from tests.conftest import WALL

ZONE = sb.Zone([(0, 0), (1, 0), (1, 3), (0, 3)], thickness=sb.Taper(y=[0, 3], values=[0.6, 0.3]))


@pytest.fixture
def body(tmp_path):
    """A wall of 6 by 3, with a round hole in its middle and a tapered zone at its left end."""
    path = tmp_path / "wall.toml"
    path.write_text(WALL, encoding="utf-8")
    return body_of(replace(sb.read(path), zones=[ZONE], probes={"zone": (0.5, 1), "rest": (5, 1)}))


def test_the_thickness_is_that_of_the_part(body):
    assert body.thickness_at([(0.5, 1), (0, 3), (5, 1)]) == pytest.approx([0.5, 0.3, 0.2])
    assert body.thickness(*body.probe_places) == pytest.approx([0.5, 0.2])


def test_a_trace_runs_the_way_it_was_given_with_normals_into_the_material(body):
    points, normals = body.trace(Stretch((6, 1), (5, 0)))
    assert points[[0, -1]] == pytest.approx(np.array([(6, 1), (5, 0)]), abs=1e-6)
    assert normals[[0, -1]] == pytest.approx(np.array([(-1, 0), (0, 1)]))


def test_a_line_must_meet_the_material(body):
    body.check_crossed((3, 0), (3, 3))  # its middle lies in the hole
    with pytest.raises(sb.InputError, match="meets no material"):
        body.check_crossed((2.8, 1.5), (3.2, 1.5))
