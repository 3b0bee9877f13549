"""Which strips the errors of some values come from, by reciprocity.

What the highest shapes add to a value is their strain energy between the solution and the value's dual
solution, as an influence line is the work between the two (Becker and Rannacher, 2001). The energy is
summed strip by strip, so it finds an error that comes from afar, as from a bearing into a reaction.
The wavy part of an error needs no such search: it is its own strip's.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from boxstrip.arrays import Array
from boxstrip.girder.reciprocity import Dual, FieldDual, ReactionDual
from boxstrip.girder.response import Response
from boxstrip.girder.structure import Structure
from boxstrip.model.case import ROUNDING
from boxstrip.results.along_z import Roughness
from boxstrip.results.mesh_pair import MeshPair
from boxstrip.results.places import Places
from boxstrip.results.singular import DISPLACEMENTS
from boxstrip.results.summary import Miss, Summary
from boxstrip.section.truncation import highest_shapes

NEAREST, OTHERS = 6, 8  # sections at which anything changes, beside which the energy is summed
GROWTH = 4.0  # of the distances from such a section
DISTANCES = 4
DUALS_ON_ELEMENTS = 8  # that are held at once, since each is as large as a load case


class Sources(NamedTuple):
    """The shares of one error, in tolerances. The `straight` and the `wavy` ones (strips, start or end) come
    from each edge of each strip, and the rest from each of the `elements`, if there are any."""

    straight: Array
    wavy: Array
    elements: Array


def error_sources(misses: Sequence[tuple[Summary, Miss]]) -> list[Sources]:
    """Those of each miss. The summaries are of load cases on one mesh."""
    structure = misses[0][0].sequence.main.structure
    roughness = Roughness(structure) if structure.resolution.along else None
    at_once = DUALS_ON_ELEMENTS if roughness else len(misses)
    found = []
    for first in range(0, len(misses), at_once):
        some = misses[first : first + at_once]
        duals = structure.respond_to_duals([_dual(structure, miss) for _, miss in some])
        found += [_sources(*pair, dual, roughness) for pair, dual in zip(some, duals, strict=True)]
    return found


def _dual(structure: Structure, miss: Miss) -> Dual:
    """Of a reaction, or of the straight line that fits a field best across the miss's strip."""
    if miss.place is None:
        return ReactionDual(miss.name, miss.column)
    wall, s, z, gauge = miss.place
    mesh = structure.sections[0].mesh
    (strip, *_), (own_s, *_), _, _ = mesh.readings(np.array([wall]), np.array([s]))
    start, end = mesh.edges[:, strip]
    x, weights = leggauss(mesh.strip_orders[strip] // 2 + 1)
    weights = weights / 2 * (1 + 3 * x * (2 * own_s - 1))
    return FieldDual(miss.column, wall, start + (end - start) * (x + 1) / 2, weights, z, gauge)


def _sources(summary: Summary, miss: Miss, dual: Response, roughness: Roughness | None) -> Sources:
    pair = summary.sequence
    assert isinstance(pair, MeshPair)
    straight, wavy, along = _parts(pair, summary, miss)
    energy = _energy(summary, miss, dual)
    # A mesh is too stiff everywhere, so a displacement's errors add up. Others' small ones partly cancel.
    if miss.place is None or not DISPLACEMENTS[miss.column]:
        energy = energy**2
    from_afar = energy / (energy.sum() or 1)

    local = np.zeros(from_afar.shape)
    if miss.place:
        wall, own_s = np.atleast_1d(*miss.place[:2])
        strips, s, weights, _ = pair.main.structure.sections[0].mesh.readings(wall, own_s)
        local[strips] = weights[:, None] * np.column_stack([1 - s, s])

    by_element = np.zeros(0)
    if roughness:
        by_element = roughness.root(pair.main.response) * roughness.root(dual)
    return Sources(straight * from_afar, wavy * local, along * by_element / (by_element.sum() or 1))


def _parts(pair: MeshPair, summary: Summary, miss: Miss) -> Array:
    """The miss's excess, split as in `MeshPair.read_parts`."""
    if miss.place:
        parts = pair.read_parts(Places(*np.atleast_1d(*miss.place)), summary.singular)[1][:, 0, miss.column]
    else:
        twin, lower, main = (
            each.reactions()[miss.name] for each in (pair.twin, pair.lower or pair.main, pair.main)
        )
        parts = abs(np.array([twin, main, lower]) - main)[:, miss.column]
    return np.asarray(parts * miss.excess / (parts.sum() or 1))


def _energy(summary: Summary, miss: Miss, dual: Response) -> Array:
    z, weights = _quadrature(summary, miss)
    return highest_energy(summary.sequence.main.structure, summary.sequence.main.response, dual, z, weights)


def highest_energy(
    structure: Structure, response: Response, dual: Response, z: Array, weights: Array
) -> Array:
    """(strips, start or end): the size of the highest shapes' energy between a solution and a dual, summed
    over some sections."""
    sections = structure.sections
    used, section = np.unique(structure.geometry.section_index(z), return_inverse=True)
    stiffness = np.array([highest_shapes(sections[i]).stiffness for i in used])[section]

    # (z, strips, strains, the two highest shapes)
    place = highest_shapes(sections[0]).place
    own, of_dual = (np.sqrt(stiffness) * each.state(z)[:, place] for each in (response, dual))
    energy = abs(own * of_dual).sum(axis=3) * weights[:, None, None]
    lean = (_lean(own) + _lean(of_dual)) / 2
    return np.column_stack([(energy * (1 + side * lean) / 2).sum(axis=(0, 2)) for side in (-1, 1)])


def _lean(pairs: Array) -> Array:
    """Two Legendre polynomials of one sign add up at the strip's end, and cancel at its start."""
    a, b = pairs[..., 0], pairs[..., 1]
    return 2 * a * b / np.maximum(a * a + b * b, np.finfo(float).tiny)


def _quadrature(summary: Summary, miss: Miss) -> tuple[Array, Array]:
    """Places along z and their weights. The highest shapes die away from each section at which anything
    changes, so the places crowd toward those. The sections far from the miss are only sampled."""
    structure, length = summary.sequence.main.structure, summary.case.length
    gauge = miss.place[3] if miss.place else 0.0
    planes = np.union1d(
        summary.singular.planes, structure.geometry.window(np.array([miss.z]), np.array([gauge]))
    )
    nearest_first = abs(planes - miss.z).argsort()
    is_held = abs(planes[:, None] - summary.singular.span_ends).min(axis=1) <= ROUNDING * length
    surely = np.union1d(nearest_first[:NEAREST], nearest_first[is_held[nearest_first]][:NEAREST])
    others = np.setdiff1d(nearest_first, surely)
    every = 1 + len(others) // OTHERS
    chosen = np.concatenate([surely, others[::every]])
    stands_for = np.where(np.arange(len(chosen)) < len(surely), 1, every)

    half_gaps = np.diff(planes, prepend=0.0, append=length) / 2
    reach = np.array([-half_gaps[chosen], half_gaps[chosen + 1]])
    widths = structure.sections[0].cut.widths
    outer = np.minimum(abs(reach), widths.max()).clip(1e-9 * length)
    inner = np.minimum(outer / GROWTH, widths.min() / 20)
    bounds = np.geomspace(inner, outer, DISTANCES)
    bounds = np.concatenate([0 * bounds[:1], bounds])
    z = planes[chosen] + np.sign(reach) * (2 * bounds[:-1] + bounds[1:]) / 3
    weights = np.diff(bounds, axis=0) * stands_for * (reach != 0)
    return z[weights > 0], weights[weights > 0]
