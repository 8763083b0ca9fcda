"""Errors and lists of nodes, as a view shows them."""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence

from ssgviz.model import Instance, numbered
from ssgviz.model.errors import InputError
from ssgviz.model.text import capitalised, listed, short_names, shortened


def sentence(message: object) -> str:
    """Return an error's message as a sentence, less its hint about a flag of the command line."""
    text = message.message if isinstance(message, InputError) else str(message)
    # A message that starts with a file's name keeps that name's case.
    text = capitalised(text) if text.split(" ", 1)[0].isalpha() else text
    return text if text.endswith((".", "?")) else text + "."


def reported(fault: Exception) -> str:
    """Log a fault of the program's own, and return what the page says of it."""
    logging.getLogger("ssgviz").error("A fault in ssgviz", exc_info=fault)
    what = f"{type(fault).__name__}: {shortened(str(fault), 200)}"
    return f"ssgviz has a fault here, and your work is safe ({what})."


def file_stem(name: str) -> str:
    """Return a graph's name as that of a file, with no extension."""
    bare = re.sub(r"\.[A-Za-z]\w{1,6}\b", "", name)
    return re.sub(r"[^\w. ()-]", "_", bare)[:80].strip(". ") or "graph"


def names(instance: Instance, ids: Sequence[str], most: int) -> str:
    """Return the names of these nodes, with a count in place of those past `most`."""
    whole = [instance.nodes[v].name for v in numbered(instance).numbers(ids)]
    return listed([*short_names(whole[: most + 1], 60), *whole[most + 1 :]], most) or "none"
