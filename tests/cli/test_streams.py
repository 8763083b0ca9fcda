"""The exit status when the output cannot be delivered."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from ssgviz.cli import main

SAVED = Path(__file__).parents[1] / "saved"


def run(words, stdout, unbuffered):
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    command = [sys.executable, "-m", "ssgviz", *words]
    done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=environment, check=False)
    return done.returncode, done.stderr.decode().splitlines()


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe in another way")
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(("nodes", "status"), [("search", 1), ("", 0)])
def test_a_closed_pipe_does_not_change_the_verdict(nodes, status, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        assert run(["check", "release-plan", "--nodes", nodes], pipe, unbuffered) == (status, [])


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_is_one_line(unbuffered):
    with Path("/dev/full").open("wb") as full:
        outcome = run(["check", "release-plan", "--nodes", "search"], full, unbuffered)
    assert outcome == (2, ["ssgviz: cannot write the output: No space left on device"])


def test_our_other_json_is_no_instance(tmp_path, capsys):
    assert main(["solve", str(SAVED / "scenes-1.json"), "--budget", "5"]) == 2
    assert "this is a scene list, not an instance" in capsys.readouterr().err
    assert main(["solve", "first-tour", "--json"]) == 0
    (answer := tmp_path / "answer.json").write_text(capsys.readouterr().out)
    assert main(["solve", str(answer), "--weight", "1"]) == 2
    assert "this is the answer to an instance" in capsys.readouterr().err


def test_a_cycle_in_a_file_is_named_under_the_strong_rule(tmp_path, capsys):
    (file := tmp_path / "a.txt").write_text("a: 1\nb: 2\nc: 4\nd: 1\na -> b -> c -> a\nd -> a\nbudget = 5")
    assert main(["solve", str(file)]) == 0
    assert capsys.readouterr().err.endswith(
        "3 of the 4 nodes need each other through a cycle (a → b → c → a), "
        "so they go in together, at weight 7, or not at all.\n"
    )
    assert main(["solve", str(file), "--problem", "ssgw"]) == 0
    assert "cycle" not in capsys.readouterr().err
