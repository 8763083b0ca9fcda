import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from ssgviz import InputError, animate, gallery
from ssgviz.cli import main
from ssgviz.formats.saving import save

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell, symlinks and devices")


def shell(line, folder):
    command = f'ssgviz() {{ "{sys.executable}" -m ssgviz "$@"; }}; {line}'
    return subprocess.run(["sh", "-c", command], cwd=folder, capture_output=True, text=True, check=False)


def test_a_write_that_fails_leaves_the_old_file_whole(tmp_path):
    text = "id,weight\n" + "".join(f"task {number},1\n" for number in range(5000))
    (tmp_path / "m.csv").write_text(text)
    (tmp_path / "in.csv").write_text(text)
    done = shell("ulimit -f 20; PYTHONDONTWRITEBYTECODE=1 ssgviz convert in.csv m.csv", tmp_path)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (
        2,
        "ssgviz: cannot write m.csv: File too large",
    )
    assert [file.read_text() for file in tmp_path.iterdir()] == [text, text]


def test_permissions_and_symlinks_stay(tmp_path):
    real, link, new, plain = (tmp_path / name for name in ("real", "link", "new", "plain"))
    real.write_bytes(b"old")
    real.chmod(0o662)
    link.symlink_to("real")
    save(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (True, b"new", 0o662)
    save(new, b"")
    plain.touch()
    assert new.stat().st_mode == plain.stat().st_mode


def test_standard_output_and_pipes_are_written_to_and_not_replaced(tmp_path):
    (tmp_path / "out.csv").symlink_to("/dev/stdout")
    assert shell("ssgviz convert first-tour out.csv", tmp_path).stdout.startswith("id,")
    shell("{ echo before; ssgviz convert first-tour out.csv; } > log", tmp_path)
    assert (tmp_path / "log").read_text().startswith("before\nid,")
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        save(pipe, b"through")
        assert (reader.read(), pipe.is_fifo()) == (b"through", True)


def test_a_missing_folder_is_reported_before_anything_is_read_or_solved(tmp_path, capsys):
    out = str(tmp_path / "missing" / "run.html")
    assert main(["export", "no-such-file.csv", "-o", out]) == 2
    assert "there is no folder" in capsys.readouterr().err
    with pytest.raises(InputError, match="there is no folder"):
        animate(gallery.load("first-tour")).save(out)
    with pytest.raises(InputError, match="it is a folder"):
        save(tmp_path, b"")


@pytest.mark.parametrize(
    "words",
    [
        "solve IN --budget 3 -o IN",
        "solve IN --budget 3 -o LINK",
        "solve cafe --arcs IN -o IN",
        "convert IN IN",
        "export IN --budget 3 -o LINK",
        "worst --k 0 --from IN -o IN",
        "reduce clique-to-ssg IN --size 2 -o IN",
        "grade IN -o IN",
    ],
)
def test_no_command_writes_over_its_input(words, tmp_path, capsys):
    (source := tmp_path / "in.csv").write_text(text := "task,hours,needs\na,1,\nb,2,a\n")
    (link := tmp_path / "link.csv").symlink_to(source)
    assert main([{"IN": str(source), "LINK": str(link)}.get(word, word) for word in words.split()]) == 2
    assert "this command reads that file" in capsys.readouterr().err
    assert source.read_text() == text


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_failed_write_does_not_cost_the_result(tmp_path, capsys):
    (plan := tmp_path / "plan.csv").symlink_to("/dev/full")
    assert main(["solve", "cafe", "-o", str(plan)]) == 2
    assert "proven optimal" in capsys.readouterr().out
