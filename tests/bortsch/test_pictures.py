import io

import numpy as np
import pytest

from scheibe import bortsch, plots

NET = bortsch.Net(bortsch.square("a", p=0.5), spacing=2)


def texts(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return {text.get_text() for ax in figure.axes for text in ax.texts}


@pytest.mark.parametrize("picture", [plots.force_polygon, plots.funicular_polygon])
def test_the_forces_are_numbered_alike_in_both_polygons(picture):
    assert texts(picture(NET)) == {"1", "2", "3", "4"}


def test_the_contour_plan_is_of_the_outer_function():
    contours = next(drawn for drawn in plots.outer_function(NET.outer).axes[0].collections if hasattr(drawn, "levels"))
    lines = [(level, path.vertices) for level, path in zip(contours.levels, contours.get_paths(), strict=True)]
    assert max(abs(NET.outer.at(points) - level).max(initial=0) for level, points in lines) < 0.01
    assert np.ptp(contours.levels) > 4


def test_the_net_shows_its_ghosts_and_then_its_solution():
    assert "1.750" in texts(plots.grid(NET)) and "3.933" not in texts(plots.grid(NET))
    assert {"1.750", "3.933", "3.287"} <= texts(plots.grid(NET.solve()))


def test_his_stress_figure_has_his_numbers():
    assert {"−0.299", "+0.0951"} <= texts(plots.overview(bortsch.Net(bortsch.square(), spacing=1).solve()))
