"""What values look like. The names of days and the like are in the lexicon, and `spelling` gives them their values.

Unless it says otherwise, a pattern is for text in its NFKC form, and ignores case.
"""

from __future__ import annotations

import re

from ...lexicon import any_of
from ...spelling.clock import HALF as AM_OR_PM
from ...spelling.clock import TIME, UNTIL
from ...spelling.weeks import fortnightly
from . import words


def _any(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


CJK = "\u3005\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\uac00-\ud7af\U00020000-\U0002ffff"


def _worded(*names: str) -> re.Pattern[str]:
    """From the files of words, in every language."""
    return _any("|".join(word.replace("{CJK}", CJK) for name in names for word in words.listed("patterns", name)))


KATAKANA = "\u30a1-\u30fa\u30fc\uff66-\uff9f"

DAY_NUMBER = _any(r"^[0-8]$")
DAY_OF_CYCLE = _any(r"day[ -]?([1-7])")
USUAL_DAYS = re.compile(r"M[-/, ]*W(?:[-/, ]*F)?|T[Uu]?[-/, ]*(?:T[Hh]|R)")
LETTERED_TIMES = re.compile(
    r"(?:(?:(?:T[HhUu]|S[AaUu]|[MTWRFS]) ?){1,6}\d\d?(?:[-, ]\d\d?)*(?:[\s,;]+|(?=\D)|$))+"
)  # M3M4, T Th 2 3

BEFORE_PERIOD = rf"{any_of('periods', 'before', 'either')}|pd|per|lesson|lecture|slot|hour|(?:p|^h)(?=\.?\s?\d)"
AFTER_PERIOD = (
    rf"大?{any_of('periods', 'after', 'either')}|"
    r"(?:st|nd|rd|th)(?:\s*(?:period|hour|lesson)s?)?|\.?\s*(?:stunde|ders)"
)
ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
PERIOD_THEN_LETTER = re.compile(r"\b(\d)/(M|T[Uu]?|W|T[Hh]|F|S[Aa])\b")  # 3/M

_DOTTED = rf"\d{{1,2}}\.\d[05](?:{AM_OR_PM})?"
# A time only with am or pm, as in 0145PM. Alone, 135 PM may end one code and begin another.
_PACKED = r"[01]?\d[0-5]\d"
CLOCK = _any(
    rf"(?<![\d.])(?:(?<!:)(?:{_PACKED}(?:{AM_OR_PM})?{UNTIL}{_PACKED}|{_PACKED}(?! )){AM_OR_PM}|"
    rf"{_DOTTED}{UNTIL}(?:{_DOTTED}|{TIME})|"
    rf"(?:\d{{1,2}}{UNTIL}(?=\d{{1,2}}(?:[:.]\d\d)?\s?[ap]\.?m))?{TIME}(?:{UNTIL}{TIME})?"
    r"|(?:0[6-9]|1\d)[0-5][05](?: ?hrs)?(?: ?- ?|/)(?:0[6-9]|1\d|2[0-2])[0-5][059])(?!\d)(?: ?hrs\b)?"
)
PADDED_AFTERNOON = _any(
    r"(?<![\d:./])(?<!\d{4}-)0[1-5](?:\s?[:.h時]\s?\d\d|\d\d(?=\s*-|$)|\b)"
)  # nobody teaches at 02:00
HOURS = _any(rf"(\d\d?)([:.]\d\d)?{UNTIL}(\d\d?)([:.]\d\d)?")  # 9-10, which may as well be periods
BARE_HOUR = _any(rf"^(?:(?:0?[6-9]|1\d|2[0-3])[0-5]\d|0[1-5][0-5][05]|{_PACKED} ?[ap]m?)$")  # 930, 1300, 130P
SHIFTS, PERIODS_OF_A_SHIFT = "MTN", 6  # the morning, the afternoon and the night, in a code such as 24T12
CODED_LESSON = 50  # minutes, of which 2.0820-2 has two
_MONTH = rf"(?=[^\W\d]{{3}}){any_of('months')}\.?"
NAMED_DATE = _any(rf"(?<![\d:])\d\d?[ -]{_MONTH}[ -]20\d\d\b|\b(?=\w+\.? \d\d?, ){_MONTH} \d\d?, 20\d\d\b")
DATE = _any(
    r"(?<!\d)(?:\d{4}[-/.年])?\d{1,2}(?:[月월] ?\d{1,2}[日일]|/\d{1,2}(?:/\d{2,4})?(?![\d:]))|\d{4}-\d\d-\d\d|"
    rf"\d\d?\.\d\d?\.\d{{2,4}}|{NAMED_DATE.pattern}"
)


NO_SLOT = _worded("no_slot")
WEEKS = _worded("weeks")
# Words before and between two times of day, and what a program writes round one.
FROM = _any(rf"(?<=\w) (?:{_worded('from').pattern}) (?=\d\d?[:.h])|(?<=-\d\d)T(?=\d\d:)")
UNTIL_IN_WORDS = _any(rf"(?<=[\dh]) (?:{_worded('until').pattern}) (?=\d\d?(?:[:.h]|$))")
# What other languages write for am and pm, before a time or after it.
HALF_OF_DAY = _any(
    rf"(?:(?P<am>{_worded('am').pattern})|{_worded('pm').pattern}) ?(?P<later>\d\d?:\d\d)|"
    rf"(?P<earlier>\d\d?:\d\d) ?(?:(?P<am_after>{_worded('am_after').pattern})|{_worded('pm_after').pattern})(?!\w)"
)
FORTNIGHTLY = fortnightly()
TERM = _worded("term")
SEMESTER = _worded("semester")
SHORT_TERMS = {"前": "前期", "後": "後期", "通": "通年"} | {f"{n}T": f"第{n}ターム" for n in range(1, 5)}
HALF = _any(r"(?:学期)?(?:(?P<first>前)|後)半|\b(?:(?P<also_first>first|1st)|second|2nd)[ -]half\b")  # in a time's cell
HALF_IN_TITLE = _worded("half_in_title")  # a bare 前半 there is as often half of the class
SESSION_HEADER = _worded("session_header")  # its codes name stretches of one term, which may overlap
# Over the days on which a section begins and ends.
DATES_HEADER = _worded("dates_header")
TERM_FORMS = (
    ("学期", "{}学期"),
    ("クォーター", "{}Q"),
    ("quarter", "{}Q"),
    ("ターム", "第{}ターム"),
    ("sem", "Semester {}"),
)
CANCELLED = _worded("cancelled")
DROPPED = _worded("dropped")  # of a student's request
BREAK = _worded("break")
HALF_DAY = _worded("half_day")
BLANK = _worded("blank")
NO_LESSON = _worded("no_lesson", "break")
ARROWS = frozenset("→⇒↓⇓←|│")  # the lesson before goes on
UNTICKED = _any(r"n|no|false|0|[-×]")
BULLETS = "■●◆ "
NOTE_MARKS = "※*"
LINE_NUMBER = _any(r"^\s*0\d\s?[:：]\s*")
TICK = _any(r"[○◯〇◎●✓✔*★☆◆]|x|y|yes|true|1")
TITLE_WORDS = _worded("title_words")

NAMES_THE_WHOLE = _worded("names_the_whole")  # in a file's title

# People
TITLED = _worded("titled")
UNFINISHED = re.compile(
    r"^(?:[A-Z]{1,3}|[東西南北本])$|(?:\b[A-Z]\.|\b(?:Prof|Dr|Mrs?|Ms)\.?|^[^\W\d]{1,4}\.)$"
)  # goes with the next word
FORM_OF_ADDRESS = _worded("form_of_address")
ROUND_A_NAME = _worded("round_a_name")  # in the title of a teacher's grid
EMPLOYMENT = _worded("employment")  # or their part in one course, which must not make two people of one
INITIALS = re.compile(r"[A-Z]{2,5}")
NUMBERING = _any(r"(?:^|\s)[1-9][.)]\s+")
BEFORE_TITLE = re.compile(r"(?<=[^\W\d_]{2})(?:\s+-)?\s+(?=(?:Prof|Dr|Mrs?|Ms|Doç|Arş|Öğr)\.)")  # of the next person
ONLY_TITLES = _worded("only_titles")
NOBODY = _worded("nobody")
PART_TIME = _worded("part_time")
POST = _worded("post")
AT_SIGN = _any(r" ?[\[(]at[\])] ?")  # as it is hidden from robots
MAIL = _any(rf"^[\w.+-]+(?:@|{AT_SIGN.pattern})[\w.-]+$")
GROUP_OF_STAFF = _worded("group_of_staff")
ORGANISATION = _worded("organisation")
AFFILIATION = _any(rf"(?<=[\w\s]{{2}}\w)\s*[(（][^()（）]*(?:{ORGANISATION.pattern}|大学|研究所)[^()（）]*[)）]")

# Courses
SUBJECT = _worded("subject")
CODE = re.compile(r"(?=.*\d\d)(?:[A-Za-z]{1,8}[- _]?[A-Z]?\d{3,}|(?=[A-Za-z\d._-]{5})[A-Za-z]*\d)[A-Za-z\d._-]*")
NAME_OR_SUBJECT = _worded("name_or_subject")  # 学 is also a given name
WITH_GIVEN_NAME = _worded("with_given_name")
QUANTITY = _worded("quantity")
BEFORE_A_PIECE = _worded("before_a_piece")  # on a later line of a lesson
AFTER_TITLE = _worded("after_title")
SMALL_WORDS = frozenset(("and", "of", "to", "in", "for", "the", "with"))  # an abbreviation may skip them
KIND_OF_MEETING = _worded("kind_of_meeting")

# Rooms
SPECIAL_ROOM = _worded("special_room")
ROOM = _worded("room", "special_room")
ROOM_NUMBER = re.compile(
    r"(?:[^\W\d]{1,4}[- .]?|\d{1,2}-|\d[A-Z])?\d{3,4}(?:[- ]?[A-Za-z]{1,2})*|\d{3}-\d|"
    r"[A-Z]{1,2}[- ]?\d\d?(?:[-.]\d{1,4})?"
)
CAMPUS = _worded("campus")
WEEKLY = _worded("weekly")
ABOUT_ROOMS = _worded("about_rooms")  # a note, and no room
DESCRIPTION = _worded("description")  # a header over titles, or over prose
ROOM_CODE = re.compile(r"[A-Z]{1,2}\d{2,4}(?:[-/]\w+)*")  # whole, so that a space after it begins another
# ICT・DESIGN Hall, B12/14-PC, 101 A&S, TR+5 and "Old Hall, Room 2" are one room each.
WITHIN_ROOM = (
    r"(?<=[A-Za-z]{3})・(?=[A-Za-z]{3})|(?<=\d)/(?=\d+-[A-Z])|(?<=[A-Z])&(?=[A-Z]+\b)|"
    r"(?<=\b[A-Z]{2})\+(?=\d\d?\b)|(?<=[A-Za-z]{3}), ?(?=R(?:oo)?m\b)"
)
BUILDING_CODE = re.compile(r"[A-Z\d]{1,5}|\w{1,3}[館棟]")  # which people say with the room's number
WING_OR_SURNAME = _any(r"([東西南北本])\s+(\S*\d\S*)")  # a surname, in a lesson that has no other
BEFORE_ROOM_NUMBER = _any(r"[館棟]|[a-z]{3}|^\D{1,2}$|\.$")
NO_ROOM = _worded("no_room")
VIRTUAL_ROOM = _worded("virtual_room")

# Students
CLASS = _worded("class")
BATCH_AND_TITLE = re.compile(r"[A-Z]{1,2}\d ?[-:] ?[A-Z]\D+|[A-Z]\D+ ?[-:] ?[A-Z]{1,2}\d")  # B1-DBMS
SHORT_CLASSES = re.compile(r"(?:(?:[A-Za-z\d]{1,2}|\w{1,2}組|\d+年[生次]?)[,、・/ ]*)+")
YEAR_IN_CLASS = re.compile(r"\d[^\d組,、・/ ]|\D\d")
YEAR_OF_STUDY = re.compile(rf"(?<!\d)(?:[1-9]|1[0-3])(?!\d)|^[IV]+$|(?i:^(?:{'|'.join(ORDINALS[:6])})\b)")
YEAR_OF_ENTRY = _any(r"\d+ ?年度|\d{4}")
GRADUATE = _worded("graduate")
DOCTORAL = _worded("doctoral")
YEAR_LABEL = _worded("year_label")
SECTION = re.compile(r"^(?:[A-Za-z]{1,2}|\(?\d\)?|0\d+)$")
NUMBERED_SECTION = _worded("numbered_section")  # Grupo 1
# In a sheet's name, a kind of subject and not whose subjects they are.
KIND_OF_SUBJECTS = _worded("kind_of_subjects")
DEPARTMENT_SUFFIX = _worded("department_suffix")
DEPARTMENT_ENDING = _worded("department_ending")
REQUIRED = _worded("required")
REQUIRED_OR_NOT = _worded("required_or_not")
EVERYONE = _worded("everyone")
CONDITION = _worded("condition")
ELECTIVE = _worded("elective")

# Headers over days and periods that are not those of the teaching.
EXAMINATION = _worded("examination")
AN_EXAMINATION = _worded("an_examination")  # as the kind of a meeting
NOT_TEACHING = _worded("not_teaching", "examination")
COUNT_OF_PERIODS = _worded("count_of_periods")  # in a row, or in a week
SEATS_OF_ROOM = _worded("seats_of_room")  # 定員 in a list of courses is as often the course's limit
GIVEN_NAME = _worded("given_name")
MIDDLE_NAME = _worded("middle_name")
FAMILY_NAME = _worded("family_name")
SLOT_HEADER = _worded("slot_header")
STUDENTS_HEADER = _worded("students_header")
KEY_OF = _any(r"(.+?)[ _]?(?:id|code|cd|コード|番号)")
NAME_HEADER = _worded("name_header")
# Whoever is named so above a class's grid does not teach all of it.
CLASS_TEACHER = _worded("class_teacher")
DAYS_FROM_TWO = _worded("days_from_two")  # a header under which Monday is 2
