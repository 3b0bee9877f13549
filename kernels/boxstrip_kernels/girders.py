"""Many straight girders of one layout, from their dimensions to their stresses, by `doubling`."""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.actions import action_factors, added_up, on_stations, put_on_stations, spread_on
from boxstrip_kernels.arrays import Array
from boxstrip_kernels.chain import Chain, chain_of
from boxstrip_kernels.compiling import inner, kernel, whole
from boxstrip_kernels.dense import product, transposed
from boxstrip_kernels.doubling import Loaded, Segment, doubled, levels_for, loaded
from boxstrip_kernels.girder_arrays import (
    IN_U,
    IN_V,
    RIGID,
    Actions,
    Answers,
    Loads,
    Sections,
    Stations,
    Wanted,
)
from boxstrip_kernels.girder_fields import fill_resultants, fill_values, in_own_order
from boxstrip_kernels.lapack import Room, new_room
from boxstrip_kernels.peak import greatest
from boxstrip_kernels.prism import Prism, prism_of
from boxstrip_kernels.sampling import Samples, add_states, clearances, samples_of
from boxstrip_kernels.strips import HINGED, assemble, wall_factors


class _Solution(NamedTuple):
    """One girder. `prisms` are by section and then by class; `segments` and `loads` by class and by kind."""

    prisms: list[Prism]
    segments: list[Segment]
    loads: list[Loaded]
    displacements: list[Array]  # by class
    intensities: Array


@inner
def _prisms(room: Room, s: Sections, row: int, factors: Array, plane_forces: Array) -> list[Prism]:
    """Also fills `plane_forces` (sections, 3, U V U' V'): the work of M = A U' + D V on plane warpings."""
    sections, m, n = s.plates.shape[1], s.U.shape[2], s.V.shape[4]
    prisms = []
    for section in range(sections):
        plates, booms = s.plates[row, section], s.booms[row]
        matrices = assemble(
            factors, plates, booms, s.terms, s.counts, s.integrals, m, n, s.theory, s.restrained
        )
        of_slope, of_V = product(s.plane[row], matrices[0]), product(s.plane[row], matrices[5])
        for k in range(3):
            for j in range(m + n):
                plane_forces[section, k, m + j] = of_V[k, j] if j < n else of_slope[k, j - n]
        for c in range(len(s.sizes)):
            U, V = s.U[c, : s.sizes[c, IN_U]], s.V[row, section, c, : s.sizes[c, IN_V]]
            prisms.append(prism_of(room, matrices, U, V, s.sizes[c, RIGID], s.theory == HINGED))
    return prisms


@inner
def _prism_index(stations: Stations, c: int, kind: int) -> int:
    return int(stations.section_index[stations.first_of_kind[kind]] * len(stations.free) + c)


@inner
def _segments(
    room: Room, prisms: list[Prism], stations: Stations, row: int, clearance: Array, earlier: list[Segment]
) -> list[Segment]:
    """Those that the `earlier` row of this section had too are not doubled again."""
    segments = earlier[:0]
    for c in range(len(stations.free)):
        for kind in range(len(clearance)):
            prism, first = prisms[_prism_index(stations, c, kind)], stations.first_of_kind[kind]
            length = stations.z[row, first + 1] - stations.z[row, first]
            count = levels_for(prism, length, clearance[kind])
            i = len(segments)
            if len(earlier) and earlier[i].length == length and len(earlier[i].W[0]) == count:
                segments.append(earlier[i])
            else:
                segments.append(doubled(room, prism, length, count))
    return segments


@inner
def _chains(
    room: Room, prisms: list[Prism], segments: list[Segment], stations: Stations, row: int
) -> list[Chain]:
    """One for each class."""
    chains = []
    for c in range(len(stations.free)):
        springs = product(stations.springs[row], transposed(prisms[c].basis))
        own, parts = segments[c * len(stations.first_of_kind) :], stations.parts[row, c]
        chains.append(
            chain_of(room, own, stations.kinds, stations.free[c], parts, stations.amounts[row], springs)
        )
    return chains


