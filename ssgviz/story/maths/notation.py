r"""A formula as a small tree, read from LaTeX by latex2mathml.

The tree's kinds are MathML's elements, so the player typesets it with no library. Figures write it anew as
TeX, so none of a user's commands is ever run.

>>> plain_text(parse(r"w(S) \ge \frac{k+1}{k+2} \cdot p^2"))
'w(S) ≥ (k+1)/(k+2)·p²'
"""

from __future__ import annotations

import html
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ssgviz.model.errors import InputError, quoted

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


class Math(NamedTuple):
    """A leaf with its text, or a branch with its parts.

    Leaves: "mn" (number), "mi" (name), "mo" (sign) and "mtext" (words).
    Branches: "mrow", "mfrac" (top, bottom), "msub", "msup" and "mover" (base, script), "msqrt", "mroot"
    (base, index), and "mtable" of "mtr" of "mtd".
    """

    kind: str
    text: str = ""
    parts: tuple[Math, ...] = ()


Prose: TypeAlias = tuple[str | Math, ...]  # words, with formulas among them

RELATIONS = "=≠<≤>≥"
SPACED = RELATIONS + "+−±×∈∉⊆⊂⊇∪∩∖→←↔⇒⇔↦≈≡∧∨"

THIN_SPACE, WIDE_SPACE = Math("mtext", "\u2009"), Math("mtext", "\u2003")
# Each accent, with its combining character and its command in TeX.
ACCENTS = {
    "¯": ("\u0304", "bar"),
    "―": ("\u0305", "overline"),
    "^": ("\u0302", "hat"),
    "~": ("\u0303", "tilde"),
    "˙": ("\u0307", "dot"),
    "→": ("\u20d7", "vec"),
}

_TYPED = {"*": "·", "∣": "|", "ϵ": "ε", "⧵": "∖", "⟹": "⇒", "⟺": "⇔", "∙": "•", "⋅": "·", "″": "′′"}
_PAIRS = {("<", "="): "≤", (">", "="): "≥", ("!", "="): "≠", ("−", ">"): "→", ("⧸", "="): "≠"}
_MACROS = re.compile(r"\\(def|(re)?new[a-z]+|DeclareMathOperator)(?![a-zA-Z])")  # they could expand for ever
_FAULTS = {
    "NoAvailableTokensError": "ends too early",
    "MissingSuperScriptOrSubscriptError": "has a ^ or _ with nothing after it",
    "DoubleSubscriptsError": "has two subscripts on one symbol",
    "DoubleSuperscriptsError": "has two superscripts on one symbol",
    "ExtraLeftOrMissingRightError": r"has a \left or \right with no partner",
    "MissingEndError": r"has a \begin with no \end",
    "RecursionError": "is nested too deeply",
}
_ARGUMENTS = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "mover": 2, "msubsup": 3}
_LIMITS_AS_SCRIPTS = {"munder": "msub", "munderover": "msubsup"}
_DEEPEST = 30
_SCRIPTS = {
    "msup": dict(zip("0123456789+−n′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ′", strict=True)),
    "msub": dict(zip("0123456789+−ijkp", "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₚ", strict=True)),
}


def row(*parts: Math) -> Math:
    return Math("mrow", parts=parts)


@lru_cache(maxsize=1024)
def parse(source: str) -> Math:
    """Return the formula as a row, or say where it cannot be read."""
    from latex2mathml.converter import convert_to_element  # late: the site fetches it at its first import

    try:
        _check_braces(source)
        if macro := _MACROS.search(source):
            raise InputError(f"has the command {macro[0]}, which is not known here")
        if not source.strip():
            return row()
        # Unlike LaTeX, and as people mean them: % is no comment, and all of 10 is the script in x^10.
        meant = re.sub(r"(?<!\\)([\^_])([0-9]{2,})", r"\1{\2}", re.sub(r"(?<!\\)%", r"\\%", source))
        whole = convert_to_element(meant)
        return row(*_parts(whole[0], 0))
    except InputError as error:
        fault = error.message
    except Exception as error:  # the library's errors have no base class, and no text
        fault = _FAULTS.get(type(error).__name__, "cannot be read as LaTeX")
    raise InputError(f"the formula {quoted(source, 40).replace(chr(92) * 2, chr(92))} {fault}")


def prose(text: str) -> Prose:
    r"""Return words in which each formula stands between dollar signs. `\$` is a dollar sign.

    >>> plain_text(*prose(r"It costs \$5 if $k^2 >= 4$."))
    'It costs $5 if k² ≥ 4.'
    """
    pieces = re.split(r"(?<!\\)\$", text)
    if len(pieces) % 2 == 0:
        raise InputError(
            rf"the formula {quoted('$' + pieces[-1], 30)} has no closing $; write \$ for a dollar"
        )
    return tuple(
        parse(piece) if i % 2 else piece.replace(r"\$", "$") for i, piece in enumerate(pieces) if piece
    )


def plain_text(*pieces: str | Math) -> str:
    """Return words and formulas as one line of Unicode."""
    return "".join(piece if isinstance(piece, str) else _plain(piece, " ") for piece in pieces)


