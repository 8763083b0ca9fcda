"""A local search for SSG: put one node in and at most one out, for as long as that gains weight.

ssgviz worst --algorithm local_search.py --class tree --claim 3/4 -o bad.json
"""

import networkx as nx


def solve(G, budget):
    chosen = set()
    while trial := improvement(G, budget, chosen):
        chosen = trial  # Move to the heavier set
    return chosen  # No move gains anything


def improvement(G, budget, chosen):
    for out in [None, *sorted(chosen)]:
        # Drop a node, and all that need it
        gone = {out} | nx.ancestors(G, out) if out else set()
        for v in G:
            # Add a node, and all that it needs
            new = chosen - gone | {v} | nx.descendants(G, v)
            if weight(G, chosen) < weight(G, new) <= budget:
                return new  # This fits, and is heavier
    return None


def weight(G, nodes):
    return sum(G.nodes[v]["weight"] for v in nodes)
