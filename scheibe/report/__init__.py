"""Results for people to read: on the terminal, in a notebook, and as a calculation report."""

from scheibe.report.document import write_report

__all__ = ["write_report"]
