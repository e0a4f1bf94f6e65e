"""Walls of many storeys.

1. `levels.py` checks the levels against the body.
2. `openings.py` finds the holes and the doors.
3. `members.py` lays cuts through the storeys, and through the piers and lintels round those openings.
4. `tables.py` gives the forces on them, and the drift.
"""
