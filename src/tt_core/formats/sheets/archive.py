"""The zip archive that an .xlsx, .xlsb or .ods file is, unpacked within the limits."""

from __future__ import annotations

import copy
import errno
import posixpath
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser, fromstring

from tt_core.model import Origin, Text

from . import grid as limits
from .faults import DamageError, encrypted
from .grid import too_large, too_much_text

_CHUNK = 1 << 18
_MAX_SMALL_TAGS = 1_000_000  # in a part that holds no cells
_DOCTYPES = [b"<!DOCTYPE", "<!DOCTYPE".encode("utf-16-le")[:-1]]
_BYTES_A_TAG = 100  # allowed for markup, when the text in some XML is estimated from its size
_BYTES_A_CHARACTER = 3  # of Japanese in UTF-8


class Archive:
    def __init__(self, stream: IO[bytes], origin: Origin) -> None:
        self.stream = stream
        self.origin = origin
        with _unpacking():
            self._zip = zipfile.ZipFile(stream)
        self.parts = {member.filename.replace("\\", "/").lstrip("/").lower(): member for member in self._zip.infolist()}
        check_size(sum(member.file_size for member in self._zip.infolist()), origin)

    def __contains__(self, part: str) -> bool:
        return part in self.parts

    def size(self, part: str) -> int:
        return self.parts[part].file_size

    def chunks(self, part: str) -> Iterator[bytes]:
        entry = copy.copy(self.parts[part])
        if entry.flag_bits & 1:
            raise encrypted(self.origin)
        entry.file_size += 1  # so that a part that is longer than it says fails its checksum
        with _unpacking(), self._zip.open(entry) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk

    def read(self, part: str) -> bytes:
        if self.size(part) > 4 * limits.MAX_TEXT:
            raise too_much_text(self.origin)
        return b"".join(self.chunks(part))

    def xml(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """XML on its way to a parser, stopped as soon as it is more than a sheet may be."""
        n_bytes = n_tags = 0
        tail = b""
        for chunk in chunks:
            if b"!" in tail + chunk and any(doctype in tail + chunk for doctype in _DOCTYPES):
                raise DamageError  # no spreadsheet writes one, and its entities could expand without end
            tail = chunk[-20:]
            n_bytes += len(chunk)
            n_tags += chunk.count(b"<")
            if n_tags > (most := limits.MAX_TAGS):
                raise too_large(self.origin, Text("{most:,} XML tags in a sheet", most=most))
            if n_bytes - _BYTES_A_TAG * n_tags > _BYTES_A_CHARACTER * limits.MAX_TEXT:
                raise too_much_text(self.origin)
            yield chunk

    def tree(self, part: str) -> Element:
        """A small part, such as the list of sheets or of styles."""
        data = b"".join(self.xml(self.chunks(part)))
        if data.count(b"<") > (most := _MAX_SMALL_TAGS):
            raise too_large(self.origin, Text("{most:,} XML tags of styles and names", most=most))
        return fromstring(data)

    def links(self, part: str) -> dict[str, str]:
        """The parts that a part refers to: by id, and by kind, such as "/styles"."""
        folder, found = posixpath.dirname(part), dict[str, str]()
        if links_part(part) in self:
            for link in self.tree(links_part(part)).iterfind("{*}Relationship"):
                target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/").lower()
                if target in self:
                    found[link.get("Id", "")] = target
                    found.setdefault("/" + link.get("Type", "").rpartition("/")[2], target)
        return found


def links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except NotImplementedError as error:  # a version or a compression that zip does not have
        raise DamageError from error
    except OSError as error:
        if error.errno not in (None, errno.EINVAL):  # the disk or the network has failed, not the file
            raise
        raise DamageError from error


def check_size(n_bytes: int, origin: Origin) -> None:
    if n_bytes > limits.MAX_UNPACKED:
        size = limits.MAX_UNPACKED >> 20
        raise too_large(origin, Text("{size:,} MB when unpacked", size=size))


def children(xml: bytes, *parents: str) -> Iterator[Element]:
    """The children of each element named in `parents`, which is the root or a child of it. Each is then forgotten.

    This is quicker than a pull parser, since no Python runs for the elements inside those children.
    """
    builder = TreeBuilder()
    document = builder.start("document", {})
    parser = XMLParser(target=builder)

    def take(but_last: bool) -> Iterator[Element]:
        for root in document:
            for parent in (root, *root):
                if parent.tag.rpartition("}")[2] in parents:
                    whole = slice(-1 if but_last else None)
                    yield from parent[whole]
                    del parent[whole]

    for at in range(0, len(xml), _CHUNK):
        parser.feed(xml[at : at + _CHUNK])
        yield from take(but_last=True)  # which may be unfinished
    parser.close()
    yield from take(but_last=False)
