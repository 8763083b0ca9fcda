"""A decision problem: one object that reads, checks, decides, enumerates and shrinks its instances."""

from __future__ import annotations

import inspect
import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from itertools import combinations, islice, product
from typing import Any

from ssgviz import formats
from ssgviz.algorithms.task import NEVER, Stop, Stopped
from ssgviz.formats.parsing.decoding import decode
from ssgviz.formats.parsing.limits import check_size
from ssgviz.formats.reading import naming
from ssgviz.model.checker import Verdict
from ssgviz.model.errors import InputError, quoted, require
from ssgviz.model.user_code import CodeError, blamed
from ssgviz.reductions import user_code
from ssgviz.reductions.question import Answer, Definition, Fields, Question, portions
from ssgviz.reductions.shapes import SHAPES
from ssgviz.reductions.wording import braced, with_article

_FIELD_OF = {"B": "budget", "k": "size", "p": "size", "q": "threshold"}
_SUBSETS_AT_A_TIME = 128
_MOST_CROSS_CHECKED = 8  # vertices; up to here, a "no" from a user's `solve` is checked against every subset


class DecisionProblem(Definition):
    """A problem whose solutions are sets of vertices, nodes, items, variables or sets.

    `shape` is "graph", "digraph", "numbers", "clauses", "3-clauses" or "sets".
    `is_solution(question, chosen)` returns True, False, or a sentence that says why not.
    `numbers` lists those that an instance has: a budget B, and a size k or p or a threshold q. With B or q,
    the vertices have weights.
    `sought` says what a solution is, such as "clique of size {k}".
    `solve(question)` returns a solution or None; without it, every subset is tried.
    `least_size` is the least k or p, and `example` names the shape's example to show first.

    >>> def is_kernel(question, chosen):
    ...     return all((v in chosen) == chosen.isdisjoint(question.neighbours(v)) for v in question.vertices)
    >>> kernel = DecisionProblem("kernel", "digraph", is_kernel)
    >>> kernel.decide(Question(kernel, "abc", ["ab", "bc"])).solution
    ('a', 'c')
    """

    def __init__(
        self,
        name: str,
        shape: str,
        is_solution: Callable[[Question, frozenset[str]], object],
        *,
        numbers: str = "",
        sought: str = "",
        solve: Callable[..., Iterable[object] | Answer | None] | None = None,
        title: str = "",
        least_size: int = 0,
        example: str = "",
    ) -> None:
        for what, text in {"name": name, "shape": shape, "numbers": numbers, "sought": sought}.items():
            require(text, str, f"a problem's {what}", "text")
        if not re.fullmatch(r"\w[\w -]*", name):
            raise InputError(f"{quoted(name)} is no name for a problem, such as 'set-cover'")
        if shape not in SHAPES:
            raise InputError(f"there is no shape {quoted(shape)}; choose from {', '.join(SHAPES)}")
        if not callable(is_solution) or not (solve is None or callable(solve)):
            raise InputError("is_solution and solve must be functions")
        self.name, self.shape, self.title = name, SHAPES[shape], title or name.replace("-", " ").title()
        self.symbols = _symbols(numbers)  # of each field that holds a number
        self.goal = next((field for field in self.symbols if field != "budget"), None)
        self.weighted = self.shape.always_weighted or bool(self.symbols.keys() - {"size"})
        self.sought = _checked_sought(sought, list(self.symbols.values()))
        self.examples = sorted(self.shape.examples, key=lambda name: name != example)
        self.least = {"budget": 1, "size": least_size, "threshold": 0}
        self._is_solution, self._solve = is_solution, solve
        self._solve_can_stop = bool(solve and "stop" in inspect.signature(solve).parameters)

    def __repr__(self) -> str:
        return f"<DecisionProblem {self.name!r}>"

    # Reading

    def question(self, fields: Fields, goal: int | None = None) -> Question:
        """Return the instance with these fields, less any that the problem has no use for."""
        unused = {"budget", "size", "threshold"}.difference(self.symbols) | {
            "" if self.weighted else "weights"
        }
        used = {name: value for name, value in fields.items() if name not in unused}
        if self.goal and goal is not None:
            used[self.goal] = goal
        return Question(self, **used)

    def data(self, question: Question) -> Fields:
        """Return the instance as JSON data, which `question` takes back."""
        fields = [*["weights"] * self.weighted, *self.symbols]
        return self.shape.data(question) | {name: getattr(question, name) for name in fields}

    def example(self, name: str) -> Question:
        if name not in self.examples:
            examples = ", ".join(self.examples)
            raise InputError(f"{quoted(name)} is no source for {self.title}; its examples are {examples}")
        example = self.shape.examples[name]
        return self.question({"budget": example.goal} | example.fields, example.goal)

    def parse(self, data: bytes, name: str) -> Fields | None:
        """Read a file in the shape's own notation. None leaves it to the readers of graph files."""
        if not self.shape.notation or (data.startswith(b"PK\x03\x04") and not self.shape.rigid):  # a workbook
            return None
        with naming(name):
            check_size(len(data))
            return self.shape.parse(decode(data))

    def read(self, data: bytes, name: str, notices: list[str] | None = None) -> Fields:
        """Read a file of any format that suits the shape. What was assumed is added to `notices`."""
        if (fields := self.parse(data, name)) is not None:
            return fields
        draft = formats.parse(data, name)
        if self.weighted and not draft.likely_weight:
            raise InputError(
                f"{name} does not say what its weights are; upload it under Watch, choose them there, "
                "and then take “Open graph” as the source"
            )
        instance = draft.instance(
            None if self.weighted else 1, undirected=None if self.shape.directed else "as-written"
        )
        if notices is not None:
            notices += filter(self.shape.concerns, instance.notices)
        return self.shape.from_instance(instance, self.weighted)

    # Checking and deciding

    def check(self, question: Question, chosen: Iterable[str]) -> Verdict:
        """Return the verdict on a set. Its reason is a clause that can follow the name of the set."""
        members = frozenset(chosen)
        with self._running(self._is_solution, question):
            said = self._said(question, members)
        if isinstance(said, Verdict):
            return said
        if said is True:
            return Verdict(f"is {with_article(question.sought)}", len(members))
        return Verdict(f"is no {question.sought}{f': {said}' if said else ''}", len(members), "no solution")

    def solutions(self, question: Question, stop: Stop = NEVER) -> Iterator[tuple[str, ...]]:
        """Yield every solution, smallest first, by trying each subset. Raises Stopped at `stop`."""
        sizes = range(len(question.vertices) + 1)
        subsets = (subset for size in sizes for subset in combinations(question.vertices, size))
        while batch := list(islice(subsets, _SUBSETS_AT_A_TIME)):
            if stop():
                raise Stopped
            with self._running(self._is_solution, question):
                verdicts = [self._said(question, frozenset(subset)) for subset in batch]
            yield from (
                s for s, said in zip(batch, verdicts, strict=True) if said and not isinstance(said, str)
            )

    def decide(self, question: Question, stop: Stop = NEVER) -> Answer:
        """Return the answer, found on the problem's own terms and never through a reduction."""
        try:
            answer = self._search(question, stop)
            self._cross_check(question, answer)
        except Stopped:
            return Answer("unknown")
        except CodeError as error:
            return Answer("unknown", error="" if user_code.out_of_reach(error, question) else error.with_code)
        return answer

    def _said(self, question: Question, members: frozenset[str]) -> Verdict | str | bool:
        said = self._is_solution(question, members)
        if said is None:
            raise blamed(self._is_solution, "it returns None, where True or False is needed")
        return said if isinstance(said, Verdict | str) else bool(said)

    def _search(self, question: Question, stop: Stop) -> Answer:
        found: Any
        if self._solve is None:
            found = next(self.solutions(question, stop), None)
        else:
            with self._running(self._solve, question, stop):
                found = self._solve(question, stop=stop) if self._solve_can_stop else self._solve(question)
                found = list(map(str, found)) if isinstance(found, Iterable) else found
        if isinstance(found, Answer):
            return found
        if found is None:
            return Answer("no")
        if not isinstance(found, Iterable) or question.weights.keys() & found != set(found):
            raise self._contradiction(f"it returns {quoted(found)}, not a set of {self.shape.nouns} or None")
        return Answer("yes", question.ordered(found))

    def _cross_check(self, question: Question, answer: Answer) -> None:
        if answer.says == "yes" and not (verdict := self.check(question, answer.solution)):
            gives = "it returns" if self._solve else "it first accepts"
            raise self._contradiction(f"{gives} {braced(question, answer.solution)}, which {verdict.reason}")
        doubted = self._solve and not user_code.is_built_in(self._solve)
        if answer.says == "no" and doubted and len(question.vertices) <= _MOST_CROSS_CHECKED:
            for solution in self.solutions(question):
                self.confirm_no(question, solution)

    def confirm_no(self, question: Question, candidate: tuple[str, ...]) -> None:
        """Raise if a set solves a question that was answered no: then the solver is at fault."""
        if verdict := self.check(question, candidate):
            raise self._contradiction(
                f"it finds no solution, but {braced(question, candidate)} {verdict.reason}"
            )

    def _contradiction(self, text: str) -> Exception:
        function = self._solve or self._is_solution
        if user_code.is_built_in(function):
            return AssertionError(f"the solver of {self.name} has a bug: {text}")
        return blamed(function, text)

    def _running(
        self, function: object, question: Question, stop: Stop | None = None
    ) -> AbstractContextManager[None]:
        """A solver may take as long as `stop` allows, unless the question is small."""
        if user_code.is_built_in(function):
            return nullcontext()
        if stop and len(question.vertices) > user_code.SMALL:
            return user_code.running(function, math.inf, stop)
        return user_code.running(function, user_code.patience_for(question))

    # Enumerating and shrinking

    @property
    def small_sizes(self) -> range:
        return self.shape.small_sizes(self.weighted)

    def every(self, n: int) -> Iterator[Question]:
        """Yield each small instance on n vertices, with each k, p, q and B up to one past the useful."""
        for structure in self.shape.every(n):
            for weights in self.shape.every_weighting(n) if self.weighted else [[1] * n]:
                fields = structure | {"weights": dict(zip(structure["vertices"], weights, strict=True))}
                for budget in range(1, sum(weights) + 2) if "budget" in self.symbols else [sum(weights)]:
                    goals = {
                        "size": range(1, n + 2 - self.weighted),
                        "threshold": range(budget + 1),
                        None: [0],
                    }
                    yield from (self.question(fields | {"budget": budget}, goal) for goal in goals[self.goal])

    def smaller(self, question: Question) -> Iterator[Question]:
        """Yield instances with fewer vertices, then with fewer links, then with lower numbers.

        A failure often needs the numbers to keep step, so each cut also comes with them lowered to match.
        """
        weights = question.weights
        for gone in portions(question.vertices):
            if len(gone) < len(weights):
                rest = replace(question, **self.shape.without(question, gone))
                yield from self._lowered(rest, sum(weights[v] for v in gone), len(gone))
        yield from (replace(question, **fields) for fields in self.shape.thinned(question))
        for less in _halvings(max(question.budget, question.threshold, 1)):
            yield from (other for other in self._lowered(question, less, 1) if other != question)
        for v, weight in weights.items() if self.weighted else ():
            for less in _halvings(weight - 1):
                yield from self._lowered(replace(question, weights={**weights, v: weight - less}), less, 0)

    def _lowered(self, question: Question, weight: int, count: int) -> Iterator[Question]:
        choices = []
        for field in self.symbols:
            value, least = getattr(question, field), int(field != "threshold")
            lower = max(min(least, value), value - (count if field == "size" else weight))
            choices.append(dict.fromkeys([value, lower]))
        for values in product(*choices):
            numbers: Fields = dict(zip(self.symbols, values, strict=True))
            yield replace(question, **numbers)


def _halvings(most: int) -> list[int]:
    return [most >> times for times in range(max(0, most).bit_length())]


def _symbols(numbers: str) -> dict[str, str]:
    given = sorted(re.sub(r"[\s,]", "", numbers))
    if not set(given) <= _FIELD_OF.keys() or len(set(given) - {"B"}) > 1:
        raise InputError(f"numbers is {quoted(numbers)}, but it may hold only B, and one of k, p and q")
    return {_FIELD_OF[symbol]: symbol for symbol in given}


def _checked_sought(sought: str, symbols: list[str]) -> str:
    if not sought:
        return "solution" + " for " * bool(symbols) + ", ".join(f"{s} = {{{s}}}" for s in symbols)
    try:
        sought.format(**dict.fromkeys(symbols, 0))
    except (LookupError, ValueError, AttributeError, TypeError):
        usable = " and ".join(f"{{{symbol}}}" for symbol in symbols) or "nothing"
        raise InputError(f"sought is {quoted(sought)}, but it may hold {usable} in braces") from None
    return re.sub(r"^an? ", "", sought)
