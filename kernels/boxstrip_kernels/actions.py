"""Loads and restraints on a chain of doubled segments, and the forces that the restraints take.

With F the flexibility that the actions have on each other, the restraints' forces r follow from

    (F_rr + c) r = settlement - F_rl 1
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.chain import Chain, back, forward
from boxstrip_kernels.compiling import flag, inner
from boxstrip_kernels.doubling import Loaded, mean_and_difference
from boxstrip_kernels.girder_arrays import Actions
from boxstrip_kernels.lapack import Room, multiply, solve_indefinite, was_singular

WORST_CONDITION = 1e8  # past this, restraints may hold the same thing twice, or leave a mechanism


@inner
def spread_on(actions: Actions, kind: int, works: Array) -> Array:
    """Of the `works` (n, actions), those that bear on a kind of segment."""
    spread = np.empty((len(works), actions.counts[kind]))
    for i in range(len(works)):
        for k in range(spread.shape[1]):
            spread[i, k] = works[i, actions.spread[kind, k]]
    return spread


@inner
def put_on_stations(actions: Actions, kinds: Array, kind: int, works: Array, y: Array) -> None:
    """Put in `y` (stations, n, actions) the `works` of those that stand at the end of such a segment, or at
    z = 0 if the first is one."""
    for action in range(works.shape[1]):
        station = actions.station[action]
        if station >= 0 and kinds[max(station - 1, 0)] == kind:
            for i in range(len(works)):
                y[station, i, action] = works[i, action]


@inner
def on_stations(
    room: Room,
    chain: Chain,
    actions: Actions,
    loads: list[Loaded],
    kinds: Array,
    profiles: Array,
    m: int,
    y: Array,
    F: Array,
) -> None:
    """`y` (stations, n, actions) has the forces of the actions that stand on a station. Add those of the
    others, take it `forward`, and add the actions' flexibility to F. `loads` are by kind of segment."""
    _, n, count = y.shape
    for segment in range(len(kinds)):
        kind = kinds[segment]
        load, spread, bearing = loads[kind], actions.spread[kind], actions.counts[kind]
        for k in range(bearing):
            action, rise = spread[k], bearing + k
            x, dx = profiles[segment, 0, action], profiles[segment, 1, action]
            for i in range(n if x else 0):
                mean, difference = mean_and_difference(i, m, n)
                on_both = load.at_ends[mean, k] * x + load.at_ends[mean, rise] * dx
                apart = load.at_ends[difference, k] * x + load.at_ends[difference, rise] * dx
                y[segment, i, action] += on_both - apart
                y[segment + 1, i, action] += on_both + apart
            for j in range(bearing):  # with the segment's ends held; a restraint's force is even
                moved = load.flexibility[j, k] * x + load.flexibility[j, rise] * dx
                F[spread[j], action] += 2 * profiles[segment, 0, spread[j]] * moved

    forward(room, chain, y)
    rows = y.reshape(len(y) * n, count)
    multiply(room, 1.0, rows, flag(True), rows, 1.0, F)


@inner
def action_factors(room: Room, F: Array, flexibilities: Array, settlements: Array) -> Array:
    """1 for each load, and then each restraint's force; NaN if those are ill determined."""
    count = len(flexibilities)
    first = len(F) - count
    factors = np.full(len(F), 1.0)
    if not count:
        return factors

    scale = np.empty(count)
    for i in range(count):
        scale[i] = (F[first + i, first + i] + abs(flexibilities[i])) ** -0.5
    K, sides = np.empty((count, count)), np.zeros((count + 1, count))
    for i in range(count):
        for j in range(count):
            K[i, j] = scale[i] * (F[first + i, first + j] + (i == j) * flexibilities[i]) * scale[j]
        gap = settlements[i]
        for load in range(first):
            gap -= F[first + i, load]
        sides[i, i], sides[count, i] = 1.0, gap * scale[i]

    solve_indefinite(room, K, sides)
    for i in range(count):
        size = 0.0  # of K^-1
        for j in range(count):
            size += abs(sides[i, j])
        is_sound = size < WORST_CONDITION and not was_singular(room)
        factors[first + i] = sides[count, i] * scale[i] if is_sound else np.nan
    return factors


@inner
def added_up(room: Room, chain: Chain, y: Array, factors: Array) -> Array:
    """(stations, n, 1): the displacements under all the actions, times their factors; NaN if the chain has
    lost its digits. `y` is from `on_stations`."""
    d = np.zeros((len(y), y.shape[1], 1))
    for station in range(len(y)):
        for i in range(y.shape[1]):
            total = 0.0 if chain.is_sound else np.nan
            for action in range(len(factors)):
                total += y[station, i, action] * factors[action]
            d[station, i, 0] = total
    back(room, chain, d)
    return d
