"""Where a section is, and over what length along z its stresses are averaged."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.model.girder import Support
from boxstrip.results.places import along, within
from boxstrip.results.singular import Singularities
from boxstrip.section.outline import Outline
from boxstrip.section.panels import panels

GAUGE = 0.25  # of the widest flange panel


def place(case: Case, at: float | str) -> float:
    """The z of a number, or of a share of the length such as "50%"."""
    try:
        return float(along(case, case.z_of(Support(z=at, type="simple").z)))
    except InputError as error:
        raise InputError(error.problem, "at") from None


def clearance(case: Case, stations: Stations, load_case: str | None, z: Array) -> Array:
    """From each z to the nearest section at which the stress over a web has no finite value."""
    planes = [plane for plane, _ in Singularities(case, stations, load_case).stress]
    return abs(np.subtract.outer(z, [*planes, np.inf])).min(axis=-1)


def gauges(stations: Stations, clear: Array, gauge: float | None) -> Array:
    """`gauge` everywhere. By default, the standard one where it would reach a singular section."""
    if gauge is not None:
        return np.full(np.shape(clear), within(gauge, stations.length, "gauge"))
    standard = min(GAUGE * _widest(stations.outline), stations.length)
    return np.where(clear < (1 - 1e-9) * standard / 2, standard, 0.0)


def _widest(outline: Outline) -> float:
    return max(float(np.ptp(outline.xy[list(panel.nodes), 0])) for panel in panels(outline))
