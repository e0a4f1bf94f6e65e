"""Published tables, as recomputed to more digits: Pöschl's tank walls, Schwerin's domes and the pinched shells."""

import math

import numpy as np
import pytest

import scheibe as sb
from docs.scripts import validation_shells as published

# 1000 W / λ and 1000 M / (γ H³) at tenths of the depth, from Pöschl and Terzaghi, Tables 1 to 4.
POESCHL = {
    ("triangle", 10): (
        "58.6964 48.4354 38.9492 30.3207 22.6290 15.9488 10.3501 5.8982 2.6535 0.6709 0",
        "0 0.0775 0.6865 2.5302 6.4755 13.5243 24.7814 41.4201 64.6453 95.6542 135.5951",
    ),
    ("triangle", 100): (
        "12.6471 11.8772 10.7251 9.2680 7.6011 5.8345 4.0906 2.5000 1.1981 0.3207 0",
        "0 -0.0384 -0.2452 -0.5700 -0.6438 0.2742 3.3034 9.8986 21.7513 40.6357 68.1998",
    ),
    ("rectangle", 10): (
        "17.8676 15.8197 13.7643 11.6897 9.5905 7.4795 5.3999 3.4373 1.7323 0.4915 0",
        "0 -0.6926 -1.9671 -2.6179 -1.4374 2.7841 11.2575 25.1899 45.7764 74.1859 111.5400",
    ),
    ("rectangle", 100): (
        "2.7359 2.6996 2.6498 2.5587 2.3916 2.1186 1.7261 1.2293 0.6865 0.2137 0",
        "0 -1.1954 -4.0892 -7.6295 -10.7221 -12.1974 -10.7813 -5.0823 6.3914 25.1730 52.7197",
    ),
    ("rectangle", 1000): (
        "0.0370 0.1440 0.2486 0.3445 0.4206 0.4617 0.4510 0.3765 0.2423 0.0857 0",
        "0 -0.1969 -0.8317 -1.9454 -3.4879 -5.2074 -6.5001 -6.2487 -2.7114 6.4236 23.6462",
    ),
    ("trapezoid", 10): (
        "25.7230 22.6382 19.5256 16.3618 13.1636 9.9983 6.9818 4.2712 2.0569 0.5550 0",
        "0 -0.4709 -1.1841 -1.0661 0.9913 6.1298 15.5200 30.3521 51.8197 81.0984 119.3177",
    ),
    ("trapezoid", 100): (
        "3.9149 4.0024 4.0363 3.9377 3.6470 3.1449 2.4585 1.6620 0.8742 0.2550 0",
        "0 -0.8527 -2.9048 -5.3719 -7.3863 -7.9378 -5.8313 0.3222 12.0692 31.0229 58.7094",
    ),
    ("parabola", 10): (
        "30.6646 26.9955 23.2807 19.4646 15.5554 11.6610 7.9767 4.7440 2.2054 0.5710 0",
        "0 -0.5706 -1.5059 -1.6520 0.1418 5.0346 14.1998 28.8228 50.0911 79.1749 117.2006",
    ),
    ("parabola", 100): (
        "3.8587 4.2115 4.4942 4.5803 4.3594 3.7954 2.9458 1.9482 0.9903 0.2764 0",
        "0 -0.8295 -2.7870 -5.0773 -6.8532 -7.1417 -4.7844 1.5853 13.5111 32.6187 60.4505",
    ),
}

# The angle from the apex, then 1000 times u, v, w, and T1, T2, S, G1 in Schwerin's notation.
SCHWERIN = {
    "D1": [
        (0, 0, 0, -0.5466, -47.458, -47.458, 0, 0.29175),
        (25, 0.044058, 0, -0.29909, -43.587, -27.725, 0, -6.6808),
        (35, 0, 0, 0, -36.403, -6.0672, 0, 37.553),
    ],
    "D2": [
        (0, 0, 0, -0.48323, -31.25, -31.25, 0, -0.0057292),
        (55, 0.03251, 0, 0.063156, -39.681, 2.3742, 0, 0.10426),
        (60, 0, 0, 0, -42.12, -8.424, 0, -0.39526),
    ],
    "D3": [(58, 0.013102, 0, 0.066408, -40.863, 0.77877, 0, 0.17809), (60, 0, 0, 0, -41.929, -8.3859, 0, 0)],
    "D4": [
        (60, -0.017271, -0.021484, -0.037236, -1.6032, -7.0404, 3.2066, -0.00076226),
        (85, -0.00077925, -0.0040908, -0.020493, -0.49667, -5.0357, 5.7504, -0.04465),
        (90, 0, 0, 0, -0.030927, -0.0061853, 5.8789, 0.30927),
    ],
    "D5": [
        (85, -0.0017116, -0.004338, -0.030817, -0.5075, -8.085, 5.9227, -0.086592),
        (90, 0, 0, 0, 0, 0, 6.2812, 0),
    ],
    "D6": [
        (20, -0.044712, -0.041307, -0.043616, 0, -6.8531, 0.0000024, 0),
        (55, -0.0018168, -0.0076122, -0.073699, -3.1789, -10.487, 5.55, -0.086639),
        (60, 0, 0, 0, -2.7482, -0.54965, 5.4562, 0.40243),
    ],
    "D7": [
        (20, -0.049045, -0.044942, -0.04234, 0, -6.8533, 0.0000025, 0),
        (60, 0, 0, -0.090447, -3.1526, -14.198, 6.3053, 0),
    ],
}


