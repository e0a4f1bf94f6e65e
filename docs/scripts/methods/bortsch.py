import scheibe as sb
from scheibe import bortsch

TITLE = "Bortsch, *Die Ermittlung der Spannungen in beliebig begrenzten Scheiben* (1929)"

EARLY = "He stops after a few sweeps."

pressed = bortsch.square("a", p=0.5)
coarse = bortsch.Net(pressed, spacing=2).solve()
solution = bortsch.Net(bortsch.square(), spacing=1).solve()
centre, edge = solution.stresses((0, 0)), solution.stresses((0, 6), edge=15)

body = {"thickness": 1, "material": pressed.material}
tube = sb.Wall(sb.Circle((0, 0), 2), holes=[sb.Circle((0, 0), 1)], loads=[sb.Pressure(ring=1, p=1)], **body)
leaning = sb.Wall([(0, 0), (6, 0), (8, 4), (2, 4)], loads=[sb.Pressure(ring="outline", p=1)], **body)
polar = bortsch.PolarNet(tube, meshes=(16, 8)).solve()
skew = bortsch.SkewNet(leaning, meshes=(16, 16)).solve()

# fmt: off
ROWS = [
    ("Outer function, equations 7-9", "bortsch.OuterFunction", "his square, case a: ordinate under the load",
     "", bortsch.OuterFunction(pressed).at([(0, 6)])[0], ""),
    ("Thirteen-point equation 4", "bortsch.Net", "coarse net: ordinate at the centre",
     "3.933018", coarse.ordinates([(0, 0)])[0], ""),
    ("Rearranged loads and sweeps, 10-12", "bortsch.square bortsch.Net.sweeps", "fine net: the same, converged",
     "3.943", bortsch.Net(pressed, spacing=1).solve().ordinates([(0, 0)])[0], EARLY),
    ("Normal stresses, 5 and 6", "bortsch.Solution.stresses", "splitting stress at the centre over p",
     "0.0988", centre.sigma_x.item(), EARLY),
    ("Edge stress, 15", "bortsch.Solution.stresses", "stress along the edge under the load, over p",
     "-0.806", edge.sigma_x.item(), EARLY),
    ("Shear, 17 and 18", "bortsch.Solution.mesh_shear bortsch.Solution.stresses", "shear at (1, 4) over p",
     "", solution.stresses((1, 4)).tau_xy.item(), ""),
    ("Principal stresses and trajectories, 19", "bortsch.Solution.stresses bortsch.Solution.trajectories",
     "least stress at the centre over p", "-0.2949", centre.sigma_2.item(), EARLY),
    ("Strain in a light bar", "bortsch.comparison", "strain across the centre, times E/p",
     "0.1479", centre.sigma_x.item() - centre.sigma_y.item() / 6, EARLY),
    ("Polar net", "bortsch.PolarNet", "radii 1 and 2, 16 meshes across: greatest hoop stress over inner pressure",
     "", polar.stresses((1, 0)).sigma_hoop.item(), "He only names it. Lamé has 1.667."),
    ("Skew net", "bortsch.SkewNet", "parallelogram pressed all round, 16 by 16 meshes: stress at the centre over p",
     "", skew.stresses((4, 2)).sigma_x.item(), "He only names it. The exact value is -1."),
    ("His method, refined until it converges", "Wall", "splitting stress at the centre over p",
     "0.0988", bortsch.square().solve(tolerance=1e-4).at([(0, 0)]).sigma_x[0], "His net is coarse."),
]
LEFT_OUT = [
    ("The angles of Table 2", "They follow from its three stresses. `scheibe bortsch --tables` prints its other rows."),
]
