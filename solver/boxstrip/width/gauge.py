"""The length along z over which a section's stresses are averaged."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.results.places import within
from boxstrip.results.singular import Singularities
from boxstrip.section.panels import widest_panel

GAUGE = 0.25  # of the widest flange panel


def clearance(case: Case, stations: Stations, load_case: str | None, z: Array) -> Array:
    """From each z to the nearest section at which the stress over a web has no finite value."""
    planes = [plane for plane, _ in Singularities(case, stations, load_case).stress]
    return abs(np.subtract.outer(z, [*planes, np.inf])).min(axis=-1)


def gauges(stations: Stations, clear: Array, gauge: float | None) -> Array:
    """`gauge` everywhere. By default, the standard one where it would reach a singular section."""
    if gauge is not None:
        return np.full(np.shape(clear), within(gauge, stations.length, "gauge"))
    standard = min(GAUGE * widest_panel(stations.geometry.outline), stations.length)
    return np.where(clear < (1 - 1e-9) * standard / 2, standard, 0.0)
