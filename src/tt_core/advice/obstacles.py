"""What can keep a meeting from a start, and how to say it."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ..diagnosis import wording
from ..model import Constraint, Meeting, Problem, Resource, Text


class Obstacle(NamedTuple):
    """One thing that keeps a meeting from a start."""

    kind: Literal["overrun", "rule", "busy", "rooms", "travel", "block"]  # the last two only in clock time
    rule: Constraint | None = None
    who: Resource | None = None  # who is busy; None for the course itself
    others: tuple[Meeting, ...] = ()  # the meetings in the way


def obstacle_text(problem: Problem, obstacle: Obstacle) -> Text:
    if obstacle.rule:
        return wording.rule_text(problem, obstacle.rule)
    if obstacle.kind == "overrun":
        return Text("it would run into a break or past the day's end", "休憩をまたぐか、1日の終わりを越えます")
    if obstacle.kind == "block":
        return Text("the rest of its block cannot start then", "同じブロックの授業がその時間に始められません")
    names = wording.courses(problem, (each.course for each in obstacle.others), most=3)
    if obstacle.kind == "rooms":
        by = Text(f" (in use: {names.en})", f"（使用中: {names.ja}）") if obstacle.others else Text("", "")
        return Text(f"no room for it is free{by.en}", f"空いている教室がありません{by.ja}")
    if obstacle.who is None:
        return Text("another of its meetings is there", "同じ科目の別の回があります")
    who = wording.resource(obstacle.who)
    if obstacle.kind == "travel":
        return Text(
            f"{who.en} has no time to travel to or from {names.en}",
            f"{who.ja}が{names.ja}との間を移動する時間がありません",
        )
    return {
        "teacher": Text(f"{who.en} teaches {names.en}", f"{who.ja}が{names.ja}を担当しています"),
        "class": Text(f"{who.en} has {names.en}", f"{who.ja}に{names.ja}があります"),
        "room": Text(f"{who.en} holds {names.en}", f"{who.ja}を{names.ja}が使っています"),
    }[obstacle.who.kind]
