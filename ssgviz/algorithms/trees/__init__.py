"""The tree programme: dynamic programming on an oriented forest, from the leaves up.

For each node and each of its states (`states.py`) it keeps a *row*: the set of weights that the node's
subtree can reach (`rows.py`). `rooting.py` orders the merges of child into parent, `table.py` makes them, and
`optimum.py` reads off the answer. `forest.py` runs this exactly, and `fptas.py` with thinned rows.

For SSG, R⁺(v) has the weights of the subtree's closed sets that hold v, R⁻(v) those of the others, and R is
their union. Merging a child c adds R⁺(c) to R⁺(v) and R(c) to R⁻(v) if v → c, and R(c) and R⁻(c) if c → v.
A maximal problem is solved for one threshold θ at a time: every outside node lighter than θ must be blocked,
and the set must weigh more than B − θ.
"""
