"""The design codes' widths along a girder. Each rule gives a value in a span and another at a support,
and runs straight between them. These lengths and transitions are not checked against the standards' text."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas import en1993_width, japan_width
from boxstrip.formulas.validity import note

STUB = 0.1  # of the span beside it: a shorter length beyond the last support is no cantilever


class Bay(NamedTuple):
    """A span, and for each of its ends the length that hogs beyond it: the next span, a cantilever, or the
    span's own image in a clamp. That is 0 at an end support."""

    start: float
    length: float
    beyond: tuple[float, float]
    cantilever: tuple[bool, bool]

    @property
    def continuous_ends(self) -> int:
        """At how many of its ends it hogs: 0, 1 or 2."""
        return int(np.count_nonzero(self.beyond))


def en1993(held: dict[float, bool], length: float, z: float, b: float, rib_share: float) -> float:
    """beta at z. `held` is that of `held_places`."""
    bays = list(_bays(held, length))
    note(
        [
            other > (0.5 if free else 1.5) * bay.length
            for bay in bays
            for other, free in zip(bay.beyond, bay.cantilever, strict=True)
        ],
        "EN 1993-1-5: neighbouring spans differ too much for the usual Le, which are used all the same",
    )
    if (bay := _bay_at(bays, z)) is None:
        reach = min(held) if z < min(held) or max(held) == length else length - max(held)
        stub = bool(bays) and reach < STUB * bays[0 if z < min(held) else -1].length
        return np.nan if stub else float(en1993_width.width(b, 2 * reach, "cantilever", rib_share))
    Le = (1.0, 0.85, 0.70)[bay.continuous_ends] * bay.length
    ends = [
        en1993_width.width(b, 2 * other if free else (bay.length + other) / 4, "hogging", rib_share)
        if other
        else en1993_width.width(b, Le, "end support", rib_share)
        for other, free in zip(bay.beyond, bay.cantilever, strict=True)
    ]
    return _along(bay, z, ends, en1993_width.width(b, Le, "sagging", rib_share), 0.25)


def japan(held: dict[float, bool], length: float, z: float, b: float) -> float:
    """The Japanese rule at z; NaN on a cantilever and beside its root, where the rule is not known here."""
    if (bay := _bay_at(list(_bays(held, length)), z)) is None:
        return np.nan
    middle = japan_width.width(b, (1.0, 0.8, 0.6)[bay.continuous_ends] * bay.length, "span")
    ends = []
    for other, free in zip(bay.beyond, bay.cantilever, strict=True):
        if free:
            ends.append(np.array(np.nan))
        elif other:
            ends.append(japan_width.width(b, 0.2 * (bay.length + other), "support"))
        else:
            ends.append(middle)
    return _along(bay, z, ends, middle, 0.2)


def _along(bay: Bay, z: float, ends: list[Array], middle: Array, transition: float) -> float:
    """The width at z: `middle`, running straight to that at an end over a share `transition` of the span."""
    share = (z - bay.start) / bay.length
    weight = 1 - min(share, 1 - share) / transition
    return float(middle + weight * (ends[share > 0.5] - middle) if weight > 0 else middle)


def _bay_at(bays: list[Bay], z: float) -> Bay | None:
    return next((bay for bay in bays if 0 <= z - bay.start <= bay.length), None)


def _bays(held: dict[float, bool], length: float) -> Iterator[Bay]:
    places = list(held)
    lengths = np.diff([0.0, *places, length]).tolist()
    for i, pair in enumerate(pairwise(places), start=1):
        own, sides = lengths[i], []
        for support, j in zip(pair, (i - 1, i + 1), strict=True):
            if held[support]:
                sides.append((own, False))
            elif 0 < j < len(places):
                sides.append((lengths[j], False))
            else:
                sides.append((lengths[j], True) if lengths[j] >= STUB * own else (0.0, False))
        yield Bay(pair[0], own, *zip(*sides, strict=True))
