"""What `tt import --into` prints for returned forms."""

from __future__ import annotations

from dataclasses import asdict

from tt_core.importing.forms.returns import REMARKS, Returned
from tt_core.importing.merge.changes import ANSWER_HEADERS
from tt_core.model import Text
from tt_core.spelling.names import one_line

from .. import console
from .imported import FORMAT, notes_json
from .merged import say_change_table


def say_returned(returned: Returned) -> None:
    for note in (*returned.refused, *returned.doubts):
        console.warn([note])  # one by one, since each is for another teacher to put right
    if returned.changes:
        say_change_table(returned.changes, returned.changes_file, ANSWER_HEADERS)
    if returned.remarks:
        console.say(REMARKS)
        console.say_table((teacher, one_line(remark)) for teacher, remark in returned.remarks)
        console.say()
    for line in returned.summary:
        console.say(line)
    console.say(Text("The new workbook is {path}", path=returned.workbook))


def say_returned_json(returned: Returned) -> None:
    console.say_json(
        {
            "format": FORMAT,
            "status": "imported",
            "workbook": str(returned.workbook),
            "answered": returned.answered,
            "not_answered": returned.not_answered,
            "untouched": list(map(str, returned.untouched)),
            "remarks": [{"teacher": teacher, "remark": remark} for teacher, remark in returned.remarks],
            "refused": notes_json(returned.refused),
            "doubts": notes_json(returned.doubts),
            "changes": list(map(asdict, returned.changes)),
            "changes_file": str(returned.changes_file),
        }
    )
