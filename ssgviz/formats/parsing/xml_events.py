"""XML as a stream of elements, with line numbers and within the limits."""

from __future__ import annotations

from xml.parsers import expat

from ssgviz.formats.parsing.limits import check_depth
from ssgviz.model.errors import InputError

_CUT_OFF = ("no element found", "unclosed token", "unclosed CDATA section", "partial character")


class XmlReader:
    """A subclass sees each element open and close, by its name without a prefix.

    Namespaces are not compared, since writers disagree on them. `path` lists the enclosing elements.
    """

    root = ""

    def __init__(self) -> None:
        self.path: list[str] = []
        self._parser = expat.ParserCreate()
        self._pieces: list[str] = []
        self._skipped_lines = 0

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def closed(self, tag: str) -> None:
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def start_text(self) -> None:
        self._pieces.clear()
        self._parser.CharacterDataHandler = self._pieces.append

    def end_text(self) -> str:
        self._parser.CharacterDataHandler = None
        return "".join(self._pieces)

    def read(self, text: str) -> None:
        body = text.lstrip()  # expat allows nothing before the declaration
        self._skipped_lines = text.count("\n", 0, len(text) - len(body))
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.StartDoctypeDeclHandler = self._doctype
        try:
            parser.Parse(body, True)
        except expat.ExpatError as error:
            line, fault = error.lineno + self._skipped_lines, expat.ErrorString(error.code)
            if fault in _CUT_OFF:
                raise InputError(f"the XML is cut off in line {line}") from None
            raise InputError(f"line {line}, column {error.offset + 1}: this is not XML ({fault})") from None
        finally:
            del self._parser  # its handlers refer to us, and the cycle would hold the whole graph in memory

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if self.path:
            self.opened(tag, attributes)
        elif tag != self.root:
            raise InputError(f"line {self.line}: expected <{self.root}>, but found <{tag[:40]}>")
        self.path.append(tag)
        check_depth(len(self.path))

    def _end(self, _: str) -> None:
        self.closed(self.path.pop())

    def _doctype(self, name: str, system: str | None, public: str | None, has_declarations: int) -> None:
        # Entities and attribute defaults can expand without bound. An outside DTD is never fetched.
        if has_declarations:
            raise InputError(f"line {self.line}: a DOCTYPE that declares entities or defaults is not allowed")
