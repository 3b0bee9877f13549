"""A sweep's curves and maps. Rows are chosen or shown one by one, and never averaged."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import CenteredNorm, Colormap, Normalize
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.plots import sweep_data
from boxstrip.plots._common import style
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import number, wrapped
from boxstrip.plots._common.overlay import one_of
from boxstrip.plots.sweep_data import Output, Parameter
from boxstrip.sweep.result import Sweep

Where = Mapping[str, float | str]
MOST_CURVES, MOST_DOTS, MOST_CROSSES = 10, 50_000, 2000


def plot_sweep_curves(
    sweep: Sweep,
    output: str | None = None,
    x: str | None = None,
    *,
    where: Where | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Graph a sweep's output against one parameter. Rows are never averaged.

    There is a curve for each combination of the other parameters, or a dot for each row of a sample.

    Parameters
    ----------
    sweep : Sweep
        From `run_sweep` or `load_sweep`.
    output : str, optional
        A column as the sweep's CSV names it: "PROBE/sigma_z", "peak_uy", "frequency_1",
        "buckling_factor_1" or "measures/NAME". By default the first probe's first quantity.
    x : str, optional
        A parameter's path. By default the one with most values.
    where : dict, optional
        Fixes parameters, by path, each at its nearest value.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If a name is unknown, or no row has the values of `where`.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> sweep = bs.run_sweep("depth_study.toml", "study.h5", theory="hinged", workers=1)
    >>> ax = plots.plot_sweep_curves(sweep, "peak_uy", "section.depth", where={"section.top": 0.014})
    >>> ax.get_legend_handles_labels()[1]
    ['diaphragms.0.count = 1', 'diaphragms.0.count = 3']
    """
    found, rows, words, (along,), others = _arranged(sweep, output, [x], where)
    ax = axes(ax)
    curve_of_row = _combination(others, rows)
    curves = curve_of_row.max() + 1
    can_be_shaded = len(others) == 1 and not others[0].is_text
    lined = curves < len(rows) and (curves <= MOST_CURVES or can_be_shaded)
    if lined or len(rows) == 1:
        order = np.lexsort([along.place_of(rows), curve_of_row])
        breaks = np.flatnonzero(np.diff(curve_of_row[order])) + 1
        members = np.split(rows[order], breaks)
        if curves <= MOST_CURVES:
            _draw_named_curves(ax, found.values, members, along, others)
        else:
            _draw_shaded_curves(ax, found.values, members, along, others[0])
    else:
        shown = _thinned(rows, words)
        dots = ax.scatter(along.place_of(shown), found.values[shown], **_dots(len(shown)))
        if tinted := next((other for other in others if not other.is_text), None):
            dots.set(array=tinted.place_of(shown), cmap="viridis")
            style.colour_bar(ax, dots, tinted.label)
        words.append("a dot for each row")
    singular = _spread(rows[found.singular[rows]])
    _ring(ax, along.place_of(singular), found.values[singular])
    _finish(ax, sweep, found, rows, words, along, None)
    style.grid(ax)
    return ax


