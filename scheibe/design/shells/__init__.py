"""Checks of shells of revolution.

- Concrete: `reinforcement` is the check, and `verdict` has its sentences.
- Steel: `cylinder` finds the stresses of a cylinder, and `buckling` has its resistance by each standard.
"""
