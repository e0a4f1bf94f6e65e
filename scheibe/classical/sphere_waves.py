"""The function from which a sphere's edge disturbances follow, under axisymmetric load and under wind alike.

It solves f'' + f' cot θ - f cot²θ = μ f and grows from the pole. Each form returns f and f', with f = 1 at the edge.
"""

from __future__ import annotations

import numpy as np

NEAR_POLE = 1e-8  # radians; stands in for the pole, where the formulas read 0/0


def eigenvalue(radius: float, thickness: float, nu: float) -> complex:
    return complex(nu**2 - 12 * (1 - nu**2) * (radius / thickness) ** 2) ** 0.5


def hypergeometric(mu: complex, angles: np.ndarray, edge: float) -> tuple[np.ndarray, np.ndarray]:
    """Meissner's series. Far from the pole its terms cancel, so there the equation itself carries it on."""
    angles = np.append(angles, edge)
    reach = min(8 / abs(mu) ** 0.5, np.pi / 2)
    logarithm, rate = _series(mu, np.minimum(angles, reach))
    if edge > reach:
        from scipy.integrate import solve_ivp

        def riccati(angle: float, state: np.ndarray) -> list[complex]:
            return [state[1], mu + (1 / np.tan(angle) - state[1]) / np.tan(angle) - state[1] ** 2]

        start = [logarithm[-1], rate[-1]]
        far = angles > reach
        run = solve_ivp(riccati, (reach, edge), start, "DOP853", dense_output=True, rtol=1e-11, atol=1e-12)
        logarithm[far], rate[far] = run.sol(angles[far])
    f = np.exp(logarithm[:-1] - logarithm[-1])
    return f, f * rate[:-1]


def _series(mu: complex, angles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """ln f and f'/f."""
    order = np.arange(1, 80)
    x = np.sin(angles / 2) ** 2
    terms = np.cumprod(np.outer(x, 1 + (mu - 1) / (order * (order + 1))), axis=1)
    total = 1 + terms.sum(1)
    return np.log(np.sin(angles) * total), 1 / np.tan(angles) + terms @ order / (total * np.tan(angles / 2))


def asymptotic(mu: complex, angles: np.ndarray, edge: float) -> tuple[np.ndarray, np.ndarray]:
    """Three terms of Blumenthal's series in 1/√μ. It fails near the pole, where it is taken as zero."""
    angles = np.append(angles, edge)
    root = mu**0.5
    cot = 1 / np.tan(angles)
    gamma = (5 * angles + 3 * cot) / 8
    gamma_rate = (2 - 3 * cot**2) / 8
    series = 1 - gamma / root + (gamma**2 / 2 - 3 * cot**2 / 16) / mu
    series_rate = -gamma_rate / root + (gamma * gamma_rate + 3 * cot * (1 + cot**2) / 8) / mu
    factor = np.exp(root * (angles - edge)) / np.sqrt(np.sin(angles)) * (angles >= min(1.5 / abs(root), edge))
    f = factor * series
    slope = factor * (series_rate + (root - cot / 2) * series)
    return f[:-1] / f[-1], slope[:-1] / f[-1]
