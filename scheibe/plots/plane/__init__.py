"""The pictures of walls, slabs and shallow shells."""

from scheibe.plots.plane.colours import contours
from scheibe.plots.plane.cuts import diagram
from scheibe.plots.plane.lines import trajectories
from scheibe.plots.plane.shapes import deformed, grid
from scheibe.plots.plane.sheets import overview, report_figures
from scheibe.plots.plane.space import surface
from scheibe.plots.plane.structure import model

__all__ = ["contours", "deformed", "diagram", "grid", "model", "overview", "report_figures", "surface", "trajectories"]
