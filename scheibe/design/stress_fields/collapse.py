"""The greatest factor on one combination that one set of triangles can carry."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from scheibe.design.stress_fields.division import Division, Loads
from scheibe.design.stress_fields.equilibrium import GAUSS, Equilibrium
from scheibe.design.stress_fields.field import MOHR, Field, FieldProgram, principal
from scheibe.design.stress_fields.program import Optimum, Unsolved

_USUAL_LOAD = 0.05  # of the force that crushes a cut through the whole wall: scales the factor to about 1
_MOST_LOAD = 1e3  # times that: only a load that goes straight into a support gets so far
_REWARD = 100.0  # for the factor; it makes the multipliers about as large as the stresses
_MOST_EXCESS = 1e-2  # a field that passes a limit by more was not solved
_NOTHING = 1e-5  # of the usual load: less is the solver's rounding


@dataclass(frozen=True, eq=False)
class Limit:
    """A field at collapse, and how the wall gives way."""

    field: Field
    crushing: np.ndarray  # (triangle, point): the strength of the concrete, per length
    motion: np.ndarray  # for each row of the equilibrium
    strain: np.ndarray  # (triangle, point, 3): the work that a unit stress does there, when the loads do 1
    work: dict[str, np.ndarray]  # the share of the factor that is owed to each limit, by triangle or by piece of a tie


class _CollapseProgram(FieldProgram):
    def __init__(self, division: Division, loads: Loads, equations: Equilibrium) -> None:
        unit = division.unit
        super().__init__(division, loads, equations, unit, _USUAL_LOAD * unit / division.total(loads))
        ties = division.ties
        f_yd = division.setting.strengths.steel.f_yd
        self.crushing = division.crushing(loads, equations.places)
        self.mesh_strength = f_yd * division.mesh[:, None, :].repeat(3, axis=1)
        self.tie_strength = f_yd * ties.areas[ties.owner_of_control]
        self.can_slip = np.isfinite(ties.bonds)

        strength = np.outer(self.crushing, [1, 0, 0]).ravel()
        self.cones("crushing", self.concrete(MOHR), strength / unit)
        mesh = sparse.eye_array(2 * self.points)
        self.positive("mesh pulls", {"mesh": mesh})
        self.positive("mesh", {"mesh": -mesh}, self.mesh_strength.ravel() / unit)
        self.inner = np.setdiff1d(np.arange(ties.count), ties.loose_ends)
        per_strength = sparse.diags_array(unit / self.tie_strength[self.inner]) @ ties.pick(self.inner)
        self.positive("ties pull", {"ties": per_strength})
        self.positive("ties", {"ties": -per_strength}, 1.0)
        flows = ties.flows[np.flatnonzero(self.can_slip)]
        self.positive("bond", {"ties": sparse.vstack([flows, -flows])}, np.tile(ties.bonds[self.can_slip], 2) / unit)
        self.positive("most", {"factor": -sparse.eye_array(1) / _MOST_LOAD}, 1.0)
        self.cost("factor", -_REWARD)

    def within_limits(self, field: Field) -> Field:
        """The field, scaled down until it passes no limit. The mesh takes what tension the solver left in concrete."""
        ties = self.division.ties
        forces = field.ties.clip(0)
        forces[ties.loose_ends] = 0
        field = replace(field, mesh=field.mesh.clip(0), ties=forces)
        tension, _, _ = principal(field.concrete)
        field = replace(field, mesh=field.mesh + tension.clip(0)[..., None])
        _, compression, _ = principal(field.concrete)
        used = max(
            (-compression / self.crushing).max(),
            (field.mesh / self.mesh_strength).max(),
            (forces / self.tie_strength).max(initial=0),
            (abs(ties.flows @ forces) / ties.bonds).max(initial=0),
            1.0,
        )
        if not used < 1 + _MOST_EXCESS:
            raise Unsolved(f"its field passes a strength by {used - 1:.1%}")
        pressures = self.division.holding.pressures(self.division.pressing_pads(self.loads)) @ field.reactions
        if pressures.min(initial=0) < -_NOTHING * self.unit:
            raise Unsolved("its field pulls on a bearing")
        scaled = {name: getattr(field, name) / used for name in ("factor", "stress", "mesh", "ties", "reactions")}
        return replace(field, **scaled)

    def limit(self, optimum: Optimum, field: Field) -> Limit:
        ties = self.division.ties
        motion = self.motion(optimum)
        applied = -self.division.balance(self.equations, self.loads)["factor"].toarray().ravel()
        motion = motion / ((motion.conj() @ applied).real or 1.0)
        strain = (self.equations.stress.T @ motion.conj()).real.reshape(-1, 3, 3)

        total = sum(work.sum() for work in optimum.work.values()) or 1.0
        count = len(ties.owner)
        pieces = np.arange(count)
        piece_of_control = np.zeros(ties.count, int)
        piece_of_control[ties.controls] = pieces[:, None]
        slipping = np.tile(pieces.repeat(2)[self.can_slip], 2)
        work = {
            "crushing": optimum.work["crushing"].reshape(-1, 9).sum(axis=1),
            "mesh": optimum.work["mesh"].reshape(-1, 3, 2).sum(axis=1),
            "ties": np.bincount(piece_of_control[self.inner], optimum.work["ties"], count),
            "bond": np.bincount(slipping, optimum.work["bond"], count),
        }
        return Limit(field, self.crushing, motion, strain, {name: own / total for name, own in work.items()})


def safe_limit(division: Division, loads: Loads) -> Limit:
    """A lower bound: its field is in equilibrium and within all strengths at every point, and is tested for both."""
    program = _CollapseProgram(division, loads, division.exact)

    def attempt(number: int) -> Limit:
        optimum = program.solve(number)
        field = program.field(optimum)
        if field.factor < _NOTHING * program.factor_unit:
            nothing = {name: 0 * getattr(field, name) for name in ("stress", "mesh", "ties", "reactions")}
            return program.limit(optimum, replace(field, factor=0.0, **nothing))
        field = program.within_limits(field)
        field.verify_balance(division.averaged)
        return program.limit(optimum, field)

    return program.persist(attempt)


def estimated_limit(division: Division, loads: Loads) -> Limit:
    """With equilibrium only on average. It is higher and no bound, and serves only to measure the gap."""
    program = _CollapseProgram(division, loads, division.averaged)

    def attempt(number: int) -> Limit:
        optimum = program.solve(number, roughly=True)
        return program.limit(optimum, program.field(optimum))

    return program.persist(attempt)


def disagreement(safe: Limit, estimate: Limit) -> np.ndarray:
    """For each triangle, the work that the difference of the two fields does in the strains of each."""
    in_estimate = ((estimate.field.stress - GAUSS @ safe.field.stress) * estimate.strain).sum(axis=(1, 2))
    in_safe = ((safe.field.stress - estimate.field.stress) * safe.strain).sum(axis=(1, 2))
    return in_estimate.clip(0) + in_safe.clip(0)
