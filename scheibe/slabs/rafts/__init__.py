"""Slabs on the soil, and on other springs that may take no tension.

1. `ground.py` finds where each bed acts, and its pressure and area of contact.
2. `tipping.py` refuses loads that springs without tension cannot hold.
3. `contact.py` finds where they touch, under one set of loads, and `solve.py` does so for each combination.
4. `result.py` adds the pressure to the result of a slab.
"""
