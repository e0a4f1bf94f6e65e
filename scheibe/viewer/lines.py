"""What the page of a beam or a shell of revolution carries: stations along a line, with a column for each load case."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

import numpy as np

from scheibe.beams.result import BeamResult, has_patterned_loads
from scheibe.core.tables import Values
from scheibe.fields.sampled import sampled
from scheibe.shells.result import ShellResult, shell_state
from scheibe.viewer.arrays import SHOWN, Arrays, Json
from scheibe.viewer.designs import governing_names
from scheibe.viewer.quantities import offered
from scheibe.viewer.states import State, States

_ANGLES = range(0, 181, 15)  # the other half of a shell mirrors these meridians
_BEAM_STATIONS = 600
_LEAST_PER_PIECE = 3


def beam_data(states: States[BeamResult], arrays: Arrays, wanted: Sequence[str]) -> Json:
    whole = states.whole
    x, is_end = _beam_stations(whole)
    names = [quantity.name for quantity in whole.quantities]

    def read(result: BeamResult) -> np.ndarray:
        left = result.at(x, side="left")
        right = result.at(x, side="right")
        return np.array([np.where(is_end, left[name], right[name]) for name in names])

    columns = dict(zip(names, states.columns(read), strict=True))
    quantities = offered(whole.quantities, columns, whole.model.units)
    if whole.model.patterned:
        states.notes.append("Cases and combinations have their loads on all spans. Envelopes also leave spans free.")
        if has_patterned_loads(whole) and not states.combinations:
            states.all.append(State("Envelope of the patterns", "Envelopes"))
        for name, quantity in zip(names, quantities, strict=True):
            quantity["patterns"] = _pattern_envelopes(states, name, x, is_end, arrays)
    supports = [{"name": name, "at": support.at} for name, support in whole.model.supports.items()]
    return {
        "axis": "x",
        "stations": arrays.add(x),
        "tracks": [{"name": "", "columns": {name: arrays.columns(values) for name, values in columns.items()}}],
        "quantities": quantities,
        "marks": supports,
        "downwards": ["moment", "w"],
    }


def _beam_stations(whole: BeamResult) -> tuple[np.ndarray, np.ndarray]:
    """The x of each, and whether it ends a piece. Where two pieces meet each has its own, so that jumps stay sharp."""
    nodes = sampled(whole).points[:, 0]
    meets = np.isclose(nodes[1:], nodes[:-1], rtol=0, atol=1e-12 * nodes[-1])
    breaks = np.r_[nodes[0], nodes[1:][meets], nodes[-1]]
    counts = _LEAST_PER_PIECE + (_BEAM_STATIONS * np.diff(breaks) / nodes[-1]).astype(int)
    x = np.concatenate([np.linspace(*piece) for piece in zip(breaks[:-1], breaks[1:], counts, strict=True)])
    return x, np.isin(np.arange(len(x)), np.cumsum(counts) - 1)


def _pattern_envelopes(
    states: States[BeamResult], name: str, x: np.ndarray, is_end: np.ndarray, arrays: Arrays
) -> dict[int, Json]:
    """The page knows nothing of patterns, so it carries their envelopes finished, by the number of the state."""
    whole = states.whole
    by_members = {tuple(own.combinations): own for own in whole.limit_states.values()}
    found: dict[int, Json] = {}
    for number, state in enumerate(states.all):
        if state.result is not None:
            continue
        source = by_members.get(tuple(states.all[member].name for member in state.members), whole)
        left = source.envelope(x, name, side="left")
        right = source.envelope(x, name, side="right")
        found[number] = {}
        for side in ("min", "max"):
            values = np.where(is_end, left[side], right[side])
            by = np.where(is_end, left[f"{side}_by"], right[f"{side}_by"])
            found[number][side] = {"values": arrays.add(values, SHOWN)} | governing_names(by, arrays)
    return found


def shell_data(states: States[ShellResult], arrays: Arrays, wanted: Sequence[str]) -> Json:
    """The segments stand one after the other, each with a gap in the diagram after it."""
    solutions = states.separate or [states.whole]
    model = states.whole.model
    profiles = {segment: solutions[0].profile(segment) for segment in model.segments}
    starts = np.cumsum([0, *(profile.s[-1] for profile in profiles.values())])[:-1].tolist()
    names = [quantity.name for quantity in states.whole.quantities if quantity.name != "von_mises"]
    is_round = all(not any(shell_state(result).field.harmonics) for result in solutions)

    def track(angle: float) -> Json:
        def read(result: ShellResult) -> np.ndarray:
            each = [_at_stations(result.profile(segment, angle=angle), own.s) for segment, own in profiles.items()]
            return np.array([_in_a_row([own[name] for own in each]) for name in names])

        columns = zip(names, states.columns(read), strict=True)
        return {"name": f"{angle}°", "columns": {name: arrays.columns(values) for name, values in columns}}

    stations = [start + profile.s for start, profile in zip(starts, profiles.values(), strict=True)]
    return {
        "axis": "length along the meridian",
        "stations": arrays.add(_in_a_row(stations)),
        "meridian": [arrays.add(_in_a_row([profile[axis] for profile in profiles.values()])) for axis in "rz"],
        "tracks": [track(angle) for angle in ([0] if is_round else _ANGLES)],
        "quantities": offered(states.whole.quantities, names, model.units),
        "marks": [{"name": name, "at": start} for name, start in zip(profiles, starts, strict=True)],
        "downwards": [],
    }


def _at_stations(profile: Values, stations: np.ndarray) -> Values:
    """Where a bed lifts off, each solution has stations of its own."""
    if np.array_equal(profile.s, stations):
        return profile
    return Values({name: np.interp(stations, profile.s, values) for name, values in profile.items()})


def _in_a_row(segments: Sequence[np.ndarray]) -> np.ndarray:
    return cast(np.ndarray, np.concatenate([np.append(values, np.nan) for values in segments]))
