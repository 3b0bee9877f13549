"""A section as plain arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.section import Section
from boxstrip.model.walls import Material, Ribs
from boxstrip.section.plates import Plates, plate_row, smeared
from boxstrip_kernels.law import RIB_AREA, THICKNESS, YOUNG

Ends = tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Outline:
    """Equal outlines hash alike, so cases that share a section share its matrices."""

    names: tuple[str, ...]
    ends: Ends
    xy: Array  # (nodes, 2)
    plate_table: Array  # (walls, Plates): the form that the kernels take
    booms: Array  # (nodes,) areas
    boom_E: Array  # (nodes,)
    E: float  # of [material], and so of plate diaphragms
    nu: float
    taper: Array | None = None  # (walls,): how much thicker each is at its second node than at its first

    @classmethod
    def of(cls, section: Section, material: Material, rows: int | None = None) -> Self:
        """With `rows`, any number of the input may be a column of that length, and the arrays gain it as
        their first axis. Of the rest, `points`, `across` and `size` then do not apply."""

        xy = table(list(section.points.values()), rows)
        plates = []
        for plate, (a, b) in zip(section.plates, section.ends, strict=True):
            width = np.linalg.norm(xy[..., b, :] - xy[..., a, :], axis=-1) if plate.lacing else None
            plates.append(plate_row(plate, material, width))
        booms = table([section.boom_areas, _boom_moduli(section, material)], rows)
        arrays = xy, table(plates, rows), booms[..., 0, :], booms[..., 1, :]
        taper = table([[p.taper for p in section.plates]], rows)[..., 0, :] if section.tapered_walls else None
        return cls(tuple(section.points), section.ends, *arrays, material.E, material.nu, taper)

    def take(self, rows: Any) -> Self:
        """Some rows of a batch, or for a single index that row's own section."""
        arrays = {name: getattr(self, name)[rows] for name in ("xy", "plate_table", "booms", "boom_E")}
        columns = {name: own[rows] for name in ("E", "nu", "taper") if np.ndim(own := getattr(self, name))}
        return replace(self, **arrays, **columns)

    def stepped(self, walls: list[int], t: float | None, ribs: Ribs | None, E: float | None = None) -> Self:
        """A copy in which some walls have another thickness, other ribs or another modulus."""
        plate_table = self.plate_table.copy()
        changes = {THICKNESS: t, YOUNG: E}
        if ribs is not None:
            changes |= enumerate(smeared(ribs), RIB_AREA)
        for column, value in changes.items():
            if value is not None:
                plate_table[..., walls, column] = np.asarray(value)[..., None]
        taper = None if self.taper is None else self.taper.copy()
        if t is not None and taper is not None:
            taper[..., walls] = 0
        return replace(self, plate_table=plate_table, taper=taper)

    def points(self, wall: Array, s: Array) -> Array:
        """(..., 2): the x and y at `s` across each `wall`. The two broadcast."""
        first_node = self.end_nodes[wall, 0]
        return self.xy[first_node] + s[..., None] * self.runs[wall]

    def across(self, s: Array) -> Array:
        """(walls, s, 2): the `points` at each s on every wall."""
        return self.points(np.arange(len(self.ends))[:, None], s)

    @cached_property
    def plates(self) -> Plates:
        """The columns of `plate_table`, by name."""
        return Plates(*(self.plate_table[..., column] for column in range(len(Plates._fields))))

    def thickness(self, s: Array) -> Array:
        """(..., walls, s): each wall's thickness at each s. `plates.t` is the mean."""
        taper = 0.0 if self.taper is None else self.taper[..., None]
        return self.plates.t[..., None] + taper * (s - 0.5)

    @property
    def end_nodes(self) -> Array:
        """(walls, 2): `ends` as an array, which must not be written to."""
        return _as_array(self.ends)

    @property
    def boom_stiffness(self) -> Array:
        """(..., nodes): E A of each node's boom."""
        return np.ascontiguousarray(self.boom_E * self.booms)

    @property
    def greatest_modulus(self) -> float:
        """The greatest Young's modulus along z, of any plate, rib or boom."""
        plates = self.plates
        return float(np.max([*plates.E_z, *plates.E[plates.rib_area > 0], *self.boom_E[self.booms > 0]]))

    @cached_property
    def runs(self) -> Array:
        """(walls, 2): from each wall's first node to its second."""
        first, second = self.end_nodes.T
        return self.xy[..., second, :] - self.xy[..., first, :]

    @cached_property
    def widths(self) -> Array:
        """Each wall's width."""
        return np.hypot(self.runs[..., 0], self.runs[..., 1])

    @cached_property
    def normals(self) -> Array:
        """(walls, 2): the unit normal to the left of each wall."""
        return self.runs[..., ::-1] * (-1, 1) / self.widths[..., None]

    @cached_property
    def size(self) -> float:
        """The greater of the overall width and depth."""
        return float((self.xy.max(axis=0) - self.xy.min(axis=0)).max())

    @cached_property
    def walls_at(self) -> list[list[tuple[int, int]]]:
        """For each node, its walls, each with the s (0 or 1) at which it meets the node."""
        found: list[list[tuple[int, int]]] = [[] for _ in self.names]
        for wall, pair in enumerate(self.ends):
            for s, node in enumerate(pair):
                found[node].append((wall, s))
        return found

    def wall_name(self, wall: int) -> str:
        """Its two nodes, as "T0-T1"."""
        return "-".join(self.names[node] for node in self.ends[wall])

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        arrays = self.xy, self.plate_table, self.booms, self.boom_E
        numbers = *(array.tobytes() for array in arrays), self.E, self.nu
        return self.names, self.ends, *numbers, None if self.taper is None else self.taper.tobytes()

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Outline) and self._key == other._key


def table(entries: Sequence[Sequence[Any]], rows: int | None) -> Array:
    """A matrix of numbers, or `rows` of them where entries may be columns."""
    if rows is None:
        return np.array(entries, float)
    shared = np.zeros((len(entries), len(entries[0]) if entries else 0))
    columns = []
    for i, line in enumerate(entries):
        for j, entry in enumerate(line):
            if isinstance(entry, np.ndarray):
                columns.append((i, j, entry))
            else:
                shared[i, j] = entry
    out = np.repeat(shared[None], rows, axis=0)
    for i, j, column in columns:
        out[:, i, j] = column
    return out


@lru_cache(maxsize=64)
def _as_array(ends: Ends) -> Array:
    return np.array(ends)


def _boom_moduli(section: Section, material: Material) -> list[Any]:
    """Each node's. The booms of merged nodes share their mean, by area."""
    moduli: list[Any] = [material.E] * len(section.points)
    for node, boom in section.placed_booms:
        if boom.E is not None:
            total = section.boom_areas[node]
            moduli[node] = moduli[node] + (boom.E - material.E) * boom.area / np.where(total > 0, total, 1)
    return moduli
