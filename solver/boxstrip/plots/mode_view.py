"""Where to look at a mode that moves only a part of the girder: the stretch, and the side."""

from itertools import product

import numpy as np

from boxstrip.arrays import Array
from boxstrip.plots._common.scene import view
from boxstrip.plots._common.walls import segments
from boxstrip.section.outline import Outline

STILL = 0.15  # of the greatest displacement: a section that moves less need not be shown
# Azimuth and elevation in the section's own axes. Of views that are as good, the first is taken.
_VIEWS = [(azimuth, elevation) for elevation, azimuth in product((24, 42, 10, -24, -42), (-55, 55))]


def half_wave(z: Array, motion: Array) -> float:
    """The length of the highest wave along a line. A sine is above half its height for two thirds of it."""
    peak, low = z[motion.argmax()], z[motion < 0.5 * motion.max()]
    return float(1.5 * (low[low > peak].min(initial=z[-1]) - low[low < peak].max(initial=0)))


def moving_stretch(z: Array, motion: Array, shortest: float, longest: float) -> tuple[float, float]:
    """The start and end of the part that moves, where `motion` is the greatest displacement at each z.
    If that part is longer than `longest`, it is the piece around the peak."""
    peak = z[motion.argmax()]
    moving = z[(motion >= STILL * motion.max()) & (abs(z - peak) <= longest)]
    first, last = moving[0], moving[-1]
    length = float(np.clip(1.3 * (last - first), shortest, longest))
    if length > 0.8 * z[-1]:
        return 0.0, float(z[-1])
    middle = np.clip((first + last) / 2, peak - 0.35 * length, peak + 0.35 * length)
    start = np.clip(middle - length / 2, 0, z[-1] - length)
    step = 10.0 ** np.floor(np.log10(length / 5))  # so that the title has round numbers
    return float(np.floor(start / step) * step), float(min(np.ceil((start + length) / step) * step, z[-1]))


def clearest_view(section: Outline, s: Array, motion: Array) -> tuple[Array, Array]:
    """The `view` that shows most of the `motion` (walls, s) of a section, and for each wall whether it must
    be left out, since it hides the greatest motion from every side."""
    points, weights = section.across(s), (motion / motion.max()) ** 4
    wall, place = np.unravel_index(motion.argmax(), motion.shape)
    # Off the folds, where a ray would graze the next wall.
    points = points + 1e-3 * (points.mean(axis=1, keepdims=True) - points)
    scores, hiding = [], []
    for rank, angles in enumerate(_VIEWS):
        toward = view(*angles)[2, :2]
        crossed = _crossed(section, points, toward)
        facing = abs(section.normals @ toward)[:, None]
        # What is hidden counts a little, so that a wall inside the box is faced too.
        seen = np.where(crossed.any(axis=-1), 0.1, 1.0)
        scores.append((weights * seen * facing).sum() * seen[wall, place] * (1 - 0.01 * rank))
        hiding.append(crossed[wall])
    best = int(np.argmax(scores))
    in_the_way = hiding[best][motion[wall] >= 0.5 * motion.max()].any(axis=0)
    return view(*_VIEWS[best]), in_the_way & hiding[best][place].any()


def _crossed(section: Outline, points: Array, toward: Array) -> Array:
    """(walls, s, walls): whether a ray from each of the points (walls, s, 2) meets each wall."""
    frame = np.array([toward, [-toward[1], toward[0]]]).T
    ahead, aside = np.moveaxis((segments(section) - points[:, :, None, None]) @ frame, -1, 0)
    straddles = aside[..., 0] * aside[..., 1] < 0
    share = aside[..., 0] / np.where(straddles, aside[..., 0] - aside[..., 1], 1)
    distance = ahead[..., 0] + share * (ahead[..., 1] - ahead[..., 0])
    return np.asarray(straddles & (distance > 1e-6 * section.size))
