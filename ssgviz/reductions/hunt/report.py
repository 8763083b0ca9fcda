"""What a hunt tried and found, as data and in words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ssgviz.model.text import counted
from ssgviz.reductions.faults import Counterexample
from ssgviz.reductions.problems.problem import DecisionProblem

Ending = Literal["counterexample", "limit", "undecided", "time", "stopped"]


@dataclass(frozen=True)
class SizeCounts:
    """How the sources with `size` vertices, items, variables or sets came out."""

    size: int
    yes: int = 0
    no: int = 0
    unknown: int = 0
    skipped: int = 0


@dataclass(frozen=True)
class Report:
    """What a hunt tried, and what it found. Print it for the same in words.

    `yes` and `no` count sources by their answer, `unknown` those on which a side got none, and
    `skipped` those that fail the reduction's conditions; `sizes` has the same for each size, and `unmet`
    the skipped ones by condition. All small sources of up to `complete_to` vertices were tried, and
    `random` of the others were larger. `minimal` says that no vertex, edge or item can go from the
    counterexample. `ending` says what ended the climb.
    """

    name: str
    problem: str
    seed: int
    yes: int
    no: int
    unknown: int
    skipped: int
    complete_to: int
    random: int
    counterexample: Counterexample | None
    minimal: bool
    sizes: tuple[SizeCounts, ...]
    ending: Ending
    unmet: Mapping[str, int] = field(hash=False)
    definition: DecisionProblem = field(compare=False, repr=False)

    @property
    def tried(self) -> int:
        return self.yes + self.no + self.unknown

    @property
    def reached(self) -> int:
        """The size of the largest source on which every side was decided."""
        return max((row.size for row in self.sizes if row.yes + row.no), default=0)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The reasons to trust a pass less."""
        if self.counterexample:
            return ()
        found = []
        for kind, other in (("yes", "no"), ("no", "yes")):
            largest = max((row.size for row in self.sizes if getattr(row, kind)), default=0)
            if not largest:
                found.append(
                    f"No {kind}-instance was tried, so a target that always says {other} would pass."
                )
            elif 2 * largest < self.reached:
                found.append(f"No {kind}-instance of more than {self.sized(largest)} was tried.")
        if self.skipped > self.tried:
            share = f"{self.skipped:,} of {self.skipped + self.tried:,}"
            found.append(
                f"Most sources ({share}) failed the conditions, most often “{next(iter(self.unmet))}”."
            )
        # It is no surprise that some go undecided at the size that ended the climb.
        if unknown := sum(row.unknown for row in self.sizes if row.size < self.reached or not self.reached):
            found.append(f"Time ran out on {unknown:,} of the sources, which count for nothing.")
        return tuple(found)

    def __str__(self) -> str:
        if found := self.counterexample:
            lines = [f"{self.name}: counterexample ({found.fault})", f"  {found.source}", f"  {found.reason}"]
            lines.append(self.minimality)
        elif not self.yes + self.no:
            lines = [
                f"{self.name}: nothing was tested, since no source both met the conditions and was decided."
            ]
        else:
            lines = [f"{self.name}: no counterexample found. That is evidence, not a proof."]
        rows = self.table if self.tried else []
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ["  " + "  ".join(map(str.rjust, row, widths)) for row in rows]
        lines += [self.tally, self.coverage, *table, *(f"Warning: {warning}" for warning in self.warnings)]
        return "\n".join(filter(None, lines))

    @property
    def minimality(self) -> str:
        shape = self.definition.shape
        parts = " or ".join(filter(None, [shape.noun, shape.link]))
        return (
            f"It is minimal: removing any one {parts} mends it."
            if self.minimal
            else "Time ran out, so it may not be minimal."
        )

    @property
    def tally(self) -> str:
        skipped = f"; {self.skipped:,} more failed the conditions" if self.skipped else ""
        kinds = f"{self.yes:,} yes, {self.no:,} no, {self.unknown:,} unknown"
        return f"Sources tried: {self.tried:,} ({kinds}){skipped}."

    @property
    def coverage(self) -> str:
        shape, among = self.definition.shape, []
        if self.complete_to and self.tried:
            weights = f" of weight 1 to {shape.small_weights[-1]}" * self.definition.weighted
            among.append(f"all with up to {self.sized(self.complete_to)}{weights}{shape.small_limit}")
        if self.reached > self.complete_to and not self.counterexample:
            among.append(f"some with up to {self.sized(self.reached)} (seed {self.seed})")
        ending = {
            "undecided": " Larger ones could not be decided in time.",
            "stopped": " Then the hunt was stopped.",
            "time": " There was no time for larger ones.",
        }.get(self.ending, "")
        return f"That covers {', and '.join(among)}.{ending}" if among else ""

    @property
    def table(self) -> list[list[str]]:
        """A header, and a row for each size."""
        columns = ["yes", "no", *(name for name in ("unknown", "skipped") if getattr(self, name))]
        rows = [[f"{getattr(row, name):,}" for name in ("size", *columns)] for row in self.sizes]
        return [[self.definition.shape.nouns, *columns], *rows]

    def data(self) -> dict[str, Any]:
        """Return the report as JSON data."""
        data = {name: value for name, value in vars(self).items() if name != "definition"}
        data |= {"tried": self.tried, "reached": self.reached, "warnings": self.warnings}
        if found := self.counterexample:
            source = {"problem": self.problem} | self.definition.data(found.source)
            data["counterexample"] = vars(found) | {"source": source}
        return data | {"sizes": list(map(asdict, self.sizes))}

    def sized(self, n: int) -> str:
        return counted(n, self.definition.shape.noun, self.definition.shape.nouns)
