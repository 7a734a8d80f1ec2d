"""One tab of the browser: its language, and how it hears of changes and tells of trouble."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine, Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Literal, TypeVar

from nicegui import background_tasks, ui

from tt_core.model import InputError, Language, Text
from tt_core.model.messages import Words, worded

from .pending import Save
from .remedies import button_for
from .solving import Solving
from .workspace import Topic, Workspace

T = TypeVar("T")

_MOST_TOLD = 3


class Tab:
    def __init__(self, workspace: Workspace, solving: Solving, language: Language, query: Mapping[str, str]) -> None:
        self.workspace = workspace
        self.solving = solving
        self.language = language
        self.query = query
        self.client = ui.context.client

    def t(self, words: Words) -> str:
        """A Text or a Note in this tab's language."""
        return worded(words, self.language)

    def on_change(self, callback: Callable[[], object], *topics: Topic) -> None:
        """Call back, for as long as the tab is open. It may be a coroutine function."""

        def hear(topic: Topic) -> None:
            if topic in topics:
                self.client.safe_invoke(callback)

        self.client.on_delete(self.workspace.listen(hear))

    def live(self, draw: Callable[[], object], *topics: Topic) -> Callable[[], None]:
        """Draw now, and again on each change. Returns what draws it again at any other time."""
        holder = ui.element().classes("live")

        def redraw() -> None:
            holder.clear()
            with holder:
                draw()

        redraw()
        self.on_change(redraw, *topics)
        return redraw

    def live_later(self, work: Callable[[], T | None], draw: Callable[[T], object], *topics: Topic) -> None:
        """As `live`, for what a thread must first work out. Only the latest answer is drawn, and None is not."""
        holder, n_asked = ui.element().classes("live"), 0

        async def redraw() -> None:
            nonlocal n_asked
            n_asked = mine = n_asked + 1
            found = await asyncio.to_thread(work)
            if mine == n_asked:
                holder.clear()
                if found is not None:
                    with holder:
                        draw(found)

        self.on_change(redraw, *topics)
        self.start(redraw())

    def say(self, text: str | Callable[[Language], str]) -> None:
        with self.client:
            ui.notify(self.t(text), position="bottom-left", timeout=3000, classes="toast")

    def refuse(self, error: InputError | OSError) -> None:
        notes = error.notes if isinstance(error, InputError) else ()
        actions = [
            {"label": self.t(remedy.label), "href": remedy.address}
            for remedy in dict.fromkeys(filter(None, (button_for(note.text) for note in notes)))
        ]
        actions.append({"label": self.t(Text("Close"))})
        styled = [{**action, "color": "white", "noCaps": True} for action in actions]
        with self.client:
            words = "\n".join(self.words_of(error)[:_MOST_TOLD])
            ui.notify(words, position="bottom-left", icon="error", timeout=15000, actions=styled, classes="toast bad")

    def words_of(self, error: InputError | OSError) -> list[str]:
        if isinstance(error, InputError):
            return [self.t(note) for note in error.notes]
        why = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
        return [self.t(Text("That could not be done. {why}", why=why))]

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Bad input and trouble with files end the block, and are shown."""
        try:
            yield
        except (InputError, OSError) as error:
            self.refuse(error)

    def start(self, work: Coroutine[object, None, object]) -> asyncio.Task[None]:
        """Go on in the background, once the values on the screen are saved, and show any trouble here."""

        async def run() -> None:
            with self.attempt(), closing(work):
                await self.workspace.pending.take()
                await work

        return background_tasks.create(run(), context=self.client)

    def keep(self, field: str, save: Save) -> None:
        """Save a value that has no Save button, before any action that comes after it."""
        self.workspace.pending.put(field, save)
        self.start(self.workspace.pending.take())

    async def travel(self, way: Literal["undo", "redo"]) -> None:
        """The one undo and redo, which says what it took back."""
        if said := await self.workspace.travel(way):
            self.say(said)

    def go(self, address: str) -> None:
        self.client.open(address)
