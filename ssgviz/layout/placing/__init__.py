"""The graph-drawing algorithms. They know sizes and links, and nothing of stories or text.

They are our own because a drawing must fill a laptop's screen, keep a component's members together, and need
no Graphviz. On wide real graphs, dot and ELK cross fewer arcs but leave the text half as large or less.

`automatic.py` draws a graph from scratch, and `given.py` starts from the user's positions. A DAG is drawn by
Sugiyama's method, which `layers.py` runs:

1. `ranks.py` gives each node a row;
2. `ordering.py` orders each row so that few arcs cross;
3. `coordinates.py` gives each node its x;
4. `columns.py` wraps a very deep drawing into several columns.

`rings.py` draws cycles and undirected graphs, `parts.py` packs the connected components, and `routes.py`
bends the arcs round the nodes in their way.
"""
