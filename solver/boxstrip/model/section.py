"""The cross-section: flat walls between named nodes, given one by one or as a row of cells."""

from fnmatch import fnmatchcase
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from boxstrip.errors import InputError, suggest
from boxstrip.model.base import Count, Model, NonNegative, Number, Poisson, Positive
from boxstrip.model.planar import faults, pieces

MAX_WALLS = 200
Pair = tuple[str, str]


class Material(Model):
    """Young's modulus, Poisson's ratio and, for temperature loads, the coefficient of expansion."""

    E: Positive = Field(description="Young's modulus.")
    nu: Poisson = Field(description="Poisson's ratio.")
    alpha: Number | None = Field(
        default=None, description="The coefficient of expansion, for temperature loads."
    )


class Ribs(Model):
    """Smeared longitudinal ribs. `area` and `inertia` are one rib's; `eccentricity` is its centroid's
    distance to the left of the mid-surface, looking from the wall's first node to its second."""

    area: NonNegative = Field(description="One rib's area.")
    spacing: Positive = Field(description="The distance from one rib to the next.")
    eccentricity: Number = Field(
        default=0.0,
        description="The rib's centroid from the mid-surface, positive to the left looking from the "
        "wall's first node.",
    )
    inertia: NonNegative = Field(
        default=0.0, description="One rib's second moment of area, about its own centroid."
    )


class Wall(Model):
    """A flat wall, by its mid-surface. What it leaves out of its material comes from `[material]`."""

    from_: str = Field(alias="from", description="The first node.")
    to: str = Field(description="The second node.")
    t: Positive = Field(description="The thickness.")
    E: Positive | None = Field(default=None, description="Young's modulus, if it is not that of [material].")
    nu: Poisson | None = Field(default=None, description="Poisson's ratio, if it is not that of [material].")
    alpha: Number | None = Field(
        default=None, description="The coefficient of expansion, if it is not that of [material]."
    )
    ribs: Ribs | None = Field(default=None, description="Smeared longitudinal ribs.")


class Plate(NamedTuple):
    """A wall of either form of section."""

    a: str
    b: str
    t: float
    ribs: Ribs | None = None
    E: float | None = None
    nu: float | None = None
    alpha: float | None = None


_SHORT_FORM = ("cells", "depth", "top", "bottom", "webs")
_SHORT_EXTRAS = ("cell_width", "width", "overhang", "top_ribs", "bottom_ribs")


def _thickness_key(plate: Plate) -> str:
    """The key of the short form that gives a wall's thickness."""
    on_top = plate.a.startswith("T"), plate.b.startswith("T")
    if all(on_top):
        return "top"
    return "webs" if any(on_top) else "bottom"


