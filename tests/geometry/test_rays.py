"""Many rays against many lines, which are sorted into neighbourhoods."""

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import cast


def test_rays_within_a_ring_end_on_the_nearer_circle():
    outer = np.exp(2j * np.pi * np.arange(2001) / 2000) / 2
    inner = 0.9 * outer[::-1]
    lines = Curves.lines(np.append(outer[:-1], inner[:-1]), np.append(outer[1:], inner[1:]))
    random = np.random.default_rng(0)
    points = 0.475 * np.exp(2j * np.pi * random.uniform(size=1000))
    turns = np.exp(2j * np.pi * random.uniform(size=1000))
    distance, _ = cast(lines, points, turns * points / 0.475, leaving=True)

    along = 0.475 * turns.real
    aside = 0.475 * turns.imag
    meets_inner = (along < 0) & (abs(aside) < 0.45)
    exact = -along + np.sqrt(0.5**2 - aside**2)
    exact[meets_inner] = -along[meets_inner] - np.sqrt(0.45**2 - aside[meets_inner] ** 2)
    assert abs(distance - exact).max() < 1e-4
