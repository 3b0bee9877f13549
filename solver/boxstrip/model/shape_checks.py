"""The refusal of curves, haunches and tendons that make no proper girder."""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.loads import TendonLoad
from boxstrip.model.planar import TOUCHING, faults, passes_through
from boxstrip.model.shape import PlacedCurve, PlacedHaunch, moved_nodes, thickened

if TYPE_CHECKING:
    from boxstrip.model.case import Case

SAMPLES = 24  # sections that are looked at, between two places where the shape changes
TIGHTEST = 0.98  # of the way to the centre of curvature: as far as a section may reach
NEAR = 1e-9  # of the length: a tiny step along z
_AT_ONCE = 2_000_000  # pairs of a wall and a node


def check_shape(case: "Case") -> None:
    """Refuse a shape that cannot be built. The message names the key, the place and the fix."""
    tendons = [(i, load) for i, load in enumerate(case.loads) if isinstance(load, TendonLoad)]
    if not (case.curves or case.haunches or tendons):
        return
    curves, haunches = case.placed_curves(), case.placed_haunches()
    _check_apart(curves, case.length)

    sections = _Sections(case, haunches)
    joints = [0.0, case.length, *(z for haunch in haunches for z in haunch.places)]
    if sudden := [z for haunch in haunches for z in haunch.sudden if 0 < z < case.length]:
        sections.check_continuous(np.array(sudden))
    if haunches:
        sections.check_figures(_samples(joints))
    if len(haunches) > 1:
        sections.check_thickness(_samples(joints))
    for i, curve in enumerate(curves):
        z = _samples([curve.start, curve.end, *(z for z in joints if curve.start < z < curve.end)])
        sections.check_clear_of_centre(curve, z, f"curves.{i}")
    for i, tendon in tendons:
        sections.check_inside_wall(tendon, joints, f"loads.{i}.path")


def _check_apart(curves: list[PlacedCurve], length: float) -> None:
    in_order = sorted(enumerate(curves), key=lambda pair: pair[1].start)
    for (i, one), (j, other) in pairwise(in_order):
        if other.start < one.end - NEAR * length:
            overlap = f"from z = {other.start:.10g} to {min(one.end, other.end):.10g}"
            hint = "give each its own from and to, so that one ends where the next starts"
            raise InputError(f"overlaps curves.{i} {overlap}; {hint}", f"curves.{j}")


def _samples(joints: list[float]) -> Array:
    ends = np.unique(joints)
    return np.unique(np.linspace(ends[:-1], ends[1:], SAMPLES + 1))


