"""The names of sheets, columns and settings, in both languages, with the synonyms that offices use."""

from __future__ import annotations

from typing import NamedTuple

from tt_core.spelling.names import key

from .words import Word, Words

FORMAT = 3  # `read/upgrade.py` brings older workbooks up to it


class Sheet(NamedTuple):
    name: Word
    columns: Words
    required: tuple[str, ...]


_ONLY_AT = Word(
    "only at",
    "可能",
    "available|availability|可能時間|可能時限|可能日|可能曜日|出講可能|出講可能日",
    many=True,
    binds=True,
)
_NOT_AT = Word(
    "not at",
    "不可",
    "unavailable|not available|不可時間|不可時限|不可日|不可曜日|出講不可|使用不可",
    many=True,
    binds=True,
)
_NOT_ON = _NOT_AT._replace(dated=True)  # of a teacher, class or room, where it may hold dates
_AVOID = Word("avoid", "避けたい", "avoid at|prefer not|避けたい時間|避けたい時限|さけたい|回避", many=True, binds=True)
_LIMITS = (
    Word("max per day", "1日上限", "max periods per day|daily max|一日上限|1日の上限|1日最大"),
    Word("max in a row", "連続上限", "max consecutive|連続の上限|最大連続|連続コマ上限"),
    Word("max days", "出講日数上限", "max days per week|日数上限|登校日数上限|最大日数"),
)
_TEACHER = "instructor|lecturer|professor|teacher name|担当教員|担当者|担当|教員名|担当教員名|教員氏名|講師|教官"
_CLASS = "group|cohort|student group|class name|クラス名|対象クラス|受講クラス|学級"
_ROOM = "classroom|venue|room name|room number|教室名|使用教室|講義室|教室番号|部屋"
_STUDENTS = Word("students", "人数", "size|enrolment|enrollment|number of students|受講者数|履修者数|学生数|受講人数")
_WEIGHT = Word("weight", "重み", "重さ|ウェイト")
_ID = Word(
    "id", "科目コード", "code|course id|course code|course number|科目番号|授業コード|時間割コード|講義コード|コード"
)
_COURSE = Word(
    "course",
    "科目名",
    "name|title|subject|module|course name|course title|授業科目|授業科目名|授業名|科目|講義名|科目名称",
)
_TERM = Word("term", "学期", "semester|quarter|実施学期|開講学期|開講期|開講時期|期別|ターム")
_ROW_TERM = _TERM._replace(synonyms="semester|quarter|実施学期|開講学期|開講期|期別|ターム", generic=True)
_CLASSES = Word("classes", "クラス", f"class|groups|cohorts|対象|{_CLASS}", True)
_TEACHERS = Word("teachers", "教員", f"teacher|instructors|lecturers|staff|{_TEACHER}", True)
_ROOMS = Word("rooms", "教室", f"room|classrooms|location|場所|{_ROOM}", True)
_WEEKS = Word("weeks", "週", "week|隔週|開講週")
_REQUIRED = Word("required", "必修", "compulsory|mandatory|必選|必選別|必修選択|必修/選択|必選区分")
_LENGTH = Word("length", "連続コマ数", "duration|連続コマ|連続数|連続時限数|長さ")
_KEY = Word("key", "連携キー", "crn", generic=True)

