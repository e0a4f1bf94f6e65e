"""Linear buckling: the least factor at which stiffness + factor * stress stiffness is no longer positive definite.

A thin cylinder has hundreds of modes within a percent of the lowest, among which an eigensolver can miss it. A test
of definiteness cannot, so the factor is bracketed by such tests, and one test is enough to rule out a wave number.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from scheibe.core.errors import LimitError
from scheibe.core.progress import announce
from scheibe.shells.equations.basis import CHECK_DEGREE
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.first_mesh import first_mesh
from scheibe.shells.equations.primary import PRIMARY
from scheibe.shells.equations.recovery import element_fields
from scheibe.shells.inputs.parts import MOST_WAVES
from scheibe.shells.results.field import FourierField
from scheibe.shells.results.pencil import BRACKET, Pencil, Prestressed

MOST_ELEMENTS = 3000
MODE = ("u_r", "u_z", "u_hoop", "rotation")
_MOST_MESHES = 5
_FIRST_WAVES = (8, 2, 24, 64)  # spread out, so that one of them comes near the lowest factor
_EXCESSES = 10.0 ** np.arange(-6.5, 0, 0.25)  # the relative errors that the estimate can tell apart


class Bifurcation(NamedTuple):
    factor: float
    waves: int
    error: float
    mode: FourierField


def bifurcate(
    field: FourierField, ring_forces: Mapping[str, float], weights: np.ndarray, tolerance: float
) -> Bifurcation | None:
    """The lowest bifurcation, or None if there is none while the strains are small."""
    mesh = first_mesh(field.mesh.model, 0, {}, for_buckling=True)
    found = None
    if len(mesh) > MOST_ELEMENTS:
        raise LimitError(
            f"this shell is too long and thin: its buckles need over {MOST_ELEMENTS} elements.", ("buckling",)
        )
    for _ in range(_MOST_MESHES):
        announce(f"buckling: {len(mesh)} elements")
        shell = Prestressed(mesh, field, ring_forces, weights)
        lowest = _search(shell, found.waves if found else None)
        if lowest is None:
            break
        factor, n = lowest
        excess = _excess(Pencil(shell, n, CHECK_DEGREE), factor)
        unknowns, quotient = Pencil(shell, n).mode(factor)
        error = max(excess, abs(quotient / factor - 1))
        found = Bifurcation(factor, n, error, _mode_field(shell.elements, n, unknowns))
        if excess <= tolerance / 2 or 2 * len(mesh) > MOST_ELEMENTS:
            break
        mesh = mesh.split(np.ones(len(mesh), dtype=bool))
    return found


def _excess(rough: Pencil, factor: float) -> float:
    """By what share the critical factor of a lower degree lies above this one, rounded up."""
    for excess in _EXCESSES:
        if not rough.stable(factor * (1 + excess)):
            return float(excess)
    return 1.0


class _Lowest:
    """The least critical factor of the wave numbers that have been tried."""

    def __init__(self, shell: Prestressed, fewest: int) -> None:
        self.shell = shell
        self.fewest = fewest
        self.factor = shell.largest_factor()
        self.waves: int | None = None

    def attempt(self, n: int) -> None:
        if n > max(self.fewest, self.shell.most_waves(self.factor)):
            return
        # Of two factors that cannot be told apart, the one with fewer waves stands.
        has_fewer = self.waves is not None and n < self.waves
        margin = 4 * BRACKET if has_fewer else -4 * BRACKET
        trial = self.factor * (1 + margin)
        pencil = Pencil(self.shell, n)
        if not pencil.stable(trial):
            self.factor = pencil.critical(trial)
            self.waves = n


def _search(shell: Prestressed, guess: int | None) -> tuple[float, int] | None:
    """The lowest factor and its wave number."""
    request = shell.mesh.model.buckling
    low, high = request.waves if request and request.waves else (0, MOST_WAVES)
    lowest = _Lowest(shell, low)
    first = [n for n in dict.fromkeys((guess, low, *_FIRST_WAVES)) if n is not None and low <= n <= high]
    for n in first:
        lowest.attempt(n)
    # Shuffled, few of the rest improve on the best so far, and one test rules out each of the others.
    high = min(high, shell.most_waves(lowest.factor))
    rest = np.setdiff1d(np.arange(low, high + 1), first)
    for n in np.random.default_rng(0).permutation(rest).tolist():
        lowest.attempt(n)
    return None if lowest.waves is None else (lowest.factor, lowest.waves)


def _mode_field(elements: Elements, n: int, unknowns: np.ndarray) -> FourierField:
    """Scaled so that the largest displacement is about 1."""
    amplitudes = element_fields(elements, n, unknowns, 0.0)[None, ..., 0]
    if n == 0:
        amplitudes[..., PRIMARY.index("u_hoop")] = 0
    mode = FourierField(elements.mesh, [n], amplitudes, np.zeros(len(PRIMARY)), MODE)
    profiles = [mode.profile(name) for name in elements.mesh.meridian.names]
    motions = np.concatenate([profile[name] for profile in profiles for name in MODE[:2]])
    amplitudes /= motions[abs(motions).argmax()]
    return mode
