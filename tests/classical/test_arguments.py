"""What all methods have in common: checked arguments, frozen results and warnings outside their range."""

import dataclasses
import inspect
import pickle
import warnings

import numpy as np
import pytest

import scheibe as sb
from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")

DOME = sb.Shell.dome(radius=5, rise=2, thickness=0.1, material=sb.Material(E=3e7, nu=0.2), loads=[sb.Snow(p=1)])
GOOD = {
    "radius": 5, "height": 4, "length": 4, "thickness": 0.1, "E": 3e7, "nu": 0.2, "p": 1, "edge_angle": 60,
    "unit_weight": 10, "volume": 100, "inner_radius": 4, "outer_radius": 5, "allowable_stress": 20, "size": (9, 8),
    "curvature": (0.04, -0.02), "twist": 0.02, "lengths": (4, 5), "q": 2, "inertia_ratio": 3, "inertia_ratios": 3,
    "haunch_ratio": 0.2, "haunch_ratios": 0.2, "concrete_stress": 40, "steel_stress": 950, "thermal_expansion": 1e-5,
    "courses": [(2, 0.2), (2, 0.1)], "curve": [(1e-4, 3e3), (1e-3, 5e3)], "supports": {5: "simple"}, "shell": DOME,
    "flexibilities": [np.eye(2)], "displacements": [(1, 0)], "segment": sb.LineSegment((1, 0), (2, 1), thickness=1),
}  # fmt: skip
OWN = {
    "ring_beam": {"size": (0.3, 0.4)},
    "terzaghi_wall": {"E": 3e7},
    "terzaghi_sizing": {"thickness": 0.1},
    "poeschl_wall": {"terms": 8},
    "foeppl_skin": {"thickness": 1e-3},
    "hencky_skin": {"thickness": 1e-3},
    "cylinder_transfer": {"height": 1},
    "cylindrical_skin": {"thickness": 1e-3, "p": 20},
    "double_series": {"orders": 51},
}
METHODS = [name for name in c.__all__ if name != "RangeWarning"]


def call(name, **changes):
    parameters = inspect.signature(getattr(c, name)).parameters
    required = {key: GOOD[key] for key, parameter in parameters.items() if parameter.default is parameter.empty}
    return getattr(c, name)(**required | OWN.get(name, {}) | changes)


@pytest.mark.parametrize("name", METHODS)
def test_a_method_has_named_arguments_a_source_and_a_frozen_result(name):
    method, result = getattr(c, name), call(name)
    assert all(parameter.kind == parameter.KEYWORD_ONLY for parameter in inspect.signature(method).parameters.values())
    assert "Source: " in method.__doc__
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(result, dataclasses.fields(result)[0].name, 0)
    assert not any(value.flags.writeable for value in vars(result).values() if isinstance(value, np.ndarray))


