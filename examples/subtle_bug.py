"""A greedy algorithm for SSG that looks right, and is right on many graphs. To see what is wrong:

ssgviz worst --algorithm subtle_bug.py -o bad.json
ssgviz app bad.json --algorithm subtle_bug.py
"""

import networkx as nx


def solve(G, budget):
    weight = nx.get_node_attributes(G, "weight")
    chosen, spent = set(), 0
    for v in sorted(G, key=weight.get, reverse=True):  # Try the heaviest node that is left
        group = {v, *G.successors(v)} - chosen  # It comes with what it needs
        cost = sum(weight[u] for u in group)
        if spent + cost > budget:
            continue  # That does not fit
        spent += cost
        chosen |= group  # It fits
    return chosen
