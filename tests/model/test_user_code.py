"""Loading a user's Python from a file or from typed text."""

import sys

import pytest

from ssgviz.model.errors import InputError
from ssgviz.model.user_code import Code, CodeError, CodeFile, blaming


def test_a_file_imports_the_module_beside_it_as_last_saved(tmp_path):
    for folder, size in (("a", 1), ("a", 2), ("b", 3), ("a", 4)):
        file = CodeFile(tmp_path / folder / "mine.py")
        if not file.path.exists():
            file.path.parent.mkdir()
            file.path.write_text("from my_helper import size\n")
        file.path.with_name("my_helper.py").write_text(f"size = {size}\n")
        assert file.code().run()["size"] == size
    version = file.version
    file.path.with_name("my_helper.py").write_text("size = 55\n")
    assert file.version != version


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("x = 1\ny = (", 2, "SyntaxError"),
        ("x = 1\n\nx / 0", 3, "ZeroDivisionError"),
        ("x = 1\nwhile True: pass", 2, "still running"),
        ("raise SystemExit", 1, "SystemExit"),
    ],
)
def test_a_fault_in_typed_code_names_its_line(text, line, words):
    with pytest.raises(CodeError, match=f"typed.py, line {line}: {words}") as caught:
        Code("typed.py", text).run(0.01)
    assert (caught.value.line, caught.value.code) == (line, text.splitlines()[-1])


def test_a_loop_that_catches_every_exception_is_stopped():
    spin = Code("typed.py", "def spin():\n while True:\n  try: 1 / 0\n  except Exception: pass").function(
        "spin()"
    )
    with pytest.raises(CodeError, match="still running"), blaming("typed.py", 0.01):
        spin()


def test_a_missing_file_or_function_is_named(tmp_path):
    with pytest.raises(InputError, match="there is no file"):
        Code.read(tmp_path / "none.py")
    with pytest.raises(InputError, match=r"must define a function solve\(G, budget\)"):
        Code("typed.py", "solve = 3").function("solve(G, budget)")


def test_a_loop_that_swallows_everything_is_stopped():
    text = "while True:\n try:\n  while True:\n   try:\n    while True: x = 1\n   except: pass\n except: pass"
    with pytest.raises(CodeError, match=r"line \d: still running"):
        Code("typed.py", text).run(0.05)
    assert sys.gettrace() is None
