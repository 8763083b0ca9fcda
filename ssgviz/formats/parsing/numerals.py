"""The numbers in a file's cells and attributes. `model.units` reads them; a column has one convention."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ssgviz.model.amounts import Amount, to_amount
from ssgviz.model.errors import InputError, quoted
from ssgviz.model.units import Typed, factor, typed

UNSAVED = "(a formula with no saved value)"  # the text of such a cell of a workbook
RESAVE = "a formula with no saved value; open the workbook in a spreadsheet program, and save it again"
_HEXADECIMAL = re.compile(r"\s*[-+]?0x[0-9a-f]++\.?[0-9a-f]*+p[-+]?[0-9]{1,4}\s*", re.IGNORECASE)


class Shown(str):
    """A number of a workbook or of JSON: the text that is shown, which keeps the exact number behind it."""

    number: Typed

    def __new__(cls, text: str, digits: str = "", unit: str = "") -> Shown:
        cell = super().__new__(cls, text)
        cell.number = Typed(dict.fromkeys(".,", digits or text), unit)
        return cell


class Column(NamedTuple):
    amounts: list[Amount]
    unit: str
    mark: str  # the decimal mark that the cells show, or ""
    converted: int | None = None  # the place of a cell that was given in another way than the unit
    two_ways: int | None = None  # the place of a cell such as 1,200, which the mark decided


def number_in(cell: object) -> Typed | None:
    if isinstance(cell, Shown):
        return cell.number
    if not isinstance(cell, str):
        return None
    return typed(cell) or (None if (number := _hexadecimal(cell)) is None else Shown(repr(number)).number)


def looks_numeric(value: object) -> bool:
    if isinstance(value, str):
        return (value.isascii() and value.isdigit()) or number_in(value) is not None
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def coordinate(value: object) -> float | None:
    """Return a finite float, or None: a position that cannot be read is left to the layout."""
    if value is None or not isinstance(value, str | int | float | Decimal):
        return None
    try:
        number = float(value.replace(",", ".") if isinstance(value, str) else value)
    except (ValueError, OverflowError):
        return _hexadecimal(value) if isinstance(value, str) else None
    return number if math.isfinite(number) else None


def _hexadecimal(text: str) -> float | None:
    """graph-tool writes 3.0 as 0x1.8p+1, so that no digit is lost."""
    try:
        return float.fromhex(text) if _HEXADECIMAL.fullmatch(text) else None
    except OverflowError:
        return None


def coordinate_text(number: float) -> str:
    """Return a coordinate with every digit, and no trailing '.0'."""
    return repr(float(number)).removesuffix(".0")


def read_column(cells: Sequence[object], what: Callable[[int], str], usual: str, named: str = "") -> Column:
    """Return the cells exactly, in the smallest unit among them. `what(i)` names cell i in a message.

    `usual` is the decimal mark that such a file usually has, and `named` the unit in the column's name.

    >>> read_column(["1,200 GB", "0,5 MB"], str, ".")[:3]
    ([1200, Decimal('0.5')], 'MB', ',')
    """

    def describe(place: int) -> str:
        return f"{what(place)} is {quoted(str(cells[place]).strip())}"

    amounts: list[Amount] = []
    numbers: dict[int, Typed] = {}
    for place, cell in enumerate(cells):
        if type(cell) is str and cell.isascii() and cell.isdigit() and len(cell) < 20:
            amounts.append(int(cell))
        elif cell == UNSAVED:
            raise InputError(f"{what(place)} is {RESAVE}")
        elif isinstance(cell, list | dict):
            raise InputError(f"{what(place)} is a list or an object, not a number")
        elif number := number_in(cell):
            numbers[place] = number
            amounts.append(0)
        else:
            amounts.append(cell if type(cell) is int and cell < 1 << 64 else to_amount(cell, what(place)))
    mark = _decimal_mark(numbers, describe, usual)
    for place, number in numbers.items():
        amounts[place] = number.amount(mark or ".", what(place))
    two_ways = next((at for at, number in numbers.items() if len(set(number.digits.values())) > 1), None)
    if two_ways is not None and mark == usual == "." and "." in numbers[two_ways].digits["."]:
        two_ways = None  # 1.125 as anybody would read it
    own = {place: number.unit for place, number in numbers.items() if number.unit and amounts[place]}
    units = {unit: place for place, unit in reversed(own.items())}
    if not units:
        return Column(amounts, named, mark, None, two_ways)
    first, clock = min(units, key=units.__getitem__), next((at for at in own if ":" in str(cells[at])), None)
    if bare := [place for place, amount in enumerate(amounts) if amount and place not in own]:
        if not named and all(factor(unit, first) for unit in units) and (len(units) > 1 or clock is not None):
            raise InputError(
                f"{describe(bare[0])}, with no unit, but another is {quoted(cells[units[first]])}"
            )
        own |= dict.fromkeys(bare, named or first)
        units.setdefault(named or first, bare[0])
    for unit, place in units.items():
        if factor(unit, first) is None:
            raise InputError(f"{describe(place)}, but another is {quoted(cells[units[first]])}; use one unit")
    smallest = min(units, key=lambda unit: factor(unit, first) or 1)
    times = {unit: factor(unit, smallest) or 1 for unit in units if unit != smallest}
    for place, unit in own.items() if times else ():
        amounts[place] = to_amount(Fraction(amounts[place]) * times.get(unit, 1), what(place))
    converted = next((units[unit] for unit in times), clock)
    return Column(amounts, "min" if smallest == "m" and times else smallest, mark, converted, two_ways)


def _decimal_mark(numbers: dict[int, Typed], describe: Callable[[int], str], usual: str) -> str:
    """Return the decimal mark that the numbers show. One such as 1,200 shows none, and needs one."""
    shown = {next(iter(number.digits)) for number in numbers.values() if len(number.digits) == 1}
    if len(shown) == 1:
        return shown.pop()
    mark = ""
    for place, (digits, _) in numbers.items():
        if len(set(digits.values())) > 1:
            own = "." if "." in digits["."] else ","  # the mark that it is written with
            if shown or (usual != "." and own != (usual or ".")):
                one, other = (to_amount(digits[each], describe(place)) for each in ".,")
                raise InputError(f"{describe(place)}, which could be {one} or {other}; write the one meant")
            mark = usual or "."
    return mark
