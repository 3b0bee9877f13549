"""A row's whole fields, on a grid that stretches with the girder."""

from collections.abc import Mapping

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.results.grid import Sample
from boxstrip.results.result import Result
from boxstrip.sweep.storage.chunk import Key
from boxstrip.sweep.study import Fields


def read_fields(result: Result, wanted: Fields) -> dict[Key, Array]:
    """By (variable, wall): each quantity (s, z), whether it is singular (s, z), and x and y (s,)."""
    s = np.linspace(0, 1, wanted.s)
    sample = Sample(result, s, np.linspace(0, result.case.length, wanted.z))
    variables = dict(zip("xy", np.moveaxis(sample.outline.across(s), -1, 0), strict=True))
    for name in wanted.quantities:
        variables[name], variables[f"{name}_singular"] = sample.value(name), sample.singular(name)
    return by_wall(result.case, variables)


def by_wall(case: Case, variables: Mapping[str, Array]) -> dict[Key, Array]:
    """Variables whose first axis is the walls, by (variable, wall)."""
    return {
        (name, f"{plate.a}-{plate.b}"): values[wall]
        for wall, plate in enumerate(case.section.plates)
        for name, values in variables.items()
    }
