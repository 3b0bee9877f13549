"""The error of a value, from the same value at other orders."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.results.fields import Solution
from boxstrip.results.places import Places
from boxstrip.results.singular import Singularities

LAYER = 6.0  # times width / order^2: how far from a disturbed section the strips begin to resolve it
NEIGHBOUR = 0.15  # of the distance from such a section
MARGIN = 1.5  # on what the model of the error predicts


class Estimate(NamedTuple):
    """A value with its estimated error. The three arrays have the shape of the places asked for.

    Attributes
    ----------
    value : ndarray
        In the case's own units.
    error : ndarray
        How far `value` may be from the converged one, in the same unit. It measures the order of the
        strips, not the theory. It is infinite where `singular`.
    singular : ndarray of bool
        Where elasticity has no finite value, so that `value` only grows with the order.
    """

    value: Array
    error: Array
    singular: Array


class OrderSequence(NamedTuple):
    """Solutions at two or three rising orders, of which `main` is the one reported."""

    solutions: list[Solution]
    main: Solution

    def estimate(self, measure: Callable[[Solution], Array]) -> tuple[Array, Array]:
        """The measure of the main solution, and its error.

        Near a singular place the error falls only as about 1 / order^2, and what is left of such a series
        is many times its last step. One step can also vanish by chance, so the step before counts too.
        """
        values = [measure(solution) for solution in self.solutions]
        orders = np.array([solution.structure.order for solution in self.solutions], float)
        remainders = orders[-1] ** -2 / -np.diff(orders**-2)  # what is left, over each step
        error = max(MARGIN * remainders[-1], 1.0) * abs(values[-1] - values[-2])
        if len(values) > 2:
            error = np.maximum(error, max(remainders[-2], 0.5) * abs(values[-2] - values[-3]))
        value = values[self.solutions.index(self.main)]
        return value, error + abs(value - values[-1])

    def read(
        self, places: Places, singular: Singularities, *, with_ribs: bool = False
    ) -> tuple[Array, Array]:
        """(places, QUANTITIES) of values and of errors.

        The error oscillates along z, and may stall where it is asked for, so two neighbours count too.
        The strips cannot follow a layer thinner than about width / order^2 beside a plane, and inside it
        every order gives much the same wrong value. There the neighbours lie just outside the layer, and
        the error takes in how far the value is from the straight line through them.
        """
        wall, s, z, gauge = places
        sections, in_layer = self._with_neighbours(z, gauge, singular.planes)
        tripled = Places(np.tile(wall, 3), np.tile(s, 3), sections.ravel(), np.tile(gauge, 3))
        all_values, all_errors = self.estimate(lambda solution: solution.read(tripled, with_ribs=with_ribs))
        shape = 3, len(z), all_values.shape[1]
        values, near, far = all_values.reshape(shape)
        errors = all_errors.reshape(shape)

        own_z, near_z, far_z = np.mean(self.main.geometry.window(sections, gauge), axis=0)
        spacing = np.where(far_z != near_z, far_z - near_z, np.inf)
        steps_back = ((near_z - own_z) / spacing)[:, None]
        line = near + steps_back * (near - far)
        line_error = errors[1] + abs(steps_back) * (errors[1] + errors[2])
        unresolved = MARGIN * (abs(values - line) + line_error) * in_layer[:, None]
        return values, np.maximum(errors.max(axis=0), unresolved)

    def _with_neighbours(self, z: Array, gauge: Array, planes: Array) -> tuple[Array, Array]:
        """(3, places): each z and its two neighbours. Also whether each z is in the layer beside a plane."""
        geometry = self.main.geometry
        width = geometry.widths.max()
        layer = LAYER * width / self.solutions[-1].structure.order ** 2

        after = planes.searchsorted(z + geometry.side(z)).clip(1, len(planes) - 1)
        low, high = planes[after - 1], planes[after]
        nearest = np.where(z - low < high - z, low, high)
        distance = abs(z - nearest)
        in_layer = np.maximum(distance, gauge / 2) < layer

        away = np.minimum(layer, (high - low) / 3) * np.where(nearest == low, 1, -1)
        aside = NEIGHBOUR * np.minimum(distance, width)
        neighbours = np.where(in_layer, [nearest + away, nearest + 2 * away], [z - aside, z + aside])
        return np.array([z, *neighbours]), in_layer
