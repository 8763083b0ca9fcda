r"""A formula as a small tree, read from a subset of LaTeX.

The tree's kinds are MathML's elements, so the player typesets it with no library.

>>> plain_text(parse(r"w(S) \ge \frac{k+1}{k+2} \cdot p^2"))
'w(S) ≥ (k+1)/(k+2)·p²'
"""

from __future__ import annotations

import re
from typing import NamedTuple, TypeAlias

from ssgviz.model.errors import InputError, quoted


class Math(NamedTuple):
    """A leaf with its text, or a branch with its parts.

    Leaves: "mn" (number), "mi" (name), "mo" (sign) and "mtext" (words).
    Branches: "mrow", "mfrac" (top, bottom), "msub" and "msup" (base, script), and "msqrt".
    """

    kind: str
    text: str = ""
    parts: tuple[Math, ...] = ()


Prose: TypeAlias = tuple[str | Math, ...]  # words, with formulas among them

RELATIONS = "=≠<≤>≥"
SPACED = RELATIONS + "+−±×∈∉⊆⊂⊇∪∩∖→←↔⇒⇔↦≈≡∧∨"

_COMMANDS = {
    entry[1:]: entry[0]
    for entry in """≤le ≤leq ≥ge ≥geq ≠ne ≠neq ≈approx ≡equiv ·cdot ×times ±pm ∞infty ∈in ∉notin ⊂subset
    ⊆subseteq ⊇supseteq ∪cup ∩cap ∖setminus ∅emptyset ∀forall ∃exists ¬neg ∧wedge ∧land ∨vee ∨lor →to
    →rightarrow ←leftarrow ←gets ↔leftrightarrow ⇒Rightarrow ⇒implies ⇔Leftrightarrow ⇔iff ↦mapsto ⌊lfloor
    ⌋rfloor ⌈lceil ⌉rceil ∑sum ∏prod …dots …ldots ⋯cdots |mid ℓell αalpha βbeta γgamma δdelta εvarepsilon
    εepsilon ζzeta ηeta θtheta κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau φvarphi φphi χchi ψpsi ωomega
    ΓGamma ΔDelta ΘTheta ΛLambda ΠPi ΣSigma ΦPhi ΨPsi ΩOmega {{ }} %% $$ __ && ##""".split()  # noqa: SIM905
}
_FUNCTIONS = ("min", "max", "log", "ln", "exp", "lim", "gcd", "deg")
_LAYOUT_ONLY = ("left", "right", "big", "Big", "quad", "qquad", "displaystyle", ",", ";", "!", " ")
_TYPED = {"-": "−", "*": "·", "'": "′", "<=": "≤", ">=": "≥", "!=": "≠", "->": "→"}
_TOKEN = re.compile(
    r"\\(?:text|mathrm|operatorname)\s*\{[^{}]*\}|\\[a-zA-Z]+|\\.|[0-9]+(?:\.[0-9]+)?|[<>!]=|->|\S"
)
_DEEPEST = 30
_SCRIPTS = {
    "msup": dict(zip("0123456789+−n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", strict=True)),
    "msub": dict(zip("0123456789+−ijkp", "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₚ", strict=True)),
}


def row(*parts: Math) -> Math:
    return Math("mrow", parts=parts)


def parse(source: str) -> Math:
    """Return the formula as a row, or say where it cannot be read."""
    return _Parser(source).row(0)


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


class _Parser:
    def __init__(self, source: str) -> None:
        self._source = source
        tokens = (
            token for token in _TOKEN.findall(source) if token[0] != "\\" or token[1:] not in _LAYOUT_ONLY
        )
        self._waiting: list[str] = [*tokens][::-1]

    def row(self, depth: int) -> Math:
        """Read up to the closing brace, or at depth 0 to the end."""
        parts: list[Math] = []
        while self._waiting and not (depth and self._waiting[-1] == "}"):
            if self._waiting[-1] in "^_" and parts:
                if parts[-1].kind in _SCRIPTS and parts[-1].parts[0].kind in _SCRIPTS:
                    raise self._error("has more than two scripts on one symbol")
                kind = "msup" if self._waiting.pop() == "^" else "msub"
                parts[-1] = Math(kind, parts=(parts[-1], self._one(depth + 1)))
            else:
                parts.append(self._one(depth))
        return row(*parts)

    def _one(self, depth: int) -> Math:
        if depth > _DEEPEST:
            raise self._error("is nested too deeply")
        if not self._waiting:
            raise self._error("ends too early")
        token = self._waiting.pop()
        if token == "{":
            group = self.row(depth + 1)
            if not self._waiting:
                raise self._error("has a { that is not closed")
            self._waiting.pop()
            return group
        if token in "}^_":
            raise self._error(f"has a {token} out of place")
        if token[0] == "\\":
            return self._command(token[1:], depth + 1)
        return _leaf(_TYPED.get(token, token))

    def _argument(self, depth: int) -> Math:
        r"""Without braces, LaTeX takes one digit: `\frac12` is a half."""
        if self._waiting and (digits := self._waiting[-1]).isdecimal() and len(digits) > 1:
            self._waiting[-1:] = digits[1:], digits[0]
        return self._one(depth)

    def _command(self, name: str, depth: int) -> Math:
        if name in ("frac", "dfrac", "tfrac"):
            return Math("mfrac", parts=(self._argument(depth), self._argument(depth)))
        if name == "sqrt":
            return Math("msqrt", parts=(self._one(depth),))
        if name in _FUNCTIONS:
            return Math("mtext", name)
        if name in _COMMANDS:
            return _leaf(_COMMANDS[name])
        if name.endswith("}"):
            return Math("mtext", name.partition("{")[2][:-1])
        raise self._error(f"has the command \\{name[:30]}, which is not known here")

    def _error(self, fault: str) -> InputError:
        return InputError(f"the formula {quoted(self._source, 40).replace(chr(92) * 2, chr(92))} {fault}")


def _leaf(text: str) -> Math:
    return Math("mn" if text[0] in "0123456789" else "mi" if text.isalpha() or text in "∅∞" else "mo", text)
