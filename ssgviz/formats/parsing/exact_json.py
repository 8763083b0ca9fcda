"""JSON that keeps every digit."""

from __future__ import annotations

import json
import re
from decimal import Decimal
from typing import Any

from ssgviz.formats.parsing.decoding import line_at
from ssgviz.formats.parsing.limits import MAX_ARCS, MAX_NODES, MAX_VALUES, over_limit
from ssgviz.formats.parsing.numerals import coordinate_text
from ssgviz.model.amounts import MAX_DIGITS, plain
from ssgviz.model.errors import InputError

_MAX_CONTAINERS = 2 * MAX_ARCS + 3 * MAX_NODES  # Cytoscape's form needs the most
_SURROGATE = re.compile("[\ud800-\udfff]")
_encode_string = json.JSONEncoder(ensure_ascii=False).encode


def loads(text: str) -> Any:
    """Return the JSON value, with a Decimal for each number that has a point or an exponent."""
    if text.count("[") + text.count("{") > _MAX_CONTAINERS:
        raise over_limit(_MAX_CONTAINERS, "lists and objects")
    if text.count(",") > MAX_VALUES:
        raise over_limit(MAX_VALUES, "values")
    try:
        return json.loads(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise InputError(f"the JSON is cut off in line {line_at(text, len(text.rstrip()))}") from None
        fault = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        raise InputError(f"line {error.lineno}, column {error.colno}: this is not JSON ({fault})") from None
    except RecursionError:
        raise InputError("the file is past the limit of about 1,000 levels of nesting") from None
    except (ValueError, ArithmeticError):
        found = re.search(rf"(?<![0-9])[0-9]{{{MAX_DIGITS}}}|[0-9][eE][-+]?[0-9]{{9}}", text)
        line = line_at(text, found.start() if found else 0)
        raise InputError(f"line {line}: a number is past the limit of {MAX_DIGITS:,} digits") from None


def dumps(value: object) -> str:
    """Return JSON on one line, with Decimals as exact numbers. It can always be encoded as UTF-8.

    >>> dumps({"a": [Decimal("0.1"), 2**64, "é", None]})
    '{"a": [0.1, 18446744073709551616, "é", null]}'
    """
    if isinstance(value, str):
        text = _encode_string(value)
        return text if text.isascii() else _SURROGATE.sub(lambda match: f"\\u{ord(match[0]):x}", text)
    if isinstance(value, dict):
        return "{" + ", ".join([f"{dumps(str(key))}: {dumps(item)}" for key, item in value.items()]) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(dumps, value)) + "]"
    if type(value) is int:
        return str(value)
    if isinstance(value, Decimal):
        return plain(value) if abs(value.adjusted()) <= MAX_DIGITS else str(value)
    return coordinate_text(value) if isinstance(value, float) else json.dumps(value)
