"""The look that the girder's figures share. Nothing here changes matplotlib's settings."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.case import Case, Units
from boxstrip.model.girder import Spring
from boxstrip.plots._common.labels import label
from boxstrip.plots._common.shape import z_label

INK, GREY, FAINT = "0.15", "0.4", "0.62"
TENSION, COMPRESSION, SIGNED = "#c1392f", "#2b6cb0", "RdBu_r"
DASHES = ("-", (0, (6, 1.5)), (0, (5, 1.2, 1.2, 1.2)), (0, (2.5, 1.2)))
BEAM: dict[str, Any] = {"linewidth": 0.9, "linestyle": (0, (4, 2))}
RING: dict[str, Any] = {"linestyle": "", "marker": "o", "ms": 6, "mfc": "white", "mew": 1.2, "zorder": 5}
ONE_LEGEND = "one-legend"  # the gid of a figure whose axes need no legends of their own
MANY_RINGS = 30
NOTHING = 1e-6  # of a quantity's scale: less is rounding, and is not magnified to fill the picture
DOUBTFUL = 0.03  # of a curve's peak: it is dotted where its estimated error is greater


class _Ticks(ScalarFormatter):
    """Plain numbers under a typeset power of ten. Typesetting each tick too is slow, and looks the same."""

    def __init__(self) -> None:
        super().__init__(useOffset=False, useMathText=False)
        self.set_powerlimits((-4, 6))

    def get_offset(self) -> str:
        """The power of ten, if there is one."""
        power = super().get_offset().partition("e")[2]
        return power and rf"$\times\mathdefault{{10^{{{power}}}}}$"


def frame(ax: Axes, xlabel: str, ylabel: str, title: str = "") -> None:
    """Label the axes, and give them the common spines and ticks."""
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.set_title(title, loc="left", fontsize="medium")
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize="small")
    for axis in (ax.xaxis, ax.yaxis):
        if axis.get_scale() == "linear":
            axis.set_major_formatter(_Ticks())
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))


def section_frame(ax: Axes, units: Units, title: str = "") -> None:
    """True to scale, and seen from +z."""
    frame(ax, label("x", units), label("y", units), title)
    room = np.maximum(ax.dataLim.size * np.array([0.085, 0.1]), 0.04 * max(ax.dataLim.size))
    ax.update_datalim(ax.dataLim.get_points() + np.array([-room, room]))  # a margin gives way to the aspect
    to_scale(ax)
    # The labels keep one width as the limits are fitted, or the layout would leave them too little room.
    decimals = max(0, -math.floor(math.log10(ax.dataLim.height / 5)))
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_formatter(lambda y, _: f"{y + 0.0:.{decimals}f}".replace("-", "\N{MINUS SIGN}"))


def to_scale(ax: Axes) -> None:
    """Equal scales, with the picture as large as the axes allow."""
    ax.margins(0)
    ax.set_aspect("equal", adjustable="datalim")
    ax.add_artist(_Refit(ax)).set_in_layout(False)


class _Refit(Artist):
    """Each trial of the layout only ever widens the limits, so they are fitted anew just before drawing."""

    zorder = -1

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self._ax = ax

    def draw(self, renderer: RendererBase) -> None:
        """Fit the limits. Nothing is drawn."""
        self._ax.autoscale_view()
        self._ax.apply_aspect()


def span_frame(ax: Axes, cases: list[Case], units: Units, ylabel: str, title: str) -> None:
    """A graph along the girder, with a triangle on the axis at each support and bearing that all share."""
    frame(ax, z_label(cases, units), ylabel, title)
    places = [
        {case.z_of(item.z) for _, item in case.restraints() if not isinstance(item, Spring)} for case in cases
    ]
    held = sorted(set.intersection(*places))
    floor, size = ax.get_xaxis_transform(), 6 if len(held) < 60 else 2
    ax.plot(held, [0] * len(held), "^", ms=size, color=INK, transform=floor, clip_on=False, scaley=False)
    ax.update_datalim([(0, 0), (max(case.length for case in cases), 0)], updatey=False)
    ax.set_xmargin(0.015)
    ax.autoscale_view()
    grid(ax)


def colour_bar(ax: Axes, scale: ScalarMappable, text: str, height: float = 1.0, **style: Any) -> None:
    """On the right, as a part of `ax`, so that it follows wherever the axes are put."""
    bar = ax.figure.colorbar(
        scale, ax.inset_axes((1.025, (1 - height) / 2, 0.022, height)), label=text, **style
    )
    bar.ax.tick_params(labelsize="small")
    bar.minorticks_off()


def grid(ax: Axes) -> None:
    """A faint grid, behind the curves."""
    ax.grid(color="0.92", linewidth=0.6)
    ax.set_axisbelow(True)


def key(ax: Axes, text: str, **style: Any) -> None:
    """An entry of the legend, once."""
    if all(line.get_label() != text for line in ax.lines):
        style.setdefault("color", INK)
        ax.add_artist(Line2D([], [], label=text, **style))


def next_style(ax: Axes, text: str, **own: Any) -> dict[str, Any]:
    """Start a curve's entry in the legend. Its dashes differ too, so that one never hides another."""
    count = sum(line.get_gid() is not None for line in ax.lines)
    style: dict[str, Any] = {"color": f"C{count}", "linestyle": DASHES[count % len(DASHES)], "linewidth": 1.5}
    style |= own
    ax.plot([], [], label=text, gid=f"curve_{count}", **style)
    return style


