"""Redraws every figure of the manual: `python docs/scripts/figures.py`. Each `figures_*.py` has a `draw(folder)`."""

import runpy
from pathlib import Path

from PIL import Image

HERE = Path(__file__).parent


def draw(folder: Path) -> None:
    for script in sorted(HERE.glob("figures_*.py")):
        runpy.run_path(str(script))["draw"](folder)
    for path in sorted(folder.glob("*.png")):  # a palette makes them a third of the size
        with Image.open(path) as image:
            small = image.convert("RGB").quantize(256)
        small.save(path, optimize=True)


if __name__ == "__main__":
    draw(HERE.parent / "figures")
