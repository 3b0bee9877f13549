"""The cross-section: flat walls between named nodes, given one by one, as a row of cells or by a builder."""

import math
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.model import followers, joints, short_form
from boxstrip.model.base import Count, Model, NonNegative, Number, Positive
from boxstrip.model.builders import Box, IGirders, Streamlined, Tubs
from boxstrip.model.drawing import Drawing, Point, WholeWall, distances_along
from boxstrip.model.figure import check_clear, check_figure, check_names, check_not_overlaid
from boxstrip.model.stiffeners import Stiffeners
from boxstrip.model.stiffening import stiffened
from boxstrip.model.walls import Boom, Plate, Ribs, Wall
from boxstrip.rounding import figures

MAX_WALLS = 2000  # for the constants and the picture; the strips have a lower limit
Pair = tuple[str, str]


class _Joined(NamedTuple):
    """The figure that the nodes and walls make, once `join_within` has merged and split them."""

    drawing: Drawing
    merged: dict[str, str]  # each name that has gone, and the node that it now means


BUILDERS = ("box", "streamlined", "tubs", "i_girders")


def _check_count(walls: int, key: str) -> None:
    if walls > MAX_WALLS:
        problem = f"makes {walls} walls, past the limit of {MAX_WALLS}"
        raise InputError(f"{problem}; smear small stiffeners as ribs", key)


