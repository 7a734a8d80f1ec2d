"""The annealing kernel."""

cdef enum:
    CHECKED = 0

include "grid/kernel.pxi"