COURSES = Sheet(
    Word("Courses", "授業", "course|lessons|subjects|course list|授業一覧|科目|科目一覧|授業科目|開講科目"),
    Words(
        _ID,
        Word("section", "組", "セクション"),
        _COURSE,
        _TERM,
        _WEEKS,
        _CLASSES,
        _TEACHERS,
        _ROOMS,
        _STUDENTS,
        _LENGTH,
        Word("through break", "休憩またぎ", "over break|across break|昼休みまたぎ"),
        Word("per week", "週回数", "meetings|meetings per week|times per week|週の回数|週あたり回数|週当たり回数"),
        Word("load", "負担", "teaching load|workload", generic=True),
        Word("block", "ブロック", "ブロック名|同時開講"),
        Word("together", "合併"),
        _REQUIRED,
        Word("pinned", "固定", "pin|fixed|fixed time|固定時間|固定時限|固定コマ", many=True, binds=True),
        Word("pinned rooms", "固定教室", "pinned room", True),
        _ONLY_AT,
        _NOT_AT,
        _AVOID,
        Word("days", "曜日パターン", "day pattern|day patterns", generic=True),
        Word("pattern", "パターン", "patterns|time pattern|meeting pattern|時間帯", generic=True),
        Word("part", "区分", generic=True),
        Word("limit", "履修上限", "enrolment limit|enrollment limit|履修定員", generic=True),
        Word("goes with", "対応", generic=True),
        Word("dates", "日程", many=True, dated=True, generic=True),
        Word("sessions", "回数", generic=True),
        _KEY,
    ),
    ("course",),
)
TEACHERS = Sheet(
    Word("Teachers", "教員一覧", "teacher|instructors|lecturers|staff|teacher list|教員|担当教員|教員名簿"),
    Words(
        Word("teacher", "教員", f"teachers|name|氏名|名前|{_TEACHER}"),
        Word("part time", "非常勤", "part timer|常勤/非常勤|常勤非常勤"),
        _ONLY_AT,
        _NOT_ON,
        _AVOID,
        *_LIMITS,
        Word("can teach", "担当可能", "qualified for|担当可能科目|担当できる科目", many=True),
        Word("min load", "負担下限", "minimum load|負担の下限"),
        Word("max load", "負担上限", "maximum load|負担の上限"),
        Word("max duties", "監督上限", "監督回数上限", generic=True),
        _ROW_TERM,
    ),
    ("teacher",),
)
CLASSES = Sheet(
    Word("Classes", "クラス一覧", "class|groups|cohorts|class list|クラス|学級"),
    Words(
        Word("class", "クラス", f"classes|name|名前|名称|{_CLASS}"),
        _STUDENTS,
        Word("part of", "所属", "parent|belongs to|親クラス|上位クラス"),
        Word("division", "分け方", "split|分割"),
        _ONLY_AT,
        _NOT_ON,
        _AVOID,
        *_LIMITS,
        _ROW_TERM,
    ),
    ("class",),
)
ROOMS = Sheet(
    Word("Rooms", "教室一覧", "room|classrooms|room list|教室|講義室"),
    Words(
        Word("room", "教室", f"rooms|name|名前|名称|{_ROOM}"),
        Word("seats", "定員", "capacity|size|収容人数|収容定員|座席数|席数|人数"),
        Word("type", "種別", "kind|room type|種類|教室種別|タイプ"),
        Word("building", "建物", "棟|建物名|校舎"),
        Word("campus", "キャンパス", "campus name|キャンパス名|校地", generic=True),
        Word("exam seats", "試験定員", "exam capacity|試験時定員|試験座席数", generic=True),
        Word("many at once", "複数同時使用"),
        _ONLY_AT,
        _NOT_ON,
        _ROW_TERM,
    ),
    ("room",),
)
AVAILABILITY = Sheet(
    Word("Availability", "出講表", "teacher availability|出講可能表|出講希望"),
    Words(TEACHERS.columns.words["teacher"], _ROW_TERM),
    ("teacher",),
)
PERIODS = Sheet(
    Word("Periods", "時限", "period|時限一覧|時限表|時程"),
    Words(
        Word("period", "時限", "periods|校時|限|コマ"),
        Word("start", "開始", "starts|from|start time|begin|開始時刻|開始時間", dated=True),
        Word("end", "終了", "ends|to|end time|finish|終了時刻|終了時間", dated=True),
        Word("break after", "休憩", "break|lunch|lunch after|昼休み|後に休憩"),
        Word("day", "曜日", "days|weekday", True, dated=True),
    ),
    ("period",),
)
PATTERNS = Sheet(
    Word("Patterns", "時間帯", "pattern|time patterns|meeting patterns|パターン", generic=True),
    Words(
        Word("pattern", "パターン", "name|名前|パターン名|時間帯"),
        Word("days", "曜日", "day|曜日パターン"),
        Word("start", "開始", "starts|start time|start times|開始時刻", True, dated=True),
        Word("minutes", "分", "duration|length|長さ"),
        Word("avoid", "避けたい"),
    ),
    ("pattern", "days", "start", "minutes"),
)
_STUDENT = Word("student", "学生", "student id|student number|学籍番号|学生番号|student name|学生氏名|氏名")
ENROLMENTS = Sheet(
    Word("Enrolments", "履修", "enrolment|enrollments|enrollment|履修登録|履修一覧|履修者", generic=True),
    Words(
        _STUDENT,
        Word("course", "科目", f"courses|科目コード|{_ID.synonyms}|course name|科目名|授業|id", True),
        Word("section", "組", "セクション", generic=True),
        _TERM._replace(generic=True),
    ),
    ("student", "course"),
)
TERMS = Sheet(
    Word("Terms", "学期", "term|semesters|学期一覧"),
    Words(
        _TERM._replace(synonyms="name|semester|学期名"),
        Word("parts", "内訳", "quarters|構成", True),
        Word("first day", "開始日", "start|from|start date|開始|授業開始日", dated=True),
        Word("last day", "終了日", "end|to|end date|終了|授業終了日", dated=True),
        Word("holidays", "休講日", "holiday|days off|休日|休業日|祝日", True, dated=True),
        Word("teaching days", "授業日", "teaching day|授業実施日|祝日授業日", True, dated=True),
        Word("swap days", "振替授業日", "swap day|substitute days|振替授業|振替日|曜日振替", True, dated=True),
        Word("weeks off", "休み週", "week off|休講週", True, dated=True),
    ),
    ("term",),
)
RULES = Sheet(
    Word("Rules", "条件", "rule|constraints|条件一覧|制約|制約条件|ルール"),
    Words(
        Word("rule", "条件", "constraint|制約|ルール"),
        Word("courses", "科目", "course|ids|科目コード|科目名|授業|対象科目", True),
        _WEIGHT,
    ),
    ("rule", "courses"),
)
CHANGES = Sheet(
    Word("Changes", "変更", "休講補講|休講・補講|変更一覧", generic=True),
    Words(
        Word("change", "種別", "kind|変更|区分"),
        Word("course", "科目", "id|科目コード|科目名|授業"),
        Word("date", "日付", "年月日", True, dated=True),
        Word("time", "時限", "period|periods|時間|時刻", dated=True, generic=True),
        _ROOMS._replace(many=False),
        _TEACHERS,
        Word("notes", "備考", "note|remarks|reason|理由|メモ", generic=True),
    ),
    ("change", "date"),
)
_DATE = Word("date", "日付", "dates|試験日|年月日", dated=True)
_START = Word("start", "開始", "starts|start time|開始時刻|開始時間", dated=True)
_MINUTES = Word("minutes", "分", "duration|length|長さ|試験時間")
_INVIGILATORS = Word("invigilators", "監督者数", "proctors|監督数|監督人数")
SITTINGS = Sheet(
    Word("Sittings", "試験枠", "sitting|exam sittings|exam periods|試験枠一覧", generic=True),
    Words(_DATE, _START, _MINUTES, _AVOID._replace(many=False), _ROW_TERM),
    ("date", "start", "minutes"),
)
EXAMS = Sheet(
    Word("Exams", "試験", "exam|試験一覧", generic=True),
    Words(
        Word("course", "科目", "courses|id|code|科目コード|科目名|授業", True),
        _MINUTES,
        _ROOMS,
        COURSES.columns.words["pinned"]._replace(dated=True),
        _NOT_ON,
        _INVIGILATORS,
        Word("after", "先に行う試験", "later than", True),
        Word("same time as", "同時に行う試験", "", True),
        Word("not with", "同時に行わない試験", "", True),
    ),
    ("course",),
)
GOALS = Sheet(
    Word("Goals", "重み", "goal|weights|目標|重み付け"),
    Words(Word("goal", "項目", "name|目標"), _WEIGHT._replace(synonyms="value|値|重さ|ウェイト")),
    ("goal", "weight"),
)
SETTINGS = Sheet(
    Word("Settings", "設定", "setting|options|基本設定"),
    Words(Word("setting", "項目", "name|key|設定|設定項目"), Word("value", "値", "設定値|内容")),
    ("setting", "value"),
)
SHEETS = {
    sheet.name.en: sheet
    for sheet in (
        COURSES, TEACHERS, CLASSES, ROOMS, AVAILABILITY, PERIODS, PATTERNS, ENROLMENTS, TERMS, RULES,
        CHANGES, SITTINGS, EXAMS, GOALS, SETTINGS
    )
}  # fmt: skip
GUIDE = Word("About this workbook", "このブックについて")  # the template's own, passed over without a word
NOT_IMPORTED = Word("Not imported", "未取込")
HABITS = Word("Habits", "慣例")
SOURCE = Word("source", "元の行")
REMARKS = Word("notes", "備考", "note|remarks|remark|comments|comment|memo|メモ|注記|摘要|コメント")
IGNORE = Word("(ignore)", "(無視)")  # after the name of a sheet or a column, it marks that as the user's own
BUILDING = Words(ROOMS.columns.words["building"]._replace(synonyms="bldg|building name|棟|建物名|校舎|号館"))
_OWN_SHEETS = Words(GUIDE, NOT_IMPORTED, HABITS)
_OWN_COLUMNS = Words(SOURCE, REMARKS)
SHEET_NAMES = Words(*(sheet.name for sheet in SHEETS.values()))
# Columns that state a rule: on a sheet that has no such column, passing over one would lose it.
RULE_COLUMNS = Words(_ONLY_AT, _NOT_AT, _AVOID, *_LIMITS, Word("pinned", "固定"))

