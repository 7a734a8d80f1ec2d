"""The `tt` command: its subcommands, and the one place where errors become messages and exit statuses."""

from __future__ import annotations

import copy
import functools
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from tt_core.model import InputError, Text
from tt_core.search.interrupts import until_saved
from tt_core.system.collector import collector_resumed

from . import console, process
from .commands import check, explain, export, forms, free, import_, new, serve, solve, sweep
from .console import Exit
from .help import Command, Group

app = typer.Typer(
    name="tt",
    help=Text("Komawari: a workbook of courses in, a timetable out.").en,
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        console.say(f"komawari {version('komawari')}")
        console.finish(Exit.OK)


@app.callback()
def _tt(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help=Text("Print the version.").en)
    ] = False,
) -> None:
    """Holds the options of `tt` itself."""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**options: Any) -> None:
        chosen = options.get("lang")
        console.choose_language(getattr(chosen, "value", chosen))
        try:
            process.working()
            command(**options)
        except (typer.Exit, typer.Abort, typer.BadParameter):
            raise
        except (Exception, KeyboardInterrupt) as error:
            status = _report(error)
            if isinstance(error, InputError) and isinstance(source := options.get("source"), Path):
                import_.suggest(source, error)
            console.finish(status)

    return run


def _report(error: BaseException) -> Exit:
    if isinstance(error, InputError):
        console.refuse(error)
        return Exit.BAD_INPUT
    if isinstance(error, KeyboardInterrupt) or process.saw_ctrl_c():
        console.tell(Text("Interrupted."))
        return Exit.INTERRUPTED
    if isinstance(error, OSError):
        console.complain(": ".join(str(part) for part in (error.filename, error.strerror or error) if part))
        return Exit.BAD_INPUT
    if isinstance(error, MemoryError):
        console.complain(Text("there is not enough memory for this problem"))
        return Exit.BAD_INPUT
    # Python's own status for this is 1, which a script would take for an incomplete timetable.
    console.tell("".join(traceback.format_exception(error)).rstrip())
    console.complain(
        Text("this is a fault in Komawari. Please report it, with the lines above and the input if you can")
    )
    return Exit.FAULT


for _module in (serve, import_, forms, solve, check, explain, free, new, export, sweep):
    _command = until_saved()(_module.command) if _module in (solve, export, sweep) else _module.command
    if _module in (serve, explain, sweep):
        _command = collector_resumed()(_command)
    _name = _module.__name__.rpartition(".")[2].rstrip("_")
    app.command(_name, cls=Command, help=_module.HELP.en)(_guarded(_command))


def run(arguments: list[str]) -> None:
    """Typer builds the options of every command before it reads the line, so it is shown only the one that is named."""
    named = copy.copy(app)
    if commands := [command for command in app.registered_commands if command.name in arguments[:1]]:
        named.registered_commands = commands
    named(arguments, prog_name="tt")
