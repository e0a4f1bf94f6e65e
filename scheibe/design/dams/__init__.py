"""The stability of a dam on a joint, and on the lifts above it.

1. `joint` is the check. `level` makes of it the given joint and each lift.
2. `free_body` cuts off the part above one, and `joint_end` finds the water at its heel and its toe.
3. `uplift` gives the heads along it, and `joint_section` the stresses and the crack by the gravity method.
4. `stability` makes of those a row for each combination.
5. `verdict` finds what governs, `worked` writes it out, and `tables` shows it.
"""
