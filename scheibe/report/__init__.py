"""Results for people to read: on the terminal, in a notebook, and as a calculation report.

1. `sheets`: a table becomes rounded text in columns. `echo` does the same for the input.
2. `parts`: the sheets are put in order.
3. `terminal`, `notebook`, `document`: the parts become text or HTML.
"""

from scheibe.report.document import write_report

__all__ = ["write_report"]
