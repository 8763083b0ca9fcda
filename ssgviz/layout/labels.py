"""How wide a text is in Arial, Helvetica or Liberation Sans, and what a node shows of a long one."""

from __future__ import annotations

import re
import unicodedata
from decimal import Context, Decimal
from functools import lru_cache

from ssgviz.layout.theme import FONT_SIZE, NODE_HEIGHT, NODE_PADDING
from ssgviz.model.amounts import to_amount
from ssgviz.model.text import shortened
from ssgviz.model.units import written

# The advances of the characters from space to tilde, in hundredths of the font size.
_REGULAR = (
    "28 28 35 56 56 89 67 19 33 33 39 58 28 33 28 28 56 56 56 56 56 56 56 56 56 56 28 28 58 58 58 56 "
    "102 67 67 72 72 67 61 78 72 28 50 67 56 83 72 78 67 78 72 67 61 72 67 94 67 67 61 28 28 28 47 56 "
    "33 56 56 50 56 56 28 56 56 22 22 50 22 83 56 56 56 56 33 50 28 56 50 72 50 50 50 33 26 33 58 "
)
_BOLD = (
    "28 33 47 56 56 89 72 24 33 33 39 58 28 33 28 28 56 56 56 56 56 56 56 56 56 56 33 33 58 58 58 61 "
    "98 72 72 72 72 67 61 78 72 28 56 72 61 83 72 78 67 78 72 67 61 72 67 94 67 67 61 33 28 33 58 56 "
    "33 56 61 56 61 56 33 61 61 28 28 56 28 89 61 61 61 61 39 56 33 61 56 78 56 56 50 39 28 39 58 "
)
_ADVANCES = [[int(advance) / 100 for advance in table.split()] for table in (_REGULAR, _BOLD)]
_LONGEST_WEIGHT = 10
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")


@lru_cache(maxsize=4096)
def _advance(char: str, bold: bool) -> float:
    if unicodedata.category(char) in ("Mn", "Me", "Cf"):
        return 0.0
    base = unicodedata.normalize("NFD", char)[0]
    if " " <= base <= "~":
        return _ADVANCES[bold][ord(base) - 32]
    if ord(char) >= 0x1F000 or unicodedata.category(char) in ("Cc", "Cs"):  # emoji, and marks for no letter
        return 1.25
    if unicodedata.east_asian_width(char) in "WF" or char in "★…—→←↔⇒ЖШЩЮЫМжшщюыфÆŒæœ":
        return 1.0
    if unicodedata.decomposition(char).startswith(("<super>", "<sub>")):
        return 0.42
    return 0.76 if char.isupper() else 0.62


def text_width(text: str, size: float = FONT_SIZE, bold: bool = False) -> float:
    """Return the width of one line. It is exact for Latin letters, and near for other scripts."""
    return size * sum(_advance(char, bold) for char in text)


def pill_size(name: str, weight: str) -> tuple[float, float]:
    """Return a node's width, and the distance from its left end to the divider."""
    named = NODE_PADDING + round(text_width(name, bold=True))
    if not weight:
        width = max(named + NODE_PADDING, NODE_HEIGHT)
        return width, width
    return named + round(text_width(weight)) + 2 * NODE_PADDING, named + NODE_PADDING / 2


def shown_weight(weight: str, unit: str | None) -> str:
    """Return an item's weight as a node shows it.

    >>> shown_weight("1200", "h"), shown_weight("175900801", "B"), shown_weight("1200", None)
    ('1,200 h', '176 MB', '1200')
    """
    if unit is None or not _NUMBER.fullmatch(weight):
        return short_weight(weight)
    if len(weight) <= _LONGEST_WEIGHT * (2 if unit == "B" else 1):
        return written(to_amount(weight, "a weight"), unit)
    return f"{short_weight(weight)} {unit}".strip()


def short_weight(weight: str) -> str:
    """Return a weight in about ten characters. One that had to be rounded starts with ≈.

    >>> short_weight("1234567890"), short_weight("25000000000000"), short_weight("3.14159265358")
    ('1234567890', '2.5e13', '≈3.142')
    """
    if len(weight) <= _LONGEST_WEIGHT:
        return weight
    if not _NUMBER.fullmatch(weight):
        return shortened(weight, 2 * _LONGEST_WEIGHT)
    exact = Decimal(weight)
    ordinary = -4 <= exact.adjusted() < _LONGEST_WEIGHT - 1
    rounded = exact.normalize(Context(prec=max(4, exact.adjusted() + 1) if ordinary else 4))
    text = format(rounded, "f" if ordinary else "e").replace("+", "")
    return text if rounded == exact else f"≈{text}"
