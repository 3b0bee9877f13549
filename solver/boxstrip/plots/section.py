"""The section as it was typed, with its loads, restraints and probes. It needs no solve."""

import warnings
from collections import Counter
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.model.joints import hairline_gaps
from boxstrip.model.loads import NodeLoad, WallLoad
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes, plain
from boxstrip.plots._common.labels import number, wrapped
from boxstrip.plots._common.style import GREY, INK, key, legend, section_frame
from boxstrip.plots._common.walls import draw_walls, outline_of, outward, segments
from boxstrip.plots.loads import PROBE, Group, draw_spring, draw_support, holds, shown_groups, size_of
from boxstrip.section.outline import Outline

MOST_PROBES = 40  # that are numbered
CROWDED = 200  # walls: in a section with more, only the wide ones are labelled
WIDE = 0.05  # of the section's size
GAP = "#d62728"


def plot_section(case: Case, ax: Axes | None = None) -> Axes:
    """Draw the section to scale, seen from +z. It needs no solve.

    It shows the nodes' names, thicknesses, ribs, booms, loads, bearings, springs, and the probes numbered
    from 1. Steps are not applied. A joint that misses by less than the plates' thickness is ringed, and
    warned of.

    Parameters
    ----------
    case : Case
        It needs only a material and a section.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> case = bs.read_case("cantilever_4.toml")
    >>> plots.plot_section(case).get_title("left")
    'Section, seen from +z'
    """
    ax, outline = axes(ax), outline_of(case)
    tags = Tags(ax)
    arrow = float(max(np.ptp(outline.xy, axis=0) * (1, 2.2))) / 14
    _draw_plates(ax, tags, case, outline)
    _draw_gaps(ax, case, outline)
    _name_nodes(ax, tags, case, outline)
    _draw_restraints(ax, tags, case, arrow)
    stacks: Counter[Any] = Counter()
    for group in shown_groups(ax, case):
        _draw_load(ax, tags, case, group, arrow, stacks)
    _draw_probes(ax, tags, case, outline)
    _label_walls(ax, tags, case, outline)
    section_frame(ax, case.units, "Section, seen from +z")
    legend(ax)
    return ax


def probe_numbers(indices: list[int]) -> str:
    """The label of the probes at one place, counted from 1."""
    shown = [str(i + 1) for i in indices if i < MOST_PROBES]
    return ",".join(shown[:5]) + "…" * (len(shown) > 5)


def _draw_plates(ax: Axes, tags: Tags, case: Case, outline: Outline) -> None:
    ends, half = segments(outline), (outline.normals * outline.plates.t[:, None] / 2)[:, None]
    faces = np.concatenate([ends + half, (ends - half)[:, ::-1]], axis=1)
    ax.add_collection(PolyCollection(list(faces), facecolors="0.8", linewidths=0, zorder=2))
    crowded = len(ends) > CROWDED
    draw_walls(ax, outline, linewidths=0.6 if crowded else 1.3)
    ax.plot(*outline.xy.T, "o", ms=1 if crowded else 3, color=INK, zorder=4)
    tags.avoid(outline.across(np.linspace(0, 1, 9)) if crowded else [ends, ends + half, ends - half])
    for plate, (a, b), width, normal in zip(
        case.section.plates, ends, outline.widths, outline.normals, strict=True
    ):
        if plate.ribs and plate.ribs.area:
            count = int(np.clip(round(width / plate.ribs.spacing), 1, 40))
            feet = a + (np.arange(count)[:, None] + 0.5) / count * (b - a)
            e = plate.ribs.eccentricity
            ribs = feet[:, None] + np.outer(
                [0, 2 * e] if e else np.array([-1, 1]) * outline.size / 150, normal
            )
            ax.add_collection(LineCollection(list(ribs), colors="0.45", linewidths=0.8))
            tags.avoid(ribs)
            key(ax, "ribs", color="0.45", linestyle="", marker="|", ms=8)
    for node in np.flatnonzero(outline.booms):
        ax.plot(*outline.xy[node], "o", ms=8, color=INK, zorder=4)
        key(ax, "boom", linestyle="", marker="o", ms=8)


def _draw_gaps(ax: Axes, case: Case, outline: Outline) -> None:
    """A hairline gap is too fine to see, so it gets a ring."""
    for note in case.section.gap_notes:
        warnings.warn(note, stacklevel=3)
    if nodes := [miss.node for miss in hairline_gaps(outline.xy, outline.end_nodes, outline.plates.t)]:
        look: dict[str, Any] = {"linestyle": "", "marker": "o", "ms": 11, "mfc": "none", "color": GAP}
        ax.plot(*outline.xy[nodes].T, zorder=5, **look)
        key(ax, wrapped("not joined at " + ", ".join(outline.names[i] for i in nodes), 60, 1), **look)


