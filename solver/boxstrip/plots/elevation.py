"""What stands along the girder, as it was typed. It needs no solve."""

from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from boxstrip.model.case import Case
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label, wrapped
from boxstrip.plots._common.style import INK, frame, key, legend
from boxstrip.plots._common.walls import outline_of, supports_and_diaphragms
from boxstrip.plots.input_marks import (
    BEARING,
    PROBE,
    draw_springs,
    draw_supports,
    holds,
    key_loads,
    probe_numbers,
    titled,
)
from boxstrip.plots.load_groups import Group, end_sizes, groups, size_of, targets_of

STEP = "#c9a227"
ROOM = 30  # marks that fit along the girder at their full size
ROW = 0.8  # the height of a row of loads; the girder's depth is 1


def plot_elevation(case: Case, ax: Axes | None = None, *, load_case: str | None = None) -> Axes:
    """Draw what stands along the girder, under rows that hold every load. It needs no solve.

    It shows supports, diaphragms, steps, bearings, springs and probes. Heights are not to scale.

    Parameters
    ----------
    case : Case
        One with a girder.
    ax : Axes, optional
        By default those of a new figure.
    load_case : str, optional
        Draw only this load case, or this combination with its factors. By default all loads, as typed.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the case is a section alone, or the load case is unknown.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> case = bs.read_case("cantilever_4.toml")
    >>> plots.plot_elevation(case).get_xlabel()
    '$z$ (m)'
    """
    length, rows = case.length, groups(case, load_case)
    ax = axes(ax)
    y = outline_of(case).xy[:, 1]
    levels = (y - y.min()) / (np.ptp(y) or 1)
    height = {name: levels[node] for name, node in case.section.node_indices.items()}

    tags = Tags(ax)
    ax.fill([0, length, length, 0], [0, 0, 1, 1], facecolor="0.96", edgecolor=INK, linewidth=1.2)
    tags.avoid([[(0, level), (length, level)] for level in (0, 1)])
    _draw_stations(ax, case)
    uprights = [[(z, 0), (z, 1)] for z in supports_and_diaphragms(case)[:60]]
    tags.avoid(np.reshape(uprights, (-1, 2, 2)))
    _draw_bearings(ax, tags, case, height, load_case)
    _draw_springs(ax, case, height)
    _draw_probes(ax, tags, case, height)

    key_loads(ax, case, rows)
    bottom, base = _room(case)
    for row, group in enumerate(rows[::-1]):
        _draw_row(ax, case, group, base + ROW * row)
    frame(ax, label("z", case.units), "", titled("Elevation, with each load's (x, y, z)", case, load_case))
    ax.spines["left"].set_visible(False)
    ax.set(xlim=(-0.06 * length, 1.06 * length), yticks=[])
    ax.set_ylim(bottom, base + ROW * len(rows))
    legend(ax)
    return ax


def elevation_height(case: Case, load_case: str | None) -> float:
    """In inches."""
    bottom, base = _room(case)
    return 0.42 * (base - bottom + ROW * len(groups(case, load_case)))


def _room(case: Case) -> tuple[float, float]:
    """The foot of the picture, and that of the rows of loads."""
    return (
        -1.1 if case.bearings or case.springs else -0.5,
        2.0 if case.springs else 1.55 if case.probes else 1.3,
    )


def _mark_scale(count: int) -> float:
    """Marks shrink when there are so many along the girder that they would run together."""
    return float(np.clip(ROOM / max(count, 1), 0.25, 1))


def _draw_stations(ax: Axes, case: Case) -> None:
    if steps := {case.extent(step) for step in case.steps}:
        boxes = [[(start, 0), (end, 0), (end, 1), (start, 1)] for start, end in sorted(steps)]
        ax.add_collection(PolyCollection(boxes, facecolors=[(STEP, 0.2)], edgecolors=STEP, linewidths=0.7))
        key(ax, "step in the plates", color=STEP, alpha=0.35, linewidth=7)
    diaphragms = list(case.diaphragm_places())
    linewidth = 1.8 * _mark_scale(2 * len(diaphragms))
    for rigid, text in ((True, "rigid diaphragm"), (False, "plate diaphragm")):
        if places := [z for z, t in diaphragms if (t is None) == rigid]:
            look: dict[str, Any] = {"linestyle": "-" if rigid else (0, (3, 1)), "color": "0.35"}
            ax.vlines(places, 0, 1, linewidth=linewidth, **look)
            key(ax, text, linewidth=max(linewidth, 1), **look)
    if simple := [case.z_of(support.z) for support in case.supports if support.type == "simple"]:
        scale = _mark_scale(len(simple))
        ax.vlines(simple, 0, 1, colors=INK, linewidths=1.8 * scale)
        draw_supports(ax, [(z, 0) for z in simple], "simple support", "white", scale)
    if clamps := [case.z_of(support.z) for support in case.supports if support.type == "clamped"]:
        ax.vlines(clamps, -0.2, 1.2, colors=INK, linewidths=5, zorder=3)
        key(ax, "clamp", linestyle="", marker="|", ms=10, mew=5)


