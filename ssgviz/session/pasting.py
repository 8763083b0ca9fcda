"""A text that was pasted into the editor, read by the same code as a file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

from ssgviz import formats
from ssgviz.formats import Doubt, Reading
from ssgviz.model.amounts import plain
from ssgviz.model.errors import InputError
from ssgviz.model.text import capitalised
from ssgviz.session import drawing


def read_pasted(text: str, answers: Iterable[Mapping[str, Any]] = ()) -> dict[str, Any]:
    """Return the graph in a text of any format, with its reader's notices; or an `error` and its `answers`.

    The editor sends back the answers that were chosen. It gets nothing for a text in its own grammar, whose
    faulty lines it marks by itself.

    >>> read_pasted("a b\\nb c")["graph"]["arcs"]
    [['a', 'b'], ['b', 'c']]
    """
    try:
        if len(text) > drawing.MAX_CHARACTERS:
            raise InputError(f"it is past the editor's {drawing.MAX_CHARACTERS:,} characters")
        draft = formats.parse(text, "", reading=reduce(Reading.answered, answers, Reading()))
        own = draft.format == "editor text" and not (draft.arcs_only and ";" in text)
        if own or not (draft.arcs or draft.arcs_only or draft.weight_names):
            return {}
        weighted = draft.likely_weight or draft.weight_names
        instance = draft.instance(None if weighted else 1)
    except InputError as error:
        line = re.match(r"line (\d+)", error.message)
        offered = error.answers.items() if isinstance(error, Doubt) else ()
        return {
            "error": capitalised(error.message),
            "line": int(line[1]) if line else None,
            "answers": [[capitalised(words), Reading(**changes).document()] for words, changes in offered],
        }
    if why := drawing.obstacle(instance):
        return {"error": f"{why} Upload it as a file", "line": None, "answers": []}
    return {
        "format": draft.format,
        "graph": drawing.to_graph(drawing.Keyed.of(instance)),
        "budget": None if instance.budget is None else plain(instance.budget),
        "notices": [*map(str, instance.notices), *([] if weighted else ["Each new node weighs 1."])],
    }
