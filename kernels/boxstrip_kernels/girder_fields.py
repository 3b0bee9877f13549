"""What is read from the states of one of `girders`."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner
from boxstrip_kernels.fields import read
from boxstrip_kernels.girder_arrays import Sections
from boxstrip_kernels.sampling import Samples


@inner
def in_own_order(
    ranked: Array, ranks: Array, samples: Samples, by_segment: Array, section_index: Array
) -> Array:
    """The states of sections that were read in the order `ranks`, where one without samples is as the one
    before it. Also fills in their `section_index`, from that of each segment."""
    states = np.empty((len(ranked), ranked.shape[1]))
    sample = source = section = 0
    is_in_one = True  # a gauge across a step is no mean of one section's states
    for i in range(len(ranks)):
        while sample < len(samples.owner) and samples.owner[sample] == i:
            here = by_segment[samples.segment[sample]]
            is_in_one = (is_in_one and here == section) or source != i or sample == 0
            source, section = i, here
            sample += 1
        section_index[ranks[i]] = section
        for j in range(states.shape[1]):
            states[ranks[i], j] = ranked[source, j] if is_in_one else np.nan
    return states


@inner
def fill_resultants(plane_forces: Array, states: Array, section_index: Array, out: Array) -> None:
    """int sigma (1, x, y) dA in each state, from its section's `plane_forces`."""
    for i in range(len(states)):
        for k in range(3):
            total = 0.0
            for j in range(states.shape[1]):
                total += plane_forces[section_index[i], k, j] * states[i, j]
            out[i, k] = total


@inner
def fill_values(
    s: Sections,
    row: int,
    factors: Array,
    shapes: Array,
    points: Array,
    states: Array,
    section_index: Array,
    out: Array,
) -> None:
    """The fields at the points, each by the plates of its own section."""
    layout = s.terms, s.counts, s.U.shape[2], s.theory, s.restrained
    for section in range(s.plates.shape[1]):
        found = out.copy() if section else out
        read(factors, s.plates[row, section], *layout, shapes, states, points, found)
        for i in range(len(points) if section else 0):
            if section_index[points[i, 2]] == section:
                for j in range(out.shape[1]):
                    out[i, j] = found[i, j]
