"""The error of a value on a mesh of strips, from the same solution on the mesh's coarser twin.

Their difference across a strip is expanded in Legendre polynomials, since at any one place it can vanish by
chance. Its straight part has come from afar, as from a singular corner. That falls only as about 1 / order^2,
so more is left of it than the step shows. Its wavy part is what the twin cannot follow, and most of that is
gone on the finer mesh. But beside a corner of a section where anything changes there is a layer, about
width / order^2 thick, that neither can follow. There the wavy part counts several times over.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from boxstrip.arrays import Array
from boxstrip.results.fields import Solution
from boxstrip.results.places import Places
from boxstrip.results.singular import Singularities
from boxstrip.section.mesh import MEAN, Mesh
from boxstrip.section.points import SectionPoints

# The QUANTITIES are of three kinds: stresses, displacements and plate moments.
KIND = np.array([0, 0, 1, 1, 1, 0, 2, 2, 2])

# The error as multiples of each part, by kind. They cover the errors that far finer meshes showed on
# twenty-two girders; the benchmark "coverage" checks them on others.
STRAIGHT = np.array([2.2, 1.7, 2.2])[KIND]
WAVY = np.array([0.5, 0.3, 0.8])[KIND]
WAVY_IN_LAYER = np.array([1.0, 1.0, 16.0])[KIND]
KINDRED_IN_LAYER = np.array([4.0, 0.0, 2.0])[KIND]  # of the greatest wavy part of the same kind
LAYER = 2.0  # times width / order^2: the distance from a corner at which its layer counts by half
MARGIN = 1.7  # on the difference in a reaction or an ordinate


class MeshPair(NamedTuple):
    """The `main` solution, which is the one reported, and that on its `twin` mesh."""

    twin: Solution
    main: Solution

    @property
    def solutions(self) -> list[Solution]:
        """Both, the coarser first."""
        return [self.twin, self.main]

    def estimate(self, measure: Callable[[Solution], Array]) -> tuple[Array, Array]:
        """The measure of the main solution, and its error."""
        value = measure(self.main)
        return value, MARGIN * abs(value - measure(self.twin))

    def read(
        self, places: Places, singular: Singularities, *, with_ribs: bool = False
    ) -> tuple[Array, Array]:
        """(places, QUANTITIES) of values and of errors."""
        values, (from_afar, local) = self.read_parts(places, singular, with_ribs=with_ribs)
        return values, from_afar + local

    def read_parts(
        self, places: Places, singular: Singularities, *, with_ribs: bool = False
    ) -> tuple[Array, Array]:
        """As `read`, with the errors in two parts: from the straight difference, and from the wavy one."""
        mesh = self.main.structure.sections[0].mesh
        strip, s, weight, owner = mesh.readings(places.wall, places.s)
        place = np.concatenate([np.arange(len(places.s)), owner])
        values, series, which = self._differences(places, strip, place, with_ribs)

        is_mean = (s == MEAN)[:, None]
        straight = series[which, 0] + series[which, 1] * abs(2 * s - 1)[:, None] * ~is_mean
        wavy = np.einsum("pkq,pk->pq", series[which, 2:], _envelopes(s, series.shape[1])[:, 2:]) * ~is_mean
        kindred = np.column_stack([wavy[:, kind == KIND].max(axis=1) for kind in range(3)])[:, KIND]
        layer = self._in_layer(mesh, strip, Places(*(axis[place] for axis in places)), singular)[:, None]

        local = (WAVY + WAVY_IN_LAYER * layer) * wavy + KINDRED_IN_LAYER * layer**2 * kindred
        errors = np.array([STRAIGHT * straight, local]) * weight[:, None]
        for part in errors:
            np.add.at(part, owner, part[len(values) :].copy())
        return values, errors[:, : len(values)]

    def _differences(
        self, places: Places, strip: Array, place: Array, with_ribs: bool
    ) -> tuple[Array, Array, Array]:
        """The values at the places. Then (cuts, degree, QUANTITIES) the size of each term of the difference,
        across the distinct cuts through a `strip` at a `place`; and which of those cuts each of them is."""
        mesh = self.main.structure.sections[0].mesh
        nodes, to_series = _gauss(self.main.structure.order + 1)
        start, end = mesh.edges[..., None]
        on_strips = (start + (end - start) * nodes).ravel()

        sections, section = np.unique(places.z + 1j * places.gauge, return_inverse=True)
        codes, which = np.unique(section[place] * len(mesh.wall) + strip, return_inverse=True)
        own_section, own_strip = np.divmod(codes.repeat(len(nodes)), len(mesh.wall))
        across = own_strip * len(nodes) + np.tile(np.arange(len(nodes)), len(codes))
        rows = np.column_stack([mesh.wall[own_strip], across, own_section])
        on_twin = self.twin.read_points(SectionPoints(on_strips, rows, with_ribs), sections)

        s, index = np.unique(places.s, return_inverse=True)
        asked = np.column_stack([places.wall, len(on_strips) + index, section])
        both = SectionPoints(np.concatenate([on_strips, s]), np.vstack([rows, asked]), with_ribs)
        on_main, values = np.split(self.main.read_points(both, sections), [len(rows)])
        differences = (on_main - on_twin).reshape(len(codes), len(nodes), len(KIND))
        return values, abs(to_series @ differences), which

    def _in_layer(self, mesh: Mesh, strip: Array, places: Places, singular: Singularities) -> Array:
        """1 on a wall's edge at a section where anything changes, and falling to 0 away from there."""
        wall, s, z, gauge = places
        geometry, planes = self.main.geometry, singular.planes
        after = planes.searchsorted(z).clip(1, len(planes) - 1)
        along = np.maximum(np.minimum(z - planes[after - 1], planes[after] - z), gauge / 2)
        across = np.minimum(s, 1 - s) * geometry.outline.widths[wall]
        thickness = self.main.structure.sections[0].cut.widths / np.array(mesh.strip_orders) ** 2
        return np.asarray(1 / (1 + np.hypot(along, across) / (LAYER * thickness[strip])))


@cache
def _gauss(count: int) -> tuple[Array, Array]:
    """Gauss's places from 0 to 1, and the matrix that takes values there to a Legendre series."""
    x, _ = leggauss(count)
    return (x + 1) / 2, np.linalg.inv(legvander(x, count - 1))


def _envelopes(s: Array, terms: int) -> Array:
    """(s, degree): Bernstein's bound on each Legendre polynomial, which is 1 at the strip's edges."""
    sine = 2 * np.sqrt((s * (1 - s)).clip(0))
    return np.asarray(1 / np.sqrt(np.maximum(np.pi / 2 * sine[:, None] * (np.arange(terms) + 0.5), 1)))
