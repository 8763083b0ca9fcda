"""Small files that other tools' users reported, each with what is right for it."""

import json
from decimal import Decimal

import pytest

from ssgviz.cli import main
from tests.brute import SHARED, needs_shared

CASES = [
    pytest.param(folder, case, id=case["file"])
    for folder in ("ambiguous", "misread", "reported")
    if (SHARED / folder).is_dir()
    for case in json.loads((SHARED / folder / "expected.json").read_text(encoding="utf-8"))
]


@needs_shared
@pytest.mark.parametrize(("folder", "case"), CASES)
def test_each_file_gives_what_its_entry_says(folder, case, capsys):
    unweighted = None in case.get("weights", {}).values()
    words = ["convert", str(SHARED / folder / case["file"]), "-", *case.get("args", [])]
    words += ["--weight", "1"] * unweighted + ["--undirected", "as-written"] * (folder != "ambiguous")
    status, (out, said) = main(words), capsys.readouterr()
    must = case.get("must", "read or stop" if "says" in case else "read")
    assert case.get("says", "") in said
    if status and "ask" in must:
        assert case["answer"][0] in said
        status, out = main(words + case["answer"]), capsys.readouterr().out
    elif status:
        assert (status, "stop" in must) == (2, True), said
        return
    else:
        assert "read" in must
    read = json.loads(out, parse_float=Decimal)
    weights = {node["id"]: None if unweighted else node["weight"] for node in read["nodes"]}
    assert weights == case.get("weights", weights)
    assert sorted(read["arcs"]) == sorted(case.get("arcs", read["arcs"]))
    assert "total" not in case or sum(weights.values()) == case["total"]
