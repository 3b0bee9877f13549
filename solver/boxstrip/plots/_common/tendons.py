"""Tendons as every figure draws them: a line, with a square at each anchor."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.girder.tendons import Tendon
from boxstrip.plots._common.shape import traced
from boxstrip.plots._common.style import INK, key

ANCHORED: dict[str, Any] = {"linewidth": 1.3, "marker": "s", "ms": 4.5, "mec": "white", "mew": 0.5}


def place_of(tendon: Tendon, z: Array) -> Array:
    """(..., 2): its x and y in the section at each z."""
    return tendon.geometry.in_section(np.array(tendon.wall), tendon.s(z), z)


def course_of(tendon: Tendon) -> tuple[Array, Array]:
    """Some z from anchor to anchor, and its (x, y) in the section at each."""
    z = traced(tendon.geometry, tendon.path.turning_points)
    return z, place_of(tendon, z)


def draw_tendon(ax: Axes, line: Array, colour: str = INK) -> None:
    """One tendon, through these places of the picture, (places, 2)."""
    ax.plot(*line.T, color=colour, markevery=[0, -1], zorder=4.2, clip_on=False, **ANCHORED)


def mark_tendons(ax: Axes, tendons: Iterable[Tendon], z: float) -> None:
    """A dot for each tendon that passes through the section at z."""
    passing = [tendon for tendon in tendons if tendon.anchors[0] <= z <= tendon.anchors[1]]
    if passing:
        look: dict[str, Any] = {"linestyle": "", "marker": "o", "ms": 6, "color": INK, "mec": "white"}
        ax.plot(*np.transpose([place_of(tendon, np.array(z)) for tendon in passing]), zorder=4.2, **look)
        key(ax, "tendon", **look)
