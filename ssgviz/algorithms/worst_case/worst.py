"""The hunt for a small instance of a class of graphs on which an algorithm does as badly as it can."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from typing import Any

from ssgviz.algorithms import methods
from ssgviz.algorithms.incumbent import Incumbent
from ssgviz.algorithms.options import Options, fraction_of
from ssgviz.algorithms.own import running
from ssgviz.algorithms.schemes.own_rule import Given, rule_for
from ssgviz.algorithms.schemes.tight import tight_instance
from ssgviz.algorithms.task import NEVER, Stop
from ssgviz.algorithms.worst_case.cases import Case
from ssgviz.algorithms.worst_case.classes import CLASSES, heads_of
from ssgviz.algorithms.worst_case.judge import FunctionJudge, Judge, SchemeJudge
from ssgviz.algorithms.worst_case.shrinking import HOPELESS, shrunk
from ssgviz.algorithms.worst_case.walk import Walk
from ssgviz.model import Instance, Problem, Result, numbered
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.pictured import Pictured
from ssgviz.model.user_code import SECONDS_TO_LOAD, blamed, blaming, file_of

SECONDS, SECONDS_FOR_AN_ALGORITHM, SECONDS_FOR_A_RULE = 20, 10, 2  # one's own is mostly shown up sooner
FEWEST_NODES, MOST_NODES = 2, 16
_NODES, _NODES_WITH_BLOCKERS = 8, 12
_CLOSE = Fraction(1, 200)  # to the sharp ratio, which is only approached as the weights grow
_SECONDS_TO_SHRINK = 1  # even after the stop
_SECONDS_FOR_A_FAILURE = 2  # to see it again, at the least
_FIRST_TRIES = 200  # for a member of the class, however little time there is
# An instance's rank is its share in millionths, with a charge for each node, arc and unit of weight.
_MILLION, _PER_PART, _PER_WEIGHT, _HEAVIEST_CHARGED = 10**6, 2000, 20, 10_000


@dataclass(frozen=True)
class Conjecture:
    """That on a class of graphs an algorithm gives valid sets, within any `claim` of the optimum.

    A claim of 3/4 and one of 4/3 mean the same: whichever way the problem's ratio runs.
    """

    options: Options
    graph_class: str = "dag"
    where: Callable[[Any], object] | None = None
    claim: Fraction | None = None

    @classmethod
    def of(
        cls, options: Options, graph_class: str = "dag", where: Any = None, claim: object = None
    ) -> Conjecture:
        """Return the conjecture that these arguments mean, or say what is wrong with them."""
        if not isinstance(graph_class, str) or graph_class not in CLASSES:
            raise InputError(f"there is no class {quoted(graph_class)}; choose from {', '.join(CLASSES)}")
        if not callable(where):
            require(where, type(None), "where", "a function of a networkx graph")
        if claim is None:
            return cls(options, graph_class, where)
        if (ratio := fraction_of(claim, "the claim")) <= 0:
            raise InputError(f"the claim is {quoted(claim)}, but it must be a ratio above 0, such as 3/4")
        return cls(options, graph_class, where, (max if options.problem.maximal else min)(ratio, 1 / ratio))

    @property
    def seconds(self) -> float:
        """How long to hunt if not told."""
        if self.options.algorithm:
            return SECONDS_FOR_AN_ALGORITHM
        return SECONDS if self.options.rule is None else SECONDS_FOR_A_RULE

    @property
    def subject(self) -> str:
        options = self.options
        if options.algorithm:
            return running.name_of(options.algorithm)
        title = rule_for(options.problem, options.rule).title
        return f"{'' if title[0].isupper() else 'the '}{title} with k = {options.k}"


@dataclass(frozen=True)
class Worst(Pictured):
    """The worst instance found, the algorithm's result on it, and its proven optimum.

    If the algorithm gave no valid set, `found` is None and `failure` says why. That refutes any claim.
    `tried` counts the instances that the hunt has looked at.
    """

    instance: Instance
    found: Result | None
    optimum: Result
    refuted: bool = False
    failure: str = ""
    tried: int = 0

    @property
    def ratio(self) -> Fraction | None:
        """Weight over optimum: at most 1 for the heaviest set, at least 1 for the lightest maximal one."""
        if self.found is None:
            return None
        return (
            Fraction(self.found.weight) / Fraction(self.optimum.weight)
            if self.optimum.weight
            else Fraction(1)
        )


def worst(
    problem: Problem | str = "ssg",
    *,
    k: int | None = None,
    rule: Given | None = None,
    algorithm: running.Solve | None = None,
    graph_class: str = "dag",
    where: Callable[[Any], object] | None = None,
    claim: float | str | Fraction | None = None,
    nodes: int | None = None,
    seed: int = 0,
    time_limit: float | None = None,
) -> Worst:
    """Hunt for the instance on which guess and greedy, or a function `solve(G, budget)`, does worst.

    It keeps to graphs of `graph_class` with at most `nodes` nodes, for which `where(G)` is true. The case has
    `refuted` the ratio in `claim` if it is worse, or if the function fails on it. A claim that stands has not
    been proven.

    >>> case = worst("ssg", k=0, graph_class="path", claim="2/3")
    >>> case.refuted, case.ratio < 0.51
    (True, True)
    """
    method = "scheme" if algorithm is None else "own"
    options = methods.choose(
        problem, method=method, k=k, rule=rule, algorithm=algorithm, time_limit=time_limit
    )
    conjecture = Conjecture.of(options, graph_class, where, claim)
    return hunt(conjecture, nodes, seed, Stop(options.time_limit or conjecture.seconds))


def default_nodes(problem: Problem, start: Instance | None = None) -> int:
    """Return how many nodes a hunt may use if not told. Bad cases for SSGW need room for blockers."""
    nodes = _NODES_WITH_BLOCKERS if problem is Problem.SSGW else _NODES
    return max(nodes, len(start.nodes)) if start and len(start.nodes) <= MOST_NODES else nodes


def hunt(
    conjecture: Conjecture,
    nodes: int | None,
    seed: int,
    stop: Stop,
    progress: Callable[[Worst], None] | None = None,
    start: Instance | None = None,
) -> Worst:
    """Return the worst member of the class found with at most `nodes` nodes.

    The hunt goes on until `stop`. It ends sooner if it comes within 0.005 of the sharp ratio, if it is off by
    a factor of 50, if the algorithm fails, or if k is so large that the scheme is exact. `progress` hears
    each instance that is worse than the last, or as bad and simpler. All have passed through the real method
    and the checker. The same seed gives the same sequence; how far it gets depends on the time.

    With a `start`, the hunt varies that instance, or parts of it if it has more than `nodes` nodes.
    """
    nodes = default_nodes(conjecture.options.problem, start) if nodes is None else nodes
    if type(nodes) is not int or not FEWEST_NODES <= nodes <= MOST_NODES:
        raise InputError(f"the hunt takes {FEWEST_NODES} to {MOST_NODES} nodes, not {quoted(nodes)}")
    require(seed, int, "the seed", "a whole number")
    if start and not start.nodes:
        raise InputError("the graph to start from has no nodes")
    return _Hunt(conjecture, nodes, seed, stop, progress, start).run()


class _Hunt:
    def __init__(
        self,
        conjecture: Conjecture,
        nodes: int,
        seed: int,
        stop: Stop,
        progress: Callable[[Worst], None] | None,
        start: Instance | None,
    ) -> None:
        self._conjecture, self._nodes, self._stop, self._progress = conjecture, nodes, stop, progress
        self._options = options = conjecture.options
        self._start, self._graphs = start, CLASSES[conjecture.graph_class]
        self._claim = _share(conjecture.claim) if conjecture.claim else Fraction(0)
        self._worst: Incumbent[Worst] = Incumbent(-3 * _MILLION, 3 * _MILLION, minimising=True)
        self._judge: Judge
        if options.algorithm:
            function = running.function_of(options.algorithm)
            self._judge, self._k, sharp = FunctionJudge(options.problem, function, self._cut_short), 0, None
        else:
            rule = rule_for(options.problem, options.rule)
            self._judge, self._k, sharp = SchemeJudge(rule), options.k, rule.sharp_guarantee(options.k)
        self._limit = _share(sharp) if sharp else Fraction(0)
        self._enough = self._limit + _CLOSE if sharp else Fraction(HOPELESS)
        where = (lambda case: self._where(case.networkx())) if conjecture.where else None
        task = methods.task_of(start, options) if start else None
        self._walk = Walk(self._judge, self._graphs, where, self._k, nodes, seed, stop, task)
        self._deadline = stop

    def _cut_short(self) -> bool:
        return self._deadline()

    def run(self) -> Worst:
        options, walk = self._options, self._walk
        if self._start and len(self._start.nodes) <= self._nodes:
            self._consider(self._start)
        self._probe()
        self._find_a_member()
        if not self._start and options.rule is not None and self._k < MOST_NODES:
            # What misleads the paper's rule misleads many.
            known = tight_instance(Problem.MAXIMAL_SSG if options.problem.maximal else Problem.SSG, self._k)
            if len(known.nodes) <= self._nodes:
                with suppress(InputError):
                    self._consider(known)
        # An optimum that the scheme misses leaves out a node, and takes more than k nodes to guess.
        while self._k < self._nodes - 1 and not self._done and not self._stop():
            score, case = walk.round()
            if case and score.share < 1 and score.share <= self._worst_share:
                self._shrink(case)
            self._probe()
        if self._judge.error and self._worst_share == 1:
            raise self._judge.error
        assert self._worst.best
        return replace(self._worst.best, tried=walk.tried)

    @property
    def _worst_share(self) -> Fraction:
        return _share(self._worst.best.ratio) if self._worst.best else Fraction(1)

    @property
    def _done(self) -> bool:
        """A claim between the sharp ratio and the worst so far can still be refuted."""
        return self._worst_share <= self._enough and not self._limit < self._claim <= self._worst_share

    def _probe(self) -> None:
        if self._options.algorithm and self._worst_share >= 0 and (case := self._walk.probe()):
            self._shrink(case)

    def _find_a_member(self) -> None:
        """Have something to report, even if the algorithm solves every case."""
        for attempt in count():
            if self._worst.best:
                return
            if attempt >= _FIRST_TRIES and (self._stop() or self._judge.error):
                raise self._judge.error or InputError(
                    f"none of {attempt:,} random {self._graphs.plural} of up to {self._nodes} nodes "
                    "passes where(G); start from a narrower class, or allow more nodes"
                )
            if case := self._walk.plain_member(FEWEST_NODES + attempt % (self._nodes - FEWEST_NODES + 1)):
                try:
                    self._consider(case.instance(case.budget))
                except InputError as error:
                    self._judge.error = error

    def _shrink(self, case: Case) -> None:
        least = Stop(_SECONDS_TO_SHRINK)
        self._deadline = Stop(cancelled=lambda: least() and self._stop())
        case = shrunk(case, self._judge, self._k, self._walk.is_member, float(self._claim), self._deadline)
        self._deadline = NEVER
        if budget := case.budget or self._judge(case, self._k).budget:
            self._consider(case.instance(budget))
        self._deadline = self._stop

    def _where(self, graph: Any) -> bool:
        where = self._conjecture.where
        assert where
        with blaming(file_of(where), SECONDS_TO_LOAD):
            if (verdict := where(graph)) is None:
                raise blamed(where, "it returns None, where True or False is needed")
            return bool(verdict)

    def _consider(self, instance: Instance) -> None:
        """Keep a member that is worse than the worst so far, or as bad and simpler."""
        graph = numbered(instance).graph
        if not self._graphs.holds(heads_of(len(graph), graph.arcs())):
            return
        if self._conjecture.where and not self._where(running.graph_of(instance)):
            return
        case = self._solved(instance)
        share, simplicity = _share(case.ratio), len(instance.nodes) + len(instance.arcs)
        charge = _PER_PART * simplicity + _PER_WEIGHT * min(max(graph.weights), _HEAVIEST_CHARGED)
        rank = round(_MILLION * (share + (share == 1) - case.refuted)) + charge
        if share <= self._worst_share and self._worst.keep(case, rank) and self._progress and share < 1:
            self._progress(case)

    def _solved(self, instance: Instance) -> Worst:
        """Run the real method and the exact one, on the weights alone."""
        options, subject = self._options, self._conjecture.subject
        instance = replace(instance, nodes=tuple(replace(node, value=None) for node in instance.nodes))
        optimum = methods.run(instance, methods.by_weight(options.problem), NEVER)
        patience = max(_SECONDS_FOR_A_FAILURE, self._judge.patience) if options.algorithm else None
        try:
            case = Worst(instance, found := methods.run(instance, options, Stop(patience)), optimum)
            case = replace(case, refuted=_share(case.ratio) < self._claim)
            weights = f"{plain(found.weight)}, and the optimum {plain(optimum.weight)}"
            outcome = f"In the hunt, the answer of {subject} weighed {weights}."
        except running.Failure as failure:
            case, outcome = (
                Worst(instance, None, optimum, True, str(failure)),
                f"In the hunt, {subject} failed on this graph.",
            )
        title = f"A bad case for {subject} ({options.problem.short_name})"
        return replace(
            case, instance=replace(instance, title=title, description=outcome), tried=self._walk.tried
        )


def _share(ratio: Fraction | None) -> Fraction:
    """Return a ratio as a number up to 1, which is lower for a worse case, and lowest for a failure."""
    return Fraction(-1) if ratio is None else ratio if ratio <= 1 else 1 / ratio
