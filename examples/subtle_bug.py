"""A greedy algorithm for SSG that looks right, and is right on many graphs. To see what is wrong:

ssgviz worst --algorithm subtle_bug.py -o bad.json
ssgviz app bad.json --algorithm subtle_bug.py
"""

import networkx as nx


def solve(G, budget):
    weight = nx.get_node_attributes(G, "weight")
    chosen, seen, spent = set(), set(), 0
    for v in sorted(G, key=weight.get, reverse=True):  # Try the heaviest node that is left
        group = ({v} | nx.descendants(G, v)) - seen  # It comes with what it needs
        seen |= group  # No node is paid for twice
        cost = sum(weight[u] for u in group)
        if spent + cost > budget:
            continue  # That does not fit
        spent += cost
        chosen |= group  # It fits
    return chosen
