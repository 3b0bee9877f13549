"""Many straight girders of one layout, as the arrays that `girders` takes.

An array that differs from girder to girder has the row as its first axis. The girders have the same stations
in the same order, and their segments are of the same kinds. Those of a kind have one section and one length.
"""

from typing import NamedTuple

from boxstrip_kernels.arrays import Array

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


class Actions(NamedTuple):
    """Loads and then restraints. Each is a force on a station, or one that varies linearly between two."""

    station: Array  # (actions,): where each stands, or -1 if it is spread
    spread: Array  # (kinds of segment, actions): the first of a row are those that bear on that kind
    counts: Array  # (kinds of segment,): how many those are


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
