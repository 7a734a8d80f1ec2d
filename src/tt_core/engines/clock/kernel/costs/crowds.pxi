# A crowd is too many lessons to go through, such as a faculty's electives. Only how many it has at each time is looked
# at, so a move costs as much as the crowd has different times. Its lessons are visited only to be lifted or for travel.

cdef enum:
    MOST_WEIGHED = 8  # of a crowd's lessons at one time. No move lifts so many, so the rest need only count as one each

cdef struct Seat:  # a lesson's place in a crowd. Those of one time are linked, and seat 0 is the end of every list
    int32_t lesson
    int32_t crowd
    int32_t next
    int32_t previous

cdef struct Rival:  # a crowd that a lesson should keep apart from
    int64_t overlap, hurry  # prices, as in Apart
    int32_t crowd
    int32_t row  # if only those that share students with it count, the row of Audiences for the first time; or NONE
    int32_t is_own  # the lesson is in it


@cython.final
cdef class Crowds:
    cdef int n
    cdef const Rival[::1] rivals
    cdef const int32_t[::1] rival_bounds  # [lesson] to [lesson + 1]
    cdef Seat[::1] seats
    cdef const int32_t[::1] seat_bounds
    cdef int32_t[:, ::1] size  # [crowd, time]
    cdef int32_t[:, ::1] busy  # [crowd, time]: how many of its lessons overlap that time
    cdef int32_t[:, ::1] first  # [crowd, time]: a seat
    cdef int32_t[:, ::1] times  # [crowd]: those at which it has a lesson, by their starts
    cdef int32_t[::1] n_times
    cdef uint8_t[::1] reshaped  # [crowd]: whether the last lesson that came or went changed its times
    cdef Audiences audiences  # rows by time: how many rivals overlap it
    cdef const int32_t[::1] audience_of  # [lesson], or NONE

    def __init__(self, arrays):
        crowds = arrays.crowds
        self.n = crowds.n
        if not self.n:
            return
        self.rivals, self.rival_bounds = crowds.rivals, crowds.rival_bounds
        self.seats, self.seat_bounds = crowds.seats.copy(), crowds.seat_bounds
        self.size, self.busy, self.first, self.times = np.zeros((4, self.n, len(arrays.times) + 1), np.int32)
        self.n_times, self.reshaped = np.zeros(self.n, np.int32), np.zeros(self.n, np.uint8)
        self.audiences, self.audience_of = Audiences(crowds.audiences), crowds.audience_of


cdef inline void count_in_crowd(State k, int crowd, int time, int change) noexcept nogil:
    cdef const int8_t* gaps = &k.table.gaps[time, 0]
    cdef int32_t* busy = &k.crowds.busy[crowd, 0]
    cdef int other, n_times = k.table.no_time
    k.crowds.size[crowd, time] += change
    for other in range(n_times):
        busy[other] += change & <int32_t>(gaps[other] >> 7)


cdef inline void count_by_audience(State k, int lesson, int time, int change) noexcept nogil:
    cdef int audience = k.crowds.audience_of[lesson], at, row
    cdef int64_t other
    if audience == NONE:
        return
    for at in range(k.crowds.rival_bounds[lesson], k.crowds.rival_bounds[lesson + 1]):
        row = k.crowds.rivals[at].row
        if row != NONE:
            for other in range(k.rooms.overlap_at[time], k.rooms.overlap_at[time + 1]):
                tell_rivals(k.crowds.audiences, row + k.rooms.overlaps[other], audience, change)


cdef inline int n_overlapping(State k, int lesson, const Rival* rival, int time) noexcept nogil:
    if rival.row == NONE:
        return k.crowds.busy[rival.crowd, time]
    return k.crowds.audiences.counts[rival.row + time, k.crowds.audience_of[lesson]]


cdef inline bint is_rival(State k, int lesson, const Rival* rival, int other) noexcept nogil:
    if rival.row == NONE:
        return True
    return are_rivals(k.crowds.audiences, k.crowds.audience_of[lesson], k.crowds.audience_of[other])


cdef void join_crowds(State k, int lesson, int time) noexcept nogil:
    cdef Seat* seats = &k.crowds.seats[0]
    cdef int32_t* times
    cdef int seat, crowd, at
    count_by_audience(k, lesson, time, 1)
    for seat in range(k.crowds.seat_bounds[lesson], k.crowds.seat_bounds[lesson + 1]):
        crowd = seats[seat].crowd
        seats[seat].next, seats[seat].previous = k.crowds.first[crowd, time], 0
        seats[seats[seat].next].previous = k.crowds.first[crowd, time] = seat
        count_in_crowd(k, crowd, time, 1)
        k.crowds.reshaped[crowd] = k.crowds.size[crowd, time] == 1
        if k.crowds.reshaped[crowd]:
            times, at = &k.crowds.times[crowd, 0], k.crowds.n_times[crowd]
            while at and k.table.times[times[at - 1]].start > k.table.times[time].start:
                times[at] = times[at - 1]
                at -= 1
            times[at] = time
            k.crowds.n_times[crowd] += 1


