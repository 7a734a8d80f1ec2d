"""One tab's view of an import: where it is looking, and how it makes a correction."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from dataclasses import replace

from tt_core.importing.layout import Area, Layout
from tt_core.importing.pages import At, Page
from tt_core.model import Text

from ...intake import Intake
from ...intake.cells import Cells
from ...intake.intake import Seen
from ...intake.steps import Step
from ...tab import Tab


class Session:
    def __init__(self, tab: Tab, intake: Intake) -> None:
        self.tab, self.intake = tab, intake
        self.page_number = 0
        self.picked: Area | None = None  # with none, the questions are about the whole sheet
        self.on_look: Callable[[], None] = lambda: None  # the page or the picked cells have been changed here
        self._cells = Cells(Seen(Layout()))

    @property
    def cells(self) -> Cells:
        if self.intake.seen and self._cells.seen is not self.intake.seen:
            names = [page.grid.origin for page in self._cells.pages[self.page_number :][:1]]
            self._cells = Cells(self.intake.seen)
            same = [number for number, page in enumerate(self._cells.pages) if page.grid.origin in names]
            read = [number for number, page in enumerate(self._cells.pages) if self._cells.blocks(page)]
            self.page_number = (same or read or [0])[0]
            self.picked = self.picked if same else None
        return self._cells

    @property
    def page(self) -> Page | None:
        pages = self.cells.pages
        return pages[self.page_number] if pages else None

    def look(self, page_number: int, cell: At | None = None) -> None:
        self.page_number, self.picked = page_number, Area(*cell, *cell) if cell else None
        self.on_look()

    def correct(self, label: Text, change: Callable[[Layout], Layout]) -> asyncio.Task[None]:
        """It names tables by their numbers, so it is dropped if they have changed since its button was drawn."""
        seen = self.cells.seen

        def work() -> None:
            now = self.intake.seen
            if now and [table.blocks[0].sheet for table in now.layout.tables] == [
                table.blocks[0].sheet for table in seen.layout.tables
            ]:
                self.intake.take(self.intake.correcting(label, change(now.layout)))

        return self.change(work)

    def take(self, step: Callable[[], Step]) -> asyncio.Task[None]:
        return self.change(lambda: self.intake.take(step()))

    def choose_encoding(self, codec: str | None) -> asyncio.Task[None]:
        """Every header changes with it, so the layout is guessed afresh."""
        label = Text("Change the encoding")
        return self.take(lambda: replace(self.intake.step, label=label, encoding=codec, layout=None, guesses=()))

    def change(self, work: Callable[[], None] | None) -> asyncio.Task[None]:
        """Every tab shows the cells and the week as soon as they are read, and the rest when the workbook is built."""
        intake, workspace = self.intake, self.tab.workspace

        async def read() -> None:
            if work or intake.is_stale:
                try:
                    async with intake.turn:
                        workspace.changed("reviewing")
                        await asyncio.to_thread(work or intake.read)
                finally:
                    workspace.changed("reviewed")
            self.tab.start(build())

        async def build() -> None:
            async with intake.trial_turn:
                if not intake.is_tried and workspace.imports.current is intake:
                    await asyncio.to_thread(intake.try_out)
            workspace.changed("tried")

        return self.tab.start(read())
