"""Seeded workbooks of at most five meetings, which mix every rule that the sheets can state on a grid of periods."""

import random

from support.books import save_csv

DAYS = ("Mon", "Tue", "Wed")
CLASSES = (("Y", "", ""), ("A", "Y", "major"), ("B", "Y", "major"), ("L", "Y", "language"), ("Z", "", ""))
TEACHERS = ("T1", "T2", "T3")
ROOMS = ("R0", "R1", "R2")
ROOM_CELLS = ("", "", "none", "R0", "R0, R1", "R1, R2", "R0, R2", "R0+R1, R2", "lab", "R2, online")
RULES = ("same day", "in order", "back to back", "same period", "different days", "not together", "same room")
TERMS = ("spring", "spring", "spring", "1Q", "2Q", "autumn")


class _Draw(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.n_days, self.n_periods = self.choice([(2, 2), (2, 3), (3, 2), (1, 5), (2, 3), (2, 4), (3, 3)])
        self.slots = [f"{day} {period + 1}" for day in DAYS[: self.n_days] for period in range(self.n_periods)]

    def maybe(self, chance, value):
        return value if self.random() < chance else ""

    def some(self, names, *counts):
        return ", ".join(self.sample(names, min(len(names), self.choice(counts))))

    def times(self):
        n = len(self.slots)
        only, never = self.some(self.slots, n // 2, n - 1), self.some(self.slots, 1, 2)
        return {"only at": self.maybe(0.07, only), "not at": self.maybe(0.1, never)}

    def person(self):
        limits = {name: self.maybe(0.1, self.choice("122")) for name in ("max per day", "max in a row", "max days")}
        return (
            self.times() | limits | {"avoid": self.maybe(0.1, self.choice(self.slots)), "term": self.maybe(0.1, "1Q")}
        )

    def course(self, name, n_meetings):
        patterns = {2: "MT, TW" if self.n_days == 3 else "MT", 3: "MTW"} if self.n_days > 1 else {}
        return {
            "id": name,
            "course": f"Course {name}",
            "classes": self.some([each[0] for each in CLASSES], 1, 1, 1, 2),
            "teachers": self.some(TEACHERS, 0, 1, 1, 1, 2),
            "rooms": self.choice(ROOM_CELLS),
            "students": self.choice([15, 15, 30]),
            "per week": n_meetings,
            "length": self.maybe(0.15, self.choice(["2", "+".join("211"[:n_meetings])])),
            "term": self.choice(TERMS),
            "weeks": self.maybe(0.15, self.choice(["odd", "even"])),
            "block": self.maybe(0.15, f"Block{n_meetings}"),
            "required": self.choice(["yes", "no"]),
            "pinned": self.maybe(0.08, self.choice(self.slots)),
            "days": self.maybe(0.3 * (n_meetings <= self.n_days), patterns.get(n_meetings, "")),
        } | self.times()

    def room(self, name):
        return {
            "room": name,
            "seats": self.choice([20, 40, 40, 40]),
            "type": "lab" if name == "R2" else "",
            "building": self.choice(["North", "South"]),
            "campus": self.choice(["Hill", "Hill", "Port"]),
        } | self.times()


def tiny_workbook(seed, folder):
    draw = _Draw(seed)
    courses, left = [], draw.choice([3, 4, 4, 5])
    while left:
        courses.append(draw.course(f"C{len(courses)}", min(left, draw.choice([1, 1, 1, 2, 2, 3]))))
        left -= courses[-1]["per week"]
    for block in {each["block"] for each in courses} - {""}:  # the reader refuses a teacher twice in one block
        for index, each in enumerate(each for each in courses if each["block"] == block):
            each["teachers"] = ", ".join(TEACHERS[index : index + 1])
    ids, lunch = [each["id"] for each in courses], draw.randrange(2 * draw.n_periods)
    sheets = {
        "Courses": courses,
        "Teachers": [{"teacher": name} | draw.person() for name in TEACHERS],
        "Classes": [dict(zip(("class", "part of", "division"), each, strict=True)) | draw.person() for each in CLASSES],
        "Rooms": [draw.room(name) for name in ROOMS],
        "Periods": [{"period": n + 1, "break after": "yes" * (n == lunch)} for n in range(draw.n_periods)],
        "Terms": [{"term": name, "parts": "1Q, 2Q" * (name == "spring")} for name in ("spring", "1Q", "2Q", "autumn")],
        "Rules": [
            {"rule": draw.choice(RULES), "courses": draw.some(ids, 2, 2, 3), "weight": draw.maybe(0.1, 2)}
            for _ in range(draw.choice([0, 1, 1, 2]) * (len(ids) > 1))
        ],
        "Settings": [
            {"setting": "format", "value": 2},
            {"setting": "days", "value": ", ".join(DAYS[: draw.n_days])},
            {"setting": "electives may overlap", "value": draw.choice(["yes", "no"])},
            {"setting": "campus travel", "value": draw.choice("0112")},
        ],
    }
    for name, rows in sheets.items():
        if rows:
            save_csv(folder / f"{name}.csv", [list(rows[0]), *(list(row.values()) for row in rows)])
    return folder
