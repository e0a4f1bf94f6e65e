"""Step 2: the outer stress function, by the funicular construction. `construct_funicular` (statics.py) runs it:

1. Closed forms carry the loads inside the wall to its edges (inner_fields.py).
2. The supports and joints bring unknown forces (restraints.py).
3. The loads and a unit of each unknown force are laid on the edges (edge_loading.py).
4. Reactions balance each part (balance.py), and Kelvin's fields carry what is left on a hole (holes.py).
5. A walk round each ring adds up the forces, which gives φ and ∇φ on the edges (construction.py).
"""
