"""Slabs and shallow shells against published values and closed forms."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import jv

import scheibe as sb

Row = tuple[str, str, float, float]

UNIT_RIGIDITY = {"thickness": 0.01, "material": sb.Material(E=12e6 * (1 - 0.3**2), nu=0.3)}
UNIT_LOAD = (sb.AreaLoad(p=1),)
CONCRETE = sb.Material(E=3e7, nu=0.2)
SQUARE = ((0, 0), (1, 0), (1, 1), (0, 1))
SQUARES = {  # by the edges from y = 0 on, counter-clockwise: name, then what, where, quantity and value in p, a and D
    "SSSS": (
        "Simply supported square",
        [("deflection", (0.5, 0.5), "w", 0.00406235), ("centre moment", (0.5, 0.5), "m_x", 0.0478864)],
    ),
    "CCCC": (
        "Clamped square",
        [
            ("deflection", (0.5, 0.5), "w", 0.00126532),
            ("centre moment", (0.5, 0.5), "m_x", 0.0229051),
            ("edge moment", (0, 0.5), "m_x", -0.051334),
        ],
    ),
    "CSCS": (
        "Square with two opposite edges clamped",
        [
            ("deflection", (0.5, 0.5), "w", 0.00191714),
            ("centre moment along them", (0.5, 0.5), "m_x", 0.0243874),
            ("centre moment between them", (0.5, 0.5), "m_y", 0.0332449),
            ("edge moment", (0.5, 0), "m_y", -0.069837),
        ],
    ),
}
MORLEY = {80: 1.409e-3, 60: 0.9318e-3, 40: 0.3487e-3, 30: 0.1485e-3}  # by the acute angle; t = 0.01 and E = 3e7
CAP = {"radius": 6.0, "curvature": 0.04, "thickness": 0.1, "p": 3.0}
FAMILIES = {"Deflection": ("w",), "Membrane forces": ("n_x", "n_y"), "Moments": ("m_x", "m_y")}


def square(edges: str, loads: tuple = UNIT_LOAD) -> sb.Slab:
    """With a side and a rigidity of 1. Each edge is S (simple), C (clamped) or F (free)."""
    kinds, sides = {"S": sb.Simple, "C": sb.Clamped}, ("south", "east", "north", "west")
    supports = {
        sides[side]: kinds[edge](SQUARE[side], SQUARE[(side + 1) % 4]) for side, edge in enumerate(edges) if edge != "F"
    }
    return sb.Slab(SQUARE, supports=supports, loads=loads, **UNIT_RIGIDITY)


def morley_centre(angle: float, tolerance: float) -> sb.Values:
    """The values at the centre of Morley's simply supported rhombus."""
    x, y = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    slab = sb.Slab(
        [(0, 0), (1, 0), (1 + x, y), (x, y)],
        thickness=0.01,
        material=sb.Material(E=3e7, nu=0.3),
        supports={"edges": sb.Simple(ring="outline")},
        loads=UNIT_LOAD,
    )
    return slab.solve(tolerance=tolerance).at(((1 + x) / 2, y / 2))


def cap(edge: type) -> sb.ShallowShell:
    return sb.ShallowShell(
        sb.Circle((0, 0), CAP["radius"]),
        curvature=(CAP["curvature"],) * 2,
        thickness=CAP["thickness"],
        material=CONCRETE,
        supports={"edge": edge(ring="outline")},
        loads=[sb.AreaLoad(p=CAP["p"])],
    )


def cap_closed_form(edge: type, radii: np.ndarray) -> dict[str, np.ndarray]:
    """Along the x axis. The deflection is a constant plus Kelvin's functions ber and bei, the two parts of one J0."""
    radius, curvature, thickness, p = CAP.values()
    nu, stretching = CONCRETE.nu, CONCRETE.E * thickness
    rigidity = stretching * thickness**2 / (12 * (1 - nu**2))
    wave = (stretching * curvature**2 / rigidity) ** 0.25 * np.exp(0.75j * np.pi)

    def terms(r: np.ndarray) -> dict[str, np.ndarray]:
        """The shares of ber, bei, the constant and the load."""
        whole, half = jv(0, wave * r), (jv(0, wave * r) + jv(2, wave * r)) / 2  # the second is J1(z) / z
        around, along = -(wave**2) * half, -(wave**2) * (whole - half)  # w'/r and w''
        shares = {
            "w": (whole, 1, 0),
            "slope": (around * r, 0, 0),
            "n_x": (-stretching * curvature * half, 0, -p / (2 * curvature)),
            "n_y": (-stretching * curvature * (whole - half), 0, -p / (2 * curvature)),
            "m_x": (-rigidity * (along + nu * around), 0, 0),
            "m_y": (-rigidity * (around + nu * along), 0, 0),
        }
        return {name: np.stack(np.broadcast_arrays(z.real, z.imag, *rest), -1) for name, (z, *rest) in shares.items()}

    rim = terms(np.array(radius))
    turning = rim["slope"] if edge is sb.Clamped else rim["m_x"]
    spreading = rim["n_x"] if edge is sb.Diaphragm else rim["n_y"] - nu * rim["n_x"]
    conditions = np.array([rim["w"], turning, spreading])
    factors = np.append(np.linalg.solve(conditions[:, :3], -conditions[:, 3]), 1)
    return {name: shares @ factors for name, shares in terms(radii).items()}


