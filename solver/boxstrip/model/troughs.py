"""How much of a trough's stiffness in torsion a smeared deck may count on.

A twisted deck does not twist its troughs as much, because the plate between them and their own walls bend
across. That frame is a spring in series with the trough, which is the reduction of Pelikan and Esslinger
(1957). Here the spring is worked out by slope-deflection, for an endless row of troughs.
"""

import math
from typing import Any

import numpy as np

from boxstrip.model.stiffeners import Stiffeners

USUAL_SPAN = 14  # depths of the trough: 4 m for one of 0.28 to 0.3 m
NU = 0.3  # troughs are of metal, and the reduction hardly depends on it


def effective_torsion(trough: Stiffeners, plate_t: float, spacing: float) -> float:
    """Bredt's J of one trough, reduced for a twist that is a half sine wave over its span.
    `plate_t` may be a column."""
    top, bottom, side = _sides(trough)
    enclosed = (top + bottom) / 2 * trough.depth
    bredt = 4 * enclosed**2 / (top / plate_t + (bottom + 2 * side) / trough.t)
    span = trough.span or USUAL_SPAN * trough.depth
    twisting = bredt / (2 * (1 + NU)) * (math.pi / span) ** 2
    return bredt / (1 + twisting / _frame_stiffness(trough, plate_t, spacing))


def _sides(trough: Stiffeners) -> tuple[float, float, float]:
    """The widths of its top, its bottom and one side."""
    assert trough.width is not None
    assert trough.bottom_width is not None
    side = math.hypot(trough.depth, (trough.width - trough.bottom_width) / 2)
    return trough.width, trough.bottom_width, side


def _frame_stiffness(trough: Stiffeners, plate_t: float, spacing: float) -> Any:
    """The torque per unit length, over E, when the deck has a unit slope and the trough does not twist."""
    top, bottom, side = _sides(trough)
    gap, depth = spacing - top, trough.depth
    plate, wall = (t**3 / (12 * (1 - NU**2)) for t in (plate_t, trough.t))

    # Each motion is a row of factors on a foot's rise, a foot's turn, a corner's turn and the deck's slope.
    rise, foot, corner, slope = np.eye(4)
    sway = -2 * depth / bottom * rise  # of the bottom, such that the walls' slips add up to no twist
    corner_rise = rise - sway * (top - bottom) / (2 * depth)
    upper, lower = foot - sway / depth, corner - sway / depth
    bends = [  # twice the energy is the sum of stiffness times turn squared
        (12 * plate / gap, foot - (spacing * slope - 2 * rise) / gap),
        (12 * plate / top, foot - 2 * rise / top),
        (12 * wall / bottom, corner - 2 * corner_rise / bottom),
        (6 * wall / side, upper + lower),
        (2 * wall / side, upper - lower),
    ]
    stiffness = sum(np.multiply.outer(k, np.outer(turn, turn)) for k, turn in bends)
    found = 1 / np.linalg.inv(stiffness)[..., -1, -1]
    return found if found.ndim else float(found)
