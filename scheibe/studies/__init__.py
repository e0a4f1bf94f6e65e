"""Parameter studies: one problem solved for many values.

1. `variants`: each set of values becomes a task.
2. `workers`: the tasks are solved, on this machine's cores or on a cluster.
3. `outcomes`: each answer goes into a journal, so that an interrupted study goes on.
4. `study`: the answers become one table.
"""

from scheibe.studies.study import sweep

__all__ = ["sweep"]
