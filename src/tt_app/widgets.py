"""Small parts that every page uses. Whatever they are given is shown as text, never as markup."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

from nicegui import ui
from nicegui.elements.mixins.text_element import TextElement

Kind = Literal["primary", "plain", "quiet"]


def box(classes: str = "", tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def text(words: str, classes: str = "", tag: str = "div") -> TextElement:
    return TextElement(tag=tag, text=words).classes(classes)


def button(
    label: str, on_click: Callable[[], object] | None = None, *, icon: str | None = None, kind: Kind = "plain"
) -> ui.button:
    made = ui.button(label, on_click=on_click, icon=icon, color=None)
    return made.props("unelevated no-caps no-wrap :ripple=false").classes(f"btn {kind}")


def icon_button(label: str, icon: str, on_click: Callable[[], object] | None = None) -> ui.button:
    made = button("", on_click, icon=icon, kind="quiet").classes("only-icon")
    made.props.update({"aria-label": label, "title": label})
    return made