@inner
def _solve(
    room: Room,
    prisms: list[Prism],
    segments: list[Segment],
    chains: list[Chain],
    stations: Stations,
    actions: Actions,
    given: Loads,
    row: int,
) -> _Solution:
    """Each class takes each action alone. Then the restraints' forces are found, and the actions added up."""
    works, profiles, classes = given.works[row], given.profiles[row], len(chains)
    count, kinds = len(actions.station), len(stations.first_of_kind)
    F = np.zeros((count, count))
    loads, displacements = [], []
    for c in range(classes):
        y = np.zeros((stations.z.shape[1], len(prisms[c].basis), count))
        by_kind = []
        for kind in range(kinds):
            index = _prism_index(stations, c, kind)
            in_class = product(prisms[index].basis, transposed(works[index // classes]))
            load = loaded(room, segments[c * kinds + kind], spread_on(actions, kind, in_class))
            by_kind.append(load)
            loads.append(load)
            put_on_stations(actions, stations.kinds, kind, in_class, y)
        on_stations(room, chains[c], actions, by_kind, stations.kinds, profiles, prisms[c].m, y, F)
        displacements.append(y)

    factors = action_factors(room, F, given.flexibilities[row], given.settlements[row])
    for c in range(classes):
        displacements[c] = added_up(room, chains[c], displacements[c], factors)
    intensities = profiles.copy()
    for segment in range(len(profiles)):
        for action in range(count):
            intensities[segment, 0, action] *= factors[action]
            intensities[segment, 1, action] *= factors[action]
    return _Solution(prisms, segments, loads, displacements, intensities)


@inner
def _states(
    room: Room, s: _Solution, stations: Stations, actions: Actions, samples: Samples, count: int
) -> Array:
    """(count, U V U' V'): the state in each of the samples' owners."""
    states = np.zeros((count, 2 * s.prisms[0].basis.shape[1]))
    kinds = len(stations.first_of_kind)
    for i in range(len(s.segments)):
        c, kind = i // kinds, i % kinds
        solved = s.prisms[_prism_index(stations, c, kind)], s.segments[i], s.loads[i], s.displacements[c]
        add_states(room, *solved, s.intensities, actions.spread[kind], stations.kinds, kind, samples, states)
    return states


@inner
def _peak(
    room: Room,
    s: _Solution,
    stations: Stations,
    actions: Actions,
    wanted: Wanted,
    row: int,
    m: int,
    states: Array,
) -> tuple[float, float]:
    """The greatest uy of a node, and its z. V starts with each node's ux, uy and theta."""
    scanned, nodes = wanted.clear.shape[1:]
    z, uy = np.empty(scanned), np.empty((scanned, nodes))
    for i in range(len(states)):
        section = wanted.ranks[row, i]
        for node in range(nodes if section < scanned else 0):
            z[section], uy[section, node] = wanted.low[row, i], states[section, m + 3 * node + 1]
    at, node, turn = greatest(z, uy, wanted.clear[row], stations.z[row, -1])
    if turn != z[at]:
        place = np.full(1, turn)
        samples = samples_of(stations.z[row], place, place)
        value = _states(room, s, stations, actions, samples, whole(1))[0, m + 3 * node + 1]
        if abs(value) > abs(uy[at, node]):
            return value, turn
    return uy[at, node], z[at]


@kernel
def girders(
    sections: Sections,
    stations: Stations,
    actions: Actions,
    loads: Loads,
    wanted: Wanted,
    rows: Array,
    sections_from: Array,
    girders_from: Array,
    out: Answers,
) -> None:
    """Solve and read these `rows` in turn. Those from `girders_from[i]` to the next differ only in their
    loads, and share a factorisation. Of those girders, the ones from `sections_from[j]` to the next share
    their sections' matrices."""
    room, m = new_room(), sections.U.shape[2]
    plane_forces = np.zeros((sections.plates.shape[1], 3, 2 * loads.works.shape[3]))
    clearance = np.empty(len(stations.first_of_kind))
    for j in range(len(sections_from) - 1):
        row = rows[girders_from[sections_from[j]]]
        factors = wall_factors(sections.xy[row], sections.ends)
        prisms = _prisms(room, sections, row, factors, plane_forces)
        segments = [doubled(room, prisms[0], 1.0, row) for _ in range(0)]  # an empty list of that type

        for i in range(sections_from[j], sections_from[j + 1]):
            row = rows[girders_from[i]]
            samples = samples_of(stations.z[row], wanted.low[row], wanted.high[row])
            clearances(stations.z[row], stations.kinds, samples, wanted.is_close[row], clearance)
            segments = _segments(room, prisms, stations, row, clearance, segments)
            chains = _chains(room, prisms, segments, stations, row)

            for row in rows[girders_from[i] : girders_from[i + 1]]:
                solution = _solve(room, prisms, segments, chains, stations, actions, loads, row)
                ranked = _states(room, solution, stations, actions, samples, wanted.low.shape[1])
                index = out.section_index[row]
                states = in_own_order(ranked, wanted.ranks[row], samples, stations.section_index, index)
                fill_resultants(plane_forces, states, index, out.resultants[row])
                fill_values(
                    sections, row, factors, wanted.shapes, wanted.points, states, index, out.values[row]
                )
                if wanted.clear.shape[1]:
                    peak = _peak(room, solution, stations, actions, wanted, row, m, states)
                    out.peak[row, 0], out.peak[row, 1] = peak
