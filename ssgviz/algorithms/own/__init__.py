"""An algorithm of one's own: a plain function `solve(G, budget)` on a networkx graph."""
