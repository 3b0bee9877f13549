"""Bearings, springs and braces, as forces found from the girder's flexibility."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve, null_space

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.loading import Action, Work, node_work
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import CLAMPED, FREE, MERGED, RIGID, SIMPLE, Stations
from boxstrip.model.case import Case
from boxstrip.model.girder import Bearing, Spring
from boxstrip.model.parts import Brace
from boxstrip.section.braces import force_sets
from boxstrip.section.hinges import check_carried
from boxstrip.section.strips import Strips

RANK = 1e-9  # of a quantity of order one: less is rounding

# A girder's state along z, as (z, gauge, beyond, some entries of U and V) -> rows of those entries
State = Callable[[Array, Array, bool, Array], Array]


class Restraint(NamedTuple):
    """One direction of a bearing or a spring, or one of the `ForceSets` of a brace:

    displacement = settlement - flexibility * force

    A unit force in it is these `forces` (nodes, 3) on these `nodes`.
    """

    name: str
    key: str  # in the case
    item: Bearing | Spring | Brace
    nodes: Array
    forces: Array
    start: float
    end: float
    flexibility: float
    settlement: float
    work: Work  # of a unit force

    @property
    def is_grounded(self) -> bool:
        """Whether it has a reaction. A brace's forces balance each other."""
        return not isinstance(self.item, Brace)

    @property
    def direction(self) -> Array:
        """The net force of a unit force in it."""
        return self.forces[0] if self.is_grounded else np.zeros(3)

    def settlement_in(self, case: Case, load_case: str | None) -> float:
        """The settlement times its factor in a load case."""
        return case.factor(self.item, load_case) * self.settlement if isinstance(self.item, Bearing) else 0.0


def restraints_of(case: Case, stations: Stations, sections: Sequence[Strips]) -> list[Restraint]:
    """Each direction that a bearing or a spring holds, and then the sets of each frame in turn."""
    found = []
    keys = [f"{kind}.{i}" for kind in ("bearings", "springs") for i in range(len(getattr(case, kind)))]
    for key, (name, item) in zip(keys, case.attachments(), strict=True):
        nodes = np.array([case.section.node(item.node)])
        seat = _seat(case, stations, item)
        for direction, flexibility, settlement in held_directions(item):
            work = _work_of(stations, sections, nodes, direction[None], key)
            found.append(
                Restraint(name, key, item, nodes, direction[None], *seat, flexibility, settlement, work)
            )

    works: dict[tuple[str, bytes], Work] = {}  # the frames of a row mostly share theirs
    for name, key, brace, z, start, end in stations.frames:
        nodes, _, in_plane, flexibilities = force_sets(case, brace, stations.geometry.nodes(z))
        for forces, flexibility in zip(
            np.pad(in_plane, [(0, 0), (0, 0), (0, 1)]), flexibilities, strict=True
        ):
            if (alike := (key, forces.tobytes())) not in works:
                works[alike] = _work_of(stations, sections, nodes, forces, key)
            found.append(
                Restraint(name, key, brace, nodes, forces, start, end, flexibility, 0.0, works[alike])
            )
    return found


def _work_of(stations: Stations, sections: Sequence[Strips], nodes: Array, forces: Array, key: str) -> Work:
    """That of forces on nodes. One that the theory cannot carry is refused, under this key."""
    total = np.zeros(1)
    for node, force in zip(nodes.tolist(), forces, strict=True):
        try:
            check_carried(sections[0], [node], force)
        except InputError as error:
            raise InputError(error.problem, key) from None
        total = total + node_work(stations.geometry, sections, node, force).by_section
    return Work(stations.geometry, total)


def restraint_actions(restraints: Sequence[Restraint], forces: Array) -> list[Action]:
    """The loads that these forces of the restraints put on the girder."""
    pairs = zip(restraints, forces, strict=True)
    return [Action.spread(held.start, held.end, force, held.work) for held, force in pairs]


