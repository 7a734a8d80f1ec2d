"""The fields of one element, whichever version of FET spelled them."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from xml.etree.ElementTree import Element, SubElement

from ...model import InputError, Note, Text
from ...spelling.names import nearest
from ..xml import Document

MOST_MISTAKES = 100
TIME_LIST, SPACE_LIST = "Time_Constraints_List", "Space_Constraints_List"
_RESPELLED = {
    "Teacher_Name": "Teacher",
    "Students_Name": "Students",
    "Subject_Name": "Subject",
    "Activity_Tag_Name": "Activity_Tag",
    "Number_Of_Students": "Number_of_Students",
    "Preferred_Room": "Room",
    "Room_Name": "Room",
    "Subject_Tags_List": "Activity_Tags_List",
    "Subject_Tag": "Activity_Tag",
    "Subject_Tag_Name": "Activity_Tag",
    "Preferred_Time": "Preferred_Starting_Time",
    "Adjacent_If_Broken": "Consecutive_If_Same_Day",
    **{f"{kind}_{unit}": unit for kind in ("Preferred", "Preferred_Starting", "Selected") for unit in ("Day", "Hour")},
}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_KINDS = {
    "Day": Text("day"),
    "Hour": Text("hour"),
    "Teacher": Text("teacher"),
    "Students": Text("students set"),
    "Subject": Text("subject"),
    "Tag": Text("activity tag"),
    "Room": Text("room"),
    "Building": Text("building"),
    "Id": Text("activity with the id"),
}


# FET has three ways to read a flag, each exact about case and spaces.
Spelling = Callable[[str], bool]
TRUE_OR_YES: Spelling = {"true", "yes", "1"}.__contains__
ONLY_TRUE: Spelling = {"true"}.__contains__
UNLESS_FALSE: Spelling = "false".__ne__


class FetDocument(Document):
    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path)
        self.warnings: list[Note] = []

    def add(self, parent: Element, tag: str, text: str = "") -> Element:
        """A field that the file implies. It is in the tree only, on its parent's line."""
        element = SubElement(parent, tag)
        element.text, self._lines[element] = text, self._lines[parent]
        return element


def constraint_elements(document: FetDocument) -> Iterator[tuple[str, Element]]:
    for section in document.root:
        if section.tag in (TIME_LIST, SPACE_LIST):
            for element in section:
                yield element.tag.removeprefix("Constraint"), element


class UnsupportedError(Exception):
    """A constraint that is right in FET, in a form that the model has no counterpart of."""

    def __init__(self, message: Text) -> None:
        super().__init__(message.en)
        self.form = message


@contextmanager
def gathering(mistakes: list[Note]) -> Iterator[None]:
    """Note the mistake in one record and go on, so that one pass reports them all."""
    try:
        yield
    except InputError as error:
        mistakes += error.notes
        if len(mistakes) >= MOST_MISTAKES:
            raise InputError(mistakes) from None


@cache
def _says_nothing(tag: str) -> bool:
    return tag.startswith("Number_of_") or tag in ("Comments", "Permanently_Locked")


