"""The figures of the tutorial are those that its own code saves."""

import re
import shutil
from contextlib import chdir, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from scheibe.examples import files_of


def draw(folder: Path) -> None:
    page, folder = (Path(__file__).parents[1] / "tutorial.md").read_text(encoding="utf-8"), folder.resolve()
    with TemporaryDirectory() as scratch, chdir(scratch), redirect_stdout(None):
        for path in files_of("office-floor"):
            shutil.copy(path, path.name)
        exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
        for name in re.findall(r"figures/tutorial-(\S+\.png)", page):
            shutil.copy(name, folder / f"tutorial-{name}")
