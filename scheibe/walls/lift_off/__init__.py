"""Springs that take no tension. The problem is no longer linear, so results cannot be superposed.

1. Each combination gets a solution of its own (combinations.py).
2. It is repeated until the contact settles (contact.py). Each step finds where the wall presses into the springs
   (pressing.py), and moves the ends of the contact towards that (fronts.py).
"""
