"""Instances as plain data. This needs no pytest, so that it also runs on a bare Python and on Pyodide."""

import hashlib
import json

from ssgviz.teaching.exercises import make


def instance(name, seed):
    exercise = make(name, seed)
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
    many = [instance(name, seed) for seed in (*range(1, 100), 999_999_999)]
    return {"first": many[0], "digest": hashlib.sha256(json.dumps(many).encode()).hexdigest()}
