"""How V moves the strips, in one section or in many that differ only in where their nodes are."""

from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.coordinates import Layout
from boxstrip.section.strips import Strips
from boxstrip_kernels import strips as k


class StripRows(NamedTuple):
    """Sections with one `layout`. `factors` (rows, strips, 6) are each one's `wall_factors`."""

    layout: Layout
    factors: Array

    @classmethod
    def of(cls, strips: Strips) -> "StripRows":
        """One section, as a single row."""
        return cls(strips.layout, strips.factors[None])

    def motions(self, strip: Array, s: Array, times: tuple[int, int] = (0, 0)) -> tuple[Array, Array, Array]:
        """At places that are each on a `strip`, at an `s` of its own: the nodes' own coordinates that move
        them; and as (rows, places, those), v and w, each differentiated so many `times` across the strip."""
        plan = self.layout
        shapes = plan.shapes.at(s)
        is_term = np.arange(plan.terms.shape[2]) < plan.counts[strip, k.V :, None]
        place, field, term = np.nonzero(is_term)  # the field is 0 for v, and 1 for w
        dof, shape, kind = plan.terms[strip[place], k.V + field, term].T
        used, column = np.unique(dof, return_inverse=True)

        derivative = np.array(times)[field]
        values = self.factors[:, strip[place], kind] * shapes[place, derivative, shape]
        for done in range(max(times)):  # the shapes are those of a unit width
            values[:, derivative > done] /= self.factors[:, strip[place[derivative > done]], k.WIDTH]
        found = np.zeros((2, len(self.factors), len(s), len(used)))
        found[field, :, place, column] = values.T
        return used, found[0], found[1]
