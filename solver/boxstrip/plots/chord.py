"""Figures of a chord on a truss: the truss, the chord's moment, and influence lines."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from boxstrip.chord import ChordCase, ChordResult, InfluenceLine, solve_chord
from boxstrip.plots._common.canvas import axes, new_figure, plain
from boxstrip.plots._common.labels import LENGTH, captioned

_SUPPORTS = {"xy": ("^", "black"), "y": ("^", "white"), "x": (">", "white")}
_METHODS = {"exact": "exact", "kani": "one pass (Kani)"}


def plot_truss(case: ChordCase, ax: Axes | None = None) -> Axes:
    """Draw a truss to scale: its members, joints and supports, with the continuous chord heavy.

    Parameters
    ----------
    case : ChordCase
        The truss and its chord.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from boxstrip import chord, plots
    >>> plots.plot_truss(chord.read_chord("pratt_truss.toml")).get_xlabel()
    'x (m)'
    """
    ax = axes(ax)
    bars = [(case.nodes[member.start], case.nodes[member.end]) for member in case.members]
    ax.add_collection(LineCollection(bars, colors="0.45", linewidths=1))
    ax.plot(*np.transpose([case.nodes[name] for name in case.joints]), "C0", linewidth=3, label="chord")
    for held, (marker, fill) in _SUPPORTS.items():
        if places := [case.nodes[name] for name in case.supports if case.supports[name] == held]:
            ax.plot(*np.transpose(places), marker, ms=9, mfc=fill, mec="black", label=f"held in {held}")
    middle = np.mean([y for _, y in case.nodes.values()])
    for name, (x, y) in case.nodes.items():
        offset = (0, 11 if y >= middle else -13)
        ax.annotate(plain(name), (x, y), offset, textcoords="offset points", ha="center", va="center", size=8)
    ax.margins(0.05, 0.3)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xlabel=captioned("x", LENGTH, case.units), ylabel=captioned("y", LENGTH, case.units))
    _legend(ax)
    return ax


def plot_chord_moment(result: ChordResult, ax: Axes | None = None) -> Axes:
    """Graph the chord's bending moment, sagging positive, with that of the other method dashed.

    Parameters
    ----------
    result : ChordResult
        From `solve_chord`, or one of its stages.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from boxstrip import chord, plots
    >>> result = chord.solve_chord(chord.read_chord("pratt_truss.toml"))
    >>> plots.plot_chord_moment(result).get_ylabel()
    'sagging moment (kN m)'
    """
    ax, case, x = axes(ax), result.case, result.x
    other = solve_chord(case, "kani" if result.method == "exact" else "exact")
    if len(result.stages) < len(other.stages):
        other = other.stage(result.stages[0])
    (line,) = ax.plot(x, result.moment(x), label=_METHODS[result.method])
    ax.fill_between(x, result.moment(x), color=line.get_color(), alpha=0.12, linewidth=0)
    ax.plot(x, other.moment(x), "--", linewidth=1, label=_METHODS[other.method])
    _along_chord(ax, case, "x", captioned("sagging moment", "{F} {L}", case.units))
    return ax


def plot_influence(line: InfluenceLine, ax: Axes | None = None) -> Axes:
    """Graph an influence line of the chord's moment, with a dot at its section.

    Parameters
    ----------
    line : InfluenceLine
        From `chord.influence_line`: the sagging moment under a unit downward load.
    ax : Axes, optional
        By default those of a new figure. Give the same ones again to add another line.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from boxstrip import chord, plots
    >>> line = chord.influence_line(chord.read_chord("pratt_truss.toml"), "U2")
    >>> plots.plot_influence(line).get_ylabel()
    'moment per unit load (m)'
    """
    ax = axes(ax)
    label = plain(f"{line.name}: {line.stage}, {_METHODS[line.method]}")
    (drawn,) = ax.plot(line.x, line(line.x), label=label)
    ax.plot(line.at, line(line.at), "o", ms=4, color=drawn.get_color())
    _along_chord(
        ax, line.case, "x of the unit load", captioned("moment per unit load", LENGTH, line.case.units)
    )
    return ax


def chord_figure(result: ChordResult, lines: Sequence[InfluenceLine] = ()) -> Figure:
    """The truss above its moment diagram, and below them any influence lines."""
    count = 3 if lines else 2
    figure = new_figure((9.0, 2.9 * count))
    truss, moment, *influence = figure.subplots(count)
    plot_truss(result.case, truss)
    plot_chord_moment(result, moment)
    for line in lines:
        plot_influence(line, influence[0])
    figure.suptitle(plain(result.case.title))
    return figure


def _along_chord(ax: Axes, case: ChordCase, xlabel: str, ylabel: str) -> None:
    ax.axhline(0, color="black", linewidth=0.6)
    joints = [case.nodes[name][0] for name in case.joints]
    ax.vlines(joints, 0, 1, transform=ax.get_xaxis_transform(), colors="0.85", linewidths=0.6, zorder=0)
    ax.set(xlabel=captioned(xlabel, LENGTH, case.units), ylabel=ylabel)
    _legend(ax)


def _legend(ax: Axes) -> None:
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False, fontsize="small")
