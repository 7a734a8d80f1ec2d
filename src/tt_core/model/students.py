"""Students who ask for courses one by one, and the sections that they can be given."""

from __future__ import annotations

from dataclasses import dataclass, field

from .text import Origin

Part = tuple[str, ...]  # ids of the courses that are its sections
Configuration = tuple[Part, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Offering:
    """What a student asks for. They get one section of each part of one configuration.

    A section is a course, with its `limit`. Its `parent`, which its students must also take, is in another part.
    """

    id: str
    configurations: tuple[Configuration, ...]
    origin: Origin | None = field(default=None, compare=False, repr=False)

    @property
    def sections(self) -> list[str]:
        return [section for parts in self.configurations for part in parts for section in part]


@dataclass(frozen=True, slots=True, kw_only=True)
class Student:
    name: str
    requests: tuple[str, ...] = ()  # ids of offerings. Where places run out, earlier students get them
    origin: Origin | None = field(default=None, compare=False, repr=False)
