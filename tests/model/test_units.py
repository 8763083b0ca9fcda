from decimal import Decimal

import pytest

from ssgviz import InputError, Instance, Node, check, solve
from ssgviz.model.units import written


def weighed_in(unit):
    return Instance((Node("a", 2000), Node("b", 3)), unit=unit)


@pytest.mark.parametrize(
    ("unit", "typed", "budget"),
    [
        ("", "1,000", "1000"),
        ("", "1,5", "1.5"),
        ("", "2.500", "2.5"),
        ("", "1.200,5", "1200.5"),
        ("", "12,5 %", "250.375"),
        ("h", "14h", "14"),
        ("h", "14:30", "14.5"),
        ("h", "20 min", "0.3333"),
        ("min", "14 hours", "840"),
        ("s", "1h 30m", "5400"),
        ("B", "300 MB", "300000000"),
        ("kB", "1 MiB", "1048.576"),
        ("$", "$1,200.50", "1200.5"),
        ("d", "3 days", "3"),
    ],
)
def test_a_budget_as_people_type_it(unit, typed, budget):
    assert weighed_in(unit).with_budget(typed).budget == Decimal(budget)


@pytest.mark.parametrize(("unit", "typed"), [("", "300 MB"), ("h", "2 days"), ("€", "$5"), ("B", "14h")])
def test_a_budget_in_a_unit_of_another_kind(unit, typed):
    with pytest.raises(InputError, match="but the weights"):
        weighed_in(unit).with_budget(typed)


@pytest.mark.parametrize("unit", ["", "h", "$", "€", "CHF", "pt", "B", "MiB"])
def test_what_is_written_can_be_typed(unit):
    for amount in (7, 1200, 1234567, Decimal("1200.125")):
        assert weighed_in(unit).with_budget(written(amount, unit, exact=True)).budget == amount


def test_bytes_are_rounded_for_the_eye():
    sizes = [written(size, "B") for size in (9999, 10_050, 999_999, 175_900_801, 10**16)]
    assert sizes == ["9,999 B", "10.1 kB", "1 MB", "176 MB", "10,000 TB"]


def test_results_and_verdicts_know_the_unit():
    instance = weighed_in("h").with_budget(2001)
    assert solve(instance).unit == "h"
    assert "weighs 2,003 h, which is 2 h more" in check(instance, "ssg", ["a", "b"]).reason