cdef void leave_crowds(State k, int lesson, int time) noexcept nogil:
    cdef Seat* seats = &k.crowds.seats[0]
    cdef int32_t* times
    cdef int seat, crowd, at, n_kept
    count_by_audience(k, lesson, time, -1)
    for seat in range(k.crowds.seat_bounds[lesson], k.crowds.seat_bounds[lesson + 1]):
        crowd = seats[seat].crowd
        seats[seats[seat].next].previous = seats[seat].previous
        if seats[seat].previous:
            seats[seats[seat].previous].next = seats[seat].next
        else:
            k.crowds.first[crowd, time] = seats[seat].next
        count_in_crowd(k, crowd, time, -1)
        k.crowds.reshaped[crowd] = k.crowds.size[crowd, time] == 0
        if k.crowds.reshaped[crowd]:
            times, n_kept = &k.crowds.times[crowd, 0], 0
            for at in range(k.crowds.n_times[crowd]):
                times[n_kept] = times[at]
                n_kept += times[at] != time
            k.crowds.n_times[crowd] = n_kept


cdef int64_t crowds_cost(State k, int lesson) noexcept nogil:
    # The part of lesson_cost that is about crowds.
    cdef const Spot* spot = &k.table.spots[lesson]
    cdef const int8_t* gaps = &k.table.gaps[spot.time, 0]
    cdef const Rival* rival
    cdef int at, index, time, seat, place
    cdef int64_t cost = 0
    for at in range(k.crowds.rival_bounds[lesson], k.crowds.rival_bounds[lesson + 1]):
        rival = &k.crowds.rivals[at]
        if rival.overlap == RULE:
            continue
        cost += rival.overlap * (n_overlapping(k, lesson, rival, spot.time) - rival.is_own)
        for index in range(k.crowds.n_times[rival.crowd] if rival.hurry else 0):
            time = k.crowds.times[rival.crowd, index]
            if 0 <= gaps[time] < k.table.most_travel:
                seat = k.crowds.first[rival.crowd, time]
                while seat:
                    place = k.table.spots[k.crowds.seats[seat].lesson].place
                    cost += rival.hurry * (gaps[time] < k.table.travel[spot.place, place])
                    seat = k.crowds.seats[seat].next
    return cost


cdef inline int64_t crowd_weight(State k, int crowd, int time) noexcept nogil:
    cdef int _i, size = k.crowds.size[crowd, time], seat = k.crowds.first[crowd, time]
    cdef int64_t weight = excess(size - MOST_WEIGHED)
    for _i in range(min(size, MOST_WEIGHED)):
        weight += k.survey.weights[k.crowds.seats[seat].lesson]
        seat = k.crowds.seats[seat].next
    return weight


cdef void survey_crowds(State k, int lesson) noexcept nogil:
    # The part of survey_times that is about crowds.
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Option* options = &k.table.options[own.option_at]
    cdef const Rival* rival
    cdef const uint64_t* masks
    cdef int64_t* totals
    cdef int at, index, time, n_words = (own.n_options + 63) >> 6
    cdef int64_t amount
    for at in range(k.crowds.rival_bounds[lesson], k.crowds.rival_bounds[lesson + 1]):
        rival = &k.crowds.rivals[at]
        if rival.overlap == RULE:  # the repair goes by the weights of its victims
            for index in range(k.crowds.n_times[rival.crowd]):
                time = k.crowds.times[rival.crowd, index]
                masks = &k.table.masks[own.masks_at + time * n_words]
                spread(&k.survey.burdens[0], masks, n_words, crowd_weight(k, rival.crowd, time))
            continue
        totals, amount = &k.survey.prices[0], rival.overlap
        if is_victim(k.survey, rival.overlap):
            totals, amount = &k.survey.burdens[0], 1
        for index in range(own.n_options):
            totals[index] += amount * n_overlapping(k, lesson, rival, options[index].time)


cdef void gather_crowds(State k, int lesson, int time) noexcept nogil:
    # The part of survey_neighbours that is about crowds.
    cdef const Rival* rival
    cdef int at, index, gap, seat
    cdef bint has_victims, has_travel
    for at in range(k.crowds.rival_bounds[lesson], k.crowds.rival_bounds[lesson + 1]):
        rival = &k.crowds.rivals[at]
        has_victims, has_travel = is_victim(k.survey, rival.overlap), rival.hurry and k.table.most_travel
        for index in range(k.crowds.n_times[rival.crowd] if has_victims or has_travel else 0):
            gap = k.table.gaps[time, k.crowds.times[rival.crowd, index]]
            if not (has_victims if gap < 0 else has_travel and gap < k.table.most_travel):
                continue
            seat = k.crowds.first[rival.crowd, k.crowds.times[rival.crowd, index]]
            while seat:
                if gap >= 0:
                    note_near(k.survey, k.crowds.seats[seat].lesson, gap, rival.hurry)
                elif is_rival(k, lesson, rival, k.crowds.seats[seat].lesson):
                    bag_add(k.survey.victims, k.crowds.seats[seat].lesson)
                seat = k.crowds.seats[seat].next