def check_unshared(ax: Axes) -> None:
    """Refuse a second picture that chooses its own scale: it would seem comparable with the first."""
    if any(line.get_gid() for line in ax.lines):
        raise InputError(
            "already holds a result, to another scale; give the results together, as a list", "ax"
        )


def curve(ax: Axes, x: Array, y: Array, doubtful: Array, singular: Array, style: dict[str, Any]) -> None:
    """A curve, dotted where it is `doubtful`, with a ring at each singular place. NaN breaks it."""
    ax.plot(x, np.where(doubtful, np.nan, y), **style)
    if (doubtful & np.isfinite(y)).any():
        reach = np.convolve(doubtful, np.ones(3))[1:-1] > 0
        dotted: dict[str, Any] = {"linestyle": (0, (1, 1.3)), "linewidth": 1.1}
        ax.plot(x, np.where(reach, y, np.nan), **style | dotted)
        key(ax, f"error estimate over {100 * DOUBTFUL:g} %", **dotted)
    rings(ax, x[singular], y[singular], style["color"])


def rings(ax: Axes, x: Array, y: Array, color: str = INK, **style: Any) -> None:
    """Ring singular places, and say so in the legend."""
    if np.isfinite(y).any():
        if len(x) > MANY_RINGS:  # at their full size they would hide the curve
            style = {"ms": 3, "mew": 0.6} | style
        ax.plot(x, y, color=color, **RING | style)
        key(ax, "singular: no finite value", **RING)


def strung(pieces: Array, gap: Any = np.nan) -> Array:
    """The rows of (pieces, points) end to end, with a gap after each, to be drawn as one line."""
    return np.pad(pieces, ((0, 0), (0, 1)), constant_values=gap).ravel()


def legend(ax: Axes) -> None:
    """Below the axes, clear of the curves."""
    if ax.figure.get_gid() != ONE_LEGEND and (entries := _entries([ax])):
        width = ax.get_position().width * ax.figure.figure.get_figwidth()
        place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4.2}
        ax.legend(entries.values(), entries, **place, **_columns(entries, width))


def shared_legend(figure: Figure) -> None:
    """One legend at the foot of the figure, for all its axes."""
    if entries := _entries(figure.axes):
        figure.legend(
            entries.values(), entries, loc="lower center", **_columns(entries, figure.get_figwidth())
        )


def _entries(every: list[Axes]) -> dict[str, Any]:
    """The curves first, and then what the marks mean."""
    pairs = [pair for ax in every for pair in zip(*ax.get_legend_handles_labels(), strict=True)]
    return {text: handle for handle, text in sorted(pairs, key=lambda pair: pair[0].get_gid() is None)}


def _columns(entries: dict[str, Any], inches: float) -> dict[str, Any]:
    widths = [0.6 + 0.066 * max(map(len, text.split("\n"))) for text in entries]
    count = next(
        (n for n in range(len(widths), 1, -1) if sum(map(max, np.array_split(widths, n))) <= inches), 1
    )
    return {"ncols": count, "frameon": False, "fontsize": "small", "handlelength": 2.4, "columnspacing": 1.5}
