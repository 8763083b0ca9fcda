"""What the name of a column or attribute says: that it is a weight or a value, and in what unit."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import takewhile

from ssgviz.formats.parsing.numerals import looks_numeric
from ssgviz.model.units import unit_named

WEIGHT_WORD = re.compile(
    r"(?<![a-z])(weights?|costs?|prices?|duration|hours|hrs|days|weeks|minutes|effort|estimated?|points)(?![a-z])",
    re.IGNORECASE,
)
# Not "priority" or "rank": there, 1 is usually the best.
VALUE_WORD = re.compile(
    r"(?<![a-z])(values?|profits?|benefits?|revenues?|worth|utility|gains?|rewards?|impact|score|votes|npv)(?![a-z])",
    re.IGNORECASE,
)
QUANTITY = re.compile(r"qty\.?|quantity|pieces|pcs\.?|copies", re.IGNORECASE)
# pandas calls a column of row numbers "Unnamed: 0".
_NEVER = re.compile(r"\s*(?:(?:.*[ _])?id|label|name|[xyz]|unnamed: [0-9]+)\s*", re.IGNORECASE)
# These words may follow the one that says weight. Any other makes it something else: "Cost centre".
_HARMLESS = {"time", "work", "size", "in", "of", "est", "needed", "required", "planned", "total", "net"}
# These may come before one that is only a unit.
_OF_WORK = _HARMLESS | {
    "story", "custom", "field", "task", "dev", "development", "engineering", "labour", "labor", "working",
    "man", "person", "expected", "budgeted", "number", "no", "business", "calendar", "sprint", "ideal",
}  # fmt: skip
_OTHER_MEASURE = {
    "spent", "actual", "logged", "overdue", "late", "elapsed", "remaining", "since", "until", "lag", "slack",
    "float", "saved", "age", "per", "hourly", "daily", "idle", "wait", "waiting", "delay", "open", "sunk",
}  # fmt: skip
_SAMPLE = 50


def may_weigh(name: str) -> bool:
    return not _NEVER.fullmatch(name[-200:])


def says_weight(name: str) -> bool:
    """Whether a name says weight and nothing else.

    >>> [says_weight(name) for name in ("Estimated time", "Dev hours", "Days overdue", "Value points")]
    [True, True, False, False]
    """
    words = _words(name)
    last = max((at for at, word in enumerate(words) if WEIGHT_WORD.fullmatch(word)), default=None)
    if last is None or VALUE_WORD.search(name) or not _OTHER_MEASURE.isdisjoint(words):
        return False
    if unit_named(words[last]) and not _OF_WORK.issuperset(words[:last]):  # "Vacation days"
        return any(WEIGHT_WORD.fullmatch(word) and not unit_named(word) for word in words[:last])
    return all(word in _HARMLESS or unit_named(word) for word in words[last + 1 :])


def unit_in(name: str) -> str:
    """Return the unit that a name ends with.

    >>> [unit_in(name) for name in ("Hours", "Cost (€)", "size_bytes", "Cost per day", "Plan B")]
    ['h', '€', 'B', '', '']
    """
    *before, last = ["", *_words(name)]
    bracketed = name.endswith((")", "]")) or before[-1:] in (["in"], ["time"], ["duration"])
    doubtful = (last.isalpha() and len(last) == 1) or last in ("min", "day", "week", "month", "second")
    return "" if "per" in before or "/" in name or (doubtful and not bracketed) else unit_named(last)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|[$€£¥₹]", name[:200].lower())


def numeric_attributes(attributes: Iterable[str], rows: Iterable[Mapping[str, object]]) -> list[str]:
    """Return the attributes that mostly hold numbers: one with a typo is offered, and the typo named."""
    samples: dict[str, list[object]] = {name: [] for name in attributes if may_weigh(name)}
    wanting = set(samples)
    for values in takewhile(lambda _: wanting, rows):
        for name in wanting.intersection(values):
            if values[name] not in (None, ""):
                samples[name].append(values[name])
            if len(samples[name]) == _SAMPLE:
                wanting.remove(name)
    return [name for name, sample in samples.items() if mostly_numbers(sample)]


def mostly_numbers(cells: list[object] | list[str]) -> bool:
    return 2 * sum(map(looks_numeric, cells)) >= len(cells) > 0
