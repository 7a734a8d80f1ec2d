"""A bipartite matching, grown one claimant at a time."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Who = TypeVar("Who")
Thing = TypeVar("Thing")


def claim(who: Who, wishes: Callable[[Who], Iterable[Thing]], holder: dict[Thing, Who], tried: set[Thing]) -> bool:
    """Give `who` one of their wishes: a free one first, or else one whose holder can be given another."""
    for thing in sorted(wishes(who), key=holder.__contains__):
        if thing not in tried:
            tried.add(thing)
            if thing not in holder or claim(holder[thing], wishes, holder, tried):
                holder[thing] = who
                return True
    return False