def plot_sweep_map(
    sweep: Sweep,
    output: str | None = None,
    x: str | None = None,
    y: str | None = None,
    *,
    where: Where | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Map a sweep's output over two parameters: a tile for each row of a grid, or a dot for each of a sample.

    A grid's other parameters are held at their middle values unless `where` fixes them; the title says so.

    Parameters
    ----------
    sweep : Sweep
        From `run_sweep` or `load_sweep`.
    output : str, optional
        A column as the sweep's CSV names it: "PROBE/sigma_z", "peak_uy", "frequency_1",
        "buckling_factor_1" or "measures/NAME". By default the first probe's first quantity.
    x, y : str, optional
        The parameters' paths. By default those with most values.
    where : dict, optional
        Fixes parameters, by path, each at its nearest value.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If a name is unknown, no row has the values of `where`, or fewer than two parameters vary apart.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> sweep = bs.run_sweep("depth_study.toml", "study.h5", theory="hinged", workers=1)
    >>> ax = plots.plot_sweep_map(sweep, "peak_uy", "section.depth", "section.top")
    >>> ax.get_title("left")
    'Peak deflection; diaphragms.0.count = 1'
    """
    found, rows, words, (across, up), others = _arranged(sweep, output, [x, y], where)
    rows = _held_at_middle(rows, [across, up], others, words)
    ax = axes(ax)
    values = found.values
    low = np.nanmin(values[rows], initial=np.inf)
    high = np.nanmax(values[rows], initial=-np.inf)
    norm, colours = _colour_scale(low, high)

    x_levels, i = np.unique(across.row_level[rows], return_inverse=True)
    y_levels, j = np.unique(up.row_level[rows], return_inverse=True)
    one_row_a_tile = _combination([across, up], rows).max() + 1 == len(rows)
    half_full = len(x_levels) * len(y_levels) <= 2 * len(rows)
    if one_row_a_tile and half_full:
        tiles = np.full((len(y_levels), len(x_levels)), np.nan)
        tiles[j, i] = values[rows]
        smooth = min(tiles.shape) >= 8 and low < high and not (across.is_text or up.is_text)
        X, Y = across.places[x_levels], up.places[y_levels]
        _draw_tiles(ax, X, Y, tiles, ScalarMappable(norm, colours), smooth)
    else:
        shown = _thinned(rows, words)
        X, Y = across.place_of(shown), up.place_of(shown)
        ax.scatter(X, Y, c=values[shown], norm=norm, cmap=colours, **_dots(len(shown)))
        words.append("a dot for each row")

    failed = rows[sweep.status[rows] != 0][:MOST_CROSSES]
    if len(failed):
        ax.plot(across.place_of(failed), up.place_of(failed), "x", ms=4, color=style.GREY)
        style.key(ax, "failed", linestyle="", marker="x", ms=4, color=style.GREY)
    singular = _spread(rows[found.singular[rows]])
    _ring(ax, across.place_of(singular), up.place_of(singular), size=24 if len(rows) <= 40 else 7)
    style.colour_bar(ax, ScalarMappable(norm, colours), found.label)
    _finish(ax, sweep, found, rows, words, across, up)
    return ax


def _draw_named_curves(
    ax: Axes, values: Array, members: list[Array], along: Parameter, others: list[Parameter]
) -> None:
    """`members` are the rows of each curve. The legend gives the other parameters' values."""
    for rows in members:
        name = ", ".join(other.at(other.row_level[rows[0]]) for other in others)
        marks = {"marker": "o" if len(rows) <= 30 else "", "ms": 3.5}
        if along.is_text:
            marks["linestyle"] = ""
        look = style.next_style(ax, name and wrapped(name, 70, 2), **marks)
        ax.plot(along.place_of(rows), values[rows], **look)


def _draw_shaded_curves(
    ax: Axes, values: Array, members: list[Array], along: Parameter, other: Parameter
) -> None:
    """Too many for a legend: a colour bar gives the one other parameter."""
    lines = [np.column_stack([along.place_of(rows), values[rows]]) for rows in members]
    shades = other.place_of(np.array([rows[0] for rows in members]))
    curves = ax.add_collection(LineCollection(lines, array=shades, cmap="viridis", linewidths=1.2))
    style.colour_bar(ax, curves, other.label)
    ax.autoscale_view()


def _held_at_middle(rows: Array, shown: list[Parameter], others: list[Parameter], words: list[str]) -> Array:
    """The rows with each other parameter at its middle value, where that loses no tile. `words` say so."""
    last_tile = _combination(shown, rows).max()
    for other in others:
        levels = np.unique(other.row_level[rows])
        middle = levels[(len(levels) - 1) // 2]
        held = rows[other.row_level[rows] == middle]
        if len(levels) > 1 and _combination(shown, held).max() == last_tile:
            rows = held
            words.append(other.at(middle))
    return rows


def _colour_scale(low: float, high: float) -> tuple[Normalize, Colormap]:
    """Red and blue about zero if the values change sign. Where there are none, `low` exceeds `high`."""
    if low < 0 < high:
        return CenteredNorm(0, max(-low, high)), colormaps[style.SIGNED]
    norm = Normalize(low, high) if low <= high else Normalize()
    return norm, colormaps["viridis"]


def _arranged(
    sweep: Sweep, output: str | None, wanted: list[str | None], where: Where | None
) -> tuple[Output, Array, list[str], list[Parameter], list[Parameter]]:
    """The output, the chosen rows and their description, the axes' parameters, and the others that vary.
    An axis that is not named takes the parameter with most values."""
    found, every = sweep_data.output(sweep, output), sweep_data.parameters(sweep)
    rows, words = sweep_data.chosen_rows(every, where)
    named = [name and every[one_of(name, list(every), "parameter")] for name in wanted]
    used = [parameter for parameter in named if parameter]
    if len({parameter.path for parameter in used}) < len(used):
        raise InputError("is on both axes; choose two parameters", used[0].path)
    free: list[Parameter] = []
    for parameter in sorted(every.values(), key=lambda p: (p.is_text, -len(np.unique(p.row_level[rows])))):
        if np.ptp(parameter.row_level[rows]) and not any(
            _follows(parameter, p, rows) for p in (*used, *free)
        ):
            free.append(parameter)
    if len(used) + len(free) < len(wanted):
        hint = "draw curves instead" if len(wanted) > 1 else "fix fewer of them"
        raise InputError(f"too few of its parameters vary apart from each other; {hint}")
    return found, rows, words, [parameter or free.pop(0) for parameter in named], free


def _follows(parameter: Parameter, leader: Parameter, rows: Array) -> bool:
    """Whether it moves together with `leader`, and so tells no more rows apart."""
    count = _combination([leader], rows).max() + 1
    if count < len(rows):
        return _combination([leader, parameter], rows).max() + 1 == count
    steps = np.diff(parameter.row_level[rows][leader.row_level[rows].argsort()])  # as in a sample
    return bool((steps >= 0).all() or (steps <= 0).all())


def _combination(parameters: Sequence[Parameter], rows: Array) -> Array:
    """Numbers, from 0, the rows' different combinations of these parameters."""
    code = np.zeros(len(rows), int)
    for parameter in parameters:
        code = np.unique(code * len(parameter.levels) + parameter.row_level[rows], return_inverse=True)[1]
    return code


def _draw_tiles(ax: Axes, X: Array, Y: Array, tiles: Array, scale: ScalarMappable, smooth: bool) -> None:
    """With contours over a `smooth` grid, and with its values in a small one."""

    def ink(value: Any) -> str:
        return "white" if np.dot(scale.to_rgba(value), (0.3, 0.6, 0.1, 0)) < 0.55 else style.INK

    ax.pcolormesh(X, Y, tiles, cmap=scale.cmap, shading="nearest", rasterized=True).set_norm(scale.norm)
    if smooth:
        levels = MaxNLocator(8).tick_values(*np.nanpercentile(tiles, [2, 92]))
        lines = ax.contour(X, Y, tiles, levels, colors=list(map(ink, levels)), linewidths=0.6, linestyles="-")
        ax.clabel(lines, fontsize=7)
    elif max(tiles.shape) <= 10:
        for j, i in np.argwhere(np.isfinite(tiles)):
            ax.text(X[i], Y[j], number(tiles[j, i]), size=8, ha="center", va="center", color=ink(tiles[j, i]))


def _thinned(rows: Array, words: list[str]) -> Array:
    if len(rows) <= MOST_DOTS:
        return rows
    words.append(f"{MOST_DOTS:,} of {len(rows):,} rows, taken at random")
    return np.random.default_rng(0).choice(rows, MOST_DOTS, replace=False)


def _spread(rows: Array) -> Array:
    """No more than can be marked, from all parts of the sweep."""
    return rows[:: 1 + len(rows) // MOST_CROSSES]


def _ring(ax: Axes, x: Array, y: Array, size: float = 7) -> None:
    """Mark singular rows."""
    if len(x):
        look: dict[str, Any] = {"linestyle": "", "marker": "o", "markerfacecolor": "none", "color": style.INK}
        ax.plot(x, y, ms=size, path_effects=[withStroke(linewidth=2.2, foreground="white")], **look)
        style.key(ax, "singular", ms=7, **look)


def _dots(count: int) -> dict[str, Any]:
    return {"s": float(np.clip(6000 / count, 2, 26)), "linewidths": 0, "rasterized": count > 2000}


def _finish(
    ax: Axes, sweep: Sweep, found: Output, rows: Array, words: list[str], x: Parameter, y: Parameter | None
) -> None:
    if failed := np.count_nonzero(sweep.status[rows]):
        words.append(f"{failed:,} of {len(rows):,} rows failed")
    elif not np.isfinite(found.values[rows]).any():
        words.append("no row has this value")
    title = wrapped("; ".join(filter(None, [found.title, *sweep_data.loading(sweep, found), *words])), 80)
    if singular := np.count_nonzero(found.singular[rows]):
        title += f"\nSingular in {singular:,} of {len(rows):,} rows: what is drawn there depends on the order"
    elif found.singular_somewhere:
        title += "\nSingular: it has no finite value, and what is drawn depends on the order"
    style.frame(ax, x.label, y.label if y else found.label, title)
    for axis, parameter in ((ax.xaxis, x), (ax.yaxis, y)):
        if parameter and parameter.is_text:
            axis.set_ticks(parameter.places, [wrapped(text, 16, 2) for text in parameter.levels])
        elif parameter and y and len(parameter.levels) <= 6:
            axis.set_ticks(parameter.levels)
        elif parameter and parameter.levels.dtype.kind == "i":
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    style.legend(ax)
