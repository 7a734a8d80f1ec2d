# The only way that a lesson moves. Each step is written down, so that a move of many steps can be taken back.

cdef enum:
    MOST_STEPS = 256

cdef struct Step:
    int32_t lesson
    int32_t option  # where it was before
    int32_t choice
    int32_t team

cdef struct Totals:
    int64_t soft
    int64_t discount
    int32_t broken


@cython.final
cdef class Journal:
    cdef Step[MOST_STEPS] steps
    cdef int n_steps
    cdef Totals before


cdef inline void begin(State k) noexcept nogil:
    k.journal.n_steps = 0
    k.journal.before = Totals(k.soft, k.discount, k.broken)
    k.limits.n_changed = 0


cdef inline void set_spot(State k, int lesson, int option, int choice) noexcept nogil:
    # The lesson goes from placed to unplaced, or the other way. Only the costs of its team change.
    cdef int old = k.table.spots[lesson].option
    if option == NONE:
        book(k, lesson, -1)
        if k.crowds.n:
            leave_crowds(k, lesson, k.table.spots[lesson].time)
        k.table.spots[lesson] = Spot(NONE, NONE, k.table.no_time, 0)
        bag_add(k.table.unplaced, lesson)
    else:
        k.table.spots[lesson] = Spot(option, choice, k.table.options[option].time, k.table.choices[choice].place)
        book(k, lesson, 1)
        if k.crowds.n:
            join_crowds(k, lesson, k.table.spots[lesson].time)
        bag_remove(k.table.unplaced, lesson)
    if k.table.lessons[lesson].post != NONE:
        seat_team(k, lesson, max(old, option), -1 if option == NONE else 1)


cdef inline int64_t step(State k, int lesson, int option, int choice) noexcept nogil:
    # Returns the change in the cost of its limits.
    cdef const Spot* spot = &k.table.spots[lesson]
    if k.journal.n_steps < MOST_STEPS:  # only a repair is longer, and none is taken back
        k.journal.steps[k.journal.n_steps] = Step(lesson, spot.option, spot.choice, team_of(k, lesson))
        k.journal.n_steps += 1
    set_spot(k, lesson, option, choice)
    return update_limits(k, lesson)


cdef int64_t lift(State k, int lesson) noexcept nogil:
    k.soft -= lesson_cost(k, lesson)
    count_clashes(k, lesson, -1)
    return step(k, lesson, NONE, NONE)


cdef void put(State k, int lesson, int option, int choice) noexcept nogil:
    step(k, lesson, option, choice)
    k.soft += lesson_cost(k, lesson)
    count_clashes(k, lesson, 1)


cdef void undo(State k) noexcept nogil:
    cdef Step* last
    while k.journal.n_steps:
        k.journal.n_steps -= 1
        last = &k.journal.steps[k.journal.n_steps]
        if last.team != NONE:
            set_team(k, k.table.lessons[last.lesson].post, last.team)
        set_spot(k, last.lesson, last.option, last.choice)
    restore_limits(k)
    k.soft, k.discount, k.broken = k.journal.before.soft, k.journal.before.discount, k.journal.before.broken
