# Who attends what.

cdef struct Section:  # one for each lesson
    int32_t limit
    int32_t parent  # the lesson that its students must also take, or NONE
    int32_t part

cdef struct Part:  # a student takes one section of each part of one configuration. A parent's part comes earlier
    int32_t section_at
    int32_t section_end
    int32_t first_part  # of its configuration
    int32_t end_part
    int32_t further  # its lessons are second or later meetings of their parents, which some sections do not have

cdef struct Request:
    int32_t seat_at  # its sections in `taken`, by part
    int32_t seat_end
    int32_t diary_at  # all of its student's
    int32_t diary_end
    int32_t section_at  # all of its offering's
    int32_t section_end
    int32_t rival_at  # the requests for that offering, which are in a row
    int32_t rival_end


@cython.final
cdef class Students:
    cdef const Section[::1] sections
    cdef const Part[::1] parts
    cdef const int32_t[::1] listed  # the sections, part by part
    cdef const Request[::1] requests
    cdef int32_t[::1] taken  # a lesson, or NONE
    cdef int32_t[::1] size  # [lesson]
    cdef int32_t[:, ::1] plans  # two sets of sections that are being tried

    def __init__(self, arrays):
        self.sections, self.parts, self.listed = arrays.sections, arrays.parts, arrays.listed
        self.requests, self.taken = arrays.requests, np.full(len(arrays.taken), NONE, np.int32)
        self.size = np.zeros(len(arrays.lessons), np.int32)
        widths = arrays.requests["seat_end"] - arrays.requests["seat_at"]
        self.plans = np.zeros((2, widths.max(initial=1)), np.int32)


cdef void attend(State k, const Request* request, int lesson, int change) noexcept nogil:
    # The lesson is not in the student's diary just now.
    cdef int at, other
    cdef int64_t more
    k.students.size[lesson] += change
    for at in range(request.diary_at, request.diary_end):
        other = k.students.taken[at]
        if other != NONE:
            more = share(k.mates, lesson, other, change)
            share(k.mates, other, lesson, change)
            if clashes(k.table, &k.table.spots[lesson], &k.table.spots[other]):
                k.soft += change * k.mates.price
                k.discount += change * k.mates.price - more


cdef void enrol(State k, const Request* request, const int32_t* plan) noexcept nogil:
    cdef int at, lesson
    if k.homes.priced:
        leave_for(k, request, plan)
    for at in range(request.seat_at, request.seat_end):
        lesson = k.students.taken[at]
        if lesson != NONE and lesson != plan[at - request.seat_at]:
            k.students.taken[at] = NONE
            attend(k, request, lesson, -1)
    for at in range(request.seat_at, request.seat_end):
        lesson = plan[at - request.seat_at]
        if lesson != k.students.taken[at]:
            attend(k, request, lesson, 1)
            k.students.taken[at] = lesson
