"""The exact method, for any digraph. `proof.py` runs the stages that the other files hold.

It keeps the best set found and a bound that no set can beat. Each stage moves one of them, until they meet.

| stage | matters for |
|---|---|
| quick bounds: common factor, nodes that fit, subset sums | chains; weights with a pattern |
| threshold bound | the maximal problems |
| random greedy, which aims at the bound | most graphs; weights of many digits |
| branch and bound, which spares loading the solver | up to 64 nodes; weights of many digits |
| heavy nodes | Maximal SSG |
| local search: annealing, or CP-SAT's own under the weak rule | at most six different weights |
| CP-SAT on the integer programme, a range of slacks at a time | all that is left, if its model fits |
"""

from ssgviz.algorithms.exact.proof import Proof, solve

__all__ = ["Proof", "solve"]
