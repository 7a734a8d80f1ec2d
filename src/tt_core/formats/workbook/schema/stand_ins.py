"""Words that stand where a name would, and are none: `Staff`, `TBA`, `同上`, `Total`."""

from __future__ import annotations

import re
import unicodedata

from tt_core.spelling.names import NOTHING, key

# Every set holds keys.
UNDECIDED = frozenset((
    "tba", "t.b.a.", "t.b.a", "tbd", "t.b.d.", "t.b.d", "tbc", "t.b.c.", "tobeannounced", "tobeassigned",
    "tobearranged", "tobeconfirmed", "tobedetermined", "tobedecided", "undecided", "unassigned", "unknown", "pending",
    "arranged", "?", "??", "???", "未定", "(未定)", "未確定", "未決定", "調整中", "検討中", "不明", "別途指示",
    "別途連絡", "後日連絡", "担当者未定", "担当未定", "教員未定", "教室未定",
))  # fmt: skip
NO_ROOM_WORDS = frozenset(("none", "online", "オンライン"))
REMOTE = frozenset((
    "remote", "virtual", "zoom", "teams", "msteams", "webex", "web", "on-line", "ondemand", "on-demand", "noroom",
    "遠隔", "遠隔授業", "オンライン授業", "オンデマンド", "リモート", "不要", "教室なし",
))  # fmt: skip
# Many places under one word, so that two courses there do not clash.
ELSEWHERE = frozenset((
    "various", "other", "others", "offcampus", "off-campus", "offsite", "off-site", "他", "ほか", "その他", "学外",
    "各研究室", "各教室", "各教員研究室", "各実験室",
))  # fmt: skip
DASHES = frozenset(("--", "---", "----", "ーー", "─", "/"))
DITTO = frozenset(("〃", "同上", "上に同じ", "上と同じ", "↑", '"', "”", "''", "′′", "ditto", "sameasabove", "asabove"))
DITTO |= {unicodedata.normalize("NFD", word) for word in DITTO}  # for speed, cells are looked up as they are typed

_NOBODY = re.compile(
    r"(?:the|all|dept\.?|department|teaching)?(?:staff|faculty)(?:,?tb[ad])?|various|others?|etal\.?|etc\.?|vacant"
    r"|(?:all|various|multiple|several)(?:teachers|instructors|lecturers)|supervisors?|guests?|guest(?:lecturer|speaker)s?"
    r"|(?:その)?[他外]\d*[名人]?|ほか\d*[名人]?|全員|複数|オムニバス|非常勤(?:講師)?|(?:各|学級|クラス)?担任|各担当者?"
    r"|各.*教員|(?:.*(?:[科系部全]|専攻|コース|講座|関係|指導|担当|所属|複数|専任))?教員(?:全員|多数|各位)?"
)
_OTHERS = re.compile(
    r"(?:\s*[(（]?(?:他|外(?=\s*\d)|(?<![ぁ-ん])ほか)\s*\d*\s*[名人]?[)）]?|\s+(?:et al\.?|etc\.?|(?:and|&) others))$",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:grand|sub-?)?totals?|.{0,12}(?:合計|小計|総計)")
_PERHAPS_TOTAL = re.compile(r"(?:.{0,12}[年期科館棟])?計|sum|.{1,30}totals?|totals?.{1,30}")
_EVERYONE = re.compile(r"all(?:classes|years|students|groups)?|everyone|全(?:員|体|学|学年|学科|クラス|学生|校)?|共通")
# Longer text is not searched for a stand-in, or for an ending such as "et al.".
_LONGEST_STAND_IN, _LONGEST_NAME = 40, 100


def is_undecided(text: str) -> bool:
    return key(text) in UNDECIDED


def is_nothing(text: str) -> bool:
    """A plain way to say that there is none."""
    return key(text) in NOTHING or key(text) in DASHES


def is_nobody(text: str) -> bool:
    """Whether this names no one teacher."""
    return (
        is_nothing(text)
        or is_undecided(text)
        or (
            len(text) < _LONGEST_STAND_IN
            and bool(_NOBODY.fullmatch(re.sub(r"\((?:未定|tb[ad])\)$", "", key(text)).strip("()")))
        )
    )


def without_others(name: str) -> str:
    """`山田` from `山田 他`, and `Smith` from `Smith et al.`."""
    return (_OTHERS.sub("", name) or name) if len(name) < _LONGEST_NAME else name


def is_no_room(text: str) -> bool:
    """Whether this names no one room."""
    return is_nothing(text) or any(key(text) in words for words in (NO_ROOM_WORDS, REMOTE, ELSEWHERE, UNDECIDED))


def is_online(text: str) -> bool:
    word = key(text)
    return (word in NO_ROOM_WORDS or word in REMOTE) and word not in ("none", "noroom", "不要", "教室なし")


def is_everyone(text: str) -> bool:
    """Whether this stands for all the classes."""
    return bool(_EVERYONE.fullmatch(key(text)))


def is_ditto(text: str) -> bool:
    return key(text) in DITTO


def is_total(text: str, *, adds_up: bool = False) -> bool:
    """Whether this labels a row of totals. Some words do only in a row that `adds_up` those above it."""
    word = key(text).strip(":()[]【】")
    return bool(_TOTAL.fullmatch(word) or (adds_up and _PERHAPS_TOTAL.fullmatch(word)))