LIST = Sheet(
    Word("List", "一覧", "timetable|時間割|リスト"),
    Words(
        _ID,
        Word("meeting", "回", "回目|回次|何回目|回数"),
        _COURSE,
        _TERM,
        Word("day", "曜日", "weekday|曜"),
        Word("period", "時限", "校時|開始時限"),
        _LENGTH._replace(synonyms=f"コマ数|{_LENGTH.synonyms}"),
        _CLASSES,
        _TEACHERS,
        _ROOMS._replace(many=False),
        # Only timetable.xlsx has these columns. The first two are for people, and are not read.
        _WEEKS._replace(synonyms="", generic=True),
        _REQUIRED._replace(synonyms="", generic=True),
        Word("as written", "出力時", generic=True),
        _KEY,
        # In clock time, where the weeks are read too.
        Word("start", "開始", "start time|開始時刻", dated=True, generic=True),
        Word("end", "終了", "end time|終了時刻", dated=True, generic=True),
    ),
    ("day", "period"),
)
ROLL = Sheet(Word("enrolments", "履修"), Words(_STUDENT, _ID, _TERM), ("student", "id"))  # enrolments.csv
DATED_LIST = Sheet(  # dates.csv
    Word("dates", "日付別"),
    Words(
        CHANGES.columns.words["date"],
        *(LIST.columns.words[name] for name in ("id", "course", "period", "length", "start", "end")),
        *(LIST.columns.words[name] for name in ("classes", "teachers", "rooms")),
        Word("status", "状態"),
    ),
    ("date", "id", "status"),
)
_EXAM_ROOM = Word("room", "教室", "rooms")
EXAM_LIST = Sheet(  # exams.csv
    LIST.name,
    Words(
        _ID,
        _COURSE,
        _DATE,
        _START,
        LIST.columns.words["end"],
        _EXAM_ROOM,
        _STUDENTS,
        Word("invigilators", "監督者", "invigilator|監督", True),
    ),
    ("id", "date", "start"),
)
SEAT_LIST = Sheet(Word("seats", "座席"), Words(_STUDENT, _ID, _EXAM_ROOM), ("student", "id", "room"))  # seats.csv

