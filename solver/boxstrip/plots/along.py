"""Graphs along the girder: a field at a point of the section, section forces and effective widths."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.case import Units
from boxstrip.model.section import Pair
from boxstrip.plots._common import style
from boxstrip.plots._common.canvas import axes, plain
from boxstrip.plots._common.labels import LENGTH, amount, label
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.readings import force_changes, places, remembered, spaced, survey
from boxstrip.plots._common.style import BEAM, DOUBTFUL, GREY, INK
from boxstrip.plots._common.walls import outline_of
from boxstrip.results.design_widths import SLIGHT, near_neutral_axis
from boxstrip.results.effective_width import is_a_width
from boxstrip.results.grid import Lines, bays, effective_widths
from boxstrip.results.places import REVERSED, within
from boxstrip.results.result import Result
from boxstrip.results.summary import Widths
from boxstrip.rounding import percent
from boxstrip.section.panels import panel_named
from boxstrip_kernels.fields import QUANTITIES

FORCES = {
    "Mx": "Moment about x, positive with tension on top",
    "Vy": "Shear force along y",
    "T": "Torque about the centroid",
    "My": "Moment about y, positive with tension at negative x",
    "Vx": "Shear force along x",
    "N": "Axial force, tension positive",
}


class Trace(NamedTuple):
    """A quantity on one line along the girder."""

    quantity: str
    wall: Pair
    s: float

    @classmethod
    def of(cls, result: Result, quantity: str, wall: Pair | None, s: float | None) -> "Trace":
        """From the arguments of `plot_along`."""
        quantity = one_of(quantity, QUANTITIES, "quantity")
        if wall is not None:
            return cls(quantity, wall, 0.5 if s is None else s)
        if s is not None:
            raise InputError("is a place across a wall; name the wall too", "s")
        peak = peak_of(result, quantity)
        return cls(quantity, tuple(peak["wall"]), peak["s"])


def plot_along(
    results: Results,
    quantity: str = "sigma_z",
    wall: Pair | None = None,
    s: float | None = None,
    *,
    gauge: float = 0.0,
    ax: Axes | None = None,
) -> Axes:
    """Graph a field along the girder, at one place of the section. sigma_z has beam theory's beside it.

    Signs are the wall's own, as in `Result.field`. A curve is dotted where it is in doubt, and ringed at
    singular places.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    quantity : str
        Any that `Result.field` takes.
    wall : (str, str), optional
        The wall's nodes. By default the line runs through the first result's peak.
    s : float, optional
        From 0 at the wall's first node to 1 at its second; by default 0.5.
    gauge : float
        The length along z to average over.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the quantity or the wall is unknown, or `s` is given without a wall.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_along(result, "sigma_z", ("T0", "T1"), s=1)
    >>> ax.get_title("left")
    'Wall T0-T1 at s = 1, node T1'
    """
    every = named(results)
    trace, ax = Trace.of(every[0][1], quantity, wall, s), axes(ax)
    draw_traces([ax], every, [trace], gauge)
    return ax


def draw_traces(
    graphs: Sequence[Axes], every: Sequence[tuple[str, Result]], traces: Sequence[Trace], gauge: float
) -> None:
    """Each trace on its own graph. A result is read once for them all."""
    s = within([trace.s for trace in traces], 1.0, "s")
    for name, result in every:
        walls, against = np.array([result.case.section.wall(trace.wall) for trace in traces]).T
        lines = Lines(result, walls, abs(against - s), places(result), gauge)
        for i, (ax, (quantity, _, _)) in enumerate(zip(graphs, traces, strict=True)):
            value, error, singular = (part[i] for part in lines[quantity])
            sign = REVERSED[QUANTITIES.index(quantity)] if against[i] else 1
            scale, look = result.summary["scale"][quantity], style.next_style(ax, name)
            doubtful = error > DOUBTFUL * max(abs(value[~singular]).max(), 0.01 * scale)
            style.curve(ax, lines.z, _cleaned(sign * value, scale), doubtful, singular, look)
            if quantity == "sigma_z":
                beam = _cleaned(lines.beam_stress[i], scale)
                ax.plot(lines.z, beam, color=GREY if len(every) == 1 else look["color"], **BEAM)
                style.key(ax, "beam theory", color=GREY, **BEAM)

    units = units_of(every)
    mean = f", mean over {amount(gauge, LENGTH, units)}" if gauge else ""
    for ax, (quantity, wall, at) in zip(graphs, traces, strict=True):
        node = f", node {wall[round(at)]}" if at in (0, 1) else ""
        finish(ax, every, label(quantity, units), plain(f"Wall {'-'.join(wall)} at s = {at:g}{node}") + mean)


def plot_section_force(results: Results, force: str = "Mx", *, ax: Axes | None = None) -> Axes:
    """Graph a section force along the girder, on the face whose normal is +z.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    force : {"Mx", "My", "Vx", "Vy", "N", "T"}
        With the signs of `Result.section_forces`.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the force is unknown.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_section_force(result, "Mx")
    >>> ax.get_title("left")
    'Moment about x, positive with tension on top'
    """
    every, force, ax = named(results), one_of(force, list(FORCES), "section force"), axes(ax)
    for name, result in every:
        z, forces = section_forces(result)
        values, look = forces[force], style.next_style(ax, name)
        ax.plot(z, values, **look)
        if len(every) == 1:
            ax.fill_between(z, values, color=look["color"], alpha=0.12, linewidth=0)
    finish(ax, every, label(force, units_of(every)), FORCES[force])
    return ax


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
    z = spaced(force_changes(result), 100, jumps=False) if gauge is None else places(result)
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


@remembered
def section_forces(result: Result) -> tuple[Array, dict[str, Array]]:
    """The z of their graphs, and the forces by name. One that is only rounding beside the others is zero."""
    z = spaced(force_changes(result), 100)
    found, case = vars(result.section_forces(z)), result.case
    arms = {name: case.length if name[0] in "MT" else 1.0 for name in FORCES}
    least = result.summary["scale"]["sigma_z"] * case.section.size * min(p.t for p in case.section.plates)
    scale = max(least, *(abs(found[name]).max() / arm for name, arm in arms.items()))
    return z, {name: _cleaned(found[name], scale * arm) for name, arm in arms.items()}


def peak_of(result: Result, quantity: str) -> dict[str, Any]:
    """The wall, s and z of the greatest value clear of singular sections: the summary's, if it has one."""
    summary = result.summary
    if found := [peak for name, peak in summary["peaks"].items() if name.startswith(quantity)]:
        return max(found, key=lambda peak: abs(peak["value"]))
    lines = survey(result)
    singular = lines.singular(quantity).any(axis=0)
    gap = abs(lines.z[:, None] - lines.z[singular]).min(axis=1, initial=np.inf)
    size = abs(lines.value(quantity)) * (gap >= min(summary["clearance"], gap.max()))
    line, z = np.unravel_index(size.argmax(), size.shape)
    wall = result.case.section.plates[lines.wall[line]][:2]
    return {"wall": wall, "s": float(lines.s[line]), "z": float(lines.z[z])}


def finish(ax: Axes, every: Sequence[tuple[str, Result]], ylabel: str, title: str) -> None:
    """Give a graph along the girder its zero line, supports, labels and legend."""
    ax.axhline(0, color=INK, linewidth=0.6)
    style.span_frame(ax, [result.case for _, result in every], units_of(every), ylabel, title)
    style.legend(ax)


def _cleaned(values: Array, scale: float) -> Array:
    return values if abs(values).max() > 1e-7 * scale else np.zeros_like(values)
