import io
from importlib.resources import files

import numpy as np
import pytest
from matplotlib.figure import Figure

import scheibe as sb
from scheibe.core.result import weights_of
from scheibe.fields.sampled import sampled
from scheibe.plots.chapters import chapter_figures


@pytest.fixture(scope="module")
def result():
    return sb.read(str(files("scheibe.examples") / "continuous-beam.toml")).solve()


@pytest.mark.parametrize("envelope", [False, True])
def test_a_diagram_reaches_its_extremes_and_labels_them(result, envelope):
    ax = Figure().add_subplot()
    sb.plots.diagram(result, "shear", envelope=envelope, ax=ax)
    shown = result if envelope else result.combinations["ULS"]
    extremes = shown.extremes("shear", envelope=envelope)
    drawn = np.concatenate([line.get_ydata() for line in ax.lines])
    assert (drawn.min(), drawn.max()) == pytest.approx((extremes.min.min(), extremes.max.max()))
    assert f"{extremes.max.max():.4g}" in [text.get_text() for text in ax.texts]


def test_moments_hang_on_the_side_in_tension(result):
    assert [ax.yaxis_inverted() for ax in sb.plots.overview(result).axes] == [False, True, False, True]


def test_the_report_has_the_envelopes(result):
    in_service = next(iter(result.combinations.values()), result)
    figures = chapter_figures(result, None, in_service, full=False)
    assert sum("patterns" in caption for _, caption, _ in figures) == 3


def test_names_stay_text_and_every_load_is_drawn():
    loads = [sb.BeamLineLoad(q=-1, q_end=2, case=r"$\oops$"), sb.BeamMoment(1, moment=3), sb.BeamLineLoad(q=0)]
    beam = sb.Beam(
        [sb.Span(4, inertia=1)], material=sb.Material(E=3e7, nu=0.2), supports={"$^$": sb.BeamClamped(0)}, loads=loads
    )
    figure = sb.plots.model(beam, ax=Figure().add_subplot())
    figure.savefig(io.BytesIO())
    assert sum("kN" in text.get_text() for text in figure.axes[0].texts) == 3


def test_the_mesh_keeps_jumps(result):
    sample = sampled(result)
    points, cells, values = sample.points, sample.cells, sample.values
    assert np.diff(points[cells, 0]).sum() == pytest.approx(22)
    assert np.ptp(values["shear"][points[:, 0] == 6]) == pytest.approx(result.reactions["B"].z)


def test_the_sampled_columns_add_up_to_each_combination(result):
    assert result.combinations
    for combination in result.combinations.values():
        combined = sampled(result).under(weights_of(combination))
        assert combined.values["moment"] == pytest.approx(sampled(combination).values["moment"], abs=1e-9)
