"""How captions write the names of items, and which items a caption names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property

from ssgviz.model.text import short_names, shortened

_LONGEST = 48
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?")
_POSSESSIVE = re.compile(r"['’](?<=\w.)s(?!\w|[.'’]\w)")
_TOKEN = re.compile(r"#?\w+(?:[.'’]\w+)*|\S")
_DETERMINED = re.compile(r"\b(?:[Tt]he|[Tt]his|[Ee]very|[Ee]ach|[Aa]n?|[Nn]o|[Oo]ne) $")
_AFTER_A_NAME = re.compile(
    r"\W\W|\W?$|\S| (?:and|or|with|to|in|too|alone|would|must|can|reach|\w+[^\Ws]s|is)\b"
)


class Names:
    """Names for captions. A long one is cut so that it still differs from the others.

    A name that is a number gets a #, so that it is not taken for a weight.

    >>> names = Names(["12", "Search", "Search index"])
    >>> caption = f"{names[2]} needs {names[0]}, and they weigh 12."
    >>> caption, list(names.found_in(caption))
    ('Search index needs #12, and they weigh 12.', [2, 0])
    """

    def __init__(self, names: Sequence[str]) -> None:
        self._whole = names
        self._cuts: dict[int, list[str]] = {}

    def __getitem__(self, item: int) -> str:
        return self.cut(item, _LONGEST)

    def cut(self, item: int, most: int) -> str:
        """Return the name in about so many characters."""
        name = self._whole[item]
        if len(name) <= most:
            return f"#{name}" if _NUMBER.fullmatch(name) else _isolated(shortened(name, most))
        if most not in self._cuts:
            self._cuts[most] = short_names(self._whole, most)
        return _isolated(self._cuts[most][item])

    def found_in(self, caption: str) -> Iterator[int]:
        """Yield the items whose names stand in a caption as whole words. The longest match wins."""
        for _, _, items in self._matches(caption):
            yield from items if len(items) <= 3 else ()  # a name that many share points at none

    def spans_in(self, caption: str) -> list[tuple[int, int]]:
        """Return where each name starts and ends, but not where it is used as an ordinary word.

        >>> Names(["a", "search"]).spans_in("Take a and search: a set of 3, and the search ends.")
        [(5, 6), (11, 17)]
        """
        spans: list[tuple[int, int]] = []
        for start, end, _ in self._matches(caption):
            article = caption[start:end] in ("a", "A") and not _AFTER_A_NAME.match(caption, end)
            if not (article or _DETERMINED.search(caption, max(0, start - 7), start)):
                spans.append((start, end))
        return spans

    def _matches(self, caption: str) -> Iterator[tuple[int, int, list[int]]]:
        words = list(_TOKEN.finditer(_POSSESSIVE.sub("  ", caption)))
        tokens, end = tuple(word[0] for word in words), 0
        for start, token in enumerate(tokens):
            if token in self._lengths and start >= end:
                for length in self._lengths[token]:
                    if items := self._items.get(tokens[start : start + length]):
                        end = min(start + length, len(words))
                        yield words[start].start(), words[end - 1].end(), items
                        break

    @cached_property
    def _items(self) -> dict[tuple[str, ...], list[int]]:
        items: dict[tuple[str, ...], list[int]] = {}
        for item in range(len(self._whole)):
            if tokens := _tokens(self[item]):
                items.setdefault(tokens, []).append(item)
        return items

    @cached_property
    def _lengths(self) -> dict[str, list[int]]:
        """For each first word: how many words the names that start with it have, most first."""
        lengths: dict[str, set[int]] = {}
        for tokens in self._items:
            lengths.setdefault(tokens[0], set()).add(len(tokens))
        return {word: sorted(counts, reverse=True) for word, counts in lengths.items()}


def _tokens(text: str) -> tuple[str, ...]:
    return tuple(_TOKEN.findall(_POSSESSIVE.sub("", text)))


def _isolated(name: str) -> str:
    """Keep a right-to-left name from reordering the words and numbers around it."""
    if name.isascii() or not any(unicodedata.bidirectional(char) in ("R", "AL") for char in name):
        return name
    return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"
