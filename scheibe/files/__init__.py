"""Problem files, drawings and exports.

1. `text`, `syntax`: bytes become text, and the text a table.
2. `drawings`, `measures`: drawings that it names become outlines and entries, and values with units numbers.
3. `problem`, `kinds`: the table becomes a model. An error is traced to its line by `lines`.
4. `writing`, `stored`, `exports`: models and results go out again, whole or not at all by `saving`.
"""

from scheibe.files.drawings.drawing import Drawing
from scheibe.files.drawings.read_outline import read_outline
from scheibe.files.exports.dxf import write_dxf
from scheibe.files.exports.spreadsheet import write_fields, write_tables
from scheibe.files.exports.vtu import write_vtu
from scheibe.files.problem import read
from scheibe.files.stored import StoredResult, read_result, write_result
from scheibe.files.writing import write

__all__ = [
    "Drawing",
    "StoredResult",
    "read",
    "read_outline",
    "read_result",
    "write",
    "write_dxf",
    "write_fields",
    "write_result",
    "write_tables",
    "write_vtu",
]
