"""The pictures of a shell show its results, and the bundled shells solve cleanly."""

from dataclasses import replace
from importlib.resources import files
from io import BytesIO

import numpy as np
import pytest

import scheibe as sb
from scheibe.plots.choice import pictures_of_result

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
TANK = sb.Shell.tank(
    radius=4, height=3.5, thickness=0.15, material=CONCRETE, loads=[sb.ShellWater(level=3.5, unit_weight=11)]
)


@pytest.mark.parametrize("name", ["water-tank", "dome-in-wind", "cooling-tower"])
def test_examples(name):
    result = sb.read(files("scheibe.examples") / f"{name}.toml").solve(tolerance=1e-4)
    assert not result.warnings
    balance = result.to_dict()["equilibrium"]
    assert list(balance["sum"].values()) == pytest.approx([0, 0, 0], abs=1e-7 * abs(balance["loads"]["total_z"]))


def test_a_diagram_puts_the_moment_on_the_side_in_tension():
    labels = {text.get_text(): text.xy for text in sb.plots.diagram(TANK.solve(), "m_meridional").axes[0].texts}
    assert labels["-5.649"][0] < 4 < labels["1.425"][0]


def test_the_deformed_shape_is_to_scale():
    result = TANK.solve()
    widest = max(np.max(line.get_xdata()) for line in sb.plots.deformed(result, scale=1000).axes[0].lines)
    assert widest == pytest.approx(4 + 1000 * result.extremes("u_r").max, rel=1e-4)


def test_every_kind_of_load_is_drawn_and_names_stay_text():
    loads = [
        sb.SelfWeight(case="$G_$"),
        sb.Snow(p=1),
        sb.Wind(p=1, cos=[0, 1], z=(1, 2)),
        sb.ShellLineLoad((4, 3.5), q=(1, 0), moment=1, q_hoop=1, cos=[0, 1]),
        sb.Temperature(mean=sb.Tabulated(z=[0, 1], values=[0, 9])),
        sb.BulkSolid(level=3, unit_weight=9, lateral_ratio=0.5, friction=0.4),
        sb.HoopPrestress(force=9, at=(4, 2)),
        sb.Spin(rpm=1),
    ]
    shell = replace(TANK, title="$5 _{ $", loads=loads)
    figure = sb.plots.model(shell)
    figure.savefig(BytesIO())
    assert len(figure.axes[0].get_legend().get_texts()) == 1 + len(loads)
    result = shell.solve()
    assert "meridional force" in pictures_of_result(result).report(result, None)[1][0]
    assert sb.plots.contours(result, "u_hoop").axes[0].get_xlim() == (-180, 180)


def test_buckling_modes():
    vacuum = replace(TANK, loads=[sb.ShellPressure(p=1, face="outer")], buckling=sb.Buckling()).solve()
    assert f"{vacuum.buckling.waves} waves" in sb.plots.surface(vacuum, "mode").axes[0].get_title()
    with pytest.raises(sb.InputError, match="no buckling mode"):
        sb.plots.deformed(TANK.solve(), mode=True)
