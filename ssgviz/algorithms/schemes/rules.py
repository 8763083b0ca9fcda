"""The greedy rules. A rule is one object: its score, its guarantee, its captions and its fast versions.

To add one, write a file that varies a rule below with `scored_by`, and give it a row in own_rule.RULES.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from ssgviz.algorithms.schemes import fast, paper
from ssgviz.algorithms.schemes.steps import Choice, Emit, Event, Score, Start, ignore
from ssgviz.model import Problem
from ssgviz.model.digraph import Digraph

Ratio: TypeAlias = Callable[[int], Fraction | None]  # to the optimum, for a size of guess


def _no_ratio(k: int) -> None:
    return None


@dataclass(frozen=True)
class Words:
    """How a rule's steps are told.

    `pseudocode` has the (name, text, indent) of each line that completes a guess, with {best} where the
    rule chooses. `takes` and `rejects` are captions on a candidate, over {name}, {gain}, {score}, {left},
    {only_left} and {along}; `along` words the {names} that come with it. `badge` stands beside it.
    """

    noun: str
    candidates: str
    legend: str
    pseudocode: tuple[tuple[str, str, int], ...]
    best: str
    prefers: str
    takes: str
    rejects: str
    along: str = ", with {names}"
    badge: str = "+{gain}"
    all_offered: str = ""  # if given, the words for all candidates, which are shown whether they fit or not


@dataclass(frozen=True)
class Rule:
    """A way to complete a guess for one problem: an algorithm of paper.py, and the score that it is given.

    `guarantee` is the paper's ratio, and `sharp_guarantee` the best that holds. With `drops`, a choice that
    does not fit is dropped and the run goes on; without, it ends the run. With `takes_most_first`, the
    first node added is one with the largest gain that fits, so a guess needs one node less to be exact.
    """

    problem: Problem
    title: str
    algorithm: Callable[[Digraph, int, Sequence[int], Score, Emit], set[int] | None]
    score: Score
    formula: str  # the score, as it is shown
    words: Words
    guarantee: Ratio = _no_ratio
    sharp_guarantee: Ratio = _no_ratio
    drops: bool = False
    takes_most_first: bool = False
    fast_versions: fast.FastVersions | None = None

    def complete(
        self, graph: Digraph, budget: int, guess: Sequence[int], emit: Emit = ignore
    ) -> set[int] | None:
        """Run the paper's code on one guess. Under the strong rule the graph must be a DAG."""
        return self.algorithm(graph, budget, guess, self.score, emit)

    def trace(self, graph: Digraph, budget: int, guess: Sequence[int]) -> tuple[Start, list[Choice]]:
        """Return the steps of `complete`."""
        events: list[Event] = []
        self.complete(graph, budget, guess, events.append)
        assert isinstance(events[0], Start)
        return events[0], [event for event in events if isinstance(event, Choice)]

    def scored_by(self, score: Score, formula: str) -> Rule:
        """Return the same algorithm with another score, and none of what was proven about this one."""
        literal = formula.replace("{", "{{").replace("}", "}}")
        words = replace(
            self.words,
            best=f"with the highest {formula}",
            prefers=f"has the highest {formula}",
            takes=f"{{name}} has the highest {literal}, at {{score}}: "
            "it adds {gain} of the {left} left{along}.",
            all_offered="",
            badge="{score}",
        )
        return Rule(self.problem, f"rule {formula}", self.algorithm, score, formula, words, drops=self.drops)


ALGORITHM_1 = Rule(
    Problem.SSG,
    "Algorithm 1",
    paper.algorithm_1,
    lambda z: z.gain,
    "gain",
    Words(
        noun="source",
        candidates="sources",
        legend="source",
        pseudocode=(
            ("close", "S ← the guess and its descendants", 1),
            ("kernel", "rule out the kernel's ascendants", 1),
            ("while", "while a source is left:", 1),
            ("candidates", "z ← the one {best}", 2),
            ("add", "if it fits, add it and its descendants", 2),
            ("drop", "else drop z alone", 2),
        ),
        best="with the largest gain",
        prefers="adds the most, counting the undecided nodes that it reaches",
        takes="Take {name}{along}: that adds {gain}, which fits in the {left} left.",
        rejects="Drop {name}: it would add {gain}, but {only_left} is left.",
    ),
    guarantee=lambda k: Fraction(k, k + 1) if k else Fraction(1, 2),
    sharp_guarantee=lambda k: Fraction(k + 1, k + 2),
    drops=True,
    takes_most_first=True,
    fast_versions=fast.ALGORITHM_1,
)

ALGORITHM_2 = Rule(
    Problem.MAXIMAL_SSG,
    "Algorithm 2",
    paper.algorithm_2,
    lambda z: -z.w,
    "-w",
    Words(
        noun="sink",
        candidates="sinks that fit",
        all_offered="sinks outside the set",
        legend="sink that fits",
        pseudocode=(
            ("close", "S ← the guess and its descendants", 1),
            ("while", "while a sink outside S fits:", 1),
            ("candidates", "z ← the one {best}", 2),
            ("add", "add z to S", 2),
            ("drop", "none fits, so S is maximal", 1),
        ),
        best="that weighs least",
        prefers="adds the least",
        takes="The lightest sink, {name}, weighs {gain} and fits in the {left} left: add it.",
        rejects="Even the lightest sink, {name}, weighs {gain} with {only_left} left: "
        "the set cannot be extended.",
    ),
    guarantee=lambda k: Fraction(k + 1, k) if k else Fraction(2),
    sharp_guarantee=lambda k: Fraction(k + 2, k + 1),
    fast_versions=fast.ALGORITHM_2,
)

HEAVIEST_CLOSURE = Rule(
    Problem.SSGW,
    "heuristic",
    paper.weak_heuristic,
    lambda z: z.gain,
    "gain",
    Words(
        noun="node",
        candidates="nodes that still fit",
        legend="fits",
        pseudocode=(
            ("close", "S ← the guess and all that it forces", 1),
            ("while", "while a node's closure fits:", 1),
            ("candidates", "z ← the one {best}", 2),
            ("add", "add z and all that it forces", 2),
            ("drop", "nothing more fits", 1),
        ),
        best="that adds most",
        prefers="adds the most, counting the nodes that it forces",
        takes="{name} adds the most that fits, {gain} of the {left} left{along}.",
        rejects="Even the lightest addition, {name}, would add {gain} with {only_left} left: "
        "nothing more fits.",
        along=", and forces {names}, whose inputs are then all in",
    ),
    takes_most_first=True,
    fast_versions=fast.HEAVIEST_CLOSURE,
)

LIGHTEST_CLOSURE = Rule(
    Problem.MAXIMAL_SSGW,
    "heuristic",
    paper.weak_heuristic,
    lambda z: -z.gain,
    "-gain",
    replace(
        HEAVIEST_CLOSURE.words,
        best="that adds least",
        prefers="adds the least, counting the nodes that it forces",
        takes="{name} adds the least that fits, {gain} of the {left} left{along}.",
    ),
    fast_versions=fast.LIGHTEST_CLOSURE,
)

_PAPERS = {rule.problem: rule for rule in (ALGORITHM_1, ALGORITHM_2, HEAVIEST_CLOSURE, LIGHTEST_CLOSURE)}


def paper_rule(problem: Problem | str) -> Rule:
    return _PAPERS[Problem(problem)]
