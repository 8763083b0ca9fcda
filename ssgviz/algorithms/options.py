"""The options of a run. A method's parameter is declared here, once, as a field of `Options`.

From that follow the keyword of `solve` and `animate`, the flag of the command line, the field in the app,
and the entry in links and saved work. The method names it in its `takes`.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from numbers import Integral, Real
from typing import Annotated, Any, TypeAlias, TypeVar, get_origin, get_type_hints

from ssgviz.algorithms.own import running
from ssgviz.algorithms.schemes.own_rule import NAMES, Given, rule_for
from ssgviz.model import Problem
from ssgviz.model.amounts import to_amount
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.user_code import Code

F = TypeVar("F", bound=Callable[..., Any])
Ids: TypeAlias = tuple[str, ...]
MARKS = ("pin", "ban", "done")


@dataclass(frozen=True)
class Parameter:
    """`read` checks an argument and returns its plain value, or says what is wrong with it.

    The command line shows `metavar` and `help`, and turns its word into an argument with `from_word`. Giving
    the parameter `implies` a method. The app has a field for it if it has a `label`. `to_json` writes it into
    links and saved work; without that it is never saved.
    """

    read: Callable[[Any], Any]
    metavar: str
    help: str
    from_word: Callable[[str], Any] = str
    implies: str = ""
    label: str = ""
    to_json: Callable[[Any], object] | None = None
    unset: object = None  # the argument that means "not given"


def _ids_of(nodes: object, what: str) -> tuple[str, ...]:
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise InputError(f"{what} is {quoted(nodes)}, but it must be a list or set of ids")
    ids = dict.fromkeys(map(str, nodes))
    return tuple(sorted(ids) if isinstance(nodes, set | frozenset) else ids)


def _k_of(k: object) -> int:
    if isinstance(k, bool) or not isinstance(k, Integral) or int(k) < 0:
        raise InputError(f"k is {quoted(k)}, but it must be a whole number, 0 or more")
    return int(k)


def fraction_of(given: object, what: str) -> Fraction:
    """Return a number that is given in any way, such as 0.75 or "3/4". Division by 0 gives 0."""
    if isinstance(given, Fraction):
        return given
    top, slash, bottom = given.partition("/") if isinstance(given, str) else (given, "", "")
    divisor = Fraction(to_amount(bottom, f"the divisor in {what}")) if slash else 1
    return Fraction(to_amount(top, what)) / divisor if divisor else Fraction(0)


def _epsilon_of(given: object) -> Fraction:
    epsilon = fraction_of(given, "epsilon")
    if not 0 < epsilon < 1:
        raise InputError(f"epsilon is {quoted(given)}, but it must be above 0 and below 1, such as 0.1")
    return epsilon


def seconds_of(limit: object) -> float:
    try:
        seconds = float(limit) if isinstance(limit, Real | Decimal) and not isinstance(limit, bool) else 0
    except (OverflowError, ValueError):
        seconds = 0
    if not seconds > 0:
        raise InputError(f"the time limit is {quoted(limit)}, but it must be a number of seconds above 0")
    return seconds


def _rule_of(rule: Given) -> Given:
    rule_for(Problem.SSG, rule)
    return rule


def _mark(kind: str, help: str) -> Parameter:
    return Parameter(partial(_ids_of, what=kind), "a,b", help, to_json=list, unset=())


@dataclass(frozen=True)
class Options:
    """A checked choice of problem and method. Make one with `methods.choose`.

    `watched` asks for a trace that would slow down any other run. `by_weight` sets any values aside, as a
    comparison with a scheme must. `near` has the ids of an earlier answer: of equally good sets, a method
    that takes pins then prefers one that differs little from it.
    """

    problem: Problem = Problem.SSG
    method: str = "auto"
    k: Annotated[int, Parameter(_k_of, "K", "the largest guess", int, implies="scheme", to_json=int)] = 2
    epsilon: Annotated[
        Fraction,
        Parameter(
            _epsilon_of,
            "E",
            "the error that may be made, above 0 and below 1, such as 0.1",
            implies="fptas",
            label="Allowed error ε",
            to_json=str,
        ),
    ] = Fraction(1, 10)
    time_limit: Annotated[
        float | None,
        Parameter(seconds_of, "S", "stop after this many seconds, with the best set so far", float),
    ] = None
    pin: Annotated[Ids, _mark("pin", "nodes that the answer must hold, by name or as COLUMN=TEXT")] = ()
    ban: Annotated[Ids, _mark("ban", "nodes that the answer must not hold")] = ()
    done: Annotated[Ids, _mark("done", "nodes that are already there, and cost nothing")] = ()
    rule: Annotated[
        Given | None,
        Parameter(
            _rule_of,
            "FORMULA",
            f"a greedy rule of your own, such as 'gain / count', over {', '.join(NAMES)}",
            implies="scheme",
            to_json=str,
        ),
    ] = None
    algorithm: Annotated[
        running.Algorithm | None,
        Parameter(running.checked, "FILE", "a Python file that defines solve(G, budget)", Code.read, "own"),
    ] = None
    watched: bool = False
    by_weight: bool = False
    near: tuple[str, ...] | None = None

    @property
    def marked(self) -> bool:
        """Whether any node is pinned, banned or done."""
        return bool(self.pin or self.ban or self.done)

    def unmarked(self, node: str) -> Options:
        """Return these options with the node neither pinned nor banned."""
        pin, ban = (tuple(other for other in ids if other != node) for ids in (self.pin, self.ban))
        return replace(self, pin=pin, ban=ban)


PARAMETERS: dict[str, Parameter] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(Options, include_extras=True).items()
    if get_origin(hint) is Annotated
}


def with_parameters(function: F) -> F:
    """Have `help` and notebooks show a function's `**parameters` as the keywords that they are."""
    signature = inspect.signature(function)
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=parameter.unset)
        for name, parameter in PARAMETERS.items()
    ]
    *named, _ = signature.parameters.values()
    vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords])
    return function
