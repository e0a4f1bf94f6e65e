"""His own example. The exact nets are solutions of his equations; his ordinates are half of ours at p = 1."""

import numpy as np
import pytest

from scheibe import InputError, LimitError, bortsch

NODES = [(0, 4), (2, 4), (4, 4), (0, 2), (2, 2), (0, 0)]
COARSE = {
    "a": [3.286621, 2.835637, 1.993876, 3.734002, 3.459709, 3.933196],
    "b": [1.394717, 0.908952, 0, 0.387637, 0, 0],
}
FINE = [
    [2.5561, 2.3799, 1.9764, 1.5047, 1.0097, 0.5057],
    [2.3595, 2.2327, 1.9101, 1.4846, 1.0083, 0.5080],
    [2.1983, 2.0993, 1.8307, 1.4477, 0.9954, 0.5053],
    [2.0810, 1.9971, 1.7614, 1.4094, 0.9786, 0.5002],
    [2.0100, 1.9337, 1.7154, 1.3819, 0.9652, 0.4958],
    [1.9863, 1.9122, 1.6995, 1.3720, 0.9602, 0.4940],
]


def solved(case="c", spacing=1):
    return bortsch.Net(bortsch.square(case), spacing=spacing).solve()


def ridge(x):
    return np.where(abs(x) >= 1, abs(x) / 2, (1 + x * x) / 4)


@pytest.mark.parametrize("case", "abc")
def test_the_outer_function_is_his_roof(case):
    ghosts = bortsch.Net(bortsch.square(case), spacing=0.5).ghosts
    x, y = ridge(ghosts.x), ridge(ghosts.y)
    assert ghosts.ordinate / 2 == pytest.approx({"a": 6 - x - y, "b": y - x, "c": 3 - x}[case], abs=1e-12)
    assert ghosts.on_edge.sum() == 96 and len(ghosts.x) == 96 + 4 * 23


@pytest.mark.parametrize("case", "ab")
def test_the_coarse_nets(case):
    assert solved(case, 2).ordinates(NODES) / 2 == pytest.approx(COARSE[case], abs=5.1e-7)


def test_the_fine_net_is_the_mean_of_the_two_cases():
    nodes = [(x, y) for y in range(5, -1, -1) for x in range(6)]
    assert solved().ordinates(nodes) / 2 == pytest.approx(np.ravel(FINE), abs=5.1e-5)
    assert solved().ordinates() == pytest.approx((solved("a").ordinates() + solved("b").ordinates()) / 2)


@pytest.mark.parametrize(
    ("spacing", "formula", "expected"),
    [(1, 5, (0.09498, -0.29626)), (1, 6, (0.09506, -0.29940)), (0.25, 6, (0.09863, -0.30788))],
)
def test_the_stresses_at_the_centre(spacing, formula, expected):
    centre = solved("c", spacing).stresses((0, 0), normal=formula)
    assert (*centre.sigma_x, *centre.sigma_y) == pytest.approx(expected, abs=5.1e-6)


def test_the_edge_carries_its_load_and_the_stress_of_formula_15():
    edge = solved().stresses([(0, 6), (3, 6), (6, 0), (6, 6)], edge=15)
    assert edge.sigma_y[:3] == pytest.approx([-1, 0, 4 * (0.4940 - 0.5)], abs=2e-4)
    assert edge.sigma_x[:3] == pytest.approx([4 * (2.5561 - 2.75), 4 * (1.5047 - 1.5), 0], abs=2e-4)
    assert np.isnan(edge.sigma_x[3])


def test_on_the_edge_formula_5_converges_and_formula_15_tends_to_twice_as_much():
    coarse, fine = solved("c", 0.25), solved("c", 0.125)
    for edge, limit in ((5, -0.86854), (15, 2 * -0.86854)):
        extrapolated = 2 * fine.stresses((0, 6), edge=edge).sigma_x - coarse.stresses((0, 6), edge=edge).sigma_x
        assert extrapolated == pytest.approx([limit], rel=0.005)


