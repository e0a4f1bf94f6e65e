"""The result of a shallow shell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.moments import sections
from scheibe.bending.moments.result import BENDING, DEFLECTION, UPWARDS, BendingResult
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH
from scheibe.core.tables import Quantity, Values
from scheibe.fields.principal import on_cut, principal
from scheibe.geometry.curves import nearest
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.shallow.model import ShallowShell


_MEMBRANE = (
    Quantity("n_x", FORCE_PER_LENGTH, "membrane force along x, tension positive"),
    Quantity("n_y", FORCE_PER_LENGTH, "membrane force along y, tension positive"),
    Quantity("n_xy", FORCE_PER_LENGTH, "along +y on the face that looks towards +x"),
    Quantity("n_1", FORCE_PER_LENGTH, "the larger principal membrane force"),
    Quantity("n_2", FORCE_PER_LENGTH, "the smaller principal membrane force"),
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ShallowShellResult(BendingResult):
    """Deflection, membrane forces and moments at any point of a shallow shell; its reactions; the forces on any cut."""

    quantities = (DEFLECTION, *_MEMBRANE, *BENDING)
    conventions = (
        "Loads and the deflection w are positive downwards. Forces and moments are per length of the plan. Tension is "
        "positive, and m_x and m_y are positive where they stretch the underside. Reactions act on the shell: z "
        "upwards, x and y along the axes. Section forces act on the face that looks to the right of the cut."
    )
    _reported = ("w", "n_x", "n_y", "n_xy", "m_x", "m_y", "m_xy")
    _extremes = (("w", 1), ("w", -1), ("n_1", 1), ("n_2", -1), ("m_1", 1), ("m_2", -1))
    _reaction = (UPWARDS, Quantity("x", FORCE), Quantity("y", FORCE))
    _on_section = (*sections.MEMBRANE, *sections.BENDING)

    model: ShallowShell

    @property
    def _tensor(self) -> tuple[str, str, str]:  # type: ignore[override]
        return ("n_x", "n_y", "n_xy") if body_of(self.model).curved else ("m_x", "m_y", "m_xy")

    def _bounded_at(self, place: complex) -> list[str]:
        """Right under a point force the shell carries it by bending, so the membrane forces stay bounded too."""
        bounded = super()._bounded_at(place)
        places = np.array([place])
        radius = self._features.zone_at(places)[0]
        forces = [feature.position for feature in self._solved.problem.corners.of_loads if feature.exponent < 1]
        under_force = any(abs(force - place) < radius for force in forces)
        _, _, to_edge = nearest(body_of(self.model).whole.curves, places)
        if under_force and to_edge[0] > radius:
            bounded += [quantity.name for quantity in _MEMBRANE]
        return bounded

    def _principal(self, linear: Values) -> dict[str, np.ndarray]:
        larger, smaller, _ = principal(linear.n_x, linear.n_y, linear.n_xy)
        return super()._principal(linear) | {"n_1": larger, "n_2": smaller}

    def _along(self, values: Values, direction: complex) -> dict[str, np.ndarray]:
        normal, tangential = on_cut(values.n_x, values.n_y, values.n_xy, direction)
        return super()._along(values, direction) | {"n_n": normal, "n_nt": tangential}