def cap_errors(edge: type, tolerance: float) -> list[float]:
    """Of each family along a radius, and then the estimate."""
    radii, result = np.linspace(0, CAP["radius"], 61), cap(edge).solve(tolerance=tolerance)
    exact, ours = cap_closed_form(edge, radii), result.at(np.outer(radii, (1, 0)))
    errors = [
        max(abs(ours[name] - exact[name]).max() for name in names) / max(abs(exact[name]).max() for name in names)
        for names in FAMILIES.values()
    ]
    return [*errors, result.estimated_error]


def convergence(scheme: str, counts: tuple[int, ...]) -> np.ndarray:
    """The errors (grid, family) of a clamped circle's deflection and moments, with so many cells along a radius."""
    # Without the bed the deflection is a quartic, which the wider schemes would give exactly.
    supports = {"edge": sb.Clamped(ring="outline"), "soil": sb.Bed(modulus=81)}
    slab = sb.Slab(sb.Circle((0, 0), 1), supports=supports, loads=UNIT_LOAD, **UNIT_RIGIDITY)
    wave, radii, turns = 3 * np.exp(0.75j * np.pi), np.linspace(0, 1, 400) ** 0.5, 2.4 * np.arange(400)
    factor = 1j / jv(1, wave) / wave
    factor /= -81 * (factor * jv(0, wave)).real
    bent = factor * jv(0, wave * radii)
    exact = 1 / 81 + bent.real, 1.3 * (wave**2 * bent).real
    errors = []
    for count in counts:
        ours = slab.solve(spacing=1 / count, scheme=scheme).at((radii * [np.cos(turns), np.sin(turns)]).T)
        pairs = zip((ours.w, ours.m_x + ours.m_y), exact, strict=True)
        errors.append([np.sqrt(np.mean((found - true) ** 2)) / abs(true).max() for found, true in pairs])
    return np.array(errors)


def rows() -> list[Row]:
    """Case, source, reference value, and the value of scheibe."""
    found, source = [], "Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, recomputed"
    for edges, (name, values) in SQUARES.items():
        result = square(edges).solve(tolerance=1e-4)
        found += [(f"{name}: {what}", source, value, result.at(at)[key][0]) for what, at, key, value in values]
    found += [
        (f"Rhombus of {angle}°: deflection", "Morley (1963), as quoted", value, morley_centre(angle, 1e-4).w[0])
        for angle, value in MORLEY.items()
    ]
    return [(case, source, reference, float(ours)) for case, source, reference, ours in found]


def text() -> str:
    lines = [
        "### The shallow spherical cap",
        "",
        "A cap 12 m across and 0.1 m thick, with a radius of 25 m, under a uniform load. These are the largest errors "
        "along a radius, against the closed form in Kelvin's functions.",
        "",
        f"| Edge | Tolerance | {' | '.join(FAMILIES)} | Estimate |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for edge in (sb.Clamped, sb.Pinned, sb.Diaphragm):
        for tolerance in (1e-2, 1e-4):
            errors = " | ".join(f"{error:.1e}" for error in cap_errors(edge, tolerance))
            lines.append(f"| {edge.kind} | {tolerance:.0e} | {errors} |")
    lines += [
        "",
        "### Convergence of slabs",
        "",
        "A clamped circle on a bed, on plain grids with 8 and 32 cells along the radius. The errors are root mean "
        "squares on the finer grid, against the closed form. An order of 2 means that half the spacing gives a quarter "
        "of the error.",
        "",
        "| Scheme | Deflection | Its order | Moments | Their order |",
        "|---|--:|--:|--:|--:|",
    ]
    for scheme in ("13-point", "49-point", "81-point", "121-point"):
        coarse, fine = convergence(scheme, (8, 32))
        cells = (f"{error:.1e} | {order:.1f}" for error, order in zip(fine, np.log2(coarse / fine) / 2, strict=True))
        lines.append(f"| {scheme} | {' | '.join(cells)} |")
    return "\n".join(lines)
