"""XML through lxml. Python's own parser would rename the prefixes, which Excel's `mc:Ignorable` refers to."""

from __future__ import annotations

import re
from typing import cast
from xml.etree.ElementTree import Element  # lxml's elements have the same methods

from lxml import etree

from ...formats.sheets.grid import MAX_TEXT

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def parse(xml: bytes) -> Element:
    """Raises ValueError."""
    if len(xml) > MAX_TEXT:
        raise ValueError("too large: its tree would take twenty times as much memory")
    try:
        return cast(Element, etree.fromstring(xml, etree.XMLParser(resolve_entities=False)))
    except etree.XMLSyntaxError as error:
        raise ValueError(str(error)) from error


def serialised(root: Element) -> bytes:
    return _DECLARATION + cast(bytes, etree.tostring(root, encoding="UTF-8"))


def find(parent: Element, name: str) -> Element:
    """Its child, in any namespace: Strict files have their own. Raises ValueError if there is none."""
    if (found := parent.find(f"{{*}}{name}")) is None:
        raise ValueError(f"no <{name}>")
    return found


def add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    """A last child, in its parent's namespace."""
    child: Element = etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag))
    child.text = text
    return update(child, **attributes)


def update(element: Element, **attributes: object) -> Element:
    """None removes an attribute."""
    for name, value in attributes.items():
        if value is None:
            element.attrib.pop(name, None)
        else:
            element.set(name, str(value))
    return element


def storable(text: str) -> str:
    """Without what XML cannot hold, and safe from Excel's reading of _x0041_ as A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", re.sub("[\\x00-\\x08\\x0b-\\x1f]", "", text))