class RestraintSolver:
    """Finds the restraints' forces r, and the amounts a of the motions that the supports leave free:

        (F + c) r + G^T a = settlement - d        each restraint moves as far as its base lets it
                      G r = -work                 the girder is in equilibrium in each free motion

    F is the girder's flexibility, c the restraints' own, and d their displacement under the loads alone.
    Restraints that hold the same thing twice share its force equally: r has no part in `redundant_sets`.
    """

    def __init__(
        self,
        restraints: list[Restraint],
        stations: Stations,
        in_plane: Callable[[float], Array],
        G: Array,
        unit_states: Iterable[State],
    ) -> None:
        """`unit_states` are those under a unit force of each restraint in turn."""
        self._restraints = restraints
        start, end = np.array([(held.start, held.end) for held in restraints]).T
        self._seats, self._seat_of = np.unique((start + end) / 2 + 1j * (end - start), return_inverse=True)
        works = np.array([held.work((held.start + held.end) / 2) for held in restraints])
        self._held = np.flatnonzero(works.any(axis=0))  # the few coordinates of the nodes that are held
        self._works = works[:, self._held]

        # By Maxwell's theorem half of F would do. But many restraints make it ill-conditioned, and then it
        # must hold the very rounding that the loads' displacements do.
        F = np.column_stack([self._displacements(state) for state in unit_states])
        F += np.diag([held.flexibility for held in restraints])
        self.flexibility = float(np.median(abs(F.diagonal()))) or 1.0
        self.redundant_sets = redundant_sets(restraints, stations, in_plane)
        border = np.vstack([G, self.redundant_sets])
        corner = np.zeros((len(border), len(border)))
        self._factors = lu_factor(np.block([[F / self.flexibility, border.T], [border, corner]]))

    @property
    def notes(self) -> list[str]:
        """A note on the restraints whose forces are not determined, if there are any."""
        return redundancy_notes(self._restraints, self.redundant_sets)

    def solve(self, state: State, work: Array, settlements: Array | float) -> tuple[Array, Array]:
        """r and a, from the state under the loads alone and the loads' `work` on the free motions."""
        check_compatible(self._restraints, self.redundant_sets, settlements * np.ones(len(self._restraints)))
        gaps = (settlements - self._displacements(state)) / self.flexibility
        right_side = np.concatenate([gaps, -work, np.zeros(len(self.redundant_sets))])
        forces, amounts, _ = np.split(lu_solve(self._factors, right_side), [len(gaps), len(gaps) + len(work)])
        return forces, amounts * self.flexibility

    def _displacements(self, state: State) -> Array:
        """How far each restraint is moved along its direction, on average over its length."""
        states = state(self._seats.real.copy(), self._seats.imag, True, self._held)
        return np.asarray(np.einsum("ri,ri->r", states[self._seat_of], self._works))


def redundancy_notes(restraints: Sequence[Restraint], redundant: Array) -> list[str]:
    """A note on the restraints that are in any of the `redundant_sets`, if there are any."""
    involved = abs(redundant).max(axis=0, initial=0) > 1e-6
    names = dict.fromkeys(restraints[i].name for i in np.flatnonzero(involved).tolist())
    note = f"{', '.join(names)}: held twice over in one direction, so statics cannot split the force"
    return [note] if names else []


def check_compatible(restraints: Sequence[Restraint], redundant: Array, settlements: Array) -> None:
    """Refuse settlements that any of the `redundant_sets` does work on."""
    clash = abs(redundant @ settlements) > RANK * abs(settlements).max(initial=0)
    if clash.any():
        worst = abs(redundant[clash.argmax()] * settlements).argmax()
        problem = "settles in a direction that a support or another bearing holds rigidly"
        hint = "free one of them, or give it a stiffness"
        raise InputError(f"{problem}; {hint}", f"{restraints[worst].key}.settlement")


def redundant_sets(
    restraints: Sequence[Restraint], stations: Stations, in_plane: Callable[[float], Array]
) -> Array:
    """Orthonormal rows of forces on the rigid restraints that do no work on any motion that the girder can
    make. `in_plane` gives the rigid motions (3, V) of the section at a z, in its own plane."""
    by_seat: dict[tuple[float, float], list[int]] = {}
    for i, held in enumerate(restraints):
        if not held.flexibility:
            by_seat.setdefault((held.start, held.end), []).append(i)

    found = [np.zeros((0, len(restraints)))]
    for (start, end), group in by_seat.items():
        station = stations.nearest(start)
        on_station = start == end == stations.z[station]
        works = np.array([restraints[i].work.by_section[0] for i in group])
        restraint = stations.restraint[station] if on_station else FREE
        effects = _on_free_coordinates(works, restraint, in_plane(start))
        # The last row and column, with their one, keep rounding from counting as rank.
        padded = np.block([[effects.T, np.zeros((effects.shape[1], 1))], [np.zeros(len(group)), 1.0]])
        idle = null_space(padded, RANK)[:-1].T
        found.append(idle @ np.eye(len(restraints))[group])
    return np.vstack(found)


def _on_free_coordinates(works: Array, restraint: int, in_plane: Array) -> Array:
    """Rows of loads as their work on the motions that a station's `restraint` leaves free."""
    p, q = np.split(works[:, : works.shape[1] // 2], [-in_plane.shape[1]], axis=1)
    if restraint == CLAMPED:
        return p[:, :0]
    if restraint == SIMPLE:
        return p
    return np.hstack([p, q @ in_plane.T if restraint == RIGID else q])


def held_directions(item: Bearing | Spring) -> list[tuple[Array, Any, Any]]:
    """Each direction (..., 3) that it holds, with the flexibility and the settlement there.
    Its numbers may be columns."""
    if isinstance(item, Spring):
        axis = np.stack(np.broadcast_arrays(*item.direction), axis=-1)
        return [(axis / np.linalg.norm(axis, axis=-1, keepdims=True), 1 / item.stiffness, 0.0)]
    return [
        (np.eye(3)[i], 0.0 if item.holds(i) else 1 / item.stiffness[i], item.settlement[i])
        for i in range(3)
        if item.holds(i) or np.any(item.stiffness[i])
    ]


def _seat(case: Case, stations: Stations, item: Bearing | Spring) -> tuple[float, float]:
    """Where it starts and ends. One of no length that is all but at a station is put on it."""
    start, end = case.extent(item)
    if end - start > SHORTEST_GAUGE * stations.length:
        return start, end
    z = case.z_of(item.z)
    station = stations.z[stations.nearest(z)]
    place = station if abs(z - station) <= MERGED * stations.length else z
    return place, place
