"""Step 5: the stresses by higher-order differences, and what follows from them.

1. `field.py` is the solution on one grid: its stress function, its second derivatives and its reactions.
2. `sections.py` takes the forces on a cut from differences of the stress function.
3. `displacements.py` fits a displacement field to the strains, and `placing.py` moves it to meet the supports.
4. `result.py` gives all this to the user, and `toppled.py` stands in where only the combinations have a result.
5. `advice.py` warns of likely slips.
"""
