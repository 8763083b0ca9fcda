"""Instances as plain data. This needs no pytest, so that it also runs on a bare Python and on Pyodide."""

import hashlib
import json

from ssgviz.teaching.exercises import make
from ssgviz.teaching.exercises.own_graph import OwnGraph

DAG = ((0, 2), (1, 2), (1, 3), (2, 4), (3, 4), (3, 5), (6, 5))


def instance(name, seed):
    arcs = (*DAG, (4, 1)) if name == "own-components" else DAG
    exercise = make(name, seed, OwnGraph(tuple("tuvwxyz"), (3, 1, 4, 1, 5, 9, 2), arcs, 16))
    labels, graph = exercise.labels, exercise.graph
    return {
        "weights": " ".join(map(str, graph.weights)),
        "arcs": " ".join(f"{labels[tail]}>{labels[head]}" for tail, head in graph.arcs()),
        "budget": exercise.budget,
        "given": exercise.written(sorted(getattr(exercise, "given", ()))),
        "start": exercise.start,
        "solution": exercise.solution(),
    }


def pinned(name):
    """One instance in full, and a digest of many."""
    seeds = range(1, 10 if name == "beat-rule" else 100)  # which is slow to draw
    many = [instance(name, seed) for seed in (*seeds, 999_999_999)]
    return {"first": many[0], "digest": hashlib.sha256(json.dumps(many).encode()).hexdigest()}
