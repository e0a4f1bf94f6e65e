"""A chain of dimensions along the top or the left side of the drawing of a beam or a meridian."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from matplotlib.axes import Axes

from scheibe.plots import style

_LEAST_LINK = 0.04  # of the whole chain: a shorter one has no room for its number, and joins the next
_TOP = 0.98  # of the axes
_LEFT = 0.05


def draw_chain(ax: Axes, places: Sequence[float], *, upright: bool) -> None:
    first = min(places)
    last = max(places)
    if first == last:
        return
    stops = [first]
    for place in sorted(places):
        if min(place - stops[-1], last - place) >= _LEAST_LINK * (last - first):
            stops.append(place)
    stops.append(last)

    transform = ax.get_yaxis_transform() if upright else ax.get_xaxis_transform()
    points = [(_LEFT, stop) if upright else (stop, _TOP) for stop in stops]
    x, y = zip(*points, strict=True)
    look: style.Look = {"color": style.INK, "transform": transform, "clip_on": False}
    ax.plot(x, y, marker=(2, 0, -45), markersize=6, linewidth=0.4, scalex=False, scaley=False, **look)
    side: style.Look = {"ha": "right", "va": "center", "rotation": 90} if upright else {"ha": "center", "va": "bottom"}
    for start, end in pairwise(stops):
        middle = (start + end) / 2
        at = (_LEFT, middle) if upright else (middle, _TOP)
        lettering: style.Look = {"size": style.SMALL, **look, **side}
        ax.text(at[0], at[1], f"{round(end - start, 3):g}", **lettering)
