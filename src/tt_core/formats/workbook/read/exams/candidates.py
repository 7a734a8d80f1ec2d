"""Who sits each exam: the students of Enrolments or, where it has none, those of the course's classes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from tt_core.formats.log import brief
from tt_core.model import Cohort, Constraint, Link, Offering, Pairing, Problem, Relation, Student, Text, Timetable
from tt_core.model.exams import MAX_LOAD
from tt_core.spelling.names import key

from .papers import Paper

MOST_GROUPS = 500  # of one class tree that become cohorts; rules keep apart the exams of those left out


class Sitters:
    def __init__(self, courses: Problem, papers: list[Paper], lectures: Timetable) -> None:
        """`lectures` has the sections that the search gave students, if it is known."""
        self._courses, self._papers, self._lectures = courses, papers, lectures
        self._of_course: dict[str, list[Paper]] = defaultdict(list)
        for paper in papers:
            for course in paper.courses:
                self._of_course[course.id].append(paper)
        self._offerings = {offering.id: offering for offering in courses.offerings}
        self._asked = cache(self._papers_of)
        self.cohorts = [cohort for student in courses.students if (cohort := self._of_student(student)).exams]
        self._enrolled = Counter(exam for cohort in self.cohorts for exam in cohort.exams)
        self._of_node: dict[str, list[Paper]] = defaultdict(list)
        for paper in papers:
            for node in courses.tree.expand(paper.classes):
                self._of_node[node].append(paper)
        self._blocks = self._find_blocks()
        self._groups = list(self._of_classes())
        self.cohorts += self._groups
        self._refuse_overloads()

    def _of_student(self, student: Student) -> Cohort:
        given = self._lectures.enrolments.get(student.name, ())
        exams: dict[str, None] = {}
        for offering in map(self._offerings.__getitem__, student.requests):
            sure, possible = self._asked(offering, student.named_in(offering))
            exams |= sure
            for paper in possible:
                if set(given).isdisjoint(offering.sections) and "course" not in paper.row.spoiled:
                    paper.row.error("course", _unknown_section(student))
                if any(course.id in given for course in paper.courses):
                    exams[paper.id] = None
        return Cohort(name=student.name, exams=tuple(exams), origin=student.origin)

    def _papers_of(self, offering: Offering, named: frozenset[str]) -> tuple[dict[str, None], list[Paper]]:
        """The exams of a request: those that it has whichever sections it gets, and those that depend on them."""
        open_sections = offering.open_to(named, self._courses.course)
        parts = [open_sections.intersection(part) for parts in offering.configurations for part in parts]
        sure: dict[str, None] = {}
        possible = []
        for paper in dict.fromkeys(paper for course in offering.sections for paper in self._of_course[course]):
            own = {course.id for course in paper.courses}
            covered = {section for section in open_sections if not own.isdisjoint(offering.courses_of(section))}
            if any(part and part <= covered for part in parts):
                sure[paper.id] = None
            elif covered:
                possible.append(paper)
        return sure, possible

    def _find_blocks(self) -> dict[Paper, list[Paper]]:
        """By exam, those of its block. A student takes one of them, nobody knows which, so they are held at once."""
        blocks: dict[tuple[str, str], list[Paper]] = defaultdict(list)
        for paper in self._papers:
            own = {(course.term, course.block) for course in paper.courses}
            is_only_paper = all(len(self._of_course[course.id]) == 1 for course in paper.courses)
            if len(own) == 1 and paper.courses[0].block and is_only_paper and not self._enrolled[paper.id]:
                blocks[own.pop()].append(paper)
        return {paper: block for block in blocks.values() for paper in block}

    def _leader(self, paper: Paper) -> str:
        return self._blocks.get(paper, [paper])[0].id

    def _of_classes(self) -> Iterator[Cohort]:
        tree, by_name = self._courses.tree, {group.name: group for group in self._courses.classes}
        for root in tree.roots:
            for group in tree.groups(root, self._of_node, MOST_GROUPS):
                papers = (paper for node in group.classes for paper in self._of_node.get(node, ()))
                exams = {self._leader(paper): paper.id for paper in papers if not self._enrolled[paper.id]}
                if exams:
                    home = by_name[group.home]
                    size = max(1, round(home.students * group.share))
                    yield Cohort(
                        name=home.name,
                        exams=tuple(exams.values()),
                        size=size,
                        classes=group.classes,
                        origin=home.origin,
                    )

    def _refuse_overloads(self) -> None:
        log = self._papers[0].row.log
        for cohort in self.cohorts:
            if len(cohort.exams) > MAX_LOAD and cohort.origin:
                text = Text(
                    '"{name}" would sit {n} exams, and the limit is {most}. Say on Enrolments who takes what.',
                    name=brief(cohort.name),
                    n=len(cohort.exams),
                    most=MAX_LOAD,
                )
                log.error(cohort.origin, text)

    def n_students(self, paper: Paper) -> int:
        """A paper's students. Without enrolments, the sections of a part add up, to no more than their classes hold."""
        if self._enrolled[paper.id]:
            return self._enrolled[paper.id]
        parts: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)  # by code and part, and then by section
        for taught in {taught.course.id: taught for taught in paper.taught}.values():
            sections, section = parts[taught.code, key(taught.row["part"])], key(taught.row["section"])
            sections[section] = max(sections.get(section, 0), taught.course.students)
        by_code: Counter[str] = Counter()
        for (code, _), sections in parts.items():
            by_code[code] = max(by_code[code], sum(sections.values()))
        sizes = [course.students for course in paper.courses]
        in_classes = self._courses.tree.students(paper.classes, lambda name: True)
        if all(course.classes for course in paper.courses) and in_classes >= max(sizes):
            return min(by_code.total(), in_classes)
        return by_code.total()

    def rules(self) -> Iterator[Constraint]:
        """The rules that the cohorts do not imply.

        They hold a block's exams together, and keep a class's exams apart from those that its students sit by
        enrolment.
        """
        for block in {id(block): block for block in self._blocks.values() if len(block) > 1}.values():
            ids, origin = tuple(paper.id for paper in block), block[0].taught[0].row.at("block")
            yield Relation(courses=ids, link=Link.SAME_START, pairing=Pairing.CHAIN, label="block", origin=origin)
        leaders = {paper.id: self._leader(paper) for paper in self._papers}
        apart: dict[str, set[str]] = {leader: {leader} for leader in leaders.values()}
        for cohort in self._groups:
            for exam in cohort.exams:
                apart[leaders[exam]].update(map(leaders.__getitem__, cohort.exams))
        for paper in self._papers:
            nodes = (node for name in paper.classes for node in self._courses.tree.overlapping(name))
            rivals = (
                () if self._enrolled[paper.id] else (rival for node in nodes for rival in self._of_node.get(node, ()))
            )
            if others := sorted({leaders[rival.id] for rival in rivals} - apart[leaders[paper.id]]):
                for other in others:
                    apart[other].add(leaders[paper.id])
                origin = paper.taught[0].row.at("classes")
                yield Relation(
                    courses=(paper.id,),
                    others=tuple(others),
                    link=Link.NOT_TOGETHER,
                    label="not together",
                    origin=origin,
                )


def _unknown_section(student: Student) -> Text:
    return Text(
        "This exam is for only some of a course's sections, and it is not known which one {student} has. Name "
        'the whole course, give the sections on Enrolments, or give "lecture timetable" on Settings.',
        student=brief(student.name),
    )
