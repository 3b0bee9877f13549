"""The forces in braces and crossbeams, from a response."""

import numpy as np
from numpy.polynomial.legendre import legder, legvander

from boxstrip.arrays import Array
from boxstrip.gauss import gauss, to_legendre
from boxstrip.girder.response import Response
from boxstrip.girder.structure import Structure
from boxstrip.model.parts import Crossbeam
from boxstrip.section.braces import force_sets
from boxstrip.section.crossbeams import beam_strains
from boxstrip.section.parts import Beam
from boxstrip.section.strip_rows import StripRows
from boxstrip.section.strips import Strips

BEAM_FORCES = ("N", "V", "M")


def bar_tensions(structure: Structure, response: Response) -> dict[str, Array]:
    """(frames, bars) for each row of braces."""
    case = structure.case
    found: dict[str, list[Array]] = {}
    first = sum(held.is_grounded for held in structure.restraints)
    for frame in structure.stations.frames:
        tensions = force_sets(case, frame.brace, structure.geometry.nodes(frame.z)).tensions
        amounts = response.restraint_forces[first : first + len(tensions)]
        found.setdefault(frame.name, []).append(amounts @ tensions)
        first += len(tensions)
    return {name: np.array(rows) for name, rows in found.items()}


def beam_forces(
    structure: Structure, response: Response, crossbeam: Crossbeam, wall: Array, s: Array
) -> Array:
    """(N V M, beams, places): a row of crossbeams' own forces, without the plate's.

    M is about the beam's centroid, and positive with tension to the left of the wall. The plate pulls on the
    beam at the mid-surface, so the shear is V = d(M + N offset)/ds.
    """
    case, stations, first = structure.case, structure.stations, structure.sections[0]
    beam = Beam.of(case, crossbeam)
    z = stations.z[[stations.nearest(place) for place in crossbeam.places(case)]]
    motions = response.state(z)[:, first.m : first.m + first.n]
    if not structure.geometry.haunches:
        return _forces(beam, first, motions, wall, s)
    sections = (
        Strips(structure.geometry.outline_at(at), "shell", True, first.mesh, first.own_beta) for at in z
    )
    each = [_forces(beam, own, motion[None], wall, s) for own, motion in zip(sections, motions, strict=True)]
    return np.concatenate(each, axis=1)


def _forces(beam: Beam, strips: Strips, motions: Array, wall: Array, s: Array) -> Array:
    """As `beam_forces`, for rows of V on one section."""
    strip, own_s, weight, owner = strips.mesh.readings(wall, s)
    degree = max(strips.order, 3)
    places, to_series = gauss(degree + 1)[0], to_legendre(degree + 1)

    found = np.empty((len(BEAM_FORCES), len(motions), len(strip)))
    for index in np.unique(strip).tolist():
        used, stretch, curvature = beam_strains(beam, StripRows.of(strips), index, places)
        N = beam.EA * to_series @ stretch[0] @ motions[:, used].T
        M = beam.EI * to_series @ curvature[0] @ motions[:, used].T
        V = legder(M + beam.offset * N, scl=2 / strips.cut.widths[index])
        at = strip == index
        legendre = legvander(2 * own_s[at] - 1, degree)
        found[:, :, at] = [(legendre[:, : len(series)] @ series).T * weight[at] for series in (N, V, M)]
    np.add.at(found.T, owner, found.T[len(s) :].copy())
    return found[:, :, : len(s)]
