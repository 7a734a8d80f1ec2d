# The handover: a displacement that begins by giving a post another team. Whoever then has no room in their load or
# their week is ejected, and chooses a team in turn. So one move can be a swap, or a ring of teachers.

cdef enum:  # of 256 handovers
    ANY_TEAM = 96  # those that take a random team, and not the cheapest other one
    TRADES = 128  # those that eject for a goal on loads too
    SAME_TIMES = 96  # those that keep the post's times, whatever is in the way

cdef int HANDOVER_MOVES = 10  # that choosing a team counts as
cdef double FEWEST_HANDOVERS = 0.08, MOST_HANDOVERS = 1.5  # moves of theirs, for each of all the others


cdef bint try_handover(State k, int p, double temperature) noexcept nogil:
    cdef uint64_t bits = draw(&k.random)
    cdef int first = k.crews.lesson_bounds[p], i, u = unit_of_post(k, first), start = k.units[u].start
    cdef bint same_times = start != NONE and (bits & 255) < SAME_TIMES, accepted
    cdef Bargain bargain = open_bargain(k, temperature)
    bargain.n_others, bargain.spare = k.waiting.size, 2 * post_size(k, p) - 1
    lift_post(k, p, True)
    k.crews.aimed_unit, k.crews.aimed_start = u if same_times else NONE, start
    if (bits >> 8 & 255) < ANY_TEAM:
        set_team(k, p, other_team(k, p))
    else:
        set_team(k, p, cheapest_team(k, p, k.staffing.posts[p].team, k.cost.hard_price))
    k.staffing.given, k.staffing.trading, k.crews.aimed_unit = p, (bits >> 16 & 255) < TRADES, NONE
    if lessons_in(&k.units[u]) > 1:
        choose_teams(k, u, start if same_times else random_crew_start(k, u))
    for i in range(first, k.crews.lesson_bounds[p + 1] if same_times else 0):
        u = unit_of_post(k, i)
        if k.journal.units.index[u] != NONE and force(k, u, k.journal.starts[u], True):
            k.units[u].weight += TABU
    lift_until_feasible(k)
    accepted = is_struck(k, &bargain)
    if not accepted and k.waiting.size > bargain.n_others:
        accepted = resettle(k, hardest_waiting(k, bargain.n_others), NONE, True, &bargain, temperature)
    k.staffing.given, k.staffing.trading = NONE, False
    end_displacement(k, accepted, bargain.hard_price)
    return accepted


cdef void hand_over(State k, int64_t n_others, double temperature) noexcept nogil:
    # After so many other moves, as many handovers as they have lately been worth.
    cdef Returns* ours = &k.annealing.handovers
    cdef double worth = ours.gain * (k.annealing.chains.moves + k.annealing.displacements.moves)
    cdef double rival = ours.moves * (k.annealing.chains.gain + k.annealing.displacements.gain)
    cdef int64_t soft, moves
    cdef int p
    cdef bint is_held
    k.annealing.handovers_due += n_others * max(FEWEST_HANDOVERS, min(MOST_HANDOVERS, (1 + worth) / (1 + rival)))
    ours[0] = Returns(FADING * ours.gain, FADING * ours.moves)
    while k.annealing.handovers_due > 0:
        soft, moves, p = k.cost.soft, k.moves, below(&k.random, k.staffing.n_open)
        is_held = k.region.is_held[unit_of_post(k, k.crews.lesson_bounds[p])]
        count_move(k, k.staffing.posts[p].n_placed and not is_held and try_handover(k, p, temperature))
        k.moves += HANDOVER_MOVES
        credit(ours, soft - k.cost.soft, k.moves - moves)
        k.annealing.handovers_due -= k.moves - moves