class Section(Model):
    """Either `nodes` and `walls`; or the short form: `cells`, `depth`, `top`, `bottom` and `webs`; or one
    builder: `box`, `streamlined`, `tubs` or `i_girders`."""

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
    top_stiffeners: Stiffeners | None = Field(
        default=None, description="In place of top_ribs: flats, tees or troughs, by their dimensions."
    )
    bottom_stiffeners: Stiffeners | None = Field(
        default=None, description="In place of bottom_ribs: flats, tees or troughs, by their dimensions."
    )
    web_stiffeners: Stiffeners | None = Field(
        default=None, description="Longitudinal flats, tees or troughs on every web."
    )
    box: Box | None = Field(
        default=None, description="A trapezoidal box of any number of cells, with crossfall and overhangs."
    )
    streamlined: Streamlined | None = Field(default=None, description="A box with a nose at each side.")
    tubs: Tubs | None = Field(default=None, description="Tub girders under a slab, or one open tub.")
    i_girders: IGirders | None = Field(default=None, description="I-girders under a slab.")
    booms: dict[str, NonNegative | Boom] | None = Field(
        default=None, description="At each named node: an area of [material], or a table with its own."
    )
    join_within: Positive | None = Field(
        default=None,
        description="With nodes and walls: merge nodes that are closer than this, and split a wall at a "
        "node that is this close to it.",
    )

    @cached_property
    def points(self) -> dict[str, Point]:
        """Each node's (x, y). Nodes that are merged count once."""
        return self._drawing.points

    @cached_property
    def plates(self) -> tuple[Plate, ...]:
        """The walls, in the order that results use. One that is split gives way to its pieces."""
        pieces = []
        for wall in self._drawing.walls:
            if not wall.inner:
                pieces.append(wall.plate)
                continue
            plate, chain = wall.plate, wall.chain
            s = self._shares_along(chain) if np.any(plate.taper) else dict.fromkeys(chain, 0.5)
            pieces += [plate.part(a, b, s[a], s[b]) for a, b in pairwise(chain)]
        return tuple(pieces)

    @property
    def tapered_walls(self) -> list[int]:
        """The walls that thicken across, by their place among the walls as given."""
        return [i for i, wall in enumerate(self._given.walls) if np.any(wall.plate.taper)]

    def key_of(self, given: int) -> str:
        """The key in [section] of a wall, by its place among the walls as given."""
        return self._given.walls[given].key

    @property
    def is_generated(self) -> bool:
        """Whether a builder or stiffeners shape it. Its dimensions then decide its layout, so that they
        may not be columns of a batch."""
        own = (getattr(self, key) for key in BUILDERS + short_form.STIFFENERS)
        return any(own) or any(wall.stiffeners for wall in self.walls or ())

    @cached_property
    def stiffener_nodes(self) -> frozenset[str]:
        """The nodes that stiffeners have added, by being walls."""
        return frozenset(self.points.keys() - self._joined.drawing.points.keys())

    @cached_property
    def stiffener_walls(self) -> list[int]:
        """The stiffeners' own walls, by their place in `plates`."""
        return [i for i, whole in enumerate(self._wholes) if self._drawing.walls[whole].host is not None]

    @cached_property
    def ends(self) -> tuple[tuple[int, int], ...]:
        """Each wall's two nodes, by their place in `points`."""
        index = self.node_indices
        return tuple((index[plate.a], index[plate.b]) for plate in self.plates)

    @cached_property
    def size(self) -> float:
        """The greater of the overall width and depth."""
        return max(max(axis) - min(axis) for axis in zip(*self.points.values(), strict=True))

    @cached_property
    def node_indices(self) -> dict[str, int]:
        """The place in `points` of every name. A merged node's is that of the node it was merged into."""
        index = {name: i for i, name in enumerate(self.points)}
        return index | {gone: index[kept] for gone, kept in self._joined.merged.items()}

    @cached_property
    def boom_areas(self) -> list[float]:
        """The area on each of `points`. The booms of merged nodes add up."""
        areas = [0.0] * len(self.points)
        for node, boom in self.placed_booms:
            areas[node] += boom.area
        return areas

    @cached_property
    def placed_booms(self) -> list[tuple[int, Boom]]:
        """Each boom, with its node's place in `points`. A builder's are among them."""
        booms = *self._given.booms.items(), *(self.booms or {}).items()
        return [
            (self.node(name), boom if isinstance(boom, Boom) else Boom.model_construct(area=boom))
            for name, boom in booms
        ]

    @cached_property
    def gap_notes(self) -> tuple[str, ...]:
        """Warnings of joints that miss by less than the plates' thickness, and of nodes that `join_within`
        moves by more. It needs no solve. Every result that depends on the section passes them on."""
        if self.nodes is None:
            return ()
        notes = joints.gap_notes(*self._figure())
        thickest = max(plate.t for plate in self.plates)
        points = list(self.points.values())
        moves = {name: math.dist(xy, points[self.node(name)]) for name, xy in self.nodes.items()}
        if far := [f"{name} by {figures(move, 3)}" for name, move in moves.items() if move > thickest]:
            finding = f"join_within moves {', '.join(far)}, more than any plate is thick"
            notes.append(f"{finding}; unless that is meant, lower it")
        return tuple(notes)

    def wall(self, pair: Pair, key: str = "wall") -> tuple[int, bool]:
        """The index of the wall between two nodes, and whether the pair runs against it."""
        if isinstance(pair, str) or len(pair) != 2:
            raise InputError(f"{pair!r} is no wall; name its two nodes, as {self.plates[0][:2]}", key)
        a, b = pair
        start, end = self.node(a, key), self.node(b, key)
        if found := self._walls.get((start, end)):
            return found
        self.check_not_split((a, b), key)
        names = list(self.points)
        others = ", ".join(names[second] for first, second in self._walls if first == start)
        raise InputError(f"no wall joins {a} and {b}; the walls at {a} lead to {others}", key)

    def place(self, pair: Pair, s: ArrayLike, key: str = "wall") -> tuple[Array, Array, bool]:
        """Places at `s` across a wall, which a builder or its stiffeners may have split.

        Returns the index of the wall that each is on, its s in that wall's own direction, and whether the
        pair runs against it. A place on a node between two pieces is on the one that comes first in `plates`.
        """
        s = np.asarray(s, float)
        chain = self._whole_chain(pair)
        if chain is None:
            index, against = self.wall(pair, key)
            return np.full(s.shape, index), 1 - s if against else s, against
        against = self.wall((chain[0], chain[1]))[1]
        chain, s = (chain[::-1], 1 - s) if against else (chain, s)
        cuts = np.array(list(self._shares_along(chain).values()))
        piece = np.searchsorted(cuts[1:-1], s - 1e-12)
        within = np.clip((s - cuts[piece]) / np.diff(cuts)[piece], 0, 1)
        return self.wall((chain[0], chain[1]))[0] + piece, within, against

    def stretches(self, pair: Pair, s: tuple[float, float] | None) -> list[tuple[int, tuple[float, float]]]:
        """What lies between two s (by default all) of each wall that matches a pair of names or patterns:
        the index of each wall or piece of one, and the two s on it, rising in its own direction."""
        start, end = s or (0.0, 1.0)
        chains = [] if s is None or self._named_wall(pair) else self._chains_like(pair, "wall")
        if all(len(chain) == 2 for chain in chains):
            walls = self.walls_like(pair)
            return [(wall, (1 - end, 1 - start) if against else (start, end)) for wall, against in walls]
        found = []
        for chain in chains:
            for (a, at_a), (b, at_b) in pairwise(self._shares_along(chain).items()):
                low, high = (min(max((edge - at_a) / (at_b - at_a), 0.0), 1.0) for edge in (start, end))
                if (high - low) * (at_b - at_a) > 1e-12 * (end - start):
                    wall, against = self.wall((a, b))
                    found.append((wall, (1 - high, 1 - low) if against else (low, high)))
        return found

    def node(self, name: str, key: str = "node") -> int:
        """The index of a node."""
        if name not in self.node_indices:
            raise InputError(f"unknown node '{name}'; {suggest(name, self.node_indices)}", key)
        return self.node_indices[name]

    def nodes_like(self, pattern: str, key: str = "node") -> list[int]:
        """The node of that name, or else those that match it as a pattern such as T[0-9]*."""
        return sorted({self.node(name) for name in self._names_like(pattern, key)})

    def walls_like(self, pair: Pair, key: str = "wall") -> list[tuple[int, bool]]:
        """As `wall`, for every wall whose nodes match a pair of names or patterns.
        Patterns match the walls as they were given, and one that is split counts with all its pieces."""
        if named := self._named_wall(pair):
            return [named]
        chains = self._chains_like(pair, key)
        return [self.wall(piece) for chain in chains for piece in pairwise(chain)] or [self.wall(pair, key)]

    def walls_among(self, pairs: tuple[Pair, ...] | None, key: str = "walls") -> list[int]:
        """The walls that match any of `pairs`; all of them for None."""
        if pairs is None:
            return list(range(len(self.plates)))
        return sorted({wall for pair in pairs for wall, _ in self.walls_like(pair, key)})

    def walls_with_stiffeners(self, pairs: tuple[Pair, ...] | None) -> list[int]:
        """`walls_among`, and the walls of their stiffeners: what is weighed or warmed with them, as smeared
        ribs are. Stiffeners go with a whole wall, and not with some of its pieces."""
        chosen = set(self.walls_among(pairs))
        partly = {whole for i, whole in enumerate(self._wholes) if i not in chosen}
        hosts = {i: self._drawing.walls[self._wholes[i]].host for i in self.stiffener_walls}
        return sorted(chosen | {i for i, host in hosts.items() if host not in partly})

    def carried(self, moves: Array) -> Array:
        """A haunch's `moves` (nodes, 2), with those of the nodes that go with a wall: see `followers`."""
        if not self.is_generated:
            return moves
        by_name = dict(zip(self.points, moves, strict=True))
        if self._builders:
            by_name |= followers.of_builder(self._given, by_name)
        by_name |= followers.of_stiffeners(self._joined.drawing, self._drawing, by_name)
        return np.array(list(by_name.values()))

    def check_thickness(self, t: float, key: str) -> None:
        """Refuse a thickness greater than the section's size, which is a sign of mixed units."""
        if t > self.size:
            problem = f"a thickness of {t:.10g} exceeds the whole section ({self.size:.10g} across)"
            raise InputError(f"{problem}; give every length in the same unit", key)

    def check_not_split(self, pair: Pair, key: str) -> None:
        """Refuse a wall that is split, where a place across one wall is wanted."""
        if self._named_wall(pair) or (self.join_within is None and not self.is_generated):
            return
        for chain in self._chains_like(pair, key):
            first, *inner, last = chain
            if inner:
                s = self._shares_along(chain)
                cuts = ", ".join(f"{node} (s = {s[node]:.6g})" for node in inner)
                fix = f'name one of its pieces, such as ["{first}", "{inner[0]}"], and measure s across that'
                cause = "join_within" if self.join_within else "the builder"
                cause = "as_walls" if self.stiffener_nodes.intersection(inner) else cause
                raise InputError(f"{cause} splits wall {first}-{last} at {cuts}; {fix}", key)

    def _shares_along(self, chain: tuple[str, ...]) -> dict[str, float]:
        """The s of each node along a wall as it was given."""
        distances = distances_along(self.points, chain)
        width = distances[-1] or 1.0  # a wall of no width is refused later
        return {node: distance / width for node, distance in zip(chain, distances, strict=True)}

    def _whole_chain(self, pair: Pair) -> tuple[str, ...] | None:
        """The nodes along the split wall that two names give, in their sense; or None."""
        if not self.is_generated or isinstance(pair, str) or len(pair) != 2 or self._named_wall(pair):
            return None
        if not all(name in self.node_indices for name in pair):
            return None
        return next(iter(self._chains_like(pair, "wall")), None)

    def _names_like(self, pattern: str, key: str) -> list[str]:
        """A pattern takes in the nodes of stiffeners only if it matches no other."""
        names = self.node_indices
        if pattern not in names and (found := [name for name in names if fnmatchcase(name, pattern)]):
            return [name for name in found if name not in self.stiffener_nodes] or found
        self.node(pattern, key)
        return [pattern]

    def _named_wall(self, pair: Pair) -> tuple[int, bool] | None:
        """As `wall`, or None."""
        start, end = (self.node_indices.get(name, -1) for name in pair)
        return self._walls.get((start, end))

    def _chains_like(self, pair: Pair, key: str) -> list[tuple[str, ...]]:
        """The nodes along each given wall that matches a pair of names or patterns, in the pair's sense."""
        first, second = (set(self._names_like(pattern, key)) for pattern in pair)
        found = []
        typed = self._given.walls  # with the names that a merge has since replaced
        for i, wall in enumerate(self._drawing.walls):
            a, b = (typed[i] if i < len(typed) else wall).plate[:2]
            if a in first and b in second:
                found.append(wall.chain)
            elif b in first and a in second:
                found.append(wall.chain[::-1])
        return found

    @cached_property
    def _walls(self) -> dict[tuple[int, int], tuple[int, bool]]:
        forward = {(a, b): (i, False) for i, (a, b) in enumerate(self.ends)}
        return forward | {(b, a): (i, True) for i, (a, b) in enumerate(self.ends)}

    @cached_property
    def _wholes(self) -> list[int]:
        """For each of `plates`, the whole wall that it is, or is a piece of."""
        return [i for i, wall in enumerate(self._drawing.walls) for _ in range(len(wall.inner) + 1)]

    @cached_property
    def _given(self) -> Drawing:
        """The nodes and walls of whichever form is used, before they are joined or stiffened."""
        if self.nodes is not None and self.walls is not None:
            given = enumerate(self.walls)
            walls = [WholeWall(Plate.of(wall), f"walls.{i}", (), wall.stiffeners) for i, wall in given]
            return Drawing(self.nodes, walls, {})
        if not self._builders:
            return short_form.draw(self)
        name = self._builders[0]
        try:
            drawing: Drawing = getattr(self, name).draw()
        except InputError as error:
            raise InputError(error.problem, f"{name}.{error.key}") from None
        return drawing._replace(walls=[wall._replace(key=f"{name}.{wall.key}") for wall in drawing.walls])

    @cached_property
    def _joined(self) -> _Joined:
        given = self._given
        if self.join_within is None:
            return _Joined(given, {})
        names = list(given.points)
        ends = np.array([[names.index(name) for name in wall.chain] for wall in given.walls])
        xy, chains, kept_as = joints.join(np.array(list(given.points.values())), ends, self.join_within)
        points = {names[i]: (x, y) for i, (x, y) in enumerate(xy.tolist()) if kept_as[i] == i}
        walls = []
        for wall, chain in zip(given.walls, chains, strict=True):
            first, *inner, last = (names[node] for node in chain)
            walls.append(wall._replace(plate=wall.plate._replace(a=first, b=last), inner=tuple(inner)))
        merged = {names[i]: names[kept] for i, kept in enumerate(kept_as) if kept != i}
        return _Joined(Drawing(points, walls, given.booms), merged)

    @cached_property
    def _drawing(self) -> Drawing:
        """The finished figure."""
        bare = self._joined.drawing
        return stiffened(bare, self._given.points) if any(wall.stiffeners for wall in bare.walls) else bare

    def _figure(self) -> tuple[list[str], Array, Array, Array]:
        """The nodes' names and (x, y), and the walls' ends and thicknesses."""
        xy = np.array(list(self.points.values()))
        return list(self.points), xy, np.array(self.ends), np.array([plate.t for plate in self.plates])

    @property
    def _builders(self) -> list[str]:
        return [key for key in BUILDERS if getattr(self, key) is not None]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self._builders:
            self._check_builder()
        else:
            self._check_form()
        self._check_figure()
        for wall in self._given.walls:
            key = f"{wall.key}.t" if self.walls else wall.key
            self.check_thickness(max(wall.plate.edge_thickness), key)
        for name in self.booms or {}:
            self.node(name, f"booms.{name}")
        return self

    def _check_builder(self) -> None:
        name = self._builders[0]
        for key in type(self).model_fields:
            if key not in (name, "booms") and getattr(self, key) is not None:
                hint = f"remove it, or move it into [section.{name}] if that takes it"
                raise InputError(f"does not go with the builder {name}; {hint}", key)

    def _check_form(self) -> None:
        general = self.nodes is not None or self.walls is not None
        for key in ("nodes", "walls") if general else short_form.NEEDED:
            if getattr(self, key) is None:
                forms = (
                    f"nodes and walls, or {', '.join(short_form.NEEDED)}; or a table {', '.join(BUILDERS)}"
                )
                raise InputError(f"missing; give {forms}", key)
        count = len(self.walls or ()) if general else 3 * short_form.cell_count(self) + 1
        _check_count(count, "walls" if general else "cells")
        if general:
            self._check_names()
        else:
            short_form.check_cells(self)

    def _check_names(self) -> None:
        for key in short_form.NEEDED + short_form.EXTRAS:
            if getattr(self, key) is not None:
                raise InputError("belongs to the short form; remove it, or remove nodes and walls", key)
        if not self.walls:
            raise InputError("is empty; give at least one wall", "walls")
        check_names(self.nodes or {}, [wall.plate for wall in self._given.walls])

    def _check_figure(self) -> None:
        """First without the stiffeners, which can only be placed on a sound figure."""
        bare = self._joined.drawing
        self._check_drawing(bare)
        if len(self._drawing.walls) > len(bare.walls):
            self._check_drawing(self._drawing)

    def _check_drawing(self, drawing: Drawing) -> None:
        pieces = [(wall, a, b) for wall in drawing.walls for a, b in pairwise(wall.chain)]
        plates = [wall.plate._replace(a=a, b=b) for wall, a, b in pieces]
        keys = [wall.key if self.walls or self.is_generated else "" for wall, _, _ in pieces]
        _check_count(len(keys), "walls" if self.walls else "")
        if self.join_within is not None:
            check_not_overlaid(plates, keys)
        index = {name: i for i, name in enumerate(drawing.points)}
        xy = np.array(list(drawing.points.values()))
        ends = np.array([(index[a], index[b]) for _, a, b in pieces])
        if self._builders or drawing is not self._joined.drawing:
            check_clear(list(index), xy, ends, keys)
        check_figure(list(index), xy, ends, np.array([plate.t for plate in plates]), keys)
