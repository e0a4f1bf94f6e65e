"""Bodies on grids, and the biharmonic problem on them with φ and its slope given."""

import numpy as np

from grids import system
from grids.curves import Curves
from grids.cut_cells import cut_cells, leaves_of
from grids.direct import direct
from grids.edges import EdgePoints, EdgeTerm, Trace, in_edge_axes
from grids.form import Form, interior_terms
from grids.lattice import BASE, Lattice, spread
from grids.law import Law
from grids.nested import Space, graded

NONE = np.zeros(0, np.int64)
QUADRILATERAL = np.array([-0.45 - 0.4j, 0.5 - 0.31j, 0.33 + 0.45j, -0.38 + 0.2j])


def polygon(corners):
    return Curves.lines(corners, np.roll(corners, -1))


def circle(radius, centre=0j, turn=1):
    """In quarters, which are monotone. With `turn=-1` it is a hole."""
    points = centre + radius * 1j ** (turn * np.arange(4))
    return Curves(points, np.roll(points, -1), np.full(4, turn * np.pi / 2))


def cells_of(curves, width, degree=2, finer_at=None, levels=2, lattice=None):
    """With `finer_at`, nested grids lie round that point."""
    lattice, part, split = lattice or Lattice.around(curves.start, width), np.zeros(len(curves), np.int64), NONE
    if finer_at is not None:
        split = graded(spread(lattice.key(np.array([finer_at]), BASE + np.arange(levels)), -3, 3), degree)
    return cut_cells(lattice, leaves_of(lattice, split, curves, part), curves, part, 2 * degree + 1, NONE)


def wave(z):
    """The biharmonic function Re(z* exp 2z): its value, its gradient, and φ_xx, φ_yy and φ_xy."""
    f = np.exp(2 * z)
    laplacian, deviator = 8 * f.real, 8 * z.conj() * f
    hessian = np.array([laplacian + deviator.real, laplacian - deviator.real, -deviator.imag]) / 2
    return (z.conj() * f).real, f + (2 * z.conj() * f).conj(), hessian


def bowl(z):
    """The same of a quadratic, which every stencil holds exactly."""
    x, y = z.real, z.imag
    return x * x - 3 * x * y + 2 * y * y + x, 2 * x - 3 * y + 1 + 1j * (4 * y - 3 * x), np.outer([2, 4, -3], 1 + 0 * x)


def form_of(cells, law, held=True):
    """With a stiffness of 1. `held` is spread over (curve, 3)."""
    count = len(cells.curves)
    return Form(
        law=law,
        varies=np.zeros(len(law.matrices), bool),
        stiffness=lambda part, points: np.ones(points.shape),
        growth=lambda part, points: np.zeros(points.shape),
        held=np.broadcast_to(held, (count, 3)),
        plane=np.full(count, -1),
        plane_centres=np.zeros(0, complex),
    )


def equations(cells, degree, exact):
    """The space and the terms, of which the last is that of the edge."""
    form = form_of(cells, Law.isotropic(np.array([-0.2])))
    space = Space(cells, degree)
    points = EdgePoints.gauss(cells, form, degree + 2)
    value, gradient, _ = exact(points.position)
    offsets = -in_edge_axes(value[..., None], gradient[..., None], points.tangent)
    return space, [*interior_terms(space, form), EdgeTerm(Trace(space, points), offsets)]


def solved(cells, degree, exact, solver=direct):
    space, terms = equations(cells, degree, exact)
    return space, terms[-1], system.solve(space, terms, 1, 1, solver)


def inner_points(count=400):
    """Seeded points in the QUADRILATERAL."""
    u, v = np.random.default_rng(1).uniform(size=(2, count))
    return np.array([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v]).T @ QUADRILATERAL
