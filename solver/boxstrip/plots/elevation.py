"""What stands along the girder, as it was typed. It needs no solve."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from boxstrip.model.case import Case
from boxstrip.model.loads import ForceLoad
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import label, wrapped
from boxstrip.plots._common.style import INK, frame, key, legend
from boxstrip.plots._common.walls import outline_of, supports_and_diaphragms
from boxstrip.plots.loads import (
    MOST,
    PROBE,
    Group,
    draw_spring,
    draw_support,
    groups,
    holds,
    shown_groups,
    size_of,
    target_of,
)
from boxstrip.plots.section import probe_numbers

ROW = 0.8  # the height of a row of loads; the girder's depth is 1


def plot_elevation(case: Case, ax: Axes | None = None) -> Axes:
    """Draw what stands along the girder, under a row for each load. It needs no solve.

    It shows supports, diaphragms, steps, bearings, springs and probes. Heights are not to scale.

    Parameters
    ----------
    case : Case
        One with a girder.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the case is a section alone.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> case = bs.read_case("cantilever_4.toml")
    >>> plots.plot_elevation(case).get_xlabel()
    '$z$ (m)'
    """
    ax = axes(ax)
    length = case.length
    y = outline_of(case).xy[:, 1]
    levels = (y - y.min()) / (np.ptp(y) or 1)
    height = {name: levels[node] for name, node in case.section.node_indices.items()}

    tags = Tags(ax)
    ax.fill([0, length, length, 0], [0, 0, 1, 1], facecolor="0.96", edgecolor=INK, linewidth=1.2)
    tags.avoid([[(0, level), (length, level)] for level in (0, 1)])
    _draw_stations(ax, case)
    uprights = [[(z, 0), (z, 1)] for z in supports_and_diaphragms(case)[:60]]
    tags.avoid(np.reshape(uprights, (-1, 2, 2)))
    _draw_restraints(ax, tags, case, height)
    _draw_probes(ax, tags, case, height)

    rows = shown_groups(ax, case)
    bottom, base = _room(case)
    for row, group in enumerate(rows[::-1]):
        _draw_row(ax, case, group, base + ROW * row)
    frame(ax, label("z", case.units), "", "Elevation, with each load's (x, y, z)")
    ax.spines["left"].set_visible(False)
    ax.set(xlim=(-0.06 * length, 1.06 * length), yticks=[])
    ax.set_ylim(bottom, base + ROW * len(rows))
    legend(ax)
    return ax


def elevation_height(case: Case) -> float:
    """In inches."""
    bottom, base = _room(case)
    return 0.42 * (base - bottom + ROW * min(len(groups(case)), MOST))


def _room(case: Case) -> tuple[float, float]:
    """The foot of the picture, and that of the rows of loads."""
    return (
        -1.1 if case.bearings or case.springs else -0.5,
        2.0 if case.springs else 1.55 if case.probes else 1.3,
    )


def _draw_stations(ax: Axes, case: Case) -> None:
    for step in case.steps:
        ax.fill_between(case.extent(step), 0, 1, color="#c9a227", alpha=0.16, linewidth=0)
        ax.vlines(case.extent(step), 0, 1, colors="#c9a227", linewidths=0.7)
        key(ax, "step in the plates", color="#c9a227", alpha=0.35, linewidth=7)
    for rigid, text in ((True, "rigid diaphragm"), (False, "plate diaphragm")):
        if places := [z for z, t in case.diaphragm_places() if (t is None) == rigid]:
            look: dict[str, Any] = {"linestyle": "-" if rigid else (0, (3, 1)), "color": "0.35"}
            ax.vlines(places, 0, 1, linewidth=1.8 if len(places) < 60 else 0.5, **look)
            key(ax, text, linewidth=1.8, **look)
    for support in case.supports:
        z = case.z_of(support.z)
        if support.type == "simple":
            ax.vlines(z, 0, 1, colors=INK, linewidths=1.8)
            draw_support(ax, z, 0, "simple support", "white")
        else:
            ax.vlines(z, -0.2, 1.2, colors=INK, linewidths=5, zorder=3)
            key(ax, "clamp", linestyle="", marker="|", ms=10, mew=5)


def _draw_restraints(ax: Axes, tags: Tags, case: Case, height: dict[str, float]) -> None:
    """Bearings and springs. Bearings that hide each other share a mark."""
    labels: dict[tuple[float, float], list[str]] = {}
    for bearing in case.bearings:
        place = case.z_of(bearing.z), height[bearing.node]
        settles = " settles" if any(bearing.settlement) else ""
        labels.setdefault(place, []).append(f"{bearing.node} {holds(bearing)}{settles}")
    for (z, level), words in labels.items():
        draw_support(ax, z, level, "bearing: fixed (elastic) axes", "0.55")
        tags.add(wrapped(", ".join(words), 24, 2), (z, level - 0.3), (0, -1), size=7)
    for spring in case.springs:
        _, along_y, along_z = spring.direction
        draw_spring(ax, case.z_of(spring.z), height[spring.node], (along_z, along_y))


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
    load, extents, colour = group
    sizes = np.linalg.norm(load.end_forces(), axis=1) if isinstance(load, ForceLoad) else np.ones(2)
    first, last = base + 0.42 * ROW * sizes / (sizes.max() or 1)
    points = [start for start, end in extents if start == end]
    ax.vlines(points, base, first, colors=colour, linewidths=1.8)
    ax.plot(points, [base] * len(points), "o", ms=3.5, color=colour)
    for start, end in extents:
        if end > start:
            corners = [start, end, end, start], [base, base, last, first]
            ax.fill(*corners, facecolor=(colour, 0.18), edgecolor=colour, linewidth=0.8)
    start, end = np.min(extents), np.max(extents)
    words = f"{load.type} on {target_of(load)}: {size_of(load, case, signed=True)}"
    left = start < 0.45 * case.length
    look: dict[str, Any] = {"ha": "left" if left else "right", "va": "bottom", "size": 8, "color": colour}
    ax.text(start if left else end, base + 0.46 * ROW, wrapped(words, 80, 1), in_layout=False, **look)
