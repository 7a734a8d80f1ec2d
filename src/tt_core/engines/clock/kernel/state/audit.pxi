# The checked build: after every move, a new state is loaded with the same timetable, and must come out the same.

cdef void audit(State k) noexcept with gil:
    cdef State fresh = State(k.arrays, 0)
    cdef Best now = Best(k.arrays)
    copy_into(k, now)
    load(fresh, now.options, now.choices)
    same = (
        (fresh.soft, fresh.broken, fresh.table.unplaced.size) == (k.soft, k.broken, k.table.unplaced.size)
        and fresh.staffing.ledgers.paid == k.staffing.ledgers.paid
        and (not k.crowds.n or np.array_equal(fresh.crowds.size, k.crowds.size))
        and np.array_equal(fresh.rooms.busy, k.rooms.busy)
        and np.array_equal(fresh.students.n_mates, k.students.n_mates)
        and np.array_equal(fresh.students.size, k.students.size)
        and np.array_equal(fresh.homes.n_left, k.homes.n_left)
        and (np.asarray(k.students.size) <= k.arrays.sections["limit"]).all()
    )
    k.faults += not same
