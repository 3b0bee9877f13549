"""Graphs of the effective width ratios along the girder."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.model.case import Units
from boxstrip.plots._common import style
from boxstrip.plots._common.canvas import axes, plain
from boxstrip.plots._common.labels import LENGTH, amount
from boxstrip.plots._common.overlay import Results, named, units_of
from boxstrip.plots._common.readings import force_changes, legible, places, remembered, spaced
from boxstrip.plots._common.style import BEAM, DOUBTFUL, GREY
from boxstrip.plots._common.walls import outline_of
from boxstrip.plots.along import finish
from boxstrip.results.design_widths import SLIGHT, near_neutral_axis
from boxstrip.results.effective_width import is_a_width
from boxstrip.results.grid import bays, effective_widths
from boxstrip.results.result import Result
from boxstrip.results.summary import Widths
from boxstrip.rounding import percent
from boxstrip.section.panels import panel_named


def plot_effective_width(
    results: Results,
    panels: str | Sequence[str] | None = None,
    *,
    gauge: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The effective width ratio of flange panels along the girder.

    Parameters
    ----------
    results : Result, or a sequence or dict of them
        Several are drawn together; a dict names them in the legend.
    panels : str or sequence of str, optional
        Such as "T0-T1". By default all, save those that meet their web near the neutral axis.
    gauge : float, optional
        The length along z over which the stresses are averaged; 0 gives the local ratio, with its dip at
        each diaphragm and its poles. By default it is the bay between diaphragms, and the curve is left out
        where the panel has under 15 % of its greatest stress.
    ax : Axes, optional
        By default a new figure's.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), order=4)
    >>> plots.plot_effective_width(result, "T0-T1").get_ylabel()
    'effective width ratio'
    """
    every, ax = named(results), axes(ax)
    drawn, gauges = [1.0], []
    for name, result in every:
        chosen = [panels] if isinstance(panels, str) else panels or stressed_panels(result)
        stressed = stressed_panels(result)
        read = tuple(stressed if set(chosen) <= set(stressed) else chosen)  # another graph may want the rest
        z, widths = _widths(result, read, gauge)
        gauges.append(bays(result, z) if gauge is None else np.array([gauge]))
        rows = [read.index(panel) for panel in chosen]
        values, errors, marks, at_webs = (part[rows] for part in (*widths.ratio, widths.at_webs))
        if gauge is None:
            slight = abs(at_webs) < SLIGHT * abs(at_webs).max(axis=1, keepdims=True)
            values[slight | ~is_a_width(values)] = np.nan
        for panel, value, error, singular in zip(chosen, values, errors, marks, strict=True):
            value[1:][(abs(np.diff(value)) > 0.5) & ~singular[1:]] = np.nan  # never join across a pole
            text = plain(panel) if len(every) == 1 else f"{plain(panel)}, {name}"
            style.curve(ax, z, value, error > DOUBTFUL, singular, style.next_style(ax, text))
            drawn += value[np.isfinite(value)].tolist()
        if springs := sorted({result.case.z_of(spring.z) for spring in result.case.springs}):
            whole_height = ax.get_xaxis_transform()
            ax.vlines(springs, 0, 1, style.FAINT, linewidth=0.8, zorder=0, transform=whole_height)
            style.key(ax, "a spring's force enters", color=style.FAINT, linewidth=0.8)
    ax.axhline(1, color=GREY, **BEAM)
    style.key(ax, "beam theory", color=GREY, **BEAM)

    title = _averaging(np.concatenate(gauges), units_of(every))
    if gauge is None:
        title += f"; no curve under {percent(SLIGHT)} of their peak"
    finish(ax, every, "effective width ratio", title)
    low, high = np.percentile(drawn, [4, 92])
    ax.set_ylim(np.clip(1.3 * low - 0.3, -1, 0), np.clip(1.3 * high - 0.15, 1.25, 3))
    return ax


@remembered
def _widths(result: Result, panels: tuple[str, ...], gauge: float | None) -> tuple[Array, Widths]:
    """The z of a graph of effective widths, and the widths there."""
    # A mean over a bay is smooth, and does not feel the single diaphragms.
    planes = legible(result, force_changes(result))
    z = spaced(planes, 100, jumps=False) if gauge is None else places(result)
    return z, effective_widths(result, panels, z, gauge)


def stressed_panels(result: Result) -> list[str]:
    """The panels whose effective width says something; failing those, all."""
    outline = outline_of(result.case)
    names = [name for name in result.panels if not near_neutral_axis(outline, panel_named(outline, name))]
    return names or result.panels


def _averaging(gauges: Array, units: Units) -> str:
    """What the stresses of an effective width were averaged over, in words."""
    shortest, longest = (amount(gauge, LENGTH, units, 3) for gauge in (gauges.min(), gauges.max()))
    if not gauges.any():
        return "Local stresses, not averaged along z"
    lengths = longest if shortest == longest else f"{shortest} to {longest}"
    return f"Stresses averaged over {lengths}"
