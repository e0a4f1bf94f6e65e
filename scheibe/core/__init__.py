"""What every kind of structure has in common: errors, units, material, model and result."""
