"""Numbers as people type them, such as 1,5 and 14 h and $3.50, and as a screen writes them.

A cell of a file and a budget are read by the same code, and `written` is how any amount is shown.
"""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from ssgviz.model.amounts import MAX_DIGITS, Amount, to_amount
from ssgviz.model.errors import InputError, quoted

# The units of one kind, each in terms of the smallest. A working day or week has no agreed length.
_SECONDS = {"ms": 1, "s": 1000, "min": 60_000, "h": 3_600_000}
_BYTES = {"B": 1, "kB": 10**3, "MB": 10**6, "GB": 10**9, "TB": 10**12}
_KINDS = (_SECONDS, _BYTES | {"KiB": 2**10, "MiB": 2**20, "GiB": 2**30, "TiB": 2**40}, {"g": 1, "kg": 1000})
_CURRENCIES = "$€£¥₹"
_SPELLINGS = {
    "ms": "msec millisecond", "s": "sec second", "min": "minute", "h": "hr hour std",
    "d": "day tag tage", "wk": "week",
    "mo": "month", "pt": "point", "B": "byte", "kB": "kilobyte", "MB": "megabyte", "GB": "gigabyte",
    "g": "gram", "$": "usd dollar", "€": "eur euro", "£": "gbp",
}  # fmt: skip
_UNITS = {unit.lower(): unit for unit in (*_KINDS[1], *_SPELLINGS, *_CURRENCIES, "kg", "CHF", "%", "m")}
_UNITS |= {word + s: unit for unit, words in _SPELLINGS.items() for word in words.split() for s in ("", "s")}
_UNITS |= {"mins": "min", "pts": "pt", "wks": "wk"}

_DIGITS = r"[0-9.,][0-9.,'’ \u00a0\u202f]*+(?:e[-+]?[0-9]+)?"
# Microsoft Project marks an estimate with a question mark: 2 days?
_TYPED = re.compile(
    rf"(?:([{_CURRENCIES}]|[a-z]{{3}})\s?)?([-+−]?)({_DIGITS})\s?([{_CURRENCIES}%]|[a-z]*+)\??", re.IGNORECASE
)
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,3})?))?")
_PART = r"(?:([0-9]{1,9}(?:[.,][0-9]{1,2})?) ?(?:%s) ?)?"
_PARTS = re.compile(_PART % "h|hrs?|hours?" + _PART % "m|mins?|minutes?" + _PART % "s|secs?", re.IGNORECASE)
_WIDE = str.maketrans("０１２３４５６７８９．", "0123456789.")  # as Chinese and Japanese keyboards type them
_SPACERS = re.compile("['’ \u00a0\u202f]")
# The pattern of a number, for each decimal mark. Indian grouping, 1,20,000, has pairs in the middle.
_WITH_MARK = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other}_][0-9]{{2}})*(?:[{other}_][0-9]{{3}})+)(?:[{mark}][0-9]*)?(?:[eE].*)?"
    )
    for mark, other in (".,", ",.")
}


class Typed(NamedTuple):
    """A number that somebody typed. `digits` has it in plain form, for each decimal mark that suits it."""

    digits: dict[str, str]
    unit: str = ""

    def amount(self, mark: str, what: str) -> Amount:
        """Return the number. `mark` decides between the two meanings of 1,200 or 1.200."""
        return to_amount(self.digits.get(mark) or next(iter(self.digits.values())), what)


def typed(text: str) -> Typed | None:
    """Return the number in a text, or None if it is none.

    >>> typed("1,200 hrs"), typed("0:01:30").digits["."]
    (Typed(digits={'.': '1200', ',': '1.200'}, unit='h'), '90')
    """
    if len(text) > 3 * MAX_DIGITS:
        return None
    text = (text if text.isascii() else text.translate(_WIDE)).strip()
    if not (match := _TYPED.fullmatch(text)):
        return _length_of_time(text)
    word = match[1] or match[4]
    unit, sign, number = unit_named(word), match[2].replace("−", "-"), _SPACERS.sub("_", match[3].strip())
    if (word and not unit) or not number.strip(".,") or (match[1] and (match[4] or unit not in "$€£¥₹CHF")):
        return None
    digits = {
        mark: sign + number.replace("_", "").replace(other, "").replace(mark, ".")
        for mark, other in (".,", ",.")
        if _WITH_MARK[mark].fullmatch(number)
    }
    return Typed(digits, unit) if digits else None


def _length_of_time(text: str) -> Typed | None:
    """Read 1:30, 0:01:30 or 1h 30m."""
    if not text or not (found := _CLOCK.fullmatch(text) or _PARTS.fullmatch(text)):
        return None
    hours, minutes, seconds = (Decimal((part or "0").replace(",", ".")) for part in found.groups())
    minutes += 60 * hours
    number, unit = (60 * minutes + seconds, "s") if seconds else (minutes, "min")
    return Typed(dict.fromkeys(".,", str(number)), unit)


def unit_named(word: str) -> str:
    """Return the unit that a word such as "Hours" stands for, or "" if it is none. 5M is no 5 minutes."""
    return "" if word == "M" else _UNITS.get(word.lower(), "")


def factor(unit: str, to: str) -> Fraction | None:
    """Return how many of `to` make one `unit`, or None if they are not of one kind."""
    if unit == to:
        return Fraction(1)
    unit, to = ("min" if name == "m" else name for name in (unit, to))  # beside a time, m is no metre
    return next((Fraction(kind[unit], kind[to]) for kind in _KINDS if unit in kind and to in kind), None)


def in_unit(given: object, unit: str, what: str, mark: str = ".", places: int | None = None) -> Amount:
    """Return a number, or a text such as "1:30", as an amount of `unit`.

    If that has no exact decimal form, it is rounded down to `places` digits, or else refused.

    >>> in_unit("1:30", "h", "the budget"), in_unit("2.500", "", "the budget", mark=",")
    (Decimal('1.5'), 2500)
    """
    if not isinstance(given, str) or not (number := typed(given)):
        return to_amount(given, what)
    amount = number.amount(mark, what)
    if not number.unit:
        return amount
    if (times := factor(number.unit, unit)) is None:
        theirs = f"are in {quoted(unit)}" if unit else "have no unit"
        raise InputError(f"{what} is {quoted(given.strip())}, but the weights {theirs}; give a plain number")
    exact = Fraction(amount) * times
    if places is not None and 10**MAX_DIGITS % exact.denominator:
        exact = Fraction(exact * 10**places // 1, 10**places)
    return to_amount(exact, what)


def written(amount: Amount, unit: str = "", exact: bool = False) -> str:
    """Return an amount for people to read. Unless `exact`, many bytes are rounded to three digits.

    >>> written(1200), written(Decimal("2.5"), "h"), written(175_900_801, "B"), written(-40, "$")
    ('1,200', '2.5 h', '176 MB', '-$40')
    """
    if unit in ("B", "kB") and not exact and not -10_000 < amount < 10_000:
        size = int(Context(3, ROUND_HALF_UP).create_decimal(amount)) * _BYTES[unit]
        unit = next(name for name in reversed(_BYTES) if abs(size) >= _BYTES[name])
        amount = to_amount(Fraction(size, _BYTES[unit]), "a size")
    digits = f"{amount:,}" if isinstance(amount, int) else f"{amount:,f}"
    if len(unit) == 1 and unit in _CURRENCIES:
        return f"{'-' * (amount < 0)}{unit}{digits.lstrip('-')}"
    return f"{digits} {unit}" if unit else digits