class Section(Model):
    """Either `nodes` and `walls`, or the short form: `cells`, `depth`, `top`, `bottom` and `webs`."""

    nodes: dict[str, tuple[Number, Number]] | None = Field(
        default=None, description="Each node's [x, y], on the walls' mid-surfaces."
    )
    walls: tuple[Wall, ...] | None = Field(
        default=None, description="The flat walls between the nodes. They must form one piece."
    )
    cells: tuple[Positive, ...] | Count | None = Field(
        default=None,
        description="The cells' widths from the left, or their number. The nodes are T0, T1, ... on top "
        "and B0, B1, ... below.",
    )
    cell_width: Positive | None = Field(
        default=None, description="With a number of cells: the width of each."
    )
    width: Positive | None = Field(
        default=None, description="With a number of cells: the width of all together, without the overhangs."
    )
    depth: Positive | None = Field(
        default=None, description="The distance between the flanges' mid-surfaces."
    )
    top: Positive | tuple[Positive, ...] | None = Field(
        default=None, description="The top flange's thickness: one number, or one for each cell."
    )
    bottom: Positive | tuple[Positive, ...] | None = Field(
        default=None, description="The bottom flange's thickness: one number, or one for each cell."
    )
    webs: Positive | tuple[Positive, ...] | None = Field(
        default=None, description="The webs' thickness: one number, or one for each web."
    )
    overhang: NonNegative | None = Field(
        default=None,
        description="How far the deck reaches past each outer web. Its tips are the nodes TL and TR.",
    )
    top_ribs: Ribs | None = Field(
        default=None, description="Smeared ribs of the top flange. Under it, their eccentricity is negative."
    )
    bottom_ribs: Ribs | None = Field(
        default=None,
        description="Smeared ribs of the bottom flange. Above it, their eccentricity is positive.",
    )
    booms: dict[str, NonNegative] | None = Field(
        default=None, description="A concentrated area at each named node."
    )

    @cached_property
    def points(self) -> dict[str, tuple[float, float]]:
        """Each node's (x, y)."""
        if self.nodes is not None:
            return self.nodes
        short: Any = self
        widths = short.cells
        if isinstance(widths, int):
            widths = [short.cell_width if short.width is None else short.width / widths] * widths
        x = [edge - sum(widths) / 2 for edge in accumulate(widths, initial=0.0)]
        half = short.depth / 2
        points = {f"T{i}": (web, half) for i, web in enumerate(x)}
        points |= {f"B{i}": (web, -half) for i, web in enumerate(x)}
        if self._overhangs:
            points["TL"] = x[0] - short.overhang, half
            points["TR"] = x[-1] + short.overhang, half
        return points

    @cached_property
    def plates(self) -> tuple[Plate, ...]:
        """The walls, in the order that results use."""
        if self.walls is not None:
            return tuple(Plate(w.from_, w.to, w.t, w.ribs, w.E, w.nu, w.alpha) for w in self.walls)
        n = self._cell_count
        top = self._each("top", n)
        bottom = self._each("bottom", n)
        webs = self._each("webs", n + 1)
        plates = [Plate(f"T{i}", f"T{i + 1}", top[i], self.top_ribs) for i in range(n)]
        plates += [Plate(f"B{i}", f"B{i + 1}", bottom[i], self.bottom_ribs) for i in range(n)]
        plates += [Plate(f"B{i}", f"T{i}", webs[i]) for i in range(n + 1)]
        if self._overhangs:
            plates.append(Plate("TL", "T0", top[0], self.top_ribs))
            plates.append(Plate(f"T{n}", "TR", top[-1], self.top_ribs))
        return tuple(plates)

    @cached_property
    def ends(self) -> tuple[tuple[int, int], ...]:
        """Each wall's two nodes, by their place in `points`."""
        index = {name: i for i, name in enumerate(self.points)}
        return tuple((index[plate.a], index[plate.b]) for plate in self.plates)

    @cached_property
    def size(self) -> float:
        """The greater of the overall width and depth."""
        return max(max(axis) - min(axis) for axis in zip(*self.points.values(), strict=True))

    def wall(self, pair: Pair, key: str = "wall") -> tuple[int, bool]:
        """The index of the wall between two nodes, and whether the pair runs against it."""
        if isinstance(pair, str) or len(pair) != 2:
            raise InputError(f"{pair!r} is no wall; name its two nodes, as {self.plates[0][:2]}", key)
        a, b = pair
        if found := self._walls.get((a, b)):
            return found
        self.node(a, key)
        self.node(b, key)
        others = ", ".join(second for first, second in self._walls if first == a)
        raise InputError(f"no wall joins {a} and {b}; the walls at {a} lead to {others}", key)

    def node(self, name: str, key: str = "node") -> int:
        """The index of a node."""
        if name not in self.points:
            raise InputError(f"unknown node '{name}'; {suggest(name, self.points)}", key)
        return list(self.points).index(name)

    def nodes_like(self, pattern: str, key: str = "node") -> list[int]:
        """The node of that name, or else those that match it as a pattern such as T[0-9]*."""
        if pattern not in self.points and (
            found := [i for i, name in enumerate(self.points) if fnmatchcase(name, pattern)]
        ):
            return found
        return [self.node(pattern, key)]

    def walls_like(self, pair: Pair, key: str = "wall") -> list[tuple[int, bool]]:
        """As `wall`, for every wall whose nodes match a pair of names or patterns."""
        if pair in self._walls:
            return [self._walls[pair]]
        first, second = (self.nodes_like(pattern, key) for pattern in pair)
        found = [
            (i, not (a in first and b in second))
            for i, (a, b) in enumerate(self.ends)
            if (a in first and b in second) or (b in first and a in second)
        ]
        return found or [self.wall(pair, key)]

    def walls_among(self, pairs: tuple[Pair, ...] | None, key: str = "walls") -> list[int]:
        """The walls that match any of `pairs`; all of them for None."""
        if pairs is None:
            return list(range(len(self.plates)))
        return sorted({wall for pair in pairs for wall, _ in self.walls_like(pair, key)})

    def check_thickness(self, t: float, key: str) -> None:
        """Refuse a thickness greater than the section's size, which is a sign of mixed units."""
        if t > self.size:
            problem = f"a thickness of {t:g} exceeds the whole section ({self.size:g} across)"
            raise InputError(f"{problem}; give every length in the same unit", key)

    @cached_property
    def _walls(self) -> dict[Pair, tuple[int, bool]]:
        forward = {(plate.a, plate.b): (i, False) for i, plate in enumerate(self.plates)}
        return forward | {(plate.b, plate.a): (i, True) for i, plate in enumerate(self.plates)}

    @property
    def _cell_count(self) -> int:
        return len(self.cells) if isinstance(self.cells, tuple) else self.cells or 0

    @property
    def _overhangs(self) -> bool:
        return self.overhang is not None and bool(np.all(self.overhang))

    def _each(self, key: str, count: int) -> tuple[float, ...]:
        value = getattr(self, key)
        if isinstance(value, tuple) and len(value) != count:
            raise InputError(f"has {len(value)} thicknesses; give one number, or a list of {count}", key)
        return value if isinstance(value, tuple) else (value,) * count

    @model_validator(mode="after")
    def _check(self) -> Self:
        general = self.nodes is not None or self.walls is not None
        for key in ("nodes", "walls") if general else _SHORT_FORM:
            if getattr(self, key) is None:
                raise InputError(f"missing; give nodes and walls, or {', '.join(_SHORT_FORM)}", key)
        count = len(self.walls or ()) if general else 3 * self._cell_count + 1
        if count > MAX_WALLS:
            problem = f"makes {count} walls, past the limit of {MAX_WALLS}; smear small stiffeners as ribs"
            raise InputError(problem, "walls" if general else "cells")
        if general:
            self._check_names()
        else:
            self._check_cells()
        self._check_figure()
        for i, plate in enumerate(self.plates):
            self.check_thickness(plate.t, f"walls.{i}.t" if general else _thickness_key(plate))
        for name in self.booms or {}:
            self.node(name, f"booms.{name}")
        return self

    def _check_cells(self) -> None:
        if not self._cell_count:
            raise InputError("needs at least one cell; list the widths, as [3.0, 3.0]", "cells")
        given = [key for key in ("cell_width", "width") if getattr(self, key) is not None]
        if isinstance(self.cells, int) and len(given) != 1:
            raise InputError("a number of cells needs one of cell_width and width; or list widths", "cells")
        if isinstance(self.cells, tuple) and given:
            raise InputError("goes with a number of cells, not a list of widths; remove it", given[0])

    def _check_names(self) -> None:
        for key in _SHORT_FORM + _SHORT_EXTRAS:
            if getattr(self, key) is not None:
                raise InputError("belongs to the short form; remove it, or remove nodes and walls", key)
        if not self.plates:
            raise InputError("is empty; give at least one wall", "walls")
        seen: dict[frozenset[str], int] = {}
        for i, (a, b, *_) in enumerate(self.plates):
            self.node(a, f"walls.{i}.from")
            self.node(b, f"walls.{i}.to")
            if (first := seen.setdefault(frozenset((a, b)), i)) != i:
                raise InputError(f"{a}-{b} is doubled: it is also walls.{first}; remove one", f"walls.{i}")
        if unused := [name for name in self.points if not any(name in pair for pair in seen)]:
            raise InputError("no wall ends at this node; add one, or remove it", f"nodes.{unused[0]}")

    def _check_figure(self) -> None:
        names, ends = list(self.points), np.array(self.ends)

        def refuse(wall: int, problem: str) -> InputError:
            a, b, *_ = self.plates[wall]
            return InputError(f"wall {a}-{b} {problem}", f"walls.{wall}" if self.walls else "")

        short, touching, crossing = faults(np.array(list(self.points.values())), ends)
        if short.any():
            raise refuse(int(short.argmax()), "has zero length; move its nodes apart, or remove it")
        if touching.any():
            wall, node = np.argwhere(touching)[0]
            raise refuse(wall, f"touches node {names[node]} without joining it; end or split it at that node")
        if crossing.any():
            wall, other = np.argwhere(crossing)[0]
            a, b, *_ = self.plates[other]
            raise refuse(wall, f"crosses {a}-{b}; add a node at the crossing and split both walls there")
        if apart := [name for name, root in zip(names, pieces(len(names), ends), strict=True) if root]:
            problem = f"the section is in more than one piece: {apart[0]} is not connected to {names[0]}"
            raise InputError(f"{problem}; join the pieces with a wall", "walls")
