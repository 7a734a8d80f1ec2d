"""Contradictions that counting finds in clock time."""

from __future__ import annotations

from collections.abc import Iterator

from ...model import Problem, Reason, Text
from ...scoring.phrases import course_name


def without_options(problem: Problem) -> Iterator[Reason]:
    for course in problem.courses:
        if course.lengths and not (course.times and course.rooms):
            name, (en, ja) = course_name(problem, course.id), ("room", "教室") if course.times else ("time", "時間")
            text = Text(f"{name} has no {en} that it could take", f"{name} には入れる{ja}がありません")
            yield Reason(text=text, courses=(course.id,), origins=(course.origin,) if course.origin else ())
