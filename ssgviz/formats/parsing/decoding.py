"""A file's bytes as text, whose lines end in a line feed; and those lines, with their numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ssgviz.formats.parsing.limits import MAX_LINE, over_limit
from ssgviz.model.errors import InputError, quoted

# Among all encodings, a short text with a word such as "naïve" is misread. charset-normalizer is no
# alternative: even among these, it takes "a → b" in UTF-8 for Windows-1252.
_ENCODINGS = ["ascii", "cp1252", "utf-8", "utf-8-sig"]
_ENCODINGS += [f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")]
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "this is an old or password-protected Office file; save it as .xlsx or CSV",
    b"\x1f\x8b": "this file is compressed; unpack it first",
    b"%PDF-": "this is a PDF, not a graph or a table",
    b"\x89PNG": "this is a picture; use the file that it was drawn from",
    b"\xff\xd8\xff": "this is a picture; use the file that it was drawn from",
}


def decode(data: bytes) -> str:
    """Return the text, or say why this is no text file."""
    import chardet

    for start, message in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(message)
    whole = data + data[:4]  # or a last é in Windows-1252 passes for the start of a letter in UTF-8
    encoding = chardet.detect(whole, max_bytes=len(whole) + 1, include_encodings=_ENCODINGS)["encoding"]
    try:
        return tidied(data.decode(encoding or ""))
    except (LookupError, UnicodeError):
        raise InputError(
            "this is not a text file in UTF-8, UTF-16, UTF-32 or Windows-1252, or it is damaged"
        ) from None


def tidied(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a")  # old DOS tools end a file with Ctrl-Z
    if "\0" in text:
        line = line_at(text, text.index("\0"))
        raise InputError(f"line {line} holds a zero byte, so this is not a text file, or it is damaged")
    if "\x1b[" in text:  # a terminal's colours, in the saved output of a command
        text = re.sub(r"\x1b\[[0-9;]{0,40}[mK]", "", text)
    if text.startswith("```") and (end := text.rstrip()).endswith("```"):  # copied from Markdown
        text = re.sub(r"\A[^\r\n]*", "", end[:-3])
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def each_line(text: str) -> Iterator[str]:
    """Yield the lines without their ends, a block at a time, so that they are never all in memory."""
    start = 0
    while start <= len(text):
        if (end := text.find("\n", start + 65_536)) == -1:
            end = len(text)
        if end - text.rfind("\n", 0, end) - 1 > MAX_LINE:  # only a block's last line can be long
            raise over_limit(MAX_LINE, "characters in a line")
        yield from text[start:end].split("\n")
        start = end + 1


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, stripped, with its number."""
    for number, line in enumerate(each_line(text), 1):
        if line := line.strip():
            yield number, line


def whole_number(word: str, line: int) -> int:
    """Return a word as a whole number, such as a count or a node, or say what is wrong in this line."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"line {line}: expected a whole number, but found {quoted(word)}")
    if len(word) > 18:
        raise InputError(f"line {line}: the number {quoted(word)} is past the limit of 18 digits")
    return int(word)
