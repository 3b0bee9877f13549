"""Small labels that find room beside their points, whatever size the figure ends up."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation
from numpy.typing import ArrayLike

from boxstrip.arrays import Array

# Turns from the preferred direction, in eighths of a circle, and gaps in points; the first free place wins.
_TRIALS = np.array([(turn, gap) for gap in (4, 11, 19) for turn in (0, 1, -1, 2, -2, 3, -3, 4)])
_CLOSE = np.array([(0, 3), (1, 3), (-1, 3), (0, 7), (1, 7), (-1, 7)])  # further off, a value would be misread
# For a label that may have to stand on lines.
BACKING = {"boxstyle": "square,pad=0.08", "facecolor": "white", "alpha": 0.85, "linewidth": 0}


class Tags(Artist):
    """Places its labels just before they are drawn, in the order given, off the lines and each other."""

    zorder = 5.5

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax
        self._tags: list[tuple[Annotation, float, bool]] = []
        self._lines: list[Array] = [np.zeros((0, 2))]
        self.set_in_layout(False)
        ax.add_artist(self)

    def add(
        self, text: str, xy: ArrayLike, toward: ArrayLike = (0, 1), *, optional: bool = False, **style: Any
    ) -> None:
        """An `optional` label is left out if there is no room close by."""
        look: dict[str, Any] = {"size": 8, "ha": "center", "va": "center", "zorder": 6} | style
        x, y = np.asarray(xy)
        tag = self._ax.annotate(
            text, (x, y), (0, 0), textcoords="offset points", annotation_clip=False, **look
        )
        tag.set_in_layout(False)
        self._tags.append((tag, float(np.arctan2(*np.asarray(toward)[::-1])), optional))

    def avoid(self, lines: ArrayLike) -> None:
        """Keep off these polylines, (..., points, 2)."""
        points = np.asarray(lines, float)
        if points.shape[-2] == 2:
            points = np.linspace(points[..., 0, :], points[..., 1, :], 60)
        self._lines.append(points.reshape(-1, 2))

    def draw(self, renderer: RendererBase) -> None:
        """Put each label at the trial place where it covers least. The labels draw themselves."""
        point = np.asarray(renderer.points_to_pixels(1.0))
        to_pixels = self._ax.transData.transform
        # The boxes that are taken, in pixels: their centres and half-sizes.
        taken = to_pixels(np.concatenate(self._lines))
        reach = np.full_like(taken, point)
        low, high = self._ax.bbox.get_points()
        for tag, angle, optional in self._tags:
            tag.set_visible(True)
            half = np.array(tag.get_window_extent(renderer).size) / 2 + 0.8 * point
            offsets = _offsets(_CLOSE if optional else _TRIALS, angle, half, point)
            centres = to_pixels(tag.xy) + offsets

            within = abs(offsets).max(axis=0) + half + reach
            near = (abs(taken - to_pixels(tag.xy)) < within).all(axis=1)
            apart = abs(centres[:, None] - taken[near])
            overlaps = (half + reach[near] - apart).clip(0, 2 * np.minimum(half, reach[near]))
            covered = overlaps.prod(axis=2).sum(axis=1)
            outside = ((centres - half < low) | (centres + half > high)).any(axis=1)
            cost = covered + outside * half.prod()

            best = cost.argmin()
            tag.xyann = tuple(offsets[best] / point)
            if optional and cost[best]:
                tag.set_visible(False)
            else:
                taken = np.vstack([taken, centres[best]])
                reach = np.vstack([reach, half])


def _offsets(trials: Array, angle: float, half: Array, point: Array) -> Array:
    """(trials, 2): from a label's point to its centre, in pixels. `half` is half the label's size."""
    turn, gap = trials.T
    angles = angle + turn * np.pi / 4
    way = np.column_stack([np.cos(angles), np.sin(angles)])
    to_edge = way * gap[:, None] * point
    return to_edge + half * np.clip(1.5 * way, -1, 1)
