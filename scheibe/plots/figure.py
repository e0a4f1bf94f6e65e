"""New figures: handed to pyplot only where it can show them, so that a script that saves many keeps none."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from io import BytesIO
from typing import Any, cast

from matplotlib.backends import BackendFilter, backend_registry
from matplotlib.figure import Figure

DPI = 130
MOST_WINDOWS = 16  # below the number at which pyplot warns

_offscreen = ContextVar("offscreen", default=False)


class Picture(Figure):
    """A figure that shows once in a notebook, whether or not pyplot knows it."""

    def savefig(self, fname: Any, **options: Any) -> None:
        if (options.get("format") or str(fname).rpartition(".")[2]).lower() == "png":
            options.setdefault("pil_kwargs", {"compress_level": 3})  # quicker, and no larger for a drawing
        super().savefig(fname, **options)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, bytes]:
        if self.canvas.manager is not None and "inline" in _screen():
            sys.modules["matplotlib.pyplot"].close(self)  # or the end of the cell would show it again
        image = BytesIO()
        self.savefig(image, format="png", dpi=100)
        return {"image/png": image.getvalue()}

    def show(self, warn: bool = True) -> None:
        if self.canvas.manager is None:
            from matplotlib import pyplot

            manager = pyplot.figure(figsize=tuple(self.get_size_inches()), dpi=self.dpi).canvas.manager
            assert manager is not None
            manager.canvas.figure = self
            self.set_canvas(manager.canvas)
        super().show(warn)


@contextmanager
def offscreen() -> Iterator[None]:
    """Keep the figures made inside away from pyplot: they are for a file or a report."""
    token = _offscreen.set(True)
    try:
        yield
    finally:
        _offscreen.reset(token)


def new_figure(size: tuple[float, float], *, layout: str | None = "constrained") -> Figure:
    """An empty figure of this size in inches."""
    screen = _screen()
    if not screen:
        return Picture(figsize=size, dpi=DPI, layout=layout)  # type: ignore[arg-type]
    from matplotlib import pyplot

    if "inline" not in screen:  # a notebook closes its figures after each cell
        figures = (pyplot.figure(number) for number in pyplot.get_fignums())
        for old in [figure for figure in figures if isinstance(figure, Picture)][: 1 - MOST_WINDOWS]:
            pyplot.close(old)
    return cast(Figure, pyplot.figure(figsize=size, layout=layout, FigureClass=Picture))


def _screen() -> str:
    """The backend on which the user can see figures, or "" if there is none or pyplot is not in use."""
    in_use = "matplotlib.pyplot" in sys.modules or "ipykernel" in sys.modules
    if not in_use or _offscreen.get() or threading.current_thread() is not threading.main_thread():
        return ""
    from matplotlib import pyplot

    backend = pyplot.get_backend().lower()
    return "" if backend in backend_registry.list_builtin(BackendFilter.NON_INTERACTIVE) else backend
