"""Exact weights and budgets.

An amount is an int when it is whole and a Decimal otherwise. Decimal arithmetic rounds at 28
digits, so nothing computes on amounts: they are scaled to whole *units* first.
"""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TypeAlias

from ssgviz.model.errors import InputError, quoted

Amount: TypeAlias = int | Decimal

# On each side of the point. Scaled sums then stay under Python's 4,300-digit limit on printing ints.
MAX_DIGITS = 1000
_TOO_LARGE = 10**MAX_DIGITS
_NUMBER = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def to_amount(value: object, what: str) -> Amount:
    """Return `value` exactly; `what` names it in the message if it is no number.

    >>> to_amount("1.50", "the budget"), to_amount(0.1, "the budget"), to_amount("2e3", "the budget")
    (Decimal('1.5'), Decimal('0.1'), 2000)
    """
    if type(value) is int:
        if abs(value) >= _TOO_LARGE:
            raise _too_long(what)
        return value
    if value is None or (isinstance(value, str) and not value.strip()):
        raise InputError(f"{what} is missing")
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise InputError(f"{what} is {quoted(value)}, which is not a number")
    if isinstance(value, Integral):
        return to_amount(int(value), what)
    if isinstance(value, Rational):
        return _from_fraction(Fraction(value), what)
    # A float is taken as it prints, so that 0.1 + 0.2 fits 0.3.
    return _parse(str(value).strip(), what)


def _parse(text: str, what: str) -> Amount:
    match = _NUMBER.fullmatch(text)
    if not match or not (match[2] or match[3]):
        raise InputError(f"{what} is {quoted(text)}, which is not a number")
    whole, fraction, exponent = match[2].lstrip("0"), (match[3] or "").rstrip("0"), match[4] or "0"
    if len(exponent) > 8:
        raise _too_long(what)
    places = len(fraction) - int(exponent)
    digits = (whole + fraction).lstrip("0")
    if places > MAX_DIGITS or len(digits) - places > MAX_DIGITS:
        raise _too_long(what)
    units = int(match[1] + (digits or "0"))
    return from_units(units, places) if places > 0 else units * int(10**-places)


def _from_fraction(value: Fraction, what: str) -> Amount:
    units = value * _TOO_LARGE
    if abs(value) >= _TOO_LARGE:
        raise _too_long(what)
    if units.denominator != 1:
        raise InputError(f"{what} is a fraction with no exact decimal form; scale it to a whole number")
    return from_units(units.numerator, MAX_DIGITS)


def _too_long(what: str) -> InputError:
    return InputError(f"{what} is past the limit of {MAX_DIGITS:,} digits on either side of the point")


def places_of(amount: Amount) -> int:
    """Return how many digits follow the point."""
    return 0 if isinstance(amount, int) else max(0, -int(amount.as_tuple().exponent))


def to_units(amount: Amount, places: int) -> int:
    """Return `amount` times 10**places, rounded down."""
    top, bottom = amount.as_integer_ratio()
    return top * int(10**places) // bottom


def from_units(units: int, places: int) -> Amount:
    """Return `units` divided by 10**places, exactly."""
    while places and units % 10 == 0:
        units, places = units // 10, places - 1
    return Decimal(f"{units}e-{places}") if places else units


def add(first: Amount, second: Amount) -> Amount:
    """Return the exact sum."""
    places = max(places_of(first), places_of(second))
    return from_units(to_units(first, places) + to_units(second, places), places)


def subtract(first: Amount, second: Amount) -> Amount:
    """Return the exact difference."""
    places = max(places_of(first), places_of(second))
    return from_units(to_units(first, places) - to_units(second, places), places)


def plain(amount: Amount) -> str:
    """Return every digit, with no exponent and no separators: the form for files, not for screens."""
    return str(amount) if isinstance(amount, int) else format(amount, "f")
