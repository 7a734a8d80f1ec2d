"""What is round every page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from nicegui import ui

from tt_core.model import Text

from .tab import Tab
from .widgets import box, text


class Page(NamedTuple):
    path: str
    title: Text
    icon: str
    draw: Callable[[Tab], None]
    needs_problem: bool = True


def draw(tab: Tab, page: Page, pages: Sequence[Page]) -> None:
    ui.page_title(f"{tab.t(page.title)} – Komawari")
    with box("top", "header"):
        text("Komawari", "brand")
        with box(tag="nav"):
            for each in pages:
                link = ui.link(tab.t(each.title), each.path)
                if each is page:
                    link.props("aria-current=page")
    with box("page"):
        if tab.workspace.problem or not page.needs_problem:
            page.draw(tab)