def _labelled_walls(outline: Outline) -> Array:
    """Flags for the walls that get labels. Among many narrow ones, a label would be read as another's."""
    return (outline.widths >= WIDE * outline.size) | (len(outline.ends) <= CROWDED)


def _name_nodes(ax: Axes, tags: Tags, case: Case, outline: Outline) -> None:
    """Merged nodes share a label."""
    names: dict[int, list[str]] = {}
    for name, node in case.section.node_indices.items():
        names.setdefault(node, []).append(name)
    nodes = np.unique(outline.end_nodes[_labelled_walls(outline)]).tolist()
    if rest := len(names) - len(nodes):
        key(ax, f"{rest} nodes are not named", linestyle="")
    centre = outline.xy.mean(axis=0)
    for node in nodes:
        xy, text = outline.xy[node], wrapped(" = ".join(names[node]), 16, 1)
        tags.add(text, xy, np.sign((xy - centre).round(9) + 1e-12), weight="bold", color=INK)


def _label_walls(ax: Axes, tags: Tags, case: Case, outline: Outline) -> None:
    """Thicknesses and moduli, where there is room."""
    ends, normals, labelled = segments(outline), outward(outline), _labelled_walls(outline)
    if others := np.unique(outline.plates.t[~labelled]).tolist():
        key(ax, wrapped("narrow walls: t = " + ", ".join(f"{t:g}" for t in others), 60, 1), linestyle="")
    for wall in np.flatnonzero(labelled):
        plate, (a, b), normal = case.section.plates[wall], ends[wall], normals[wall]
        words = f"t = {plate.t:g}" + ("" if plate.E is None else f", E = {number(plate.E)}")
        clear = plate.t / 2 + (2 * abs(plate.ribs.eccentricity) if plate.ribs else 0)
        tags.add(words, 0.62 * a + 0.38 * b - clear * normal, -normal, optional=True, size=7, color=GREY)


def _points(case: Case) -> dict[str, tuple[float, float]]:
    """The (x, y) of every name, those of merged nodes included."""
    points = list(case.section.points.values())
    return {name: points[node] for name, node in case.section.node_indices.items()}


def _draw_restraints(ax: Axes, tags: Tags, case: Case, arrow: float) -> None:
    points = _points(case)
    for node in dict.fromkeys(bearing.node for bearing in case.bearings):
        foot = np.add(points[node], (0, -0.35 * arrow))
        draw_support(ax, *points[node], "bearing: fixed (elastic) axes", "0.55")
        tags.avoid(np.array([[points[node], np.add(foot, (x * arrow, 0))] for x in (-0.2, 0, 0.2)]))
        ax.update_datalim([foot - (0, 0.3 * arrow)])
        held = dict.fromkeys(holds(bearing) for bearing in case.bearings if bearing.node == node)
        tags.add(", ".join(held), foot, (0, -1), size=7)
    for node, way in dict.fromkeys((spring.node, spring.direction[:2]) for spring in case.springs):
        draw_spring(ax, *points[node], way)
        tip = points[node] + np.multiply(way, arrow / (np.hypot(*way) or 1))
        tags.avoid(np.array([points[node], tip]))
        ax.update_datalim([tip])


