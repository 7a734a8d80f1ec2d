"""Departments, found from nothing but the links between courses."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

LEVELS = 2  # of communities: courses make up classes, and those make up departments
RELABELLINGS = 10  # at each level
RELABELLED = 0.7  # of the members, each time. If all were, two neighbours would swap their labels for ever


def find_departments(n_courses: int, links: NDArray[np.intp]) -> NDArray[np.intp]:
    """A label for each course. `links` is [end, link]."""
    departments = np.arange(n_courses)
    for _ in range(LEVELS):
        departments = _communities(n_courses, departments[links])[departments]
    return departments


def _communities(n_members: int, links: NDArray[np.intp]) -> NDArray[np.intp]:
    """Again and again, each member takes the label that most of its links lead to, beyond what chance would give."""
    own, neighbour = np.concatenate((links, links[::-1]), axis=1)
    n_links, n_ends = np.bincount(own, minlength=n_members), len(own)
    own, neighbour = own[own != neighbour], neighbour[own != neighbour]
    labels, random = np.arange(n_members), np.random.default_rng(0)
    for _ in range(RELABELLINGS):
        pairs, counts = np.unique(own * n_members + labels[neighbour], return_counts=True)
        member, label = np.divmod(pairs, n_members)
        of_others = np.bincount(labels, n_links, n_members)[label] - n_links[member] * (labels[member] == label)
        surplus, greatest = counts - n_links[member] * of_others / n_ends, np.zeros(n_members)
        np.maximum.at(greatest, member, surplus)
        is_taken = (surplus == greatest[member]) & (random.random(n_members) < RELABELLED)[member]
        labels[member[is_taken]] = label[is_taken]
    return labels
