"""What every kind of structure has in common: errors, units, material, model and result.

1. `fields`, `records`: input is made of records, whose fields each have a kind and a dimension.
2. `model`: a structure with its `material`, its loads in cases, combinations and checks. It is checked when made.
3. `audit`: what was asked for is compared with what acts, and doubts become warnings.
4. `result`, `tables`, `envelope`: a solved model describes itself by its quantities and tables.
"""
