"""Parameter studies: one problem solved for many values."""

from scheibe.studies.study import sweep

__all__ = ["sweep"]
