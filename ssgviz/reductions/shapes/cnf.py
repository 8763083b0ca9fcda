"""Reading a formula in conjunctive normal form, as DIMACS CNF or as it is typed, and writing DIMACS."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence, Set
from typing import NamedTuple

from ssgviz.formats.parsing.limits import MAX_NODES
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.text import counted

_DIMACS = re.compile(
    r"^[ \t]*p[ \t]+\w+[ \t]+[-\d]|^[ \t]*p[ \t]+cnf\b|^[-\d \t]*\d[ \t]+0[ \t]*$", re.MULTILINE
)
_NAME = re.compile(r"\w+(?:-\w+)*")
_TOKEN = re.compile(rf"&&|\|\||/\\|\\/|{_NAME.pattern}|\S")
_SPELLINGS = {
    "¬": "¬ ! ~ - − not",
    "∨": "∨ | || \\/ + , or",
    "∧": "∧ & && /\\ ^ * · and",
    "′": "′ ' ’",  # after a variable, it negates
}
_SIGNS = {spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings.split()}


class Literal(NamedTuple):
    """A variable, or its negation."""

    variable: str
    positive: bool

    def __str__(self) -> str:
        return self.variable if self.positive else f"¬{self.variable}"

    @property
    def negated(self) -> Literal:
        return Literal(self.variable, not self.positive)

    def holds(self, true_variables: Set[str]) -> bool:
        return (self.variable in true_variables) == self.positive


Formula = tuple[list[str], list[list[Literal]]]  # the variables and the clauses


def literal_of(given: object) -> Literal:
    """Return the literal that is meant by "x", "-x" or ("x", False)."""
    match given:
        case (variable, bool() as positive):
            return Literal(str(variable), positive)
        case str() | int() if not isinstance(given, bool):
            text = str(given)
            return Literal(text[1:], False) if _SIGNS.get(text[:1]) == "¬" else Literal(text, True)
    raise InputError(f'{quoted(given)} is no literal; write "x", "-x" or ("x", False)')


def check_length(clause: Collection[Literal], longest: float, what: str) -> None:
    if len(set(clause)) > longest:
        raise InputError(f"{what} has {len(set(clause))} literals, but a clause may have at most {longest}")


def parse(text: str, longest: float) -> Formula:
    """Read either notation. A clause may have at most `longest` literals.

    >>> [[str(literal) for literal in clause] for clause in parse("(x or not y) and z", 3)[1]]
    [['x', '¬y'], ['z']]
    """
    return _parse_dimacs(text, longest) if _DIMACS.search(text) else _parse_typed(text, longest)


def dimacs(variables: Sequence[str], clauses: Sequence[Sequence[Literal]], comments: Sequence[str]) -> str:
    number = {variable: i for i, variable in enumerate(variables, 1)}
    notes = [*filter(None, comments), *(f"variable {i} is {variable}" for variable, i in number.items())]
    lines = [f"c {' '.join(note.split())}" for note in notes]
    lines.append(f"p cnf {len(variables)} {len(clauses)}")
    for clause in clauses:
        lines.append("".join(f"{'' if positive else '-'}{number[v]} " for v, positive in clause) + "0")
    return "\n".join(lines) + "\n"


def _dimacs_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if words == ["%"]:  # SATLIB's files end with this and a stray 0
            return
        if words and not words[0].startswith("c"):
            yield number, words


def _parse_dimacs(text: str, longest: float) -> Formula:
    lines = _dimacs_lines(text)
    header_line, header = next(lines, (1, []))
    counts = re.fullmatch(r"p cnf ([0-9]{1,18}) ([0-9]{1,18})", " ".join(header))
    if not counts:
        found = quoted(" ".join(header))
        raise InputError(f"line {header_line}: expected 'p cnf VARIABLES CLAUSES', but found {found}")
    n, m = map(int, counts.groups())
    if max(n, m) > MAX_NODES:
        raise InputError(
            f"line {header_line}: a formula has at most {MAX_NODES:,} variables, and as many clauses"
        )
    clauses: list[list[Literal]] = []
    clause: list[Literal] = []
    for line, words in lines:
        for word in words:
            if not re.fullmatch(r"-?[0-9]{1,18}", word):
                raise InputError(f"line {line}: {quoted(word)} is no literal, such as 3 or -3")
            if len(clauses) == m:
                raise InputError(
                    f"line {line}: this is clause {m + 1:,}, but line {header_line} announces {m:,}"
                )
            if abs(literal := int(word)) > n:
                announced = f"line {header_line} announces {counted(n, 'variable')}"
                raise InputError(f"line {line}: there is no variable {abs(literal)}, since {announced}")
            if not clause:
                start = line
            if literal:
                clause.append(Literal(f"x{abs(literal)}", literal > 0))
            else:
                check_length(clause, longest, f"line {start}: the clause")
                clauses.append(clause)
                clause = []
    if clause:  # many files leave out the last 0
        check_length(clause, longest, f"line {start}: the clause")
        clauses.append(clause)
    if len(clauses) < m:
        raise InputError(
            f"line {header_line} announces {counted(m, 'clause')}, but the file has {len(clauses):,}"
        )
    return [f"x{i}" for i in range(1, n + 1)], clauses


def _parse_typed(text: str, longest: float) -> Formula:
    clauses: list[list[Literal]] = []
    lines = text.strip().split("\n")
    for number, line in enumerate(lines, 1):
        for statement in line.partition("#")[0].split(";"):
            pieces = _pieces(statement)
            for piece in pieces:
                place = f"line {number}, " * (len(lines) > 1) + f"clause {len(clauses) + 1}"
                clauses.append(_clause(piece, place, needs_brackets=len(pieces) > 1))
                check_length(clauses[-1], longest, place)
            if len(clauses) > MAX_NODES:
                raise InputError(f"line {number}: a formula has at most {MAX_NODES:,} clauses")
    if not clauses:
        raise InputError("the formula has no clause; write one like (x | !y | z)")
    return list(dict.fromkeys(variable for clause in clauses for variable, _ in clause)), clauses


def _pieces(statement: str) -> list[list[str]]:
    """Split at each "and" outside brackets, and between two pairs of brackets."""
    pieces: list[list[str]] = [[]]
    depth = 0
    for word in _TOKEN.findall(statement):
        token = _SIGNS.get(word.lower(), word)
        if not depth and (token == "∧" or (token == "(" and pieces[-1][-1:] == [")"])):
            pieces.append([])
        if depth or token != "∧":
            pieces[-1].append(token)
        depth += (token == "(") - (token == ")")
    return list(filter(None, pieces))


def _clause(tokens: list[str], place: str, needs_brackets: bool) -> list[Literal]:
    if tokens.count("(") != tokens.count(")"):
        raise InputError(f"{place}: a bracket has no partner")
    bracketed = tokens[0] == "(" and tokens[-1] == ")"
    literals: list[Literal] = []
    positive, literal_due = True, True
    for token in tokens[1:-1] if bracketed else tokens:
        is_name = bool(_NAME.fullmatch(token))
        if literal_due and token == "¬":
            positive = not positive
        elif literal_due and is_name:
            literals.append(Literal(f"x{token}" if token.isdigit() else token, positive))
            positive, literal_due = True, False
        elif not literal_due and token == "′":
            literals[-1] = literals[-1].negated
        elif not literal_due and token in ("∨", "v", "V"):  # where a literal is due, v is a variable
            literal_due = True
        elif is_name or token == "¬":
            raise InputError(
                f"{place}: an operator is missing after {quoted(str(literals[-1]))}; "
                "a clause looks like (x | !y | z)"
            )
        else:
            raise InputError(f"{place}: {quoted(token)} is out of place; a clause looks like (x | !y | z)")
    if literal_due and (literals or not positive):
        raise InputError(f"{place}: a variable is missing at its end")
    if needs_brackets and not bracketed and len(literals) > 1:
        raise InputError(f"{place}: put it in brackets, since “and” binds more tightly than “or”")
    return literals
