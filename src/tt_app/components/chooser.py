"""A button that asks for files, which are kept only while something is done with them."""

from __future__ import annotations

import tempfile
from collections.abc import Awaitable, Callable
from pathlib import Path

from nicegui import events, ui

from tt_core.model import InputError, Note, Text
from tt_core.system.files import write_new

from ..guard import MAX_UPLOAD
from ..intake import safe_name
from ..tab import Tab
from ..widgets import button

_MOST_BYTES = MAX_UPLOAD - (1 << 16)  # the rest is for the request's own lines


def file_button(
    tab: Tab,
    label: Text,
    icon: str,
    use: Callable[[list[Path]], Awaitable[None]],
    *,
    several: bool = False,
    zone: ui.element | None = None,
) -> None:
    """Files may also be dropped on the `zone`."""
    choose = button(tab.t(label), icon=icon)
    upload = uploader(tab, choose, zone, several=several)

    async def take(event: events.MultiUploadEventArguments) -> None:
        choose.props("loading")
        try:
            with tempfile.TemporaryDirectory(prefix="komawari-") as scratch:
                paths, taken = [], set[str]()
                for file in event.files:
                    paths.append(Path(scratch) / safe_name(file.name, taken))
                    write_new(paths[-1], await file.read(), sync=False)
                await use(paths)
        finally:
            choose.props(remove="loading")
            upload.reset()

    upload.on_multi_upload(lambda event: tab.start(take(event)))


def uploader(tab: Tab, choose: ui.element, zone: ui.element | None, *, several: bool) -> ui.upload:
    """It is hidden, and gets the files that are picked after a click on `choose`, or dropped on the `zone`."""
    too_large = Text("Files of up to {limit} MB in all can be taken.", limit=MAX_UPLOAD >> 20)
    upload = ui.upload(
        multiple=several,
        auto_upload=True,
        max_total_size=_MOST_BYTES,
        on_rejected=lambda: tab.refuse(InputError([Note(too_large)])),
    ).style("display: none")
    in_browser = f"getElement({upload.id}).$refs.qRef"
    choose.on("click", js_handler=f"() => {in_browser}.pickFiles()")
    if zone:
        zone.on("dragover.prevent", js_handler="(event) => event.currentTarget.classList.add('over')")
        zone.on("dragleave", js_handler="(event) => event.currentTarget.classList.remove('over')")
        zone.on("drop.prevent", js_handler=f"(event) => {in_browser}.addFiles(event.dataTransfer.files)")
    return upload
