r"""An equation or inequality, worked out exactly with an instance's numbers.

>>> from ssgviz.story.maths.notation import plain_text
>>> [plain_text(part) for part in worked(r"w(S) > 2ka - \frac{1}{4}", {"w(S)": 24, "k": 2, "a": 5})]
['w(S) > 2ka − 1/4', '24 > 20 − 0.25']
"""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from ssgviz.model.amounts import from_units, plain
from ssgviz.story.maths.notation import RELATIONS, Math, parse, plain_text, row

Number: TypeAlias = int | Decimal | Fraction
_Known: TypeAlias = Sequence[tuple[tuple[Math, ...], Fraction]]

_TESTS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)
_HOLDS = dict(zip(RELATIONS, _TESTS, strict=True))
_COMMA, _EQUALS = Math("mo", ","), Math("mo", "=")


def worked(source: str, values: Mapping[str, Number]) -> tuple[Math, Math]:
    """Return the claim in symbols, and again with each term's value in its place.

    `values` gives numbers to symbols and to longer names such as "w(S)". Commas part several claims.
    One that would only repeat a number, as `n` or `s = K` would, ends in "= that number" instead.
    A claim that is false is a bug, and is never returned.
    """
    known = sorted(((parse(name).parts, Fraction(v)) for name, v in values.items()), key=lambda p: -len(p[0]))
    symbols: list[Math] = []
    numbers: list[Math] = []
    for _, claim in _split(parse(source).parts, ","):
        sides = _split(claim, RELATIONS)
        totals = [_sum(side, known) for _, side in sides]
        symbols += [_COMMA, *claim]
        if not all(_HOLDS[sign](*pair) for (sign, _), pair in zip(sides[1:], pairwise(totals), strict=True)):
            raise AssertionError(f"the claim {plain_text(row(*claim))} fails for {values}, which is a bug")
        if len(sides) == 1 or all(sign in "=" and len(_split(side, "+−")) == 1 for sign, side in sides):
            symbols += [_EQUALS, _number(totals[0])]
            continue
        numbers.append(_COMMA)
        for relation, side in sides:
            numbers += [Math("mo", relation)] * bool(relation)
            for sign, term in _split(side, "+−"):
                numbers += [*[Math("mo", sign)] * bool(sign), _number(_product(term, known))]
    return row(*symbols[1:]), row(*numbers[1:])


def _split(parts: Sequence[Math], signs: str) -> list[tuple[str, list[Math]]]:
    """Return the stretches between these signs, outside brackets, each with the sign before it."""
    stretches: list[tuple[str, list[Math]]] = [("", [])]
    depth = 0
    for part in parts:
        depth += (part.text in ("(", "⌊")) - (part.text in (")", "⌋"))
        if part.kind == "mo" and not depth and part.text in signs:
            stretches.append((part.text, []))
        else:
            stretches[-1][1].append(part)
    return stretches


def _sum(parts: Sequence[Math], known: _Known) -> Fraction:
    terms = (_product(term, known) * (-1 if sign == "−" else 1) for sign, term in _split(parts, "+−"))
    return sum(terms, Fraction(0))


def _product(parts: Sequence[Math], known: _Known) -> Fraction:
    product, at = Fraction(1), 0
    while at < len(parts):
        named = next((pair for pair in known if tuple(parts[at : at + len(pair[0])]) == pair[0]), None)
        if named:
            factor, at = named[1], at + len(named[0])
        elif parts[at].text in ("(", "⌊"):
            end = _closing(parts, at)
            inside = _sum(parts[at + 1 : end], known)
            factor, at = inside if parts[at].text == "(" else Fraction(math.floor(inside)), end + 1
        else:
            factor, at = _factor(parts[at], known), at + 1
        product *= factor
    return product


def _closing(parts: Sequence[Math], opening: int) -> int:
    depth = 0
    for at in range(opening, len(parts)):
        depth += (parts[at].text in ("(", "⌊")) - (parts[at].text in (")", "⌋"))
        if not depth:
            break
    return at


def _factor(part: Math, known: _Known) -> Fraction:
    if part.kind == "mn":
        return Fraction(part.text)
    if part.text == "·":
        return Fraction(1)
    if part.kind == "mrow":
        return _sum(part.parts, known)
    if part.kind not in ("mfrac", "msup"):
        raise AssertionError(f"{plain_text(part)} has no value in a claim, which is a bug")
    first, second = (_product([inner], known) for inner in part.parts)
    return first / second if part.kind == "mfrac" else first ** int(second)


def _number(value: Fraction) -> Math:
    """Return the value as a decimal if it has one, and else as a fraction."""
    places = value.denominator.bit_length()
    if (scaled := value * 10**places).denominator == 1:
        return Math("mn", plain(from_units(scaled.numerator, places)).replace("-", "−"))
    return Math("mfrac", parts=(_number(Fraction(value.numerator)), _number(Fraction(value.denominator))))
