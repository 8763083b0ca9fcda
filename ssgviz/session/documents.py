"""Values as JSON, and JSON as short text: what links, scene lists and records are made of."""

from __future__ import annotations

import base64
import hashlib
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from ssgviz.algorithms import methods
from ssgviz.algorithms.options import PARAMETERS, Options
from ssgviz.formats import instance_file
from ssgviz.formats.parsing.limits import MAX_BYTES
from ssgviz.model import Instance, numbered
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.numbering import Numbered
from ssgviz.model.user_code import Code
from ssgviz.story.excerpt import drawable
from ssgviz.story.story import Place, View

# Packing a large graph takes seconds, and copies with another budget share one `Numbered`.
_packed_graphs: WeakKeyDictionary[Numbered, tuple[str, str]] = WeakKeyDictionary()
_solving_digests: WeakKeyDictionary[Numbered, str] = WeakKeyDictionary()
# A document has only a digest of an algorithm, and so can name none but those that were already run here.
_code_in_use: dict[str, Code] = {}


def pack_bytes(data: bytes) -> str:
    """Return short text that is safe in a URL. zlib's checksum shows any damage."""
    return base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


def unpack_bytes(text: str, most_bytes: int = MAX_BYTES) -> bytes:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(text + "=" * (-len(text) % 4)), most_bytes)
    except (ValueError, zlib.error):
        raise _damaged() from None
    if inflater.unconsumed_tail:
        raise InputError(f"it unpacks to more than {most_bytes:,} bytes")
    if not inflater.eof:
        raise _damaged()
    return data


def pack(document: Mapping[str, Any]) -> str:
    return pack_bytes(instance_file.dumps(document).encode())


def unpack(text: str, most_bytes: int = MAX_BYTES) -> dict[str, Any]:
    document = instance_file.loads(unpack_bytes(text, most_bytes).decode(errors="replace"))
    if not isinstance(document, dict):
        raise _damaged()
    return document


def _damaged() -> InputError:
    return InputError("it is damaged or cut off; copy the whole of it again")


def digest(*parts: object) -> str:
    """Return a short name for some JSON, the same in every process."""
    return hashlib.sha256(instance_file.dumps(parts).encode()).hexdigest()[:16]


def packed_graph(instance: Instance) -> str:
    """Return the instance, less its budget, as text."""
    return _packed_with_digest(instance)[0]


def unpacked_graph(text: str) -> Instance:
    instance = instance_file.from_document(unpack(text))
    _packed_graphs[numbered(instance)] = text, digest(text)
    return instance


def graph_digest(instance: Instance) -> str:
    """Return what tells this graph from every other, whatever its budget."""
    return _packed_with_digest(instance)[1]


def solving_digest(instance: Instance) -> str:
    """Return what tells this graph from every other, wherever its nodes are drawn."""
    if not drawable(instance):  # then none can be moved
        return graph_digest(instance)
    if numbered(instance) not in _solving_digests:
        nodes = [
            (node.id, node.label, node.weight, node.value, dict(node.columns)) for node in instance.nodes
        ]
        _solving_digests[numbered(instance)] = digest(repr((nodes, instance.arcs, instance.unit)))
    return _solving_digests[numbered(instance)]


def _packed_with_digest(instance: Instance) -> tuple[str, str]:
    if numbered(instance) not in _packed_graphs:
        text = pack(instance_file.to_document(instance.with_budget(None)))
        _packed_graphs[numbered(instance)] = text, digest(text)
    return _packed_graphs[numbered(instance)]


def code_digest(code: Code) -> str:
    """Return the name by which documents may refer to this code from now on."""
    _code_in_use[name := digest(code.text)] = code
    return name


def options_document(options: Options) -> dict[str, Any]:
    document = {"problem": options.problem.value, "method": options.method}
    if isinstance(options.algorithm, Code):
        document["code"] = code_digest(options.algorithm)
    return document | {
        name: parameter.to_json(value)
        for name, parameter in PARAMETERS.items()
        if parameter.to_json and (value := getattr(options, name)) != parameter.unset
    }


def options_from(document: Mapping[str, Any]) -> Options:
    """Return the options. Each parameter is kept whatever the method, as the app keeps them."""
    problem, method = str(document.get("problem", "ssg")), str(document.get("method", "scheme"))
    saved = {
        name: parameter.read(document[name])
        for name, parameter in PARAMETERS.items()
        if parameter.to_json and document.get(name) not in (None, "")
    }
    options = replace(methods.choose(problem, method=method), **saved)
    if method == "own":
        options = replace(options, algorithm=_code_in_use.get(str(document.get("code"))))
    return options if methods.METHODS[method].label else replace(options, method="auto")  # not in the app


def place_document(place: Place) -> dict[str, Any]:
    """Return the place with its numbers counted from 1, as on screen."""
    numbers = {
        "guess": place.guess,
        "item": place.item,
        "run_step": place.run_step or None,
        "step": place.step,
    }
    cell = {"cell": [number + 1 for number in place.cell]} if place.cell else {}
    view = {key: value for key, value in vars(place.view).items() if value}
    return {key: number + 1 for key, number in numbers.items() if number is not None} | cell | view


def place_from(document: Mapping[str, Any]) -> Place:
    def number(key: str) -> int | None:
        return None if document.get(key) is None else counting_number(document[key], f"the {key}") - 1

    cell = document.get("cell")
    if cell is not None:
        if not (isinstance(cell, list) and len(cell) == 2):
            raise InputError(f"the cell is {quoted(cell)}, but it must be a row and a place in it")
        cell = tuple(counting_number(part, "the cell") - 1 for part in cell)
    view = View(str(document.get("fold", "")), document.get("whole") is True)
    return Place(number("step") or 0, number("guess"), number("item"), number("run_step") or 0, cell, view)


@contextmanager
def reading(what: str) -> Iterator[None]:
    """Report JSON of the wrong shape as bad input: links and records may hold anything."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{what} cannot be read ({error})") from None


def counting_number(value: object, what: str) -> int:
    """Return a whole number from 1 up, given as a number or as text."""
    text = str(value)
    if value is None:
        raise InputError(f"{what} is missing")
    if not (text.isascii() and text.isdigit() and len(text) < 1000 and int(text) > 0):
        raise InputError(f"{what} is {quoted(text)}, but it must be a whole number from 1 up")
    return int(text)
