"""Checks of shells of revolution.

- Concrete: `reinforcement` is the check, `sandwich` its rule at a point, and `steel_search` finds the most steel.
- Steel: `cylinder` finds the stresses of a cylinder, and `buckling` has its resistance by each standard.
"""
