"""Fast versions of the functions in paper.py. They give the same sets, and emit no events.

single.py completes one guess with heaps, on a graph of any size. The batch modules complete thousands of
guesses at once with numpy, and are loaded only when that pays: with k = 2 on 200 nodes they take a hundredth
of the time. Tests hold all of them equal to paper.py.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from ssgviz.algorithms.schemes.fast import single
from ssgviz.algorithms.task import Stop
from ssgviz.model.digraph import Digraph

if TYPE_CHECKING:
    from ssgviz.algorithms.schemes.fast.batch import Batch

BATCH_FROM = 10_000  # guesses times nodes; less is done before numpy could be loaded


@dataclass(frozen=True)
class FastVersions:
    """A rule's fast versions. `batch_class` is a module of this package and a class in it.

    The costs are rough nanoseconds for a guess: alone for each node or arc, and in a batch for each pair
    of nodes. Batches pay on up to `most_batched` nodes, and only for guesses of `least_batched` nodes.
    """

    complete: Callable[[Digraph, int, Sequence[int], Stop], set[int] | None]
    batch_class: tuple[str, str]
    cost_alone: float
    cost_in_batch: float
    most_batched: int
    least_batched: int = 1

    def batches_pay(self, graph: Digraph, guesses: int) -> bool:
        n = len(graph)
        enough = guesses > n * (self.least_batched - 1) + 1 and guesses * n >= BATCH_FROM
        return enough and n <= self.most_batched and (sum(graph.weights) + 1) << n.bit_length() < 1 << 62

    def batch(self, graph: Digraph, budget: int, stop: Stop) -> Batch | None:
        """Return what completes batches of guesses on this graph, or None without numpy."""
        module, name = self.batch_class
        try:
            batch_class: Callable[..., Batch] = getattr(import_module(f"{__name__}.{module}"), name)
        except ImportError:
            return None
        return batch_class(graph, budget, stop)


ALGORITHM_1 = FastVersions(
    single.heaviest_sources,
    batch_class=("batch_sources", "HeaviestSources"),
    cost_alone=400,
    cost_in_batch=0.2,
    most_batched=3000,
)
ALGORITHM_2 = FastVersions(
    single.lightest_sinks,
    batch_class=("batch_sinks", "LightestSinks"),
    cost_alone=150,
    cost_in_batch=0.1,
    most_batched=5000,
)
HEAVIEST_CLOSURE = FastVersions(
    partial(single.weak_closures, lightest=False),
    batch_class=("batch_weak", "HeaviestClosures"),
    cost_alone=2000,
    cost_in_batch=1.2,
    most_batched=600,
    least_batched=2,
)
LIGHTEST_CLOSURE = FastVersions(
    partial(single.weak_closures, lightest=True),
    batch_class=("batch_weak", "LightestClosures"),
    cost_alone=3000,
    cost_in_batch=4.0,
    most_batched=400,
    least_batched=2,
)
