import numpy as np
import pytest

from tt_core.search.departments import find_departments
from tt_core.search.regions import _by_department, _links

N_COURSES, CLASS, DEPARTMENT = 2000, 20, 100


def campus_links(seed):
    """Each teacher has four courses of one department, and one in four has another somewhere else."""
    random = np.random.default_rng(seed)
    classes = np.arange(N_COURSES).reshape(-1, CLASS).tolist()
    teachers = random.permuted(np.arange(N_COURSES).reshape(-1, DEPARTMENT), axis=1).reshape(-1, 4).tolist()
    for courses in teachers[::4]:
        courses.append(int(random.integers(N_COURSES)))
    return _links(classes + teachers)


@pytest.mark.parametrize("seed", range(3))
def test_a_row_in_no_order_gets_its_departments_together(seed):
    places = _by_department(np.random.default_rng(seed).permutation(N_COURSES), campus_links(seed))
    assert sorted(places) == list(range(N_COURSES))
    by_department = places.reshape(-1, DEPARTMENT)
    is_near = np.abs(by_department - np.median(by_department, axis=1, keepdims=True)) <= DEPARTMENT
    assert is_near.mean() > 0.85  # by chance, a tenth


def test_courses_without_links_are_each_alone():
    assert list(find_departments(3, np.zeros((2, 0), np.intp))) == [0, 1, 2]
    one, other, alone = find_departments(3, np.array([[0], [1]]))
    assert one == other != alone
