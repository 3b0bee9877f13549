"""A sweep's curves and maps. Rows are chosen or shown one by one, and never averaged."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import CenteredNorm, Normalize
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
MOST_CURVES, MOST_DOTS = 10, 50_000


def plot_sweep_curves(
    sweep: Sweep,
    output: str | None = None,
    x: str | None = None,
    *,
    where: Where | None = None,
    ax: Axes | None = None,
) -> Axes:
    """An output, such as "deck/sigma_z" or "peak_uy", against the parameter `x`: a curve for each combination
    of the others, or a dot for each row of a sample. `where` fixes parameters, each at its nearest value."""
    found, rows, words, (along,), others = _arranged(sweep, output, [x], where)
    ax, values, places = axes(ax), found.values, along.places[along.row_level]
    group = _combination(others, rows)
    curves = group.max() + 1
    lined = curves < len(rows) and (curves <= MOST_CURVES or (len(others) == 1 and not others[0].is_text))
    if lined or len(rows) == 1:
        order = np.lexsort([places[rows], group])
        members = np.split(rows[order], np.flatnonzero(np.diff(group[order])) + 1)
        if curves <= MOST_CURVES:
            for own in members:
                name = ", ".join(other.at(other.row_level[own[0]]) for other in others)
                marks = {"marker": "o" if len(own) <= 30 else "", "ms": 3.5}
                marks |= {"linestyle": ""} if along.is_text else {}
                ax.plot(
                    places[own], values[own], **style.next_style(ax, name and wrapped(name, 70, 2), **marks)
                )
        else:
            lines = [np.column_stack([places[own], values[own]]) for own in members]
            shades = others[0].levels[others[0].row_level[[own[0] for own in members]]]
            family = ax.add_collection(LineCollection(lines, array=shades, cmap="viridis", linewidths=1.2))
            style.colour_bar(ax, family, others[0].label)
            ax.autoscale_view()
    else:
        shown = _thinned(rows, words)
        dots = ax.scatter(places[shown], values[shown], **_dots(len(shown)))
        if tinted := next((other for other in others if not other.is_text), None):
            dots.set(array=tinted.levels[tinted.row_level[shown]], cmap="viridis")
            style.colour_bar(ax, dots, tinted.label)
        words.append("a dot for each row")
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
    """An output over two parameters: a tile for each row of a grid, or a dot for each row of a sample.
    A grid's other parameters are held at their middle values unless `where` fixes them; the title says so."""
    found, rows, words, (across, up), others = _arranged(sweep, output, [x, y], where)
    pairs = _combination([across, up], rows).max()
    for other in others:
        levels = np.unique(other.row_level[rows])
        held = rows[other.row_level[rows] == levels[(len(levels) - 1) // 2]]
        if len(levels) > 1 and _combination([across, up], held).max() == pairs:
            rows = held
            words.append(other.at(other.row_level[held[0]]))
    ax, values = axes(ax), found.values
    low, high = np.nanmin(values[rows], initial=np.inf), np.nanmax(values[rows], initial=-np.inf)
    norm = (
        CenteredNorm(0, max(-low, high))
        if low < 0 < high
        else Normalize(*((low, high) if low <= high else ()))
    )
    colours = colormaps[style.SIGNED if low < 0 < high else "viridis"]
    (xs, i), (ys, j) = (np.unique(p.row_level[rows], return_inverse=True) for p in (across, up))
    if pairs + 1 == len(rows) and len(xs) * len(ys) <= 2 * len(rows):
        tiles = np.full((len(ys), len(xs)), np.nan)
        tiles[j, i] = values[rows]
        smooth = min(tiles.shape) >= 8 and low < high and not (across.is_text or up.is_text)
        _draw_tiles(ax, across.places[xs], up.places[ys], tiles, ScalarMappable(norm, colours), smooth)
    else:
        shown = _thinned(rows, words)
        X, Y = (p.places[p.row_level[shown]] for p in (across, up))
        ax.scatter(X, Y, c=values[shown], norm=norm, cmap=colours, **_dots(len(shown)))
        words.append("a dot for each row")
    if len(failed := rows[sweep.status[rows] != 0][:2000]):
        ax.plot(*(p.places[p.row_level[failed]] for p in (across, up)), "x", ms=4, color=style.GREY)
        style.key(ax, "failed", linestyle="", marker="x", ms=4, color=style.GREY)
    style.colour_bar(ax, ScalarMappable(norm, colours), found.label)
    _finish(ax, sweep, found, rows, words, across, up)
    return ax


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


def _dots(count: int) -> dict[str, Any]:
    return {"s": float(np.clip(6000 / count, 2, 26)), "linewidths": 0, "rasterized": count > 2000}


def _finish(
    ax: Axes, sweep: Sweep, found: Output, rows: Array, words: list[str], x: Parameter, y: Parameter | None
) -> None:
    if failed := np.count_nonzero(sweep.status[rows]):
        words.append(f"{failed:,} of {len(rows):,} rows failed")
    elif not np.isfinite(found.values[rows]).any():
        words.append("no row has this value")
    title = wrapped("; ".join(filter(None, [found.title, sweep.summary["load_case"], *words])), 80)
    if found.singular:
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
