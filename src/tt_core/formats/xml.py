"""XML that cannot expand entities or reach other files, with the line of every element."""

from __future__ import annotations

import os
import re
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat
from xml.parsers.expat import errors

from ..model import InputError, Note, Origin, Text
from .text_file import CUT_SHORT, read_text

MAX_ELEMENTS = 2_000_000
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_EARLY_ENDS = (errors.XML_ERROR_NO_ELEMENTS, errors.XML_ERROR_UNCLOSED_TOKEN, errors.XML_ERROR_UNCLOSED_CDATA_SECTION)


class Document:
    """`text` is the file without its XML declaration, so that it can be written again in another encoding."""

    def __init__(self, path: str | os.PathLike[str], *, names_its_dtd: bool = False) -> None:
        self._names_its_dtd = names_its_dtd  # which is never fetched
        self.name = Path(path).name
        self._lines: dict[Element, int] = {}
        self.text = _DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), read_text(path))
        self.root = self._parse()

    def origin(self, element: Element) -> Origin:
        return Origin(file=self.name, row=self._lines[element])

    def refusal(self, line: int, message: Text) -> InputError:
        return InputError([Note(message, Origin(file=self.name, row=line))])

    def _parse(self) -> Element:
        if not self.text.strip():
            raise self.refusal(0, Text("the file is empty"))
        parser, builder, lines = expat.ParserCreate("utf-8"), TreeBuilder(), self._lines

        def start(tag: str, attributes: dict[str, str]) -> None:
            lines[builder.start(tag, attributes)] = parser.CurrentLineNumber
            if len(lines) > MAX_ELEMENTS:
                message = Text("over the limit of {most:,} elements", most=MAX_ELEMENTS)
                raise self.refusal(parser.CurrentLineNumber, message)

        # Old FET files have a bare <!DOCTYPE FET>. Only one with definitions can expand anything or name a file.
        def doctype(name: str, system: str | None, public: str | None, internal: bool) -> None:
            if internal or ((system or public) and not self._names_its_dtd):
                raise self.refusal(
                    parser.CurrentLineNumber,
                    Text("a DOCTYPE that defines entities or names another file is not accepted; FET writes none"),
                )

        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EndElementHandler = builder.end
        parser.CharacterDataHandler = builder.data
        parser.StartDoctypeDeclHandler = doctype
        try:
            parser.Parse(self.text.encode(errors="surrogatepass"), True)
        except expat.ExpatError as error:
            why = expat.ErrorString(error.code)
            message = CUT_SHORT if why in _EARLY_ENDS else Text("not well-formed XML: {why}", why=why)
            raise self.refusal(error.lineno, message) from None
        return builder.close()