def _plain(math: Math, space: str = "") -> str:
    kind, text, parts = math
    if kind == "mfrac":
        return f"{_bracketed(parts[0])}/{_bracketed(parts[1])}"
    if kind == "msqrt":
        return f"√{_bracketed(parts[0])}"
    if kind == "mroot":
        return _plain(Math("msup", parts=(row(), parts[1]))).removeprefix("^") + f"√{_bracketed(parts[0])}"
    if kind == "mover" and parts[1].text in ACCENTS:
        return "".join(char + ACCENTS[parts[1].text][0] for char in _plain(parts[0]))
    if kind == "mover":
        return _plain(Math("msup", parts=parts))
    if kind in ("mtable", "mtr", "mtd"):
        return {"mtable": "; ", "mtr": ", ", "mtd": ""}[kind].join(_plain(part, space) for part in parts)
    if kind in _SCRIPTS:
        base, script = map(_plain, parts)
        if all(char in _SCRIPTS[kind] for char in script):
            return base + "".join(_SCRIPTS[kind][char] for char in script)
        return f"{base}{'^' if kind == 'msup' else '_'}{_bracketed(parts[1])}"
    if kind == "mrow":
        return "".join(_plain(part, space if i else "") for i, part in enumerate(parts))
    if kind == "mo" and text in SPACED:
        return f"{space}{text}{space}"
    return text + space * (text == ",")


def _bracketed(math: Math) -> str:
    text = _plain(math)
    return text if re.fullmatch(r"[0-9.]+|\D(\(\w\))?", text) else f"({text})"


def _check_braces(source: str) -> None:
    depth = 0
    for brace in re.findall(r"\\.|[{}]", source):
        depth += (brace == "{") - (brace == "}")
        if not 0 <= depth <= _DEEPEST:
            raise InputError("has a } out of place" if depth < 0 else "is nested too deeply")
    if depth:
        raise InputError("has a { that is not closed")


def _parts(element: Element, depth: int) -> list[Math]:
    """Return a row's parts. Signs typed as two characters become one, and a function is set apart."""
    parts: list[Math] = []
    for part in (_tree(child, depth + 1) for child in element):
        if part.kind == "mrow" and len(part.parts) == 1 and part.parts[0].text == "⧸":
            part = part.parts[0]
        if parts and (sign := _PAIRS.get((parts[-1].text, part.text))):
            parts[-1] = Math("mo", sign)
        else:
            if (
                parts
                and any(map(_is_function, (parts[-1], part)))
                and "mo" not in (parts[-1].kind, part.kind)
            ):
                parts.append(THIN_SPACE)
            parts.append(part)
    return parts


def _is_function(math: Math) -> bool:
    return _is_function(math.parts[0]) if math.kind in _SCRIPTS else math.kind == "mi" and len(math.text) > 1


def _tree(element: Element, depth: int) -> Math:
    """Return MathML in the few kinds that the player and the figures know. Styles and links are dropped."""
    kind, text = _LIMITS_AS_SCRIPTS.get(element.tag, element.tag), html.unescape(element.text or "")
    if depth > 3 * _DEEPEST:
        raise InputError("is nested too deeply")
    if kind == "mspace":
        width = re.match(r"[0-9.]+", element.get("width", ""))
        return row() if not width else WIDE_SPACE if float(width[0]) >= 1 else THIN_SPACE
    if kind == "mtext":
        return Math(kind, text.replace("\xa0", " "))
    if kind in ("mi", "mn", "mo"):
        return _leaf(_TYPED.get(text, text), element.get("mathvariant", ""))
    if kind not in (*_ARGUMENTS, "mtable", "mtr"):
        inside = row(*_parts(element, depth))
        return Math(kind, parts=(inside,)) if kind in ("msqrt", "mtd") else inside
    parts = tuple(_tree(child, depth + 1) for child in element)
    if len(parts) != _ARGUMENTS.get(kind, len(parts)):
        raise InputError("ends too early")
    if kind == "msubsup":
        return Math("msup", parts=(Math("msub", parts=parts[:2]), parts[2]))
    if kind == "mfrac" and element.get("linethickness") == "0":  # a binomial coefficient
        return Math("mtable", parts=tuple(Math("mtr", parts=(Math("mtd", parts=(p,)),)) for p in parts))
    return Math(kind, parts=parts)


def _leaf(text: str, variant: str) -> Math:
    if re.match(r"\\[a-zA-Z]", text):
        raise InputError(f"has the command {text[:30]}, which is not known here")
    if not text:
        return row()
    if variant in ("bold", "double-struck", "script") and len(text) == 1:
        text = _styled(text, variant)
    return Math("mn" if text[0] in "0123456789" else "mi" if text.isalpha() or text in "∅∞" else "mo", text)


def _styled(letter: str, variant: str) -> str:
    """Return a letter's own character in this style. Browsers no longer heed MathML's attribute for it."""
    name = unicodedata.name(letter, "").removeprefix("LATIN ").replace("LETTER ", "")
    for styled in (f"MATHEMATICAL {variant} {name}", f"{variant} {name}"):
        with suppress(KeyError):
            return unicodedata.lookup(styled)
    return letter
