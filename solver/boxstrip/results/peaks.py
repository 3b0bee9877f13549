"""The search of a solution for its peaks, which also sets each quantity's scale."""

from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.stations import CLAMPED, MERGED, SIMPLE
from boxstrip.results.fields import SIGMA_S, SIGMA_Z, TAU, UX, UY, UZ, Solution
from boxstrip.results.readings import (
    NOISE,
    Places,
    first_largest,
    node_places,
    peak_deflection,
    scan_sections,
    stress_level,
)
from boxstrip.results.singular import Singularities
from boxstrip_kernels.fields import QUANTITIES
from boxstrip_kernels.strips import THICKNESS, YOUNG

PEAKS = {"sigma_z_max": SIGMA_Z, "sigma_z_min": SIGMA_Z, "tau": TAU, "uy": UY}
STEPS = 24  # to a span, and at least twice that to the girder
MOST = 1500  # sections
ACROSS = (1 - np.cos(np.linspace(0, np.pi, 13))) / 2  # where peaks are first looked for
CLOSER = np.linspace(0, 1, 101)


class PeakSearch:
    """`places` are those of the PEAKS. `scale` is each quantity's largest magnitude clear of singular places,
    `forces` the same of a reaction's six parts, and `level` the stress that poles are judged by."""

    def __init__(self, solution: Solution, singular: Singularities) -> None:
        outline, length = solution.stations.outline, solution.stations.length
        z = _clear(singular, _first_sections(singular))
        places, largest = _stress_peaks(solution, ACROSS, z)
        best = np.unique(z.searchsorted(places.z))
        between = np.linspace(z[np.maximum(best - 1, 0)], z[np.minimum(best + 1, len(z) - 1)], 9)
        finer = _clear(singular, np.append(z, between))
        places, _ = _stress_peaks(solution, ACROSS, np.union1d(z[best], np.setdiff1d(finer, z)))
        places, close = _stress_peaks(solution, CLOSER, np.unique(places.z))
        largest = np.maximum(largest, close)

        (wall, s), z = node_places(outline), np.array(scan_sections(singular.case, singular.loads))
        scan = solution.read(*Places.grid(wall, s, z), 5)
        uy, node, at = peak_deflection(solution, singular, z, scan[:, UY].reshape(len(s), -1).T)
        self.places = Places(*map(np.append, places, (wall[node], s[node], at, 0.0)))
        self.level = float(stress_level(scan, outline, length))

        # A quantity that is zero but for rounding is judged against the others, and against the reactions.
        t, E = outline.plates[:, THICKNESS], outline.plates[:, YOUNG].max()
        area, arms = t @ outline.widths, np.repeat([1, max(length, outline.size)], 3)
        force = abs(np.array(list(solution.reactions().values())) / arms).max()
        motion = max(*largest[UX : UZ + 1], abs(uy), 1e-3 * force * length / (E * area))
        stress = NOISE * max(*largest[[SIGMA_Z, TAU, SIGMA_S]], E * motion / length, force / area)
        self.scale = np.maximum(largest, stress)
        self.scale[UX : UZ + 1] = motion
        self.scale[SIGMA_S] = self.scale[[SIGMA_Z, SIGMA_S]].max()
        self.scale[SIGMA_S + 1 :] = max(*largest[SIGMA_S + 1 :], stress * t.min() ** 2)
        self.forces = arms * max(force, 1e-4 * self.scale[SIGMA_Z] * area, stress * area)


def _stress_peaks(solution: Solution, s: Array, z: Array) -> tuple[Places, Array]:
    """Over every wall at these s and z: the three stress peaks' places, and each quantity's largest size."""
    points = np.indices((len(solution.stations.outline.ends), len(s), len(z))).reshape(3, -1).T.copy()
    shapes = solution.structure.sections[0].layout.shapes.at(s)
    values = solution.read_sections(z, np.zeros(len(z)), shapes, points, len(QUANTITIES))
    found = first_largest(np.array([values[:, SIGMA_Z], -values[:, SIGMA_Z], abs(values[:, TAU])]))
    wall, across, along = points[found].T
    return Places(wall, s[across], z[along], np.zeros(3)), abs(values).max(axis=0)


def _first_sections(singular: Singularities) -> Array:
    """Equal steps along each span, the middle of each load, and both sides of each concentrated action."""
    case, c = singular.case, singular.clearance
    ends = np.unique([0.0, case.length, *(case.z_of(item.z) for _, item in case.restraints())])
    spans = np.diff(ends)
    counts = np.clip(spans / c, 2, np.maximum(STEPS, 2 * STEPS * spans / case.length)).astype(int) + 1
    steps = [np.linspace(a, b, count + 1) for (a, b), count in zip(pairwise(ends), counts, strict=True)]
    centres = [sum(case.extent(load)) / 2 for load in singular.loads]
    start, end = _concentrated(singular).T
    z = np.unique(np.concatenate([*steps, centres, start - c, end + c]).clip(0, case.length))
    return z[:: 1 + len(z) // MOST]


def _clear(singular: Singularities, z: Array) -> Array:
    """Each z moved the clearance away from the sections at which anything changes, or midway between two.
    Near a concentrated action it is then dropped, if a clearer one is close by."""
    case, c = singular.case, singular.clearance
    start, end = _concentrated(singular).T
    for planes in (np.unique([start, end]), singular.planes):
        z = np.unique(_moved_clear(z, planes, c, case.length))
    room = np.maximum(start - z[:, None], z[:, None] - end).min(axis=1, initial=c).clip(0)
    nearby = np.where(abs(z - z[:, None]) <= 2 * c, room, 0).max(axis=1)
    return z[room >= 0.75 * nearby]


def _concentrated(singular: Singularities) -> Array:
    """The start and end of each clamp, inner support, short bearing or spring, and near-point load."""
    case, stations, c = singular.case, singular.stations, singular.clearance
    inner = (stations.z > 0) & (stations.z < case.length)
    found = [(z, z) for z in stations.z[(stations.hold == CLAMPED) | ((stations.hold == SIMPLE) & inner)]]
    found += [case.extent(item) for _, item in case.attachments() if item.length < 2 * c]
    lines = [case.extent(load) for load in singular.loads if load.node or load.type == "edge"]
    return np.reshape(found + [(start, end) for start, end in lines if end - start < c / 8], (-1, 2))


def _moved_clear(z: Array, planes: Array, clearance: float, length: float) -> Array:
    """Each z moved to the clearance from the planes on either side, or else midway between them."""
    edges = np.concatenate([[-np.inf], planes, [np.inf]])
    after = planes.searchsorted(np.minimum(z, length * (1 - MERGED)), "right")
    low, high = edges[after], edges[after + 1]
    keep = np.minimum(clearance, (high - low) / 2)
    return np.clip(z, low + keep, high - keep).clip(0, length)
