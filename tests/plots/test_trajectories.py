import numpy as np
import pytest
import shapely
from shapely import affinity

from scheibe import InputError, LimitError
from scheibe.fields.trajectories import trace_field
from tests.plots.closed_forms import FIELDS, circle, from_polar, hole

SQUARE = shapely.box(-1, -1, 1, 1)


@pytest.fixture(scope="module")
def traced():
    return {name: trace_field(*field) for name, field in FIELDS.items()}


def points_of(lines):
    return [shapely.get_coordinates(line) for line in lines.geoms]


def test_the_disc_has_the_two_families_of_bipolar_circles(traced):
    lines = traced["disc"]
    assert len(lines.major.geoms) > 15 and len(lines.minor.geoms) > 15
    for family, invariant in ((lines.minor, np.imag), (lines.major, np.real)):
        for points in points_of(family):
            z = points @ (1, 1j)
            z = z[abs(z.imag) < 0.97]
            if len(z):
                bipolar = invariant(np.log((1j + z) / (1j - z)))
                distance = abs(bipolar - np.median(bipolar)) * abs(1 + z * z) / 2
                assert distance.max() < 0.02 * lines.spacing
    assert lines.tension.length == pytest.approx(lines.major.length, rel=1e-6)
    assert lines.compression.length == pytest.approx(lines.minor.length, rel=1e-6)
    assert len(lines.isotropic_points) == 0  # its whole edge is free of stress, and no point stands out


def test_the_ring_has_closed_circles_and_straight_spokes_evenly_apart(traced):
    lines = traced["ring"]
    radii = [np.hypot(*points.T) for points in points_of(lines.major)]
    assert all(line.is_closed for line in lines.major.geoms)
    assert max(np.ptp(radius) for radius in radii) < 0.01 * lines.spacing
    assert np.diff(sorted(radius.mean() for radius in radii)) == pytest.approx(lines.spacing, rel=0.02)
    spokes = [points @ (1, 1j) for points in points_of(lines.minor)]
    assert max(abs(np.angle(z / z[0])).max() for z in spokes) < 1e-3
    assert [sorted(abs(z[[0, -1]])) for z in spokes] == [pytest.approx([1, 3], abs=1e-3)] * len(spokes)
    gaps = np.diff(np.sort([np.angle(z[0]) for z in spokes]))
    assert np.mean(abs(gaps / np.median(gaps) - 1) < 0.1) > 0.95


def test_a_hole_has_its_isotropic_points_thirty_degrees_from_the_pull(traced):
    found = traced["hole"].isotropic_points @ (1, 1j)
    assert np.sort(np.degrees(np.angle(found))) == pytest.approx([-150, -30, 30, 150], abs=0.05)
    assert abs(found) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("name", FIELDS)
def test_lines_follow_the_field_smoothly_to_the_edge_and_leave_no_gap(traced, name):
    (polygon, tensor), lines = FIELDS[name], traced[name]
    ends = shapely.union(polygon.boundary, shapely.multipoints(lines.isotropic_points))
    inside = np.random.default_rng(1).uniform(polygon.bounds[:2], polygon.bounds[2:], (400, 2))
    inside = shapely.points(inside[shapely.contains_xy(polygon, *inside.T)])
    for sign, family in ((1, lines.major), (-1, lines.minor)):
        assert polygon.buffer(1e-9).covers(family)
        assert ends.distance(shapely.get_parts(family.boundary)).max(initial=0) < 1e-9
        assert shapely.union(family, polygon.boundary).distance(inside).max() < 1.6 * lines.spacing
        for points in points_of(family):
            steps = np.diff(points @ (1, 1j))[1:-1]
            xx, yy, xy = tensor((points[1:-2] + points[2:-1]) / 2)
            assert np.median(abs(np.angle(sign * ((xx - yy) / 2 + 1j * xy) / steps**2))) / 2 < 0.003
            regular = np.hypot(xx, yy)[1:] < 30  # all but the last hundredth before a point force
            assert abs(np.angle(steps[1:] / steps[:-1]))[regular].max(initial=0) < 0.3


def test_lines_are_cut_where_their_stress_changes_sign():
    lines = trace_field(SQUARE, lambda p: (p[:, 0] - 0.3, -5, 0))
    assert lines.tension.bounds[::2] == pytest.approx((0.3, 1))
    assert lines.tension.length == pytest.approx(0.35 * lines.major.length)
    assert lines.tension.length + lines.compression.length == pytest.approx(lines.major.length + lines.minor.length)


def test_lines_across_a_plain_pull_are_unstressed():
    lines = trace_field(SQUARE, lambda p: (1, 1, 1), 0.25)
    assert lines.unstressed.equals(lines.minor) and lines.compression.is_empty
    offsets = sorted(points[0] @ (1, -1) / 2**0.5 for points in points_of(lines.major))
    assert np.diff(offsets) == pytest.approx(0.25)


@pytest.mark.parametrize(
    "deviator", [lambda z: z, np.conj, lambda z: z**2, lambda z: 1j * z + 0.6 * z.conj()], ids=range(4)
)
@pytest.mark.parametrize("at", [0, 0.237 - 0.41j])
def test_an_isotropic_point_is_found_once(deviator, at):
    def tensor(points):
        value = deviator(points @ (1, 1j) - at)
        return 1 + value.real, 1 - value.real, value.imag

    assert trace_field(SQUARE, tensor).isotropic_points @ (1, 1j) == pytest.approx([at], abs=3e-3)


def test_a_neutral_axis_is_not_a_row_of_isotropic_points():
    assert len(trace_field(shapely.box(-3, -1, 3, 1), lambda p: (p[:, 1] - 0.03, 0, 0)).isotropic_points) == 0


@pytest.mark.parametrize("value", [0, -3])
def test_a_field_without_directions_has_no_lines(value):
    lines = trace_field(SQUARE, lambda p: (value, value, 0))
    assert lines.major.is_empty and lines.minor.is_empty and len(lines.isotropic_points) == 0


def test_lines_that_wind_towards_a_closed_one_come_to_an_end():
    lines = trace_field(circle(3) - circle(1), lambda p: from_polar(p, 0, 1, 0.3 * (np.hypot(*p.T) - 2)))
    assert 0 < lines.major.length < 6 * (circle(3) - circle(1)).area / lines.spacing


def test_place_and_size_do_not_matter(traced):
    origin = np.array([4.5e8, 5.6e9])
    polygon = affinity.affine_transform(FIELDS["hole"][0], [1000, 0, 0, 1000, *origin])
    lines = trace_field(polygon, lambda points: 1e-9 * np.array(hole((points - origin) / 1000)))
    assert lines.major.length == pytest.approx(1000 * traced["hole"].major.length, rel=0.06)
    assert np.hypot(*(lines.isotropic_points - origin).T) == pytest.approx([1000] * 4, abs=1)


def test_no_line_jumps_a_slit_and_the_field_is_asked_only_inside():
    polygon = SQUARE - shapely.box(0.03, -0.5, 0.031, 0.5)
    asked = []
    lines = trace_field(polygon, lambda points: (asked.append(points), (2, 1, 0))[1])
    assert polygon.buffer(1e-9).covers(lines.major)
    assert polygon.buffer(1e-9).covers(shapely.multipoints(np.concatenate(asked)))
    assert len(asked) < 20


def test_a_bad_spacing_is_refused():
    with pytest.raises(InputError, match="spacing: must be greater than 0"):
        trace_field(*FIELDS["beam"], 0)
    with pytest.raises(LimitError, match=r"Try about 0\.2"):
        trace_field(*FIELDS["beam"], 1e-4)
