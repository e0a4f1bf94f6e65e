"""What the tests of walls share."""

import numpy as np
import shapely

import scheibe as sb

E, NU = 30e6, 0.2
CONCRETE = sb.Material(E=E, nu=NU, unit_weight=25)
CORK = sb.Material(E=E, nu=0, unit_weight=25)  # without lateral strain, a column has one stress only
PADS = {"A": sb.Bearing((0, 0), (0.5, 0), holds="xy"), "B": sb.Bearing((5.5, 0), (6, 0), holds="y")}
ROOF = sb.LineLoad((0, 3), (6, 3), q=(0, -100))
DOOR = shapely.box(0, 0, 6, 3) - shapely.box(2, -1, 3, 2)


def wall(outline=None, **changes):
    """By default a concrete wall of 6 × 3 × 0.2 m without supports and loads."""
    outline = shapely.box(0, 0, 6, 3) if outline is None else outline
    return sb.Wall(outline, **{"thickness": 0.2, "material": CONCRETE} | changes)


def beam(outline=None, **changes):
    """The same on two pads, under a load on its top."""
    return wall(outline, **{"supports": PADS, "loads": [ROOF]} | changes)


def scattered(model, count=150):
    """Seeded points inside a wall and just inside its edges."""
    inner, random = model.polygon.buffer(-1e-4 * model.polygon.length), np.random.default_rng(0)
    points = random.uniform(inner.bounds[:2], inner.bounds[2:], (count, 2))
    rim = shapely.line_interpolate_point(inner.boundary, random.uniform(size=count // 2), normalized=True)
    return np.vstack([points[shapely.contains_xy(inner, points)], shapely.get_coordinates(rim)])


def stresses(values):
    return np.array([values.sigma_x, values.sigma_y, values.tau_xy])


def motion(values):
    return values.u_x + 1j * values.u_y


def error(found, exact):
    """As the tolerance counts it."""
    return abs(found - exact).max() / abs(np.asarray(exact)).max()


def polar(points, radial, hoop):
    """σ_x, σ_y and τ_xy from the radial and the hoop stress about the origin."""
    turn, half = np.exp(2j * np.arctan2(points[:, 1], points[:, 0])), (radial - hoop) / 2
    return np.array([hoop + half * (1 + turn.real), hoop + half * (1 - turn.real), half * turn.imag])
