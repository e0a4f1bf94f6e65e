"""The stability of a dam on one joint.

1. `free_body` cuts off the part above the joint, and `joint_end` finds the water at its heel and its toe.
2. `joint_section` gives the stresses, the uplift and the crack by the gravity method.
3. `joint` is the check, with a row for each combination.
4. `verdict` finds what governs, and `tables` shows it.
"""
