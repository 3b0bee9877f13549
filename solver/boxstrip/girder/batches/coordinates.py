"""A batch's coordinates in each class of symmetry, with the rigid motions as the first of V.

So what a support or a rigid diaphragm leaves free is the first coordinates of its station.
"""

from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Batch
from boxstrip.girder.batches.parts import part_stiffnesses
from boxstrip.girder.batches.stations import BatchStations
from boxstrip.section import symmetry
from boxstrip.section.cells import cycles
from boxstrip.section.coordinates import Layout
from boxstrip.section.motions import rigid_motions
from boxstrip.section.symmetry import SymmetryClass
from boxstrip_kernels.frame import fold
from boxstrip_kernels.slides import distortions
from boxstrip_kernels.strips import wall_factors


class Coordinates(NamedTuple):
    """The arrays are as in the kernel's `Sections` and `Stations`, with zeros past each class's `sizes`."""

    sizes: Array
    U: Array
    V: Array
    parts: Array
    is_sound: Array  # (rows,)

    def of_classes(self, chosen: Array) -> "Coordinates":
        """Only those that are flagged."""
        if chosen.all():
            return self
        V, parts = self.V.compress(chosen, axis=2), self.parts.compress(chosen, axis=1)
        return Coordinates(self.sizes[chosen], self.U[chosen], V, parts, self.is_sound)


def classes_of(
    batch: Batch, stations: BatchStations, plan: Layout, image: Array
) -> tuple[SymmetryClass, ...]:
    """Two, if the sections have this mirror `image` of their nodes, and their plates and beams keep it."""
    nodes = tuple(image.tolist())
    if image[0] < 0 or not all(
        symmetry.keeps_symmetry(own, batch.template, nodes) for own in stations.stiffening
    ):
        return symmetry.WHOLE
    return symmetry.halves(plan, nodes)


def coordinates_of(
    batch: Batch, stations: BatchStations, plan: Layout, classes: tuple[SymmetryClass, ...]
) -> Coordinates:
    """The rigid motions stand in for those of the first node, or for three of the walls' slides."""
    outline, analysis = batch.outline, batch.case.analysis
    count, sections = stations.plates.shape[:2]
    rigid = rigid_motions(outline, plan, outline.xy.mean(axis=1))
    U = [np.eye(plan.m) if own.U is None else own.U.T for own in classes]
    is_sound = np.ones(count, bool)
    if analysis.theory == "shell":
        spans = [np.eye(plan.n) if own.V is None else own.V.T for own in classes]
        distorting = on_parts = [
            span[~span[:, own.rigid].any(axis=1)] for span, own in zip(spans, classes, strict=True)
        ]
    else:
        motions, slides, is_sound = _slides(batch, stations, plan)
        distorting, on_parts = [motions], [slides]

    sizes = np.array(
        [
            (len(u), len(own.rigid) + v.shape[-2], len(own.rigid))
            for u, v, own in zip(U, distorting, classes, strict=True)
        ]
    )
    m, n, _ = sizes.max(axis=0)
    found = Coordinates(
        sizes,
        np.zeros((len(classes), m, plan.m)),
        np.zeros((count, sections, len(classes), n, plan.n)),
        np.zeros((count, len(classes), len(stations.parts), n, n)),
        is_sound,
    )
    for c, (m, n, first) in enumerate(sizes):
        found.U[c, :m] = U[c]
        found.V[:, :, c, :first] = rigid[:, None, classes[c].rigid]
        found.V[:, :, c, first:n] = distorting[c]
    for i, part in enumerate(stations.parts):
        K, which = part_stiffnesses(
            part, outline, analysis.theory, analysis.transverse == "restrained", batch.order
        )
        is_sound &= np.isfinite(K.sum(axis=(1, 2)))[which]
        for c, (_, n, first) in enumerate(sizes):
            found.parts[:, c, i, first:n, first:n] = on_parts[c] @ K[which] @ on_parts[c].swapaxes(-1, -2)
    return found


def _slides(batch: Batch, stations: BatchStations, plan: Layout) -> tuple[Array, Array, Array]:
    """The slides that distort each section, as motions of its nodes and as rows over all its slides; and
    whether each row is a sound frame."""
    outline, template = batch.outline, batch.template
    loops, factors = cycles(template.xy, template.ends), wall_factors(template.xy, template.end_nodes)
    slides = max(len(fold(template.xy, template.end_nodes, factors, loops, np.eye(plan.n))[0]), 3)
    motions = np.zeros((*stations.plates.shape[:2], slides - 3, plan.n))
    layout = outline.end_nodes, loops, plan.terms, plan.counts, plan.shapes.integrals, plan.m
    chosen, is_sound = distortions(layout, outline.xy, stations.plates, outline.boom_stiffness, motions)
    return motions, np.eye(slides)[chosen], is_sound
