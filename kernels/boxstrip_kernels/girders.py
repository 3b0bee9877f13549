"""Many straight girders of one layout, from their dimensions to their stresses, by `doubling`.

In the tuples of arrays, each that differs from girder to girder has the row as its first axis. The girders
have the same stations in the same order, and their segments are of the same kinds.
"""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.actions import Actions, action_factors, on_stations
from boxstrip_kernels.arrays import Array
from boxstrip_kernels.chain import Chain, back, chain_of
from boxstrip_kernels.compiling import flag, inner, kernel, whole
from boxstrip_kernels.dense import product, transposed
from boxstrip_kernels.doubling import Loaded, Segment, doubled, levels_for, loaded
from boxstrip_kernels.fields import read
from boxstrip_kernels.lapack import Room, multiply, new_room
from boxstrip_kernels.peak import greatest
from boxstrip_kernels.prism import Prism, prism_of
from boxstrip_kernels.sampling import Samples, add_states, clearances, samples_of
from boxstrip_kernels.strips import HINGED, assemble, wall_factors

IN_U, IN_V, RIGID = range(3)  # the columns of `Sections.sizes`


class Sections(NamedTuple):
    """The sections that steps make of each girder, and their coordinates in each class of symmetry."""

    ends: Array
    terms: Array
    counts: Array
    integrals: Array
    theory: int
    restrained: bool
    xy: Array  # (rows, nodes, 2)
    plates: Array  # (rows, sections, walls, columns)
    booms: Array  # (rows, nodes)
    plane: Array  # (rows, 3, m): the warpings 1, x and y
    sizes: Array  # (classes, 3): how many rows of U and of V a class has, and how many of V's are rigid
    U: Array  # (classes, coordinates, m)
    V: Array  # (rows, sections, classes, coordinates, n)


class Stations(NamedTuple):
    """Where the girders are held, stiffened or loaded, and the segments between."""

    z: Array  # (rows, stations)
    free: Array  # (classes, stations): how many coordinates
    kinds: Array  # (segments,)
    first_of_kind: Array  # (kinds,): a segment
    section_index: Array  # (segments,)
    parts: Array  # (rows, classes, parts, V, V): the stiffnesses of plates and beams
    amounts: Array  # (rows, stations, parts)
    springs: Array  # (rows, springs, U V), as in `chain_of`


class Loads(NamedTuple):
    """The numbers of the `Actions`."""

    works: Array  # (rows, sections, actions, U V)
    profiles: Array  # (rows, segments, mean or half rise, actions)
    flexibilities: Array  # (rows, restraints)
    settlements: Array  # (rows, restraints)


class Wanted(NamedTuple):
    """Each girder's sections are read in the order `ranks`, in which `low`, `high` and `is_close` stand."""

    shapes: Array
    points: Array  # as for `read`
    ranks: Array  # (rows, sections)
    low: Array
    high: Array
    is_close: Array
    clear: Array  # (rows, scanned, nodes), as for `greatest`: the first sections are scanned for the peak


