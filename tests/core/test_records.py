import pickle

import pytest
from shapely import box

import scheibe as sb


def wall(**changes):
    arguments = {"thickness": 0.3, "material": sb.Material(E=30e6, nu=0.2)} | changes
    return sb.Wall(box(0, 0, 8, 4) - box(1, 1, 2, 2), **arguments)


def test_a_model_is_a_value():
    assert wall() == wall() == pickle.loads(pickle.dumps(wall()))
    assert hash(wall()) == hash(wall())
    assert wall() != wall(thickness=0.4)


def test_an_error_names_the_key_of_the_problem_file():
    with pytest.raises(sb.InputError, match=r"geometry\.thickness"):
        wall(thickness=-1)