def test_the_shear_formulas():
    z, solution = 2 * np.array(FINE)[::-1], solved()
    centres = -np.diff(np.diff(z, axis=0), axis=1)
    meshes = solution.mesh_shear()
    assert meshes.tau_xy.reshape(12, 12)[6:11, 6:11] == pytest.approx(centres, abs=4e-4)
    assert (meshes.x[0], meshes.y[0]) == (-5.5, -5.5)
    near = centres[2:4, 2:4].sum()
    far = centres[1:5, 2:4].sum() + centres[2:4, 1:5].sum() - 2 * near
    assert solution.stresses((3, 3)).tau_xy == pytest.approx([(10 * near - far) / 32], abs=3e-4)
    assert solution.stresses((3, 3), shear=5).tau_xy == pytest.approx([near / 4], abs=2e-4)
    assert solution.stresses((3, 3)).tau_xy == pytest.approx([0.0570], abs=0.01)  # as printed


def test_the_equations_can_be_read():
    net = bortsch.Net(bortsch.square("a", p=0.5), spacing=2)
    assert net.stencil[2].tolist() == [1, -8, 20, -8, 1] and net.stencil[1].tolist() == [0, 2, -8, 2, 0]
    assert net.equation((0, 4)).startswith("20 z(0, 4) - 8 z(0, 2) - 8 z(-2, 4) - 8 z(2, 4) + 2 z(-2, 2)")
    assert net.equation((0, 4)).endswith(f"= {8 * 2.75 - 4 * 2.0 - 1.75:g}")  # the first of his equations 10
    matrix, right = net.equations()
    assert matrix @ net.solve().ordinates() == pytest.approx(right)


def test_sweeps_start_from_the_coarse_net_and_reach_the_exact_one():
    net = bortsch.Net(bortsch.square("a"), spacing=1)
    sweeps = list(net.sweeps(2500))
    assert sweeps[0].ordinates(NODES) == pytest.approx(solved("a", 2).ordinates(NODES))
    assert sweeps[-1].ordinates() == pytest.approx(net.solve().ordinates(), abs=1e-5)
    assert sweeps[3].change == pytest.approx(abs(sweeps[3].ordinates() - sweeps[2].ordinates()).max())
    # Why he stopped too soon: after a few sweeps the changes are far smaller than the error.
    assert abs(sweeps[6].ordinates() - sweeps[-1].ordinates()).max() > 5 * sweeps[6].change


def test_his_trajectories_have_isotropic_points_under_the_loads_and_on_the_sides():
    lines = solved().trajectories()
    assert not lines.tension.is_empty and not lines.compression.is_empty
    on_sides = lines.isotropic_points[abs(lines.isotropic_points[:, 0]) > 5.9]
    assert len(on_sides) >= 4


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda: solved().ordinates((0.4, 0)), r"not a node of this net. The nearest is \(0, 0\)"),
        (lambda: solved().stresses((7, 0)), "outside the wall"),
        (lambda: solved().stresses("centre"), "expected points"),
        (lambda: solved().stresses(normal=7), "normal: his formulas are 5 and 6"),
        (lambda: solved().net.equation((6, 0)), "inside the wall"),
        (lambda: solved().net.sweeps(3, start=solved("a")), "for the same wall"),
        (lambda: solved("c", 6).net.sweeps(3), "twice as wide does not fit"),
        (lambda: solved("c", 20), "no node of this net"),
        (lambda: solved("c", -1), "spacing: must be greater than 0"),
        (lambda: solved("d"), "case: 'd' is not known"),
        (lambda: bortsch.comparison(spacing=0.7), "must divide 6"),
    ],
)
def test_bad_input_is_refused(step, message):
    with pytest.raises(InputError, match=message):
        step()


def test_a_huge_net_is_refused():
    with pytest.raises(LimitError):
        solved("c", 1e-6)