class Answers(NamedTuple):
    """What is filled in. A row in doubt is left with NaN in its `resultants`."""

    values: Array  # (rows, points, quantities)
    resultants: Array  # (rows, sections, 3): int sigma (1, x, y) dA
    section_index: Array  # (rows, sections)
    peak: Array  # (rows, 2): uy and z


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
        offset = c * len(stations.first_of_kind)
        parts, amounts = stations.parts[row, c], stations.amounts[row]
        chains.append(
            chain_of(room, segments, offset, stations.kinds, stations.free[c], parts, amounts, springs)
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
        for kind in range(kinds):
            index = _prism_index(stations, c, kind)
            on_section = np.empty((works.shape[2], actions.counts[kind]))
            for k in range(actions.counts[kind]):
                for j in range(len(on_section)):
                    on_section[j, k] = works[index // classes, actions.spread[kind, k], j]
            loads.append(loaded(room, segments[c * kinds + kind], product(prisms[index].basis, on_section)))

        at_stations = np.zeros((count, len(prisms[c].basis)))
        for action in range(count):
            if actions.station[action] >= 0:
                section = stations.section_index[max(actions.station[action] - 1, 0)]
                basis = prisms[section * classes + c].basis
                for i in range(len(basis)):
                    total = 0.0
                    for j in range(basis.shape[1]):
                        total += basis[i, j] * works[section, action, j]
                    at_stations[action, i] = total
        m = prisms[c].m
        displacements.append(
            on_stations(
                room, chains[c], actions, loads, c * kinds, stations.kinds, profiles, at_stations, m, F
            )
        )

    factors = action_factors(room, F, given.flexibilities[row], given.settlements[row])
    for c in range(classes):
        y = displacements[c]
        together = np.zeros((len(y), y.shape[1], 1))
        rows = len(y) * y.shape[1]
        multiply(
            room,
            1.0,
            y.reshape(rows, count),
            flag(False),
            factors.reshape(count, 1),
            0.0,
            together.reshape(rows, 1),
        )
        back(room, chains[c], together)
        if not chains[c].is_sound:
            together.fill(np.nan)
        displacements[c] = together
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
    """(count, 2, U V): the state in each of the samples' owners."""
    states = np.zeros((count, 2, s.prisms[0].basis.shape[1]))
    kinds = len(stations.first_of_kind)
    for i in range(len(s.segments)):
        c, kind = i // kinds, i % kinds
        prism, d = s.prisms[_prism_index(stations, c, kind)], s.displacements[c]
        add_states(
            room,
            prism,
            s.segments[i],
            s.loads[i],
            kind,
            stations.kinds,
            actions,
            s.intensities,
            d,
            samples,
            states,
        )
    return states


@inner
def _read(
    s: Sections,
    row: int,
    factors: Array,
    plane_forces: Array,
    section_index: Array,
    wanted: Wanted,
    samples: Samples,
    ranked: Array,
    out: Answers,
) -> Array:
    """Fill in a row from its `ranked` states, and return those in the sections' own order."""
    ranks, own_section = wanted.ranks[row], out.section_index[row]
    ranked = ranked.reshape(len(ranked), -1)
    states = np.empty_like(ranked)
    sample = source = section = 0
    for i in range(len(ranks)):
        is_first = True
        while sample < len(samples.owner) and samples.owner[sample] == i:
            here = section_index[samples.segment[sample]]
            if not is_first and here != section:  # a gauge across a step is no mean of one section's states
                ranked[i].fill(np.nan)
            source, section, is_first = i, here, False
            sample += 1
        own_section[ranks[i]] = section
        for j in range(states.shape[1]):
            states[ranks[i], j] = ranked[source, j]
        for k in range(3):
            total = 0.0
            for j in range(states.shape[1]):
                total += plane_forces[section, k, j] * ranked[source, j]
            out.resultants[row, ranks[i], k] = total

    values, points, m = out.values[row], wanted.points, s.U.shape[2]
    for section in range(len(plane_forces)):
        found = np.empty_like(values) if section else values
        plates = s.plates[row, section]
        read(
            factors,
            plates,
            s.terms,
            s.counts,
            m,
            s.theory,
            s.restrained,
            wanted.shapes,
            states,
            points,
            found,
        )
        for i in range(len(points) if section else 0):
            for j in range(values.shape[1] if own_section[points[i, 2]] == section else 0):
                values[i, j] = found[i, j]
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
        value = _states(room, s, stations, actions, samples, whole(1))[0, 0, m + 3 * node + 1]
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
                states = _read(
                    sections, row, factors, plane_forces, stations.section_index, wanted, samples, ranked, out
                )
                if wanted.clear.shape[1]:
                    out.peak[row, 0], out.peak[row, 1] = _peak(
                        room, solution, stations, actions, wanted, row, m, states
                    )