class _Sections:
    """The sections along a girder, and what must hold in each."""

    def __init__(self, case: "Case", haunches: list[PlacedHaunch]) -> None:
        self._case, self._haunches = case, haunches
        self._names = list(case.section.points)
        self._xy = np.array(list(case.section.points.values()))
        self._ends = np.array(case.section.ends)
        self._near = NEAR * case.length

    def check_continuous(self, z: Array) -> None:
        """Refuse nodes that jump from one section to the next."""
        before, after = (moved_nodes(self._xy, self._haunches, z, side) for side in (-self._near, self._near))
        jumps = abs(after - before).max(axis=2) > TOUCHING * self._case.section.size
        if jumps.any():
            at, node = np.argwhere(jumps)[0]
            problem = f"makes node {self._names[node]} jump at z = {z[at]:.10g}, where it is whole and stops"
            hint = "give it a length to die away in, with from or to, or leave that key out"
            raise InputError(f"{problem}; {hint}", f"{self._mover(z[at], [node])}.at")

    def check_figures(self, z: Array) -> None:
        """Refuse walls that close up, touch or cross, on these sections or between them."""
        count = max(1, _AT_ONCE // (len(self._ends) * len(self._xy)))
        for start in range(0, len(z) - 1, count):
            here = z[start : start + count + 1]
            xy = self._at(here)
            closed, met, crossing = faults(xy, self._ends)
            reversed_, passed = passes_through(xy, self._ends)
            closed[1:] |= reversed_
            met[1:] |= passed
            if (is_faulty := closed.any(axis=1) | met.any(axis=(1, 2)) | crossing.any(axis=(1, 2))).any():
                at = is_faulty.argmax()
                raise self._fault(here[at], closed[at], met[at], crossing[at])

    def check_thickness(self, z: Array) -> None:
        """Refuse haunches that together leave a wall no thickness."""
        case = self._case
        own = np.tile([plate.edge_thickness for plate in case.section.plates], (len(z), 1, 1))
        for step in case.steps:
            start, end = case.extent(step)
            if step.t is not None:
                inside = np.flatnonzero((start <= z) & (z <= end))
                own[inside[:, None], case.section.walls_among(step.walls)] = step.t
        t = thickened(own, self._haunches, z, self._side(z)).min(axis=2)
        if (t <= 0).any():
            at, wall = np.argwhere(t <= 0)[0]
            problem = f"haunches that overlap add their changes, which leave {self._wall(wall)} no thickness"
            raise InputError(f"{problem} at z = {z[at]:.6g}; let only one of them thin it", "haunches")

    def check_clear_of_centre(self, curve: PlacedCurve, z: Array, key: str) -> None:
        """Refuse a section that reaches the centre of its curve."""
        x = self._at(z)[..., 0]
        reach = curve.curvature(z)[:, None] * x
        if reach.max() > TIGHTEST:
            at, node = np.unravel_index(reach.argmax(), reach.shape)
            centre = f"the centre of curvature is at x = {1 / curve.curvature(z[at]):.6g}"
            problem = f"at z = {z[at]:.6g} {centre}, and the section reaches x = {x[at, node]:.6g}"
            hint = "the radius is that of the line x = 0, so use a larger one, or check its unit"
            tighter = "radius_to" if abs(curve.last) > abs(curve.first) else "radius"
            raise InputError(f"{problem} at node {self._names[node]}; {hint}", f"{key}.{tighter}")

    def check_inside_wall(self, tendon: TendonLoad, joints: list[float], key: str) -> None:
        """Refuse a tendon that leaves its wall."""
        path = self._case.tendon_path(tendon)
        start, end = path.joints[[0, -1]]
        z = _samples([*path.turning_points, *(z for z in joints if start < z < end)])
        d, _ = path.at(z)
        xy = self._at(z)
        for wall, _ in self._case.section.walls_like(tendon.wall):
            first, second = self._ends[wall]
            width = np.hypot(*(xy[:, second] - xy[:, first]).T)
            beyond = np.maximum(-d, d - width)
            if beyond[at := beyond.argmax()] > TOUCHING * self._case.section.size:
                problem = f"leaves {self._wall(wall)}: at z = {z[at]:.6g} it is {d[at]:.6g} across"
                hint = f"keep it between 0 and {width[at]:.6g} there, from the first node named"
                raise InputError(f"{problem}; {hint}", key)

    def _fault(self, z: float, closed: Array, met: Array, crossing: Array) -> InputError:
        """The error for flags like those of `faults`."""
        if closed.any():
            wall = int(closed.argmax())
            nodes, what = list(self._ends[wall]), f"closes {self._wall(wall)} up"
        elif met.any():
            wall, node = np.argwhere(met)[0]
            nodes, what = [node, *self._ends[wall]], f"takes node {self._names[node]} into {self._wall(wall)}"
        else:
            wall, other = np.argwhere(crossing)[0]
            nodes = [*self._ends[wall], *self._ends[other]]
            what = f"makes {self._wall(wall)} cross {self._wall(other)}"
        hint = "check the size and the sign of move (y is up), and which nodes it names"
        return InputError(f"{what} near z = {z:.4g}; {hint}", f"{self._mover(z, nodes)}.move")

    def _mover(self, z: float, nodes: list[int]) -> str:
        """The key of the haunch that moves these nodes the most at z."""
        sides = np.array([-self._near, self._near])
        moved = [
            haunch.share(np.array(z), sides).max() * abs(haunch.moves[nodes]).max()
            for haunch in self._haunches
        ]
        return f"haunches.{np.argmax(moved)}"

    def _at(self, z: Array) -> Array:
        return moved_nodes(self._xy, self._haunches, z, self._side(z))

    def _side(self, z: Array) -> Array:
        return np.where(z > self._near, -self._near, self._near)

    def _wall(self, wall: int) -> str:
        return "wall " + "-".join(self._names[node] for node in self._ends[wall])
