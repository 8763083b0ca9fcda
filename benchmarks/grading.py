"""`ssgviz grade` on a folder of answer files, as a whole process. Each file answers ten exercises.

The two design exercises are marked apart, since their instances take far longer to draw and check.

The peer only reads the same files' JSON, in a process of its own: it is the floor for any marker in Python.
"""

from __future__ import annotations

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks._table import Row, in_process
from ssgviz.teaching.exercises import EXERCISES, make
from ssgviz.teaching.homework.answer_file import Submission, write
from ssgviz.teaching.homework.homework import Homework

FILES, SECONDS = 500, 30
_DESIGN = ("beat-rule", "repair")
_READ_ONLY = (
    "import json, pathlib, sys; [json.loads(p.read_bytes()) for p in pathlib.Path(sys.argv[1]).iterdir()]"
)


def _submission(homework: Homework, student: str, tries: int) -> Submission:
    """The last try is right, and those before it are the same answer on other instances."""
    seeds = {name: homework.seeds(student, name)[tries - 1] for name in homework.exercises}
    return Submission(homework, student, {n: [make(n, seed).solution()] * tries for n, seed in seeds.items()})


def measure() -> Iterator[Row]:
    usual = tuple(name for name in EXERCISES if name not in _DESIGN)
    for names, tries, allowed, words in (
        (usual, 1, SECONDS, "right at the first try"),
        (usual, 3, SECONDS, "with three tries at each"),
        (_DESIGN, 1, 2 * SECONDS, "of the two design exercises"),
    ):
        homework = Homework("Benchmark", names, 3)
        with tempfile.TemporaryDirectory() as folder:
            for number in range(FILES):
                Path(folder, f"{number}.json").write_bytes(write(_submission(homework, f"s{number}", tries)))
            peer, _, _ = in_process("-c", _READ_ONLY, folder)
            grades = Path(folder, "grades.csv")
            seconds, megabytes, _ = in_process("-m", "ssgviz", "grade", folder, "-o", str(grades))
            scores = [row["score"] for row in csv.DictReader(grades.read_text("utf-8").splitlines())]
        assert scores == [str(len(names))] * FILES
        yield Row(
            f"mark {FILES} answer files, {words}",
            seconds,
            peer=peer,
            peer_name="only reading them",
            target=f"{allowed} s",
            met=seconds <= allowed,
            note=f"{megabytes:.0f} MB",
        )
