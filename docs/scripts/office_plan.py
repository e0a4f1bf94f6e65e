"""Draws the plan of the example `office-floor`, in millimetres, as a drawing office would."""

from pathlib import Path

import ezdxf

PLAN = Path(__file__).parents[2] / "scheibe" / "examples" / "office-floor.dxf"
AXES = {"2": 5500, "3": 10800}
ROWS = {"A": 200, "B": 6000}


def draw() -> None:
    ezdxf.options.write_fixed_meta_data_for_testing = True  # so that the same plan gives the same file
    document = ezdxf.new("R2010", units=ezdxf.units.MM)
    plan = document.modelspace()

    def box(layer: str, left: float, bottom: float, right: float, top: float) -> None:
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        plan.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    box("SLAB", 0, 0, 11000, 7500)
    box("OPENINGS", 1500, 3500, 3000, 5500)
    box("WALLS", 0, 0, 250, 7500)
    box("BEAMS", 250, 0, 10600, 400)  # up to the face of the last column
    box("OFFICE-WEST", 0, 0, 5500, 7500)
    box("OFFICE-EAST", 5500, 0, 11000, 7500)
    plan.add_lwpolyline([(0, 7500), (11000, 7500), (11000, 0)], dxfattribs={"layer": "FACADE"})

    column = document.blocks.new("COLUMN-400")
    column.add_lwpolyline([(-200, -200), (200, -200), (200, 200), (-200, 200)], close=True)
    column.add_attdef("MARK", (300, 300), dxfattribs={"layer": "MARKS", "height": 200})
    for axis, x in AXES.items():
        plan.add_line((x, -800), (x, 8300), dxfattribs={"layer": "GRID"})
        for row, y in ROWS.items():
            if row + axis == "B2":
                plan.add_circle((x, y), 225, dxfattribs={"layer": "COLUMNS"})
                plan.add_text("B2", height=200, dxfattribs={"layer": "MARKS", "insert": (x + 300, y + 300)})
            else:
                insert = plan.add_blockref(column.name, (x, y), dxfattribs={"layer": "COLUMNS"})
                insert.add_auto_attribs({"MARK": row + axis})
    document.saveas(PLAN)


if __name__ == "__main__":
    draw()
