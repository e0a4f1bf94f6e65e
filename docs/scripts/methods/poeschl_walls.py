from scheibe import classical as c

TITLE = "Pöschl and Terzaghi, part 2: tank walls"

TANK = {"radius": 500, "height": 500, "nu": 0.25}
WATER = {"E": 273000, "unit_weight": 0.001}
CURVE = [(-1e-3, -240), (2e-5, 5.46), (4e-5, 9), (7e-5, 12), (1.5e-4, 15), (1e-3, 20)]


def tabulated(method, **wall):
    """The moment at the foot, in thousandths of unit weight times height cubed, for κ = 100."""
    return method(radius=1200**0.5, height=10, E=1, nu=0, unit_weight=1, **wall).m_meridional[0]


def parabola(z):
    return (1 + (1 - z / 10) ** 2) / 2


gasholder = c.reissner_wall(radius=40, height=10, thickness=1.6, top_thickness=0.8, E=3e9, nu=0.25, unit_weight=1000)
stepped = c.runge_wall(radius=500, courses=[(150, 20), (350, 12)], nu=0.25, **WATER)
tapered = TANK | {"thickness": (14, 8), "p": (0.5, 0)}

# fmt: off
ROWS = [
    ("§43-44, 60 Müller-Breslau's wall", "mueller_breslau_wall", "5 m high, 15 cm thick: moment at the foot, kgf·m/m",
     "-967", c.mueller_breslau_wall(**TANK, thickness=15, **WATER).m_meridional[0], ""),
    ("§44 Runge's courses", "runge_wall", "the same, 20 cm thick up to 1.5 m and 12 cm above",
     "", stepped.m_meridional[0], ""),
    ("§45 Reissner's triangle", "reissner_wall", "κ = 100: moment at the foot over γH³/1000",
     "-69.042", tabulated(c.reissner_wall, thickness=1), "Table 1 is from three Ritz terms."),
    ("§46, 57 Meissner's trapezoid", "reissner_wall", "80 m across: moment at the foot, kgf·m/m",
     "-83000", gasholder.m_meridional[0], "The print was read off a chart."),
    ("§47-56 Pöschl's Ritz method", "poeschl_wall", "κ = 100, triangle: moment at the foot over γH³/1000",
     "-69.042", tabulated(c.poeschl_wall, thickness=(1, 0)), ""),
    ("", "poeschl_wall", "rectangle", "-52.77", tabulated(c.poeschl_wall, thickness=1), ""),
    ("", "poeschl_wall", "trapezoid", "-56.167", tabulated(c.poeschl_wall, thickness=(1, 0.5)), ""),
    ("", "poeschl_wall", "parabola", "-56.50", tabulated(c.poeschl_wall, thickness=parabola), ""),
    ("", "poeschl_wall", "parabola, 30 terms", "-56.50", tabulated(c.poeschl_wall, thickness=parabola, terms=30),
     "Three terms are 6.5 % low, although the book promises 2 %."),
    ("§58-62 Terzaghi's bars and rings", "terzaghi_wall", "14 to 8 cm thick: moment at the foot, kgf·m/m",
     "-930", c.terzaghi_wall(**tapered, E=273000).m_meridional[0], ""),
    ("§63-64 The same without Hooke's law", "terzaghi_wall", "the same wall",
     "-917", c.terzaghi_wall(**tapered, curve=CURVE).m_meridional[0],
     "Not comparable: the book's curves are only in its figures, so this is for one of our own."),
    ("§63 Cracked slab", "cracked_section", "40 and 950 kgf/cm²: steel, %",
     "0.74", 100 * c.cracked_section(concrete_stress=40, steel_stress=950).steel_ratio, ""),
    ("§65 Direct sizing", "terzaghi_sizing", "5 m high, α = 0.477: thickness, cm",
     "15.5", c.terzaghi_sizing(**TANK, unit_weight=0.001, coefficient=0.477).thickness, ""),
    ("§66-67 Moment against face strains", "section_curve", "our curve, 0.74 % of steel: last moment over t², kgf/cm²",
     "", c.section_curve(curve=CURVE, steel_ratio=0.0074, steel_modulus=2.1e6).moment[-1], ""),
]
LEFT_OUT = [
    ("§46 Effenberger's expansion, Federhofer's drawing, Trefftz's shooting",
     "Outlines without numbers, for walls that `poeschl_wall` and `terzaghi_wall` solve."),
    ("§67 The appendix's tables", "They rest on a concrete curve that is only in a figure."),
]
