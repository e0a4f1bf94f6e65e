"""The cracked state in service: the least complementary energy of steel, and of concrete that takes no tension."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from grids.splines import gauss
from scheibe.design.stress_fields.division import Division, Loads
from scheibe.design.stress_fields.field import MOHR, Field, FieldProgram, principal
from scheibe.design.stress_fields.program import Unsolved, matrix_of

SERVICE_CELLS = 160
_MOST_TENSION = 1e-3  # of the greatest compression: more in the concrete is not the solver's rounding
_PARABOLA_POINTS = 3  # Gauss points that integrate the square of a bar's force


class _ElasticProgram(FieldProgram):
    """Equilibrium on average is the method of displacements, with quadratic ones. It locks far less than the exact."""

    def __init__(self, division: Division, loads: Loads, added_strain: float) -> None:
        super().__init__(division, loads, division.averaged, division.total(loads), 1.0)
        self.zero("factor", {"factor": sparse.eye_array(1)}, -1.0)
        setting = division.setting
        triangles = division.triangles
        steel_modulus = setting.strengths.steel_modulus
        moduli = np.array([material.E for material in setting.body.materials])[division.parts]
        stiffness = moduli[:, None] * (division.thickness @ self.equations.places.T)
        scale = stiffness.max() / triangles.areas.sum()  # makes the energy about 1
        areas = scale * triangles.areas.repeat(3) / 3

        self.energy(self.concrete(np.eye(3)), np.outer(areas / stiffness.ravel(), [1, 1, 2]).ravel())
        mesh_stiffness = steel_modulus * division.mesh.repeat(3, axis=0)
        self.energy({"mesh": sparse.eye_array(2 * self.points)}, (areas[:, None] / mesh_stiffness).ravel())
        for pad in division.holding.pads.values():
            count = len(pad.unknowns)
            rows = matrix_of(np.arange(count), pad.unknowns, pad.length, (count, division.holding.count))
            self.energy({"reactions": rows}, np.full(count, scale * pad.give))

        ties = division.ties
        shares, weights = gauss(_PARABOLA_POINTS)
        forces = ties.forces_at(shares)
        lengths = scale * np.outer(ties.lengths, weights)
        is_given = ties.owner < len(setting.ties)
        compliance = np.zeros(len(ties.owner))
        compliance[is_given] = 1 / (steel_modulus * ties.areas[ties.owner[is_given]])
        self.energy({"ties": forces}, (lengths * compliance[:, None]).ravel())
        self.cost("ties", added_strain / self.unit * (lengths * ~is_given[:, None]).ravel() @ forces)
        added = np.setdiff1d(ties.controls[~is_given], ties.loose_ends)
        self.positive("added bars pull", {"ties": ties.pick(added)})


def compatible_design(division: Division, loads: Loads, added_strain: float) -> Field:
    """The cracked state within the strengths, so that steel also goes where it spares the concrete.

    Where no steel can do that, it is the plain cracked state.
    """
    program = _ElasticProgram(division, loads, added_strain)
    crushing = division.crushing(loads, program.equations.places)
    program.cones("crushing", program.concrete(MOHR), np.outer(crushing, [1, 0, 0]).ravel() / program.unit)
    mesh_strength = division.setting.strengths.steel.f_yd * division.mesh.repeat(3, axis=0)
    program.positive("mesh", {"mesh": -sparse.eye_array(2 * program.points)}, mesh_strength.ravel() / program.unit)
    try:
        return program.field(program.solve(roughly=True))
    except Unsolved:
        return cracked_state(division, loads, added_strain)


def cracked_state(division: Division, loads: Loads, added_strain: float = 0.0) -> Field:
    """On each of the division's candidates, there is as much steel as keeps it at `added_strain`."""
    program = _ElasticProgram(division, loads, added_strain)

    def attempt(number: int) -> Field:
        field = program.field(program.solve(number))
        field.verify_balance(division.averaged)
        tension, compression, _ = principal(field.concrete)
        if tension.max() > _MOST_TENSION * max(-compression.min(), program.unit):
            raise Unsolved("its field has tension in the concrete")
        return field

    return program.persist(attempt)


def piece_forces(field: Field) -> np.ndarray:
    """The mean force of each piece of the ties."""
    return field.ties[field.division.ties.controls].mean(axis=1)