@pytest.mark.parametrize("name", METHODS)
def test_nonsense_is_refused_by_name(name):
    for key in inspect.signature(getattr(c, name)).parameters:
        for nonsense in (float("nan"), "3 m", [[1, "x"], 2], 1j):
            with pytest.raises(sb.InputError) as caught:
                call(name, **{key: nonsense})
            assert caught.value.key[0] == key


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("long_cylinder", {"thickness": 0}, "thickness: must be greater"),
        ("long_cylinder", {"edge": "top"}, "lower, upper"),
        ("short_cylinder", {"at": [1, 5]}, "at: must lie between 0 and 4"),
        ("loaded_sphere", {"level": -1, "unit_weight": 10}, "cover the shell"),
        ("loaded_cone", {"unit_weight": 25}, "give 'weight'"),
        ("equal_strength_tank", {"force": 1}, "no shape holds"),
        ("equal_strength_tank", {"force": 500, "root": "deep"}, "no deep shape"),
        ("biezeno_head", {"thickness_ratio": 0.4}, "even a hemisphere"),
        ("cylindrical_skin", {"p": 1e7}, "no equilibrium"),
        ("cylindrical_skin", {"nu": -0.3, "ends": "fixed", "length": 1e3}, "slack"),
        ("circular_plate", {"supports": {}}, "needs a support"),
        ("circular_plate", {"supports": {6: "simple"}}, "supports: must be at most 5"),
        ("junction", {"flexibilities": [np.zeros((2, 2))], "holds": ["u_r"]}, "rigid"),
        ("runge_wall", {"level": 5}, "above the top"),
        ("reissner_wall", {"top_thickness": 0.1}, "mueller_breslau_wall"),
        ("terzaghi_wall", {"curve": [(1, 1)]}, "not both"),
        ("terzaghi_wall", {"thickness": lambda z: 1 - z}, "thickness: must be greater"),
        ("section_curve", {"curve": [(1, 2), (2, 1)]}, "must rise"),
        ("bach_sizing", {"p": 20}, "no wall is thick enough"),
        ("double_series", {"membrane": True}, "only a dome"),
        ("double_series", {"at": [(10, 1)]}, "off the plan"),
        ("palen_fixity", {"lengths": (1, 2, 3)}, "both end spans"),
        ("franke_beam", {"q": (1, 2, 3)}, "3 values for 2 spans"),
        ("meridian_geometry", {"at": [(3, 3)]}, r"at\[1\]: is off the segment"),
        ("membrane_state", {"shell": dataclasses.replace(DOME, loads=[sb.Wind(p=1, cos=[0, 1])])}, "varies round"),
    ],
)
def test_impossible_input_gets_its_mend(name, changes, message):
    with pytest.raises(sb.InputError, match=message):
        call(name, **changes)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("long_cylinder", {"thickness": 1}, "thin-shell"),
        ("mueller_breslau_wall", {"thickness": 1}, "thin-shell"),
        ("geckeler_sphere", {"edge_angle": 20, "thickness": 0.01}, "30°"),
        ("geckeler_cone", {"height": 1, "far_radius": 4.5}, "decay lengths"),
        ("blumenthal_sphere", {"edge_angle": 10}, "meissner_sphere"),
        ("schwerin_dome", {"opening_angle": 50, "support": "clamped"}, "decay lengths"),
        ("cylinder_transfer", {"height": 20}, "cylinder_stiffness"),
        ("axial_buckling", {"height": 500}, "column"),
        ("ring_beam", {"size": (2, 2)}, "thin ring"),
        ("circular_plate", {"p": 1e3}, "deflection"),
        ("hencky_skin", {"thickness": 0.1}, "bending"),
        ("foeppl_skin", {"p": 1e3}, "steep"),
        ("cylindrical_skin", {"p": 900, "length": 40}, "Hooke"),
        ("cylindrical_skin", {"p": 0.1}, "bending"),
        ("poeschl_wall", {"terms": 30, "thickness": [(1, 0.2), (1, 0.1)]}, "terzaghi_wall"),
        ("poeschl_wall", {"terms": 1}, "Raise 'terms'"),
        ("terzaghi_wall", {"E": None, "curve": [(1e-9, 0.03)]}, "end of a curve"),
        ("terzaghi_sizing", {"height": 1}, "decay lengths"),
        ("double_series", {"curvature": (0.2, 0.2), "orders": 201}, "rise"),
        ("double_series", {"orders": 5}, "orders"),
        ("membrane_hypar", {"twist": 1e-3}, "plate"),
        ("biezeno_head", {"thickness_ratio": 3}, "flat"),
        (
            "membrane_state",
            {"shell": sb.Shell.tank(radius=1, height=4, thickness=0.3, material=DOME.material)},
            "thick",
        ),
    ],
)
def test_a_warning_outside_the_range_points_at_the_caller(name, changes, message):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(name, **changes)
    (warning,) = caught
    assert (warning.category, warning.filename) == (c.RangeWarning, __file__)
    assert message in str(warning.message)
