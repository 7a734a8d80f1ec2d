"""A part's arrays without the goals that keep a course to few rooms, for the search to find its times on."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..kernel.arrays import DIFFERENT_ROOMS, Arrays


def with_any_room(arrays: Arrays) -> tuple[Arrays, int] | None:
    """With the highest price that is left out, or None if none is. Units and choices keep their numbers."""
    limits = arrays.limits[arrays.room_limits["limit"]]
    prices = np.where(limits["measure"] == DIFFERENT_ROOMS, limits["price"], 0)  # a rule has no price, and so stays
    if not prices.any():
        return None
    units, lessons = arrays.units.copy(), arrays.lessons.copy()
    at, end = arrays.lessons["room_limit_at"], arrays.lessons["room_limit_end"]
    n_kept, price_left_out = (np.append(0, np.cumsum(column)) for column in (prices == 0, prices))  # before each row
    lessons["room_limit_at"], lessons["room_limit_end"] = n_kept[at], n_kept[end]
    np.subtract.at(units["slack"], lessons["unit"], price_left_out[end] - price_left_out[at])
    return replace(arrays, units=units, lessons=lessons, room_limits=arrays.room_limits[prices == 0]), int(prices.max())
