"""The parts of an exact solution along z. Each is an `Evaluator`, and holds nothing but arrays."""

from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.exact.events import Events
from boxstrip_kernels import segment as kernel
from boxstrip_kernels.stretch import ModalSystem


class ModeShapes(NamedTuple):
    """The modes of one section in one class of symmetry. The first half of a modal vector times `V`, and the
    second times `U`, give the class's own coordinates. Each of the section's (U, V) is one of those, its
    `source`, times a `factor`."""

    system: ModalSystem
    U: Array
    V: Array
    source: Array
    factor: Array

    def displacements(self, modal: Array, only: Array | None = None) -> Array:
        """Rows of (U, V), or `only` some of their entries, from rows of modal vectors."""
        half, m = self.U.shape
        if only is not None:
            source = self.source[only]
            shapes = np.zeros((2 * half, len(only)))
            shapes[half:, source < m] = self.U[:, source[source < m]]
            shapes[:half, source >= m] = self.V[:, source[source >= m] - m]
            return modal @ (shapes * self.factor[only])
        own = np.hstack([modal[:, half:] @ self.U, modal[:, :half] @ self.V])
        return own if half == len(self.source) else own.take(self.source, axis=1) * self.factor


class ModalSolution(NamedTuple):
    """One class of symmetry under one loading, or under several whose segments follow each other.

    `edges` are the stations' z. `shapes` and `forcing`, the loads as modal vectors, have an entry for each
    section. `amplitudes` are each segment's unloaded solutions; without rows, there are none.
    """

    edges: Array
    section_index: Array
    shapes: list[ModeShapes]
    events: Events
    forcing: list[Array]
    amplitudes: Array

    def __call__(self, segment: Array, z: Array, side: Array, integral: int, only: Array | None) -> Array:
        """See `Evaluator`."""
        if len(self.shapes) == 1:
            return self._in_section(0, segment, z, side, integral, only)
        out = np.empty((len(z), 2 * len(self.shapes[0].source) if only is None else len(only)))
        sections = self.section_index[segment]
        for section in np.unique(sections).tolist():
            at = sections == section
            out[at] = self._in_section(section, segment[at], z[at], side[at], integral, only)
        return out

    def _in_section(
        self, section: int, segment: Array, z: Array, side: Array, integral: int, only: Array | None
    ) -> Array:
        depth = 2 if only is None else 1  # `only` is of (U, V), and needs no slopes
        modal = self.modal_states(section, segment, z, side, integral, depth)
        return self.shapes[section].displacements(modal.reshape(depth * len(z), -1), only).reshape(len(z), -1)

    def modal_states(
        self, section: int, segment: Array, z: Array, side: Array, integral: int, depth: int
    ) -> Array:
        """`kernel.states` at places in segments of one section."""
        table, first = self.events
        solution = self.shapes[section].system, self.edges, self.amplitudes, first, table
        ranks = np.lexsort((z + side, segment))
        return kernel.states(*solution, self.forcing[section], segment, z, side, ranks, integral, depth)

    def of_loading(self, index: int) -> "ModalSolution":
        """One of several loadings alone."""
        count = len(self.section_index)
        start, end = index * count, (index + 1) * count
        events = Events(self.events.table, self.events.first[start : end + 1])
        return self._replace(events=events, amplitudes=self.amplitudes[start:end])


class Drift(NamedTuple):
    """A motion that strains nothing, whose state at z is `start` + z `rate`."""

    start: Array
    rate: Array

    def __call__(self, segment: Array, z: Array, side: Array, integral: int, only: Array | None) -> Array:
        """See `Evaluator`."""
        weights = (z, z * z / 2) if integral else (np.ones(len(z)), z)
        return np.transpose(weights) @ np.array(self)[:, slice(None) if only is None else only]
