"""Which cells a plate diaphragm fills, and where its manholes are."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.loops import cells, sides
from boxstrip.model.parts import Diaphragm, Manhole
from boxstrip.model.planar import clearances, faults
from boxstrip.model.section import Section
from boxstrip.section.cells import area_and_centroid, encloses
from boxstrip.section.outline import Outline

FACETS = 8  # of each rounded corner
RIM = 0.02  # of a hole's lesser size: the least plate between it and a wall


class FilledCell(NamedTuple):
    """The nodes around a cell and their (x, y), anticlockwise; and the corners of its hole, if it has one."""

    loop: list[int]
    polygon: Array
    hole: Array | None


@dataclass(frozen=True)
class CellPlate:
    """A plate of unit thickness, in each cell that has all the nodes of one of `cells`; for None, in all."""

    cells: tuple[frozenset[int], ...] | None = None
    manhole: Manhole | None = None
    key: str = field(default="diaphragms", compare=False)  # in the case

    @classmethod
    def of(cls, section: Section, diaphragm: Diaphragm, key: str = "diaphragms") -> Self:
        """That of a case's diaphragm."""
        named = tuple(frozenset(map(section.node, nodes)) for nodes in diaphragm.cells or ())
        return cls(named or None, diaphragm.manhole, key)

    def loops(self, outline: Outline) -> list[list[int]]:
        """The nodes around each of its cells. A cell that is not there is refused."""
        loops = cells(outline.xy, outline.ends)
        if not loops:
            hint = "remove t, or use crossbeams or braces"
            raise InputError(f"the section has no closed cell for a plate to fill; {hint}", "diaphragms")
        if self.cells is None:
            return loops
        for i, nodes in enumerate(self.cells):
            if not any(nodes <= set(loop) for loop in loops):
                names = ", ".join(outline.names[node] for node in sorted(nodes))
                hint = f"name nodes around one, such as {_cell_name(outline, max(loops, key=len))}"
                raise InputError(f"no closed cell has {names} around it; {hint}", f"{self.key}.cells.{i}")
        return [loop for loop in loops if any(nodes <= set(loop) for nodes in self.cells)]

    def filled(self, outline: Outline) -> list[FilledCell]:
        """Its cells in this section. A hole that does not fit is refused."""
        loops = self.loops(outline)
        holes = [self._hole_in(outline, loop) for loop in loops]
        if self.manhole is not None and all(hole is None for hole in holes):
            problem = "is larger than any cell" if self.manhole.at is None else "is in no cell with a plate"
            raise InputError(f"{problem}; correct its size or its place", f"{self.key}.manhole")
        return [FilledCell(loop, outline.xy[loop], hole) for loop, hole in zip(loops, holes, strict=True)]

    def is_mirrored(self, outline: Outline, image: tuple[int, ...]) -> bool:
        """Whether it is as symmetric as the section, in which each node has this `image`."""
        if self.cells is None and self.manhole is None:
            return True
        filled = {frozenset(loop) for loop in self.loops(outline)}
        if filled != {frozenset(image[node] for node in nodes) for nodes in filled}:
            return False
        x = outline.xy[:, 0]
        return self.manhole is None or self.manhole.at is None or 2 * self.manhole.at[0] == x.min() + x.max()

    def _hole_in(self, outline: Outline, loop: list[int]) -> Array | None:
        """A cell of less area than the hole, such as a trough's, is left whole."""
        if (manhole := self.manhole) is None:
            return None
        polygon = outline.xy[loop]
        area, centre = area_and_centroid(polygon)
        if manhole.at is not None:
            centre = np.array(manhole.at)
            if not encloses(polygon, centre):
                return None
        elif area < manhole.width * manhole.height:
            return None
        hole = centre + _rounded_rectangle(manhole)
        if not _fits(polygon, hole, RIM * min(manhole.width, manhole.height)):
            problem = f"reaches the walls of the cell {_cell_name(outline, loop)}"
            raise InputError(f"{problem}; make it smaller, or place it with at", f"{self.key}.manhole")
        return hole


def filled_cells(outline: Outline, section: Section, diaphragm: Diaphragm) -> list[FilledCell]:
    """The cells that a plate diaphragm fills."""
    return CellPlate.of(section, diaphragm).filled(outline)


def _cell_name(outline: Outline, loop: list[int]) -> str:
    return ", ".join(outline.names[node] for node in sorted(set(loop))[:4])


def _rounded_rectangle(manhole: Manhole) -> Array:
    """Its corners about its centre, anticlockwise. The facets enclose the true area."""
    radius, half = manhole.corner_radius, np.array([manhole.width, manhole.height]) / 2
    facet = np.pi / 2 / FACETS
    arc = radius * np.exp(1j * facet * np.arange(FACETS + 1))
    quarter = complex(*(half - radius)) + arc
    around = np.concatenate([quarter, -quarter[::-1].conj(), -quarter, quarter[::-1].conj()])
    around = around[abs(around - np.roll(around, 1)) > 0.01 * half.min()]
    corners = np.column_stack([around.real, around.imag])
    true_area = manhole.width * manhole.height - (4 - np.pi) * radius**2
    return np.asarray(corners * np.sqrt(true_area / area_and_centroid(corners)[0]))


def _fits(polygon: Array, hole: Array, rim: float) -> bool:
    """Whether the hole lies within the polygon, and `rim` clear of it."""
    count, xy = len(polygon), np.vstack([polygon, hole])
    ends = np.array(sides(list(range(count))) + sides(list(range(count, len(xy)))))
    gaps, _ = clearances(xy, ends)
    is_clear = min(gaps[:count, count:].min(), gaps[count:, :count].min()) >= rim
    crosses = faults(xy, ends)[2][:count, count:].any()
    return bool(is_clear and not crosses and encloses(polygon, hole[0]))
