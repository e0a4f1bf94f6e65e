"""The pictures of slabs and shallow shells."""

import io

import numpy as np
import pytest
import shapely
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import plots
from scheibe.fields.mesh import joints
from scheibe.fields.sampled import sampled

COMMON = {"thickness": 0.2, "material": sb.Material(E=3e7, nu=0.2)}


@pytest.fixture(scope="module")
def disc():
    return sb.Slab(
        sb.Circle((0, 0), 4), supports={"rim": sb.Clamped(ring="outline")}, loads=[sb.AreaLoad(10)], **COMMON
    ).solve()


@pytest.fixture(scope="module")
def barrel():
    supports = {"edges": sb.Diaphragm(ring="outline")}
    return sb.ShallowShell(
        shapely.box(0, 0, 10, 8), curvature=(0, 0.1), supports=supports, loads=[sb.AreaLoad(3)], **COMMON
    ).solve()


def texts(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    ax = figure.axes[0]
    return {
        text.get_text() for text in (ax.title, *ax.texts, *(ax.get_legend().get_texts() if ax.get_legend() else ()))
    }


def test_a_clamped_disc_hogs_outside_the_circle_of_the_closed_form(disc):
    lines = disc.trajectories()
    assert lines.isotropic_points == pytest.approx(np.zeros((1, 2)), abs=0.05)
    inner_ends = [np.hypot(*line.xy).min() for line in lines.compression.geoms if not line.is_closed]
    assert len(inner_ends) > 20 and inner_ends == pytest.approx([4 * (1.2 / 3.2) ** 0.5] * len(inner_ends), abs=0.02)
    assert {"sagging", "hogging", "Principal moment trajectories"} <= texts(plots.trajectories(disc))


def test_contours_and_diagrams_name_the_moments_of_the_closed_form(disc):
    assert {"max 12", "min −20"} <= texts(plots.contours(disc, "m_x"))
    assert {"+12", "−4"} <= texts(plots.diagram(disc, "m_n", (-4, 0), (4, 0)))


def test_the_model_names_supports_and_loads_and_draws_only_true_joints():
    slab = sb.Slab(
        shapely.box(0, 0, 10, 6),
        zones=[sb.Zone(shapely.box(7, 2, 9, 4), thickness=0.3)],
        supports={
            "west": sb.Simple((0, 0), (0, 6)),
            "W": sb.InnerWall((4, 0), (4, 5)),
            "C": sb.Column((8, 3), size=(0.4, 0.4)),
        },
        loads=[
            sb.AreaLoad(5, region=shapely.box(1, 1, 3, 3)),
            sb.SlabLineLoad((5, 1), (6, 5), q=7),
            sb.SlabPointLoad((2, 5), force=9, case="Q"),
        ],
        **COMMON,
    )
    assert {"west", "W", "C", "5 kN/m²", "7 kN/m", "Q: 9 kN", "0.3 m thick"} <= texts(plots.model(slab))
    assert sum(abs(np.diff(line)).sum() for line in joints(slab)) == pytest.approx(8)


def test_a_shallow_shell_is_drawn_and_exported_with_its_rise(barrel):
    points = sampled(barrel).points
    assert np.ptp(points[:, 2]) == pytest.approx(0.1 * 8**2 / 8, rel=1e-3)
    assert points[points[:, 2].argmax(), 1] == pytest.approx(4, abs=0.1)
    ax = Figure().add_subplot(projection="3d")
    plots.surface(barrel, "n_x", ax=ax)
    assert np.ptp(ax.get_zlim()) == pytest.approx(0.8, rel=0.05)
    assert ax.get_box_aspect()[2] / ax.get_box_aspect()[0] == pytest.approx(0.08, rel=1e-2)


def test_views_in_space_need_such_axes(barrel):
    with pytest.raises(sb.InputError, match='projection="3d"'):
        plots.deformed(barrel, ax=Figure().add_subplot())


def test_the_overview_is_a_sheet_or_else_the_deflection(disc):
    assert [ax.get_title() for ax in plots.overview(disc).axes if ax.get_title()] == ["w", "m_xy", "m_x", "m_y"]
    assert plots.overview(disc, ax=Figure().add_subplot()).axes[1].get_ylabel() == "w [m]"
