"""A text field with names to pick from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from nicegui import ui


class Picker(ui.element, component="picker.js"):
    """With a list for its value, it holds several names."""

    def __init__(
        self,
        value: str | list[str],
        options: Sequence[str],
        on_change: Callable[[Any], object],
        *,
        captions: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__()
        self.props.update(value=value, options=list(options), captions=captions or {}, multiple=isinstance(value, list))
        self.on("changed", lambda event: on_change(event.args["value"]))

    def show(self, value: str) -> None:
        self.run_method("show", value)
