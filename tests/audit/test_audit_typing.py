"""Slips of units, commas and coordinates that leave the input valid."""

import pytest
from shapely import box

import scheibe as sb
from scheibe.core.audit import audit
from tests.audit.common import METRES, beam, in_unit, only_warning, shallow, slab, tank, wall


def structures(unit, thickness):
    """Each is 8 m long, and comes with the key of its thickness."""
    length = 8 / METRES[unit]
    outline = box(0, 0, length, length / 2)
    for plane in (wall, slab, shallow):
        yield plane(outline, thickness=thickness, **in_unit(unit)), "geometry.thickness"
    yield beam(length, (thickness, 2 * thickness), **in_unit(unit)), "spans[1].size"
    yield tank(length / 2, thickness, **in_unit(unit)), "segments.wall.thickness"


@pytest.mark.parametrize("unit", METRES)
def test_a_sound_thickness_is_quiet_in_every_unit(unit):
    for model, _ in structures(unit, 0.25 / METRES[unit]):
        assert not audit(model)


@pytest.mark.parametrize(
    ("unit", "typed_in", "fault"),
    [
        ("m", "mm", "thick"),
        ("m", "cm", "thick"),
        ("cm", "mm", "thick"),
        ("ft", "in", "thick"),
        ("in", "mm", "thick"),
        ("mm", "m", "thin"),
        ("cm", "m", "thin"),
    ],
)
def test_a_thickness_in_another_unit(unit, typed_in, fault):
    for model, key in structures(unit, 0.25 / METRES[typed_in]):
        warning = only_warning(model)
        assert warning.startswith(key + ":") and f"implausibly {fault}" in warning


def test_other_sizes_in_another_unit():
    zone = sb.Zone(box(0, 0, 1, 6), thickness=600)
    assert only_warning(wall(zones=[zone])).startswith("geometry.zones[1].thickness:")
    assert "300 m" in only_warning(wall(thickness=sb.Taper(y=[0, 6], values=[300, 0.2])))
    assert "measures 8000 m" in audit(slab(box(0, 0, 8000, 6000), thickness=250))[0]
    assert "measures 8 mm" in only_warning(wall(**in_unit("mm")))
    steel = sb.Beam([sb.Span(8, inertia=8360)], material=sb.Material(E=210e6, nu=0.3))
    assert only_warning(steel).startswith("spans[1].inertia:")


def test_unusual_sizes_that_are_sound():
    steel = sb.Material(E=210e6, nu=0.3)
    assert not audit(tank(40, 0.008, material=steel))
    assert not audit(wall(box(0, 0, 40, 50), thickness=15))
    assert not audit(wall(zones=[sb.Zone(box(0, 0, 0.3, 6), thickness=4)]))
    assert not audit(wall(box(0, 0, 8000, 6000), thickness=1, **in_unit("mm")))
    assert not audit(wall(thickness=30, plane="strain"))


@pytest.mark.parametrize("structure", [wall, slab, shallow])
def test_every_ring_is_looked_at(structure):
    comma = [(2, 2), (3, 2), (3, 3, 2), (2, 3)]
    with_z = [(2, 2, 0.1), (4, 2, 0.1), (4, 3, 0.1), (2, 3, 0.1)]
    joined = [(0, 0), (300, 0), (300200, 0.1), (0, 200)]
    assert only_warning(structure(comma)).startswith("geometry.outline[3]: [3,3,2] is read")
    assert only_warning(structure(holes=[with_z])).startswith("geometry.holes[1]: every vertex has a third number")
    zoned = structure(box(0, 0, 600, 400), thickness=20, zones=[sb.Zone(joined, thickness=30)], **in_unit("cm"))
    assert "If [300, 200, 0.1] is meant" in only_warning(zoned)


def test_a_refusal_names_the_slip_that_may_have_caused_it():
    with pytest.raises(sb.InputError, match="not as a height z"):
        slab([(0, 0, 3.2), (6, 0, 3.2), (6, 3, 3.2), (0, 3, 3.2)])
    with pytest.raises(sb.InputError, match="decimal comma"):
        wall([(0, 0), (6, 0), (6, 4, 5), (0, 4)], supports={"side": sb.Fixed((6, 0), (6, 4.5))})


@pytest.mark.parametrize(
    "outline",
    [
        [(3, 0, 0.414), (0, 3, 0.414), (-3, 0, 0.414), (0, -3, 0.414)],
        [(0, 0, 0.5), (6, 0, 0.5)],
        [(0, 0), (6, 0), (6, 3, 1), (0, 3)],
        [(0, 0), (3, 0, 2.4142), (0, -3)],
    ],
    ids=["circle", "lens", "arch", "three quarters"],
)
def test_true_arcs_are_quiet(outline):
    assert not audit(slab(outline))


def test_a_long_wedge_is_no_missing_comma():
    assert not audit(wall([(0, 0), (6500, 0), (0, 200)], thickness=200, **in_unit("mm")))


@pytest.mark.parametrize(
    ("outline", "doubted"),
    [("[[0,0], [4,5,0], [6,6], [0,6]]", True), ("[[0,0,0], [4,5,0], [6,6,0], [0,6,0]]", False)],
)
def test_a_decimal_comma_before_a_zero(tmp_path, outline, doubted):
    path = tmp_path / "wall.toml"
    geometry = f"geometry = {{thickness = 0.2, outline = {outline}}}"
    path.write_text('kind = "wall"\nmaterial = {E = 30e6, nu = 0.2}\n' + geometry)
    model = sb.read(path)
    assert model.outline == sb.Outline([(0, 0), (4, 5), (6, 6), (0, 6)])
    assert ["write [4.5, 0]" in warning for warning in audit(model)] == [True] * doubted
