"""About how much memory a solution on elements takes."""

import numpy as np

from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.section.strips import check_wall_count, mesh_of

# Measured on the shipped bridges.
_FILL = 2.2  # the factors in all, as a multiple of those of the strips' insides
_WORKING, _KEPT = 60, 4  # vectors of all the unknowns: while solving, and for each load case
_MOST_TOGETHER = 12  # load cases that are kept on one mesh
_SLIGHT = 1e8  # bytes: less is not worth a closer count


def size_on_elements(case: Case, stations: Stations, resolution: Resolution) -> Size:
    """Elements of one length and order share their factors, unless a haunch or a clothoid shapes them."""
    geometry, division = stations.geometry, resolution.along
    assert division is not None
    check_wall_count(geometry.outline)
    mesh = mesh_of(len(geometry.outline.ends), resolution.mesh or resolution.across)
    per_strip = 4 * np.maximum(mesh.strip_orders, 3)
    coordinates, orders = int(per_strip.sum()), np.array(division.orders)

    # A strip's inside on an element, times all its unknowns there.
    factors = 8.0 * _FILL * (per_strip**2 - 16).sum() * (orders**2 - 1)
    if factors.sum() > _SLIGHT:
        middles = (division.z[:-1] + division.z[1:]) / 2
        shapes = [orders, np.log(np.diff(division.z)).round(6), geometry.section_index(middles)]
        shapes += [
            geometry.alignment.curvature(middles),
            *(each.share(middles, 0.0) for each in geometry.haunches),
        ]
        factors = factors[np.unique(shapes, axis=1, return_index=True)[1]]

    vector = 8.0 * coordinates * orders.sum()
    plates = 8.0 * (coordinates / 2) ** 2 * np.count_nonzero(stations.diaphragm_thickness)
    released = _KEPT * vector * min(len(case.load_cases) + 1, _MOST_TOGETHER)
    return Size(coordinates, factors.sum() + plates + _WORKING * vector + released, released)
