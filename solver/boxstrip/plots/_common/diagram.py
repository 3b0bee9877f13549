"""A value drawn at right angles to each wall, as a diagram of moments is drawn on a frame."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnchoredOffsetbox, AuxTransformBox, HPacker, TextArea

from boxstrip.arrays import Array
from boxstrip.plots._common.labels import number, round_below
from boxstrip.plots._common.style import COMPRESSION, INK, TENSION
from boxstrip.plots._common.walls import is_flange, is_stiffener, outward, reach, segments
from boxstrip.section.outline import Outline

ACROSS = (1 - np.cos(np.linspace(0, np.pi, 49))) / 2  # closer at the folds, where stresses change fastest
MOST_STIFFENERS = 12  # walls: the ordinates of more would hide each other and those of their flange


def bare(outline: Outline) -> Array:
    """For each wall, whether it goes without ordinates."""
    small = is_stiffener(outline)
    return small & (small.sum() > MOST_STIFFENERS)


def directions(outline: Outline, values: Array) -> Array:
    """(walls, 2): where a positive ordinate points. The flanges agree on up or down, whichever puts more
    of the diagram (walls, s) outside the section. On a web it points out, unless most values are negative.
    On a `bare` wall it is zero."""
    flat = is_flange(outline)
    out = outward(outline)
    mean = values.mean(axis=1)

    up = out * np.where(out[:, 1:] < 0, -1, 1)
    up_is_out = (up * out).sum(axis=1)  # +1 or -1
    area_outside = mean * outline.widths * up_is_out
    on_flanges = up if area_outside[flat & ~is_stiffener(outline)].sum() >= 0 else -up

    mostly_negative = mean < -0.8 * abs(values).mean(axis=1)
    on_webs = np.where(mostly_negative[:, None], -out, out)
    return np.where(flat[:, None], on_flanges, on_webs) * ~bare(outline)[:, None]


def longest(outline: Outline) -> float:
    """The greatest ordinate that leaves room between the webs."""
    webs = segments(outline)[~is_flange(outline) & ~is_stiffener(outline)]
    x = np.unique(webs[..., 0].mean(axis=1).round(9))
    spacing = float(np.median(np.diff(x))) if len(x) > 2 else np.inf
    usual = reach(outline)
    return min(usual, max(0.45 * spacing, 0.4 * usual))


def tips(outline: Outline, values: Array, unit: Array, s: Array = ACROSS) -> Array:
    """(walls, s, 2): the ends of the ordinates at `s`. `unit` is each wall's ordinate for a value of 1."""
    return outline.across(s) + values[..., None] * unit[:, None]


def shade(
    ax: Axes, outline: Outline, values: Array, unit: Array, alpha: float = 0.25, s: Array = ACROSS
) -> None:
    """Fill between the walls and the tips: red where positive, and blue where negative."""
    for part, colour in ((values.clip(0), TENSION), (values.clip(None, 0), COMPRESSION)):
        loops = np.concatenate([tips(outline, part, unit, s), segments(outline)[:, ::-1]], axis=1)
        ax.add_collection(PolyCollection(list(loops), facecolors=colour, alpha=alpha, linewidths=0))


def scale_bar(ax: Axes, peak: float, scale: float) -> None:
    """Over the top right corner: the length of a round ordinate near `peak`. `scale` is that of 1."""
    value, bar = round_below(peak), AuxTransformBox(ax.transData)
    bar.add_artist(Line2D([0, value * scale], [0, 0], color=INK, linewidth=0.8, marker="|", ms=5))
    box = HPacker(
        children=[TextArea(number(value), textprops={"size": 8}), bar], align="center", pad=0, sep=4
    )
    place = {"bbox_to_anchor": (1, 1), "bbox_transform": ax.transAxes, "borderpad": 0, "frameon": False}
    ax.add_artist(AnchoredOffsetbox("lower right", child=box, **place))  # type: ignore[arg-type]
