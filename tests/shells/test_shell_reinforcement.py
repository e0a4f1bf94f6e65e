"""The steel of concrete shells, against sections that can be worked out directly."""

from dataclasses import replace

import pytest

import scheibe as sb
from scheibe.design import ShellReinforcement

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25)
CHECK = ShellReinforcement(concrete="C30/37", axis_distance=0.05)
F_YD = 500 / 1.15


def tank(*loads, **others):
    return sb.Shell.tank(radius=10, height=8, thickness=0.3, material=CONCRETE, loads=loads, **others)


def tables(check, shell):
    return {table.key: table.rows for table in check.tables(shell.solve(tolerance=1e-5))}


def test_pure_shear_needs_steel_both_ways():
    """Halfway down, the shear is 400 sin(angle) and the meridional force 160 cos(angle)."""
    shell = tank(sb.ShellLineLoad((10, 8), q_hoop=400, cos=[0, 1]), base="roller")
    middle = replace(CHECK, minimum_ratio=0).profile(shell.solve(), "wall", count=3)
    assert (middle.hoop_outer[1] + middle.hoop_inner[1]) == pytest.approx(400e3 / F_YD, rel=0.01)
    assert (middle.meridional_outer[1] + middle.meridional_inner[1]) == pytest.approx(430.8e3 / F_YD, rel=0.01)


@pytest.mark.parametrize(("options", "stress"), [({}, F_YD), ({"steel_stress": 2e5}, 200), ({"gamma_s": 1}, 500)])
def test_a_hoop_force_is_shared_by_the_faces(options, stress):
    rows = tables(replace(CHECK, **options), tank(sb.ShellPressure(p=80), base="roller"))["shell_reinforcement"]
    assert [rows[f"wall hoop_{face}"]["steel"] for face in ("outer", "inner")] == pytest.approx([400e3 / stress] * 2)
    assert [rows["wall meridional_inner"][name] for name in ("required", "steel")] == pytest.approx([0, 300], abs=1e-3)


def test_the_foot_moment_needs_steel_inside_and_weight_relieves_it():
    loads = [sb.SelfWeight(case="G"), sb.ShellWater(level=8, unit_weight=10, case="Q")]
    shell = tank(*loads, combinations={"heavy": {"G": 1.35, "Q": 1.5}, "light": {"G": 1, "Q": 1.5}})
    found = tables(CHECK, replace(shell, probes={"foot": sb.ShellProbe("wall", z=0)}))
    light, heavy = (shell.solve().combinations[name].at([(10, 0)]) for name in ("light", "heavy"))
    row = found["shell_reinforcement"]["wall meridional_inner"]
    assert (row["combination"], row["z"]) == ("light", 0)
    assert row["steel"] == pytest.approx(1e3 * (-light.m_meridional[0] / 0.2 - 30) / F_YD, rel=1e-4)
    assert found["shell_reinforcement_probes"]["foot"]["meridional_inner"] == pytest.approx(row["steel"])
    assert found["shell_concrete"]["wall"]["combination"] == "heavy"
    assert found["shell_concrete"]["wall"]["utilisation"] >= (-heavy.m_meridional[0] / 0.2 + 40.5) / 0.1 / 20e3 - 1e-6


@pytest.mark.parametrize(("pressure", "layer", "capacity"), [(-1, None, 4000), (1, None, 2112), (-1, 0.15, 6000)])
def test_concrete_is_weaker_with_tension_across_it(pressure, layer, capacity):
    shell = tank(sb.ShellLineLoad((10, 8), q=(0, -1000)), sb.ShellPressure(p=pressure), base="roller")
    assert tables(replace(CHECK, layer=layer), shell)["shell_concrete"]["wall"]["utilisation"] == pytest.approx(
        1000 / capacity
    )


def test_the_profile_envelopes_the_angles_and_peaks_where_the_table_says():
    shell, check = tank(sb.Wind(p=30, cos=[0, 0.3, 1])), replace(CHECK, minimum_ratio=0)
    profile, rows = check.profile(shell.solve(), "wall"), tables(check, shell)["shell_reinforcement"]
    for layer in ("hoop_outer", "hoop_inner", "meridional_outer", "meridional_inner"):
        assert profile[layer].max() == pytest.approx(rows[f"wall {layer}"]["steel"], rel=2e-3)


def test_the_steel_of_a_ring():
    shell = tank(sb.ShellLineLoad((10, 8), q=(100, 0)), rings={"top": sb.RingBeam((10, 8), size=(0.8, 0.5))})
    ring = shell.solve().rings["top"]
    expected = 1e3 * (ring.hoop_force + 2 * abs(ring.hoop_moment) / 0.4) / F_YD
    assert tables(CHECK, shell)["ring_reinforcement"]["top"]["required"] == pytest.approx(expected, rel=1e-4)


def test_other_units_give_the_same_steel():
    shell = sb.Shell.tank(
        radius=10_000,
        height=8000,
        thickness=300,
        base="roller",
        units=sb.Units("mm", "N"),
        material=sb.Material(E=3e4, nu=0.2),
        loads=[sb.ShellPressure(p=0.08)],
    )
    rows = tables(ShellReinforcement(concrete=30, steel=500, axis_distance=50), shell)["shell_reinforcement"]
    assert (rows["wall hoop_inner"]["steel"], rows["wall hoop_inner"]["minimum"]) == pytest.approx((400e3 / F_YD, 300))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"axis_distance": 50}, "axis_distance: 'wall' is only 0.3 thick"),
        ({"steel_stress": 200}, "steel_stress: is 0.0004 times the yield strength"),
        ({"concrete": 30}, "concrete: a strength of 0.03 MPa"),
    ],
)
def test_slips_of_units_are_refused(changes, message):
    with pytest.raises(sb.InputError, match=message):
        tables(replace(CHECK, **changes), tank(sb.SelfWeight()))


def test_two_checks_of_one_kind_both_reach_the_result():
    shell = tank(sb.ShellPressure(p=80), base="roller", checks=[CHECK, replace(CHECK, steel_stress=2e5)])
    document = shell.solve().to_dict()
    found = [document[key]["wall hoop_outer"]["steel"] for key in ("shell_reinforcement", "shell_reinforcement_2")]
    assert found == pytest.approx([400e3 / F_YD, 2000])
