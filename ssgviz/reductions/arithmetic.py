"""A reduction's numbers, which are whole, and its formulas, which are shown with their working."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from ssgviz.model.amounts import MAX_DIGITS, plain, to_amount
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.formula import Formula

_TOO_LARGE = 10**MAX_DIGITS
_parsed = lru_cache(maxsize=256)(Formula)


class LimitError(InputError):
    """A number or a target is past a limit. On a large source, that is no fault of the reduction."""


def whole(value: object, what: str, least: int | None = 0) -> int:
    """Return `value` as an int, or say why it will not do."""
    if isinstance(value, int) and abs(value) >= _TOO_LARGE:
        raise LimitError(f"{what} passes the limit of {MAX_DIGITS:,} digits")
    amount = to_amount(value, what)
    if not isinstance(amount, int):
        raise InputError(f"{what} is {plain(amount)}, but reductions work with whole numbers")
    if least is not None and amount < least:
        raise InputError(f"{what} is {amount}, but it must be at least {least}")
    return amount


def evaluate(formula: str, quantities: Mapping[str, int]) -> int:
    """Return a formula's value. A product may be written without its sign.

    >>> evaluate("k + 3n k(k-1)", {"n": 8, "k": 4})
    292
    """
    try:
        value = _parsed(formula, tuple(quantities))(quantities)
    except InputError as error:
        raise LimitError(str(error)) if f"{MAX_DIGITS:,} digits" in str(error) else error from None
    if value.denominator != 1:
        raise InputError(f"the formula {quoted(formula)} gives {value}, which is not whole; // rounds down")
    return value.numerator


def worked(formula: str, quantities: Mapping[str, int]) -> str:
    """Return the formula, then the same with its numbers filled in, then its value.

    >>> worked("6n - k^2", {"n": 8, "k": 3})
    '6·n − k² = 6·8 − 3² = 39'
    """
    tokens = [token.text for token in _parsed(formula, tuple(quantities)).tokens]
    filled = [f"({n})" if (n := quantities.get(t, 0)) < 0 else str(quantities.get(t, t)) for t in tokens]
    steps = [_typeset(tokens), _typeset(filled), _typeset([str(evaluate(formula, quantities))])]
    return " = ".join(dict.fromkeys(steps))


def _typeset(tokens: list[str]) -> str:
    text = "".join(f" {token} " if token in "+-" and i else token for i, token in enumerate(tokens))
    text = re.sub(r"\*\*([23])\b", lambda power: "²" if power[1] == "2" else "³", text)
    return text.replace("**", "^").replace("*", "·").replace("-", "−")
