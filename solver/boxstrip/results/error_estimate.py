"""The error of a value, from the same value at other orders."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.results.fields import Solution
from boxstrip.results.readings import Places

LAYER = 6.0  # times width / order^2: how far from a disturbed section the strips begin to resolve it
NEIGHBOUR = 0.15  # of the distance from such a section


class Estimate(NamedTuple):
    """A value and its estimated error. A `singular` one has no true value, and an infinite error."""

    value: Array
    error: Array
    singular: Array


class OrderSequence(NamedTuple):
    """Solutions at two or three rising orders, of which `main` is the one reported."""

    rungs: list[Solution]
    main: Solution

    def estimate(self, measure: Callable[[Solution], Array]) -> tuple[Array, Array]:
        """The measure of the main solution, and its error.

        Near a singular place the error falls only as about 1 / order^2, and what is left of such a series
        is many times its last step. One step can also vanish by chance, so the step before counts too.
        """
        values = [measure(rung) for rung in self.rungs]
        orders = np.array([rung.structure.order for rung in self.rungs], float)
        remainders = orders[-1] ** -2 / -np.diff(orders**-2)
        error = max(1.5 * remainders[-1], 1.0) * abs(values[-1] - values[-2])
        if len(values) > 2:
            error = np.maximum(error, max(remainders[-2], 0.5) * abs(values[-2] - values[-3]))
        value = values[self.rungs.index(self.main)]
        return value, error + abs(value - values[-1])

    def read(self, places: Places, planes: Array) -> tuple[Array, Array]:
        """(places, QUANTITIES) of values and of errors. `planes` are the z at which anything changes.

        The error oscillates along z, and may stall where it is asked for, so two neighbours count too.
        The strips cannot follow a layer thinner than about width / order^2 beside a plane, and inside it
        every order gives much the same wrong value. There the neighbours lie just outside the layer, and
        the error takes in how far the value is from the straight line through them.
        """
        wall, s, z, gauge = places
        stations = self.main.stations
        width = stations.outline.widths.max()
        layer = LAYER * width / self.rungs[-1].structure.order ** 2
        after = planes.searchsorted(z + stations.side(z)).clip(1, len(planes) - 1)
        low, high = planes[after - 1], planes[after]
        plane = np.where(z - low < high - z, low, high)
        step = np.minimum(layer, (high - low) / 3) * np.where(plane == low, 1, -1)
        inside = np.maximum(abs(z - plane), gauge / 2) < layer
        aside = NEIGHBOUR * np.minimum(abs(z - plane), width)
        sections = np.array([z, *np.where(inside, [plane + step, plane + 2 * step], [z - aside, z + aside])])

        three = Places(np.tile(wall, 3), np.tile(s, 3), sections.ravel(), np.tile(gauge, 3))
        found = self.estimate(lambda solution: solution.read(*three))
        (values, near, far), errors = (array.reshape(3, len(z), array.shape[1]) for array in found)
        centre, near_z, far_z = np.mean(stations.window(sections, gauge), axis=0)
        back = ((near_z - centre) / np.where(far_z != near_z, far_z - near_z, np.inf))[:, None]
        line, doubt = near + back * (near - far), errors[1] + abs(back) * (errors[1] + errors[2])
        unresolved = 1.5 * (abs(values - line) + doubt) * inside[:, None]
        return values, np.maximum(errors.max(axis=0), unresolved)