SETTING_NAMES = Words(
    Word("format", "形式", "format version|フォーマット"),
    Word("days", "曜日", "weekdays|days of the week|授業曜日|開講曜日"),
    Word("seat share", "収容率"),
    Word("time zone", "タイムゾーン", "時間帯"),
    Word("electives may overlap", "選択科目の重複", "選択科目重複|選択科目の重複を許可"),
    Word("campus travel", "キャンパス間移動", "キャンパス間の移動"),
    Word("building travel", "建物間移動", "建物間の移動"),
    Word("title", "表題", "タイトル"),
    Word("calendar id", "カレンダーID"),
    Word("exams share rooms", "試験の相部屋", generic=True),
    Word("students per invigilator", "監督1人あたりの人数", "監督1人当たりの人数", generic=True),
    Word("exams follow lectures", "試験は授業と同じ時限", generic=True),
    Word("lecture timetable", "授業の時間割", generic=True),
)
CHANGE_NAMES = Words(
    Word("cancel", "休講", "cancelled|canceled|cancellation"),
    Word("add", "補講", "added|make-up|追加"),
    Word("room", "教室変更", "room change|教室"),
    Word("teacher", "代講", "cover|substitute|教員変更"),
    Word("booking", "予約", "book|教室予約"),
)
RULE_NAMES = Words(
    Word("same day", "同じ日", "同日|同じ曜日|同一曜日|同一日"),
    Word("same period", "同じ時限", "同時限|同一時限"),
    Word("different days", "別の日", "different day|別日|別の曜日|別曜日|違う日|違う曜日|異なる日|異なる曜日"),
    Word("not together", "同時不可", "no overlap|重ねない|重複不可|同時にしない|別の時間|別時間|同時開講不可"),
    Word("in order", "順番", "ordered|順序|この順|順番通り|順番どおり|順に"),
    Word("back to back", "連続", "consecutive|続けて|連続して|連続開講"),
    Word("same room", "同じ教室", "同教室|同一教室|同室"),
    Word("same teacher", "同じ教員", "same teachers|同一教員|同じ担当"),
    Word("different teachers", "別の教員", "different teacher|異なる教員|別の担当"),
)


_HEADERS = Words(*(word for sheet in (LIST, *SHEETS.values()) for word in sheet.columns.words.values()))


HEADER_KEYS = frozenset(
    key(name)
    for sheet in SHEETS.values()
    for word in sheet.columns.words.values()
    for name in (*word.names, *word.synonyms.split("|"))
    if name
)


def is_ignored(text: str) -> bool:
    return key(text).endswith(IGNORE.names)


def is_own_sheet(name: str) -> bool:
    """Whether a sheet is the user's own, and so is passed over with no warning."""
    return is_ignored(name) or _OWN_SHEETS.match(name) is not None


def is_own_column(header: str) -> bool:
    return is_ignored(header) or _OWN_COLUMNS.match(header) is not None


def is_header(text: str) -> bool:
    return _HEADERS.match(text) is not None
