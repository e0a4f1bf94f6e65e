"""The two tables of the paper, beside the exact solution of his equations on his net of width e.

They cover a quarter of the square. Rows run from the top down to the centre, and columns from the axis of the load
outwards. The printed values are those of a scan, slips included.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from scheibe.bortsch.example import square
from scheibe.bortsch.net import Net

Printed = Sequence[Sequence[float]]

ROWS = "tuvwxyz"  # his letters, from the loaded edge to the centre

# Table 1, over 2 p e², in his three load cases. It has no nodes on the edge.
ORDINATES: Mapping[str, Printed] = {
    "a": (
        (3.037, 2.854, 2.455, 1.993, 1.510, 1.011),
        (3.306, 3.169, 2.846, 2.442, 1.993, 1.510),
        (3.549, 3.447, 3.189, 2.845, 2.442, 1.993),
        (3.751, 3.676, 3.473, 3.189, 2.846, 2.455),
        (3.892, 3.834, 3.676, 3.447, 3.169, 2.854),
        (3.943, 3.892, 3.751, 3.549, 3.306, 3.037),
    ),
    "b": (
        (2.060, 1.879, 1.467, 0.933, 0.500, 0),
        (1.402, 1.266, 0.924, 0.484, 0, -0.500),
        (0.834, 0.721, 0.420, 0, -0.484, -0.993),
        (0.388, 0.285, 0, -0.420, -0.924, -1.467),
        (0.100, 0, -0.285, -0.721, -1.266, -1.879),
        (0, -0.100, -0.388, -0.835, -1.403, -2.060),
    ),
    "c": (
        (2.549, 2.337, 1.961, 1.493, 1.005, 0.506),
        (2.354, 2.217, 1.885, 1.463, 0.996, 0.505),
        (2.192, 2.084, 1.804, 1.423, 0.979, 0.500),
        (2.069, 1.981, 1.736, 1.385, 0.961, 0.493),
        (1.996, 1.917, 1.696, 1.363, 0.952, 0.488),
        (1.972, 1.896, 1.687, 1.357, 0.952, 0.489),
    ),
}
# Table 2, over p. Compression is positive, sigma_x acts along the load, and shears have no sign.
STRESSES: Mapping[str, Printed] = {
    "sigma_x": (
        (1.0000, 0, 0, 0, 0, 0, 0),
        (0.7279, 0.4470, 0.1245, 0.0413, 0.0164, 0.0125, -0.0190),
        (0.5485, 0.3900, 0.1800, 0.0890, 0.0492, 0.0239, -0.0166),
        (0.4324, 0.3428, 0.2055, 0.1206, 0.0752, 0.0386, 0.0022),
        (0.3568, 0.3075, 0.2173, 0.1437, 0.0916, 0.0474, 0.0282),
        (0.3167, 0.2810, 0.2272, 0.1566, 0.1010, 0.0560, 0.0396),
        (0.2949, 0.2800, 0.2248, 0.1636, 0.1048, 0.0580, 0.0427),
    ),
    "sigma_y": (
        (0.8060, 0.5340, 0.1559, 0.0180, -0.0197, -0.0220, 0),
        (-0.0146, 0.0317, 0.0739, 0.0472, 0.0203, 0.0107, 0),
        (-0.0637, -0.0320, 0.0096, 0.0211, 0.0164, 0.0082, 0),
        (-0.0792, -0.0589, -0.0276, -0.0086, 0.0013, 0.0037, 0),
        (-0.0997, -0.0808, -0.0542, -0.0293, -0.0148, -0.0073, 0),
        (-0.0975, -0.0883, -0.0536, -0.0314, -0.0150, -0.0042, 0),
        (-0.0988, -0.0770, -0.0533, -0.0247, -0.0101, -0.0030, 0),
    ),
    "tau": (
        (0, 0, 0, 0, 0, 0, 0),
        (0, 0.1827, 0.1466, 0.0575, 0.0197, 0.0114, 0),
        (0, 0.1105, 0.1129, 0.0665, 0.0299, 0.0114, 0),
        (0, 0.0748, 0.0842, 0.0570, 0.0334, 0.0185, 0),
        (0, 0.0448, 0.0574, 0.0401, 0.0256, 0.0145, 0),
        (0, 0.0246, 0.0287, 0.0207, 0.0125, 0.0067, 0),
        (0, 0, 0, 0, 0, 0, 0),
    ),
    "max_tau": (
        (0.0970, 0.2670, 0.0780, 0.0090, 0.0099, 0.0110, 0),
        (0.3572, 0.2768, 0.1490, 0.0185, 0.0198, 0.0115, 0.0095),
        (0.3064, 0.2381, 0.1416, 0.0748, 0.0342, 0.0139, 0.0083),
        (0.2558, 0.2142, 0.1440, 0.0864, 0.0498, 0.0355, 0.0011),
        (0.2283, 0.1983, 0.1478, 0.0953, 0.0590, 0.0390, 0.0141),
        (0.2071, 0.1916, 0.1518, 0.1033, 0.0631, 0.0383, 0.0198),
        (0.1969, 0.1785, 0.1391, 0.0942, 0.0575, 0.0305, 0.0214),
    ),
    "max_sigma": (
        (1.0000, 0.5340, 0.1559, 0.0180, 0, 0, 0),
        (0.7285, 0.5162, 0.2532, 0.0628, 0.0392, 0.0231, 0),
        (0.5488, 0.4171, 0.2364, 0.1299, 0.0670, 0.0299, 0),
        (0.4322, 0.3562, 0.2330, 0.1424, 0.0881, 0.0567, 0.0022),
        (0.3568, 0.3117, 0.2294, 0.1525, 0.0974, 0.0590, 0.0282),
        (0.3167, 0.2880, 0.2386, 0.1659, 0.1061, 0.0642, 0.0396),
        (0.2949, 0.2800, 0.2248, 0.1636, 0.1048, 0.0580, 0.0427),
    ),
    "min_sigma": (
        (0.8060, 0, 0, 0, -0.0197, -0.0220, 0),
        (-0.0141, -0.0374, -0.0448, 0.0258, -0.0014, 0.0001, -0.0190),
        (-0.0637, -0.0591, -0.0468, -0.0197, -0.0014, 0.0021, -0.0166),
        (-0.0794, -0.0723, -0.0551, -0.0304, -0.0116, -0.0143, 0),
        (-0.0997, -0.0850, -0.0663, -0.0381, -0.0206, -0.0190, 0),
        (-0.0975, -0.0953, -0.0650, -0.0407, -0.0201, -0.0124, 0),
        (-0.0988, -0.0770, -0.0533, -0.0247, -0.0101, -0.0030, 0),
    ),
}


class Entry(NamedTuple):
    """One row of a table. `recomputed` is None where he has no formula."""

    printed: list[float]
    recomputed: list[float | None]


Block = Mapping[str, Entry]  # by the letter of the row


def ordinate_table() -> dict[str, Block]:
    """Table 1, by load case."""
    blocks = {}
    for case, printed in ORDINATES.items():
        solution = Net(square(case, p=0.5), spacing=1).solve()
        blocks[case] = _beside(printed, solution.ordinates(_nodes(printed)))
    return blocks


def stress_table() -> dict[str, Block]:
    """Table 2, by stress and in his signs, without the directions of the principal stresses."""
    ours = Net(square(), spacing=1).solve().stresses(_nodes(STRESSES["tau"]), edge=15)
    his_way = {
        "sigma_x": -ours.sigma_y,
        "sigma_y": -ours.sigma_x,
        "tau": abs(ours.tau_xy),
        "max_tau": ours.tau_max,
        "max_sigma": -ours.sigma_2,
        "min_sigma": -ours.sigma_1,
    }
    return {name: _beside(printed, his_way[name]) for name, printed in STRESSES.items()}


def _nodes(printed: Printed) -> list[tuple[int, int]]:
    count = len(printed)
    return [(x, y) for y in reversed(range(count)) for x in range(count)]


def _beside(printed: Printed, recomputed: np.ndarray) -> Block:
    count = len(printed)
    block = {}
    for letter, his, ours in zip(ROWS[-count:], printed, recomputed.reshape(count, count), strict=True):
        block[letter] = Entry(list(his), [None if np.isnan(value) else float(value) for value in ours])
    return block
