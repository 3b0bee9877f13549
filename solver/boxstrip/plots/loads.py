"""Loads, bearings and springs as the pictures of an input show them."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from boxstrip.model.case import Case
from boxstrip.model.girder import Bearing, Vector
from boxstrip.model.loads import Load, NodeLoad, TemperatureLoad, WallLoad
from boxstrip.plots._common.labels import number, unit, wrapped
from boxstrip.plots._common.style import INK, key

MOST = 16  # groups of loads drawn
PROBE, SPRING = "#1b7f5c", "#6b4c9a"
UNITS = {"point": "{F}", "line": "{F}/{L}", "edge": "{F}/{L}", "surface": "{F}/{L}²", "weight": "{F}/{L}³"}
_COLOURS = ("#c1392f", "#2b6cb0", "#c77c02", "#a23b8f", "#00838f", "#7a5230", "#5d7a12")
_TRIANGLE = Path([(0, 0), (0.6, -1), (-0.6, -1), (0, 0)], closed=True)
_TURNS = [(0.3 + 0.1 * i, 0.11 * (-1) ** i) for i in range(6)]
_COIL = Path([(0, 0), (0.25, 0), *_TURNS, (0.85, 0), (1, 0), (1, 0.16), (1, -0.16), (1, 0)])


class Group(NamedTuple):
    """Loads that differ only in where they stand along the girder, such as the axles of a train."""

    load: Load
    extents: list[tuple[float, float]]
    colour: str


def groups(case: Case) -> list[Group]:
    """The case's loads, grouped, and coloured by load case."""
    found: dict[object, Group] = {}
    names = {name: i for i, name in enumerate(case.load_cases)}
    for load in case.loads:
        colour = _COLOURS[names.get(load.case or "", 0) % len(_COLOURS)]
        unplaced = tuple((name, value) for name, value in load if name not in ("z", "from_", "to"))
        group = found.setdefault(unplaced, Group(load, [], colour))
        group.extents.append(case.extent(load) if case.girder else (0.0, 0.0))
    return list(found.values())


def shown_groups(ax: Axes, case: Case) -> list[Group]:
    """The first few. The legend names their load cases, and owns up to any loads left out."""
    every = groups(case)
    for load, _, colour in every[:MOST]:
        key(ax, wrapped(load.case or "load", 30, 1), color=colour, linewidth=2)
    if rest := sum(len(group.extents) for group in every[MOST:]):
        key(ax, f"{rest} more loads are not drawn", linestyle="")
    return every[:MOST]


def size_of(load: Load, case: Case, *, signed: bool = False) -> str:
    """A load's size in words. Unless `signed`, a force along one axis gives its magnitude alone."""
    if isinstance(load, TemperatureLoad):
        return f"ΔT = {number(load.change, 4)}"
    forces = list(dict.fromkeys(load.end_forces()))
    along_one_axis = np.count_nonzero(np.any(forces, axis=0)) <= 1
    totals = np.sum(forces, axis=1)
    reverses = totals.min() < 0 < totals.max()
    if along_one_axis and not reverses and not signed:
        words = [number(abs(total), 4) for total in totals]
    else:
        words = [vector(force) for force in forces]
    return f"{' to '.join(words)} {unit(UNITS[load.type], case.units)}".strip()


def vector(values: Vector) -> str:
    """As "(x, y, z)", to four figures."""
    return f"({', '.join(number(value, 4) for value in values)})"


def target_of(load: Load) -> str:
    """The node or the walls that a load acts on."""
    if isinstance(load, NodeLoad):
        return load.node
    if isinstance(load, WallLoad):
        part = "" if load.s is None else f" (s = {load.s[0]:g} to {load.s[1]:g})"
        return "-".join(load.wall) + part
    return "all walls" if load.walls is None else ", ".join(map("-".join, load.walls))


def holds(bearing: Bearing) -> str:
    """The fixed directions, then the elastic ones in brackets."""
    elastic = "".join(axis for axis, k in zip("xyz", bearing.stiffness, strict=True) if k)
    return bearing.fixed.lower() + (f"({elastic})" if elastic else "")


def draw_support(ax: Axes, x: ArrayLike, y: ArrayLike, text: str, fill: str) -> None:
    """A triangle with its apex at the place."""
    ax.plot(x, y, linestyle="", marker=_TRIANGLE, ms=20, mfc=fill, mec=INK, zorder=4, clip_on=False)
    key(ax, text, linestyle="", marker="^", ms=8, mfc=fill)


def draw_spring(ax: Axes, x: float, y: float, direction: ArrayLike) -> None:
    """A coil along `direction` in the picture; a cross if the spring points out of it."""
    way = np.asarray(direction)
    coil = _COIL.transformed(Affine2D().rotate(np.arctan2(way[1], way[0])))
    size = 56 * abs(np.asarray(coil.vertices)).max()
    marker, size = (coil, size) if way.any() else ("x", 10)
    ax.plot(x, y, marker=marker, ms=size, mfc="none", color=SPRING, zorder=4, clip_on=False)
    key(ax, "spring", color=SPRING, linewidth=1)
