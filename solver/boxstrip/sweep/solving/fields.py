"""A row's whole fields, on a grid that stretches with the girder."""

import warnings

import numpy as np

from boxstrip.arrays import Array
from boxstrip.results.result import Result, refinement_of
from boxstrip.sweep.study import Fields
from boxstrip_kernels.fields import QUANTITIES


def read_fields(result: Result, wanted: Fields) -> dict[tuple[str, str], Array]:
    """By (variable, wall): each quantity (s, z), whether it is singular (s, z), and x and y (s,)."""
    warnings.filterwarnings("ignore", ".* at a singular place", module=__name__)  # they are flagged instead
    refinement = refinement_of(result)
    plates = result.case.section.plates
    s = np.linspace(0, 1, wanted.s)
    z = np.linspace(0, result.case.length, wanted.z)
    points = refinement.geometry.outline.across(s)

    no_gauge = [0.0]
    places = np.meshgrid(np.arange(len(plates)), s, z, no_gauge, indexing="ij")
    marks = refinement.singular.marks(*(axis.ravel() for axis in places))
    marks = marks.reshape(len(plates), len(s), len(z), len(QUANTITIES))

    found = {}
    for plate, xy, singular in zip(plates, points, marks, strict=True):
        wall = f"{plate.a}-{plate.b}"
        found["x", wall], found["y", wall] = xy.T
        for name in wanted.quantities:
            found[name, wall] = result.field(name, (plate.a, plate.b), s[:, None], z)
            found[f"{name}_singular", wall] = singular[..., QUANTITIES.index(name)]
    return found
