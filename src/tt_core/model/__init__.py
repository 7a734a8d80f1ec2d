"""Problems, timetables and scores: frozen and named, with no NumPy and no file format in them."""

from .calendar import Period, Sitting, Term, Week
from .clock import Travel, clock_week
from .comparison import Change, Comparison, SectionChange, compare
from .constraints import (
    Constraint,
    DayPattern,
    Fit,
    KeepSections,
    Limit,
    Link,
    Measure,
    OptionPrice,
    OptionRule,
    Pairing,
    Relation,
    RoomCount,
    RoomFit,
    RoomRule,
    StudentClash,
    TimeRule,
)
from .dated import Closure, DateChange, DatedPlacement, Intensive
from .diary import Diary, occurrences
from .domains import Domain, Domains
from .entities import NO_ROOM, Course, Listing, Meeting, Resource, Room, RoomOption, StudentClass, Teacher
from .messages import Language, Remedy, Text
from .notes import InputError, Note, Origin, Severity
from .occurrences import Occurrence
from .problem import Placement, Problem, Timetable
from .result import Reason, Restart, Result
from .score import Score, Violation
from .students import Cohort, Offering, Student
from .times import Time, TimeOption, Weeks

__all__ = [
    "NO_ROOM",
    "Change",
    "Closure",
    "Cohort",
    "Comparison",
    "Constraint",
    "Course",
    "DateChange",
    "DatedPlacement",
    "DayPattern",
    "Diary",
    "Domain",
    "Domains",
    "Fit",
    "InputError",
    "Intensive",
    "KeepSections",
    "Language",
    "Limit",
    "Link",
    "Listing",
    "Measure",
    "Meeting",
    "Note",
    "Occurrence",
    "Offering",
    "OptionPrice",
    "OptionRule",
    "Origin",
    "Pairing",
    "Period",
    "Placement",
    "Problem",
    "Reason",
    "Relation",
    "Remedy",
    "Resource",
    "Restart",
    "Result",
    "Room",
    "RoomCount",
    "RoomFit",
    "RoomOption",
    "RoomRule",
    "Score",
    "SectionChange",
    "Severity",
    "Sitting",
    "Student",
    "StudentClash",
    "StudentClass",
    "Teacher",
    "Term",
    "Text",
    "Time",
    "TimeOption",
    "TimeRule",
    "Timetable",
    "Travel",
    "Violation",
    "Week",
    "Weeks",
    "clock_week",
    "compare",
    "occurrences",
]