class Record:
    def __init__(self, document: FetDocument, element: Element) -> None:
        self.document = document
        self.element = element
        self._fields: dict[str, list[Element]] = {}
        self._read: set[str] = set()
        for child in element:
            self._fields.setdefault(_RESPELLED.get(child.tag, child.tag), []).append(child)

    def wrong(self, message: Text, element: Element | None = None) -> InputError:
        return InputError([Note(message, self.document.origin(self.element if element is None else element))])

    def warn(self, message: Text, element: Element) -> None:
        self.document.warnings += self.wrong(message, element).notes

    def all(self, tag: str) -> list[Element]:
        self._read.add(tag)
        return self._fields.get(tag, [])

    def records(self, tag: str) -> list[Record]:
        return [Record(self.document, element) for element in self.all(tag)]

    def one(self, tag: str) -> Element:
        found = self.all(tag)
        if not found:
            raise self.wrong(Text("<{tag}> has no <{other_tag}>", tag=self.element.tag, other_tag=tag))
        if len(found) > 1:
            text = Text("<{tag}> is given twice, and the last is used", tag=found[-1].tag)
            self.warn(text, found[-1])
        return found[-1]

    def text(self, tag: str) -> str:
        """A field as it stands, since FET's names may begin or end with spaces. Empty if there is none."""
        return self.one(tag).text or "" if self.all(tag) else ""

    def integer(self, tag: str, *, default: int | None = None, least: int = 0) -> int:
        if default is not None and not self.text(tag).strip():
            return default
        return self.as_integer(self.one(tag), least)

    def minimum(self, tag: str) -> int:
        """The least that a constraint asks for. FET takes any number, though one below 1 may ask for nothing."""
        element = self.one(tag)
        word = (element.text or "").strip()
        n = 0 if word.startswith("-") and word[1:].isdecimal() else self.as_integer(element)
        if word and not n:
            self.warn(Text("<{tag}> is {word}, which sets no minimum", tag=tag, word=word), element)
        return n

    def _is_blank(self, element: Element) -> bool:
        if blank := not (len(element) or (element.text or "").strip()):
            text = Text("<{tag}> is blank, which FET reads as 0", tag=element.tag)
            self.warn(text, element)
        return blank

    def as_integer(self, element: Element, least: int = 0) -> int:
        word = (element.text or "").strip()
        if not least and self._is_blank(element):
            return 0
        if word.isdecimal() and len(word) <= 10 and int(word) >= least:
            return int(word)
        raise self.wrong(
            Text(
                "<{tag}> must be a whole number, {least} or more, not '{word}'", tag=element.tag, least=least, word=word
            ),
            element,
        )

    def flag(self, tag: str, spelling: Spelling, *, default: bool = False) -> bool:
        """As FET reads it, with a warning where that is not what it seems to say."""
        if not self.all(tag):
            return default
        word = self.text(tag)
        value = spelling(word)
        if _FLAGS.get(word.strip().lower()) != value:
            text = Text(
                "FET reads <{tag}> '{word}' as {value}, and so it is read here",
                tag=tag,
                word=word,
                value=str(value).lower(),
            )
            self.warn(text, self.one(tag))
        return value

    def weight(self) -> float:
        """The constraint's weight, from 0 to 100."""
        element = self.one("Weight_Percentage")
        word = "0" if self._is_blank(element) else (element.text or "").strip()
        try:
            if 0 <= float(word) <= 100:
                return round(float(word), 6)  # as FET does, so that enough nines make a rule
        except ValueError:
            pass
        raise self.wrong(
            Text("the weight must be a number from 0 to 100, not '{word}'", word=word),
            element,
        )

    def name(self, tag: str, known: Collection[str]) -> str:
        return self._known(tag, self.one(tag), known)

    def optional_name(self, tag: str, known: Collection[str]) -> str | None:
        return self.name(tag, known) if self.text(tag) else None

    def is_stale(self, tag: str, known: Collection[str], element: Element | None = None) -> bool:
        """FET keeps a constraint that names something deleted, and the name then matches no activity."""
        if element is None and self.all(tag):
            element = self.one(tag)
        if (name := "" if element is None else element.text or "") in known:
            return False
        kind = _KINDS[tag.rpartition("_")[2]]
        self.warn(
            Text("there is no {kind} '{name}', so this is about no activity", kind=kind, name=name),
            self.element if element is None else element,
        )
        return True

    def names(self, tag: str, known: Collection[str]) -> tuple[str, ...]:
        return self.once_each(tag, [self._known(tag, element, known) for element in self.all(tag)])

    def live_names(self, tag: str, known: Collection[str]) -> tuple[str, ...]:
        return self.once_each(
            tag, [child.text or "" for child in self.all(tag) if not self.is_stale(tag, known, child)]
        )

    def once_each(self, tag: str, names: list[str]) -> tuple[str, ...]:
        if len(distinct := tuple(dict.fromkeys(names))) < len(names):
            self.listed_twice(Counter(names).most_common(1)[0][0], self.all(tag)[0])
        return distinct

    def listed_twice(self, name: str, element: Element) -> None:
        self.warn(Text("'{name}' is listed twice, and only the first counts", name=name), element)

    def _known(self, tag: str, element: Element, known: Collection[str]) -> str:
        name = element.text or ""
        if name not in known:
            raise self.unknown(tag, element, known)
        return name

    def unknown(self, tag: str, element: Element, known: Iterable[str] = ()) -> InputError:
        name, kind = element.text or "", _KINDS[tag.rpartition("_")[2]]
        text = Text("there is no {kind} '{name}'", kind=kind, name=name)
        if near := nearest(name, known):
            text = Text("{error}; is it '{name}'?", error=text, name=near)
        return self.wrong(text, element)

    def signature(self) -> frozenset[tuple[str, str | None]]:
        """Equal for two flat records that say the same."""
        return frozenset(
            (tag, element.text)
            for tag, elements in self._fields.items()
            if tag != "Active" and not _says_nothing(tag)
            for element in elements
        )

    def refuse_unread(self) -> None:
        """A field from a later FET may change what a constraint means, unless it is switched off."""
        for tag in sorted(self._fields.keys() - self._read):
            element = self._fields[tag][0]
            if not _says_nothing(tag) and (len(element) or (element.text or "").strip() not in ("", "false")):
                raise UnsupportedError(Text("with <{tag}>", tag=element.tag))
