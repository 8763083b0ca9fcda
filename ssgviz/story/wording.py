"""The problems and their results in plain words, the same on every screen."""

from __future__ import annotations

from fractions import Fraction

from ssgviz.algorithms.methods import Options
from ssgviz.algorithms.schemes.guesses import spell_count
from ssgviz.algorithms.schemes.own_rule import rule_for
from ssgviz.model import Problem, Result
from ssgviz.model.result import written_score
from ssgviz.model.text import counted
from ssgviz.model.units import written

_BEST = {"weight": "heaviest", "value": "most valuable"}


def goal(problem: Problem, objective: str = "weight") -> str:
    return "lightest set that cannot be extended" if problem.maximal else f"{_BEST[objective]} set that fits"


def rule(problem: Problem) -> str:
    if problem.strong:
        return "a node brings all that it points at"
    return "a node is forced in once all that point at it are in"


def nickname(problem: Problem, objective: str = "weight") -> str:
    """Return what the problem asks for in a few words, which are the same under either rule."""
    return "Lightest maximal set" if problem.maximal else f"{_BEST[objective].capitalize()} set"


def title(problem: Problem, objective: str = "weight") -> str:
    return f"{goal(problem, objective).capitalize()} ({problem.short_name})"


def totals(result: Result) -> str:
    """Return "weighs 5 of 6", after what the set is worth if that is the objective."""
    weighs = f"weighs {written(result.weight, result.unit)} of {written(result.budget, result.unit)}"
    return weighs if result.objective == "weight" else f"is worth {written_score(result)} and {weighs}"


def promise(result: Result) -> str:
    """Return the result's guarantee, or the reason why it has none."""
    if result.guarantee is None:
        return "no guarantee: " + ("the run was stopped" if result.stopped else "this is a heuristic")
    if result.guarantee == 1:
        return "guaranteed to be the optimum"
    sharp = result.sharp_guarantee
    share = f"most {sharp} times" if result.problem.maximal else f"least {sharp} of"
    papers = "" if sharp == result.guarantee else f", where the paper proves {result.guarantee}"
    return f"guaranteed at {share} the optimum{papers}"


def proven(options: Options) -> str:
    """Return what is proven about the ratio of every run of a scheme."""
    if options.method == "own":
        return "nothing; this algorithm is your own"
    greedy = rule_for(options.problem, options.rule)
    sharp, papers = greedy.sharp_guarantee(options.k), greedy.guarantee(options.k)
    if sharp is None:
        why = "under the weak rule this is a heuristic" if options.rule is None else "this rule is your own"
        return f"nothing; {why}"
    limit = f"never {'above' if options.problem.maximal else 'below'} {ratio(sharp)} ({sharp})"
    return limit if sharp == papers else f"{limit}, which is tight; the paper proves {papers}"


def bound(result: Result) -> str:
    close = written_score(result, result.bound) == written_score(result)  # once they are rounded
    side = "least" if result.problem.maximal else "most"
    return f"the optimum is at {side} {written_score(result, result.bound, close)}"


def standing(result: Result) -> str:
    """Return how good the result is known to be: optimal, within a guarantee, or only bounded."""
    if result.optimal:
        return "proven optimal"
    return promise(result) if result.guarantee else f"not proven optimal, and {bound(result)}"


def ratio(reached: Fraction | None) -> str:
    """Return a ratio to three places, or to as many more as it takes not to pass for 1.

    >>> ratio(Fraction(2, 3)), ratio(Fraction(1)), ratio(Fraction(99_999, 100_000))
    ('0.667', '1', '0.99999')
    """
    if reached is None:
        return "infinite"
    if reached == 1:
        return "1"
    for places in range(3, 13):
        if (rounded := round(reached * 10**places)) != 10**places:
            return f"{rounded // 10**places}.{rounded % 10**places:0{places}}"
    return "just over 1" if reached > 1 else "just under 1"


def fraction(value: Fraction) -> str:
    """Return a short decimal if that is exact, as 0.1 is, and else a quotient such as 1/3."""
    short = f"{float(value):g}"
    return short if Fraction(short) == value else str(value)


def guesses(count: int) -> str:
    """
    >>> guesses(7504), guesses(10**30)
    ('7,504 guesses', 'about 10^30 guesses')
    """
    return f"{spell_count(count)} guess{'es' * (count != 1)}"


def duration(seconds: float) -> str:
    """
    >>> duration(45), duration(4000), duration(1e30)
    ('45 seconds', '67 minutes', 'centuries')
    """
    for unit, size, most in (
        ("second", 1, 120),
        ("minute", 60, 120),
        ("hour", 3600, 48),
        ("day", 86400, 730),
    ):
        if seconds < size * most:
            return f"{counted(round(seconds / size), unit)}"
    years = seconds / (365 * 86400)
    return f"{years:.0f} years" if years < 100 else "centuries"
