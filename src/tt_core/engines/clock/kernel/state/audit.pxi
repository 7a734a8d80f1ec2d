# The checked build: after every move, a new state is loaded with the same timetable, and must come out the same.

cdef bint same_mates(Mates fresh, Mates kept) noexcept nogil:
    cdef const Mate* mate
    cdef int lesson, at
    for lesson in range(fresh.lists.shape[0]):
        if fresh.lists[lesson].size != kept.lists[lesson].size:
            return False
        for at in range(fresh.lists[lesson].size):
            mate = &mates_of(fresh, lesson)[at]
            if n_shared(kept, lesson, mate.other) != mate.shared:
                return False
    return True


cdef void audit(State k) noexcept with gil:
    cdef State fresh = State(k.arrays, 0)
    cdef Best now = Best(k.arrays)
    copy_into(k, now)
    set_firmness(fresh, k.mates.firmness)
    load(fresh, now.options, now.choices)
    same = (
        (fresh.soft, fresh.broken, fresh.table.unplaced.size) == (k.soft, k.broken, k.table.unplaced.size)
        and fresh.discount == k.discount
        and fresh.staffing.ledgers.paid == k.staffing.ledgers.paid
        and (not k.crowds.n or np.array_equal(fresh.crowds.size, k.crowds.size))
        and (not k.crowds.n or np.array_equal(fresh.crowds.audiences.counts, k.crowds.audiences.counts))
        and np.array_equal(fresh.rooms.busy, k.rooms.busy)
        and np.array_equal(fresh.rooms.vacant, k.rooms.vacant)
        and same_mates(fresh.mates, k.mates)
        and np.array_equal(fresh.students.size, k.students.size)
        and np.array_equal(fresh.homes.n_left, k.homes.n_left)
        and (np.asarray(k.students.size) <= k.arrays.sections["limit"]).all()
    )
    k.faults += not same
