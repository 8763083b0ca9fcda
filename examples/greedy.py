"""A greedy algorithm for SSG: take the node that adds most, with all that it needs, while one fits.

ssgviz app --algorithm greedy.py
"""

import networkx as nx


def solve(G, budget):
    weight = nx.get_node_attributes(G, "weight")
    chosen, left = set(), budget
    while True:
        needs = {v: ({v} | nx.descendants(G, v)) - chosen for v in G if v not in chosen}
        gain = {v: sum(weight[u] for u in needs[v]) for v in needs}  # Price each node with what it needs
        fitting = [v for v in gain if gain[v] <= left]  # Only some still fit
        if not fitting:
            return chosen  # Nothing more fits
        best = max(fitting, key=gain.get)  # This one adds most
        left -= gain[best]
        chosen |= needs[best]  # Take it