def _draw_load(ax: Axes, tags: Tags, case: Case, group: Group, arrow: float, stacks: Counter[Any]) -> None:
    """Arrows outside the section: they push on the near side and pull on the far one.
    `arrow` is their length, and `stacks` counts the loads already drawn at each place."""
    load, _, colour = group
    outline = outline_of(case)
    text = plain(size_of(load, case))
    if not isinstance(load, NodeLoad | WallLoad):
        walls = case.section.walls_among(load.walls)
        _tint_walls(ax, tags, outline, walls, "weight" if load.type == "weight" else text, colour, stacks)
        return

    places = _loaded_places(case, outline, load, arrow)
    force = np.array(max(load.end_forces(), key=np.linalg.norm), float)
    on_node = isinstance(load, NodeLoad)
    way = force[:2] / (np.hypot(*force[:2]) or 1)
    length = arrow * (1.0 if on_node else 0.6)
    for i, points in enumerate(places):
        tails, side = points, np.array([0.0, 1.0])
        if way.any():
            from_middle = points.mean(axis=0) - outline.xy.mean(axis=0)
            pushes = from_middle @ way <= 1e-9 * arrow
            side = -way if pushes else way
            below = _stack(stacks, points, side, on_node)
            near = points + side * arrow * (0.06 + 1.1 * below)
            tails = near + side * length
            start, end = (tails, near) if pushes else (near, tails)
            _draw_arrows(ax, tags, start, end, colour)
            ax.plot(*tails.T, color=colour, linewidth=0.9)
        if force[2]:
            _draw_axial(ax, tails[[len(tails) // 2]] if way.any() else tails, force[2], colour)
        if i == 0 or (on_node and len(places) < 6):
            anchor = tails.mean(axis=0)
            if on_node and side[1]:  # beside the shaft, as another arrow may stand on this one
                anchor = anchor - 0.2 * length * side * way.any()
                side = np.array([1.0, 0.0])
            tags.add(text, anchor, side, color=colour)


def _tint_walls(
    ax: Axes, tags: Tags, outline: Outline, walls: list[int], text: str, colour: str, stacks: Counter[Any]
) -> None:
    """A load on whole walls. Each such load has its label on another wall."""
    ends = segments(outline)
    ax.add_collection(LineCollection(list(ends[walls]), colors=colour, alpha=0.2, linewidths=7, zorder=2.5))
    wall = walls[stacks["walls"] % len(walls)]
    stacks["walls"] += 1
    tags.add(text, (0.7, 0.3) @ ends[wall], outward(outline)[wall], color=colour)


def _loaded_places(case: Case, outline: Outline, load: NodeLoad | WallLoad, arrow: float) -> list[Array]:
    """For each node or wall that the load acts on, the points (arrows, 2) that get an arrow."""
    if isinstance(load, NodeLoad):
        return [outline.xy[[node]] for node in case.section.nodes_like(load.node)]
    ends = segments(outline)
    start, end = load.s or (0, 1)
    places = []
    for wall, against in case.section.walls_like(load.wall):
        a, b = ends[wall, ::-1] if against else ends[wall]
        count = 2 + int(2.2 * (end - start) * outline.widths[wall] / arrow)
        places.append(a + np.linspace(start, end, count)[:, None] * (b - a))
    return places


def _stack(stacks: Counter[Any], points: Array, side: Array, on_node: bool) -> int:
    """Count one more load at these points and on this side. Returns how many were there before it."""
    rough_side = (side * 1.2).round()
    first, last = ((*point.round(9), *rough_side) for point in points[[0, -1]])
    place = first if on_node else (first, last)
    stacks[place] += 1
    return stacks[place] - 1


def _draw_arrows(ax: Axes, tags: Tags, tails: Array, heads: Array, colour: str) -> None:
    single = len(tails) == 1
    look = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
    look |= {"linewidth": 1.5 if single else 0.8, "mutation_scale": 11 if single else 7}
    for tail, head in zip(tails, heads, strict=True):
        ax.annotate("", head, tail, arrowprops=look, zorder=4)
    ax.update_datalim([*tails, *heads])
    tags.avoid(np.stack([tails, heads], axis=1))


def _draw_axial(ax: Axes, points: Array, force: float, colour: str) -> None:
    marker, words = (r"$\odot$", "force toward +z") if force > 0 else (r"$\otimes$", "force toward \u2212z")
    ax.plot(*points.T, "o", ms=8, color="white", zorder=4.5)
    ax.plot(*points.T, linestyle="", marker=marker, ms=9, mew=0.3, color=colour, zorder=4.5)
    key(ax, words, linestyle="", marker=marker, ms=9, mew=0.3)


def _draw_probes(ax: Axes, tags: Tags, case: Case, outline: Outline) -> None:
    points, found = _points(case), dict[tuple[float, ...], list[int]]()
    for i, probe in enumerate(case.probes):
        place = np.array([1 - probe.s, probe.s]) @ [points[node] for node in probe.wall]
        found.setdefault(tuple(place.round(9)), []).append(i)
    if found:
        look: dict[str, Any] = {"linestyle": "", "marker": "D", "ms": 5, "color": PROBE, "mec": "white"}
        ax.plot(*np.transpose(list(found)), mew=0.6, zorder=5, **look)
        key(ax, "probe", mew=0, **look)
    for xy, indices in found.items():
        if text := probe_numbers(indices):
            tags.add(text, xy, np.sign(outline.xy.mean(axis=0) - xy + 1e-9), color=PROBE, size=7)