@pytest.mark.parametrize(("profile", "kappa"), POESCHL)
def test_poeschl_tank_walls(profile, kappa):
    expected = [np.array(row.split(), dtype=float) for row in POESCHL[profile, kappa]]
    assert np.array(published.poeschl_wall(profile, kappa)) == pytest.approx(np.array(expected), abs=2e-4)


@pytest.mark.parametrize("case", SCHWERIN)
def test_schwerin_domes(case):
    result = published.schwerin_dome(case).solve(tolerance=1e-5)
    table = np.array(SCHWERIN[case])
    theta, radius = np.radians(table[:, 0]), result.model.segments["dome"].radius
    points = radius * np.column_stack([np.sin(theta), np.cos(theta)])
    windward, side = result.at(points), result.at(points, angle=90)
    u = windward.u_r * np.cos(theta) - windward.u_z * np.sin(theta)
    w = windward.u_r * np.sin(theta) + windward.u_z * np.cos(theta)
    # Schwerin's angle is 90° at the windward meridian, and he walks down the dome.
    found = [1e3 * u, -1e3 * side.u_hoop, 1e3 * w, windward.n_meridional, windward.n_hoop, side.n_shear]
    assert np.column_stack([*found, windward.m_meridional]) == pytest.approx(table[:, 1:], rel=1e-4, abs=2e-6)


def test_pinched_cylinder():
    assert published.pinched_cylinder() == pytest.approx(1.8248e-5, rel=2e-3)


@pytest.mark.parametrize(("opening", "deflection"), [(0, 0.0924), (18, 0.0935)])
def test_pinched_hemisphere(opening, deflection):
    assert published.pinched_hemisphere(opening) == pytest.approx(deflection, abs=5e-5)


def test_extremes_of_a_full_tank():
    water = sb.ShellWater(level=3.5, unit_weight=11)
    tank = sb.Shell.tank(radius=4, height=3.5, thickness=0.15, material=sb.Material(E=3e7, nu=0.2), loads=[water])
    extremes = tank.solve().extremes
    assert (extremes("n_hoop").max, extremes("n_hoop").max_at[1]) == pytest.approx((95.127, 1.275), abs=2e-3)
    assert (extremes("m_meridional").max, extremes("m_meridional").min) == pytest.approx((1.4255, -5.6494), 1e-4)
    assert extremes("m_meridional").min_at[1] == 0
    assert extremes("sigma_meridional_inner").max == pytest.approx(6 * 5.6494 / 0.15**2, rel=1e-4)


def test_torispherical_head():
    head = sb.Shell.torispherical_head(
        radius=100,
        crown_radius=200,
        knuckle_radius=25,
        length=200,
        thickness=2,
        material=sb.Material(E=2.1e6, nu=0.3),
        loads=[sb.ShellPressure(p=20)],
    ).solve()
    assert head.extremes("n_hoop").min == pytest.approx(-2851.67, rel=1e-5)
    assert head.extremes("n_hoop").min_segment == "knuckle"
    assert head.extremes("m_meridional").min == pytest.approx(-1185.23, rel=1e-5)
    assert head.membrane.profile("knuckle", count=2).n_hoop == pytest.approx([-2000, -12000])


def test_clamped_cone_with_a_closed_tip():
    radius = 300 * math.sin(math.radians(60))
    material, loads = sb.Material(E=1.7e5, nu=0.3), [sb.ShellPressure(p=1)]
    result = sb.Shell.cone(radius=radius, height=150, thickness=9, material=material, loads=loads).solve()
    ends = result.profile("cone", count=2)
    assert [ends.m_meridional[0], ends.n_meridional[0], ends.u_z[1]] == pytest.approx(
        [-960.053, 187.081, 0.026911], 3e-5
    )
