"""A matrix that acts alike on the three parts of a displacement: a mass, or a geometric stiffness."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.elements.model import ElementModel, Points
from boxstrip.girder.elements.stiffness import Added
from boxstrip_kernels import element_products


class Product:
    """Its `blocks` are as in `element_products`, and start as zeros."""

    def __init__(self, model: ElementModel) -> None:
        self._model = model
        sizes = np.outer(np.array(model.division.orders) + 1, model.degrees + 1) ** 2
        self.first = np.append(0, sizes.cumsum())
        self.blocks = np.zeros(self.first[-1])

    def add(self, points: Points, weights: Array) -> None:
        """`weights` are (points, 1) of masses, or (points, 4) as `element_products` takes them."""
        together = np.lexsort((points.strip, points.element))
        in_order = Points(*(axis[together] for axis in points))
        element_products.add_products(
            self._model.surface, *in_order, weights[together], self.blocks, self.first
        )

    def times(self, motion: Array) -> Array:
        """The load (levels, U V, columns) that it makes of a motion."""
        return self._model.loads_of(self.on_series(self._model.series_of(motion)))

    def on_series(self, series: Array) -> Array:
        """As `times`, on the strips' series."""
        work = np.zeros(series.shape)
        element_products.add_times(self._model.surface, self.blocks, self.first, series, work)
        return work

    def added(self, factor: float) -> Added:
        """A multiple of it, as the stiffness takes that."""
        return Added(factor * self.blocks, self.first)
