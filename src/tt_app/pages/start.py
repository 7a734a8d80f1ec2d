"""The first page: where the data comes from."""

from __future__ import annotations

from ..tab import Tab
from ..widgets import text


def page(tab: Tab) -> None:
    text(str(tab.workspace.path or ""), tag="h1")