def _draw_bearings(ax: Axes, tags: Tags, case: Case, height: dict[str, float], load_case: str | None) -> None:
    """Bearings that hide each other share a mark. Of many marks, a run of like ones shares a label."""
    words: dict[tuple[float, float], list[str]] = {}
    for bearing in case.bearings:
        place = case.z_of(bearing.z), height[bearing.node]
        settles = " settles" if any(bearing.settlement) and case.factor(bearing, load_case) else ""
        words.setdefault(place, []).append(f"{bearing.node} {holds(bearing)}{settles}")
    if not words:
        return
    scale = _mark_scale(len(words))
    draw_supports(ax, list(words), BEARING, "0.55", scale)

    few = len(words) <= 10
    for _, run in groupby(sorted(words), lambda place: place if few else words[place]):
        places = list(run)
        z, level = places[len(places) // 2]
        text = ", ".join(words[z, level])
        if len(places) > 1:
            text = f"{len(places)} \u00d7 ({text})"
        tags.add(wrapped(text, 24, 2), (z, level - 0.3 * scale), (0, -1), optional=not few, size=7)


def _draw_springs(ax: Axes, case: Case, height: dict[str, float]) -> None:
    places: dict[tuple[float, ...], set[tuple[float, float]]] = {}
    for spring in case.springs:
        _, along_y, along_z = spring.direction
        way = np.divide((along_z, along_y), np.hypot(along_z, along_y) or 1).round(2)
        places.setdefault(tuple(way), set()).add((case.z_of(spring.z), height[spring.node]))
    scale = _mark_scale(sum(map(len, places.values())))
    for direction, alike in places.items():
        draw_springs(ax, sorted(alike), direction, scale)


def _draw_probes(ax: Axes, tags: Tags, case: Case, height: dict[str, float]) -> None:
    at_place: dict[tuple[float, float], list[int]] = {}
    for i, probe in enumerate(case.probes):
        level = np.dot([1 - probe.s, probe.s], [height[node] for node in probe.wall])
        at_place.setdefault((case.z_of(probe.z), round(level, 6)), []).append(i)
    if not at_place:
        return
    places = np.array(list(at_place))
    ax.plot(*places.T, "D", ms=5, color=PROBE, mec="white", mew=0.6, zorder=5)
    tags.avoid(places[:, None])
    for (z, level), indices in at_place.items():
        if text := probe_numbers(indices):
            tags.add(text, (z, level), (1, 0.5 - level), color=PROBE, size=7)


def _draw_row(ax: Axes, case: Case, group: Group, base: float) -> None:
    """A stroke for each load at one z, and a band for each that is spread. Heights go by size."""
    colour = group.colour
    loads = np.unique([(*case.extent(load), *end_sizes(load)) for load in group.loads], axis=0)
    start, end = loads[:, :2].T
    shares = loads[:, 2:] / (loads[:, 2:].max() or 1)
    shares[shares.max(axis=1) < 0.1] = 0.1  # so that a small load is still seen
    first, last = base + 0.42 * ROW * shares.T
    foot = np.full(len(loads), base)

    spread, scale = end > start, _mark_scale(len(loads) // 3)
    ax.vlines(start[~spread], base, first[~spread], colors=colour, linewidths=1.8 * scale)
    ax.plot(start[~spread], foot[~spread], "o", ms=3.5 * scale, mew=0, color=colour)
    corners = np.transpose([[start, end, end, start], [foot, foot, last, first]])[spread]
    bands = PolyCollection(list(corners), facecolors=[(colour, 0.18)], edgecolors=colour, linewidths=0.8)
    ax.add_collection(bands)

    places = len(np.unique(loads[:, :2], axis=0))
    words = f"{group.loads[0].type} on {targets_of(group, case)}: {size_of(group, case, signed=True)}"
    words = f"{group.name}, " * bool(group.name) + words + f", at {places} places" * (places > 1)
    text = wrapped(f"{group.letter}  {words}".strip(), 110, 1)
    # The label starts where the loads do, if it has room there. About 110 letters fill the girder's length.
    left = min(start.min(), case.length * max(1 - len(text) / 110, 0))
    ax.text(left, base + 0.46 * ROW, text, va="bottom", size=8, color=colour, in_layout=False)
