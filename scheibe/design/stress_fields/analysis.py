"""The steps of the check in their order: collapse, service, and bars to add."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from grids.curves import dot
from scheibe.core.errors import LimitError
from scheibe.core.progress import announce
from scheibe.core.result import weights_of
from scheibe.design.stress_fields.division import Division, Loads, first_division
from scheibe.design.stress_fields.field import Field
from scheibe.design.stress_fields.findings import Findings
from scheibe.design.stress_fields.program import Unsolved
from scheibe.design.stress_fields.search import FIRST_CELLS, capacities, in_parallel
from scheibe.design.stress_fields.service import SERVICE_CELLS, cracked_state
from scheibe.design.stress_fields.setting import Setting
from scheibe.design.stress_fields.suggest import suggest
from scheibe.walls.stresses.result import WallResult

_LEAST_PULL = 1e-4  # of all loads: a bearing that pulls less in the elastic wall is not tied down
_ALL_IN_SERVICE = 8  # so many combinations are all solved; of more, those that stretch some bar most
_SAMPLES = np.linspace(0.05, 0.95, 10)  # along a bar, where the elastic stress is read


class Task(NamedTuple):
    setting: Setting
    ultimate: Mapping[str, WallResult]
    service: Mapping[str, WallResult]
    service_limit: float
    gap: float
    suggests: bool


def analyse(task: Task) -> Findings:
    try:
        return _analyse(task)
    except Unsolved as error:
        raise LimitError(
            f"no stress field can be vouched for: {error}. Look for points of the outline, the bars and the loads "
            "that nearly coincide, and make them equal or move them apart."
        ) from None


def _analyse(task: Task) -> Findings:
    setting = task.setting
    first = first_division(setting, FIRST_CELLS)
    ultimate = [_loads(first, name, result) for name, result in task.ultimate.items()]
    found = capacities(first, ultimate, task.gap)
    every = [_loads(first, name, result) for name, result in task.service.items()]
    in_service = [loads for loads in every if first.total(loads)]
    chosen = _most_straining(first, in_service, task.service)
    service = _cracked_states(setting, chosen)

    suggestion = None
    suggested_service: list[Field] = []
    if task.suggests:
        suggestion = suggest(setting, found, chosen, task.service_limit, task.gap)
        if suggestion.bars:
            suggested_service = _cracked_states(suggestion.setting, chosen)
    return Findings(setting, found, service, list(task.service), task.service_limit, suggestion, suggested_service)


def _loads(division: Division, name: str, result: WallResult) -> Loads:
    """A bearing may pull only where it does so in the elastic wall, and so is known to need tying down."""
    loads = Loads(name, np.array(weights_of(result)))
    least = _LEAST_PULL * division.total(loads) * division.setting.body.frame.size
    pulling = set()
    for support, pad in division.holding.pads.items():
        _, hold = division.setting.supports[support]
        reaction = result.reactions[support]
        along_directions = dot(np.array(hold.directions), complex(reaction.x, reaction.y))
        if pad.pressing @ along_directions < -least:
            pulling.add(support)
    return loads._replace(pulling=frozenset(pulling))


def _most_straining(division: Division, every: list[Loads], results: Mapping[str, WallResult]) -> list[Loads]:
    """The heaviest combination, and for each bar the one with the greatest elastic tension along it."""
    if len(every) <= _ALL_IN_SERVICE:
        return every
    chosen = {int(np.argmax([division.total(loads) for loads in every]))}
    ties = division.setting.ties
    if ties:
        places = np.array([tie.start + _SAMPLES * (tie.end - tie.start) for tie in ties])
        points = division.setting.body.frame.outward(places.ravel())
        along = division.ties.directions.repeat(len(_SAMPLES))
        tensions = []
        for loads in every:
            at = results[loads.name].at(points)
            tension = at.sigma_x * along.real**2 + at.sigma_y * along.imag**2 + 2 * at.tau_xy * along.real * along.imag
            tensions.append(np.nan_to_num(tension).reshape(places.shape))
        chosen.update(np.max(tensions, axis=2).argmax(axis=0).tolist())
        chosen.update(np.clip(tensions, 0, None).sum(axis=2).argmax(axis=0).tolist())
    return [every[number] for number in sorted(chosen)]


def _cracked_states(setting: Setting, combinations: list[Loads]) -> list[Field]:
    if not combinations:
        return []
    announce("The cracked state in service")
    division = first_division(setting, SERVICE_CELLS)
    return in_parallel(lambda loads: cracked_state(division, loads), combinations)
