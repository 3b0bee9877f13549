"""Snapshots that do not say how they were solved.

The release that wrote them raised one order on whole walls, as far as its estimate of the memory allowed.
They allow too little for any other choice, so that rule is kept here, and must not change.
"""

import numpy as np

from boxstrip.girder.route import Resolution
from boxstrip.model.case import Case
from boxstrip.results.refinement import Refinement
from boxstrip.results.result import Result, result_from_refinement
from boxstrip.results.structures import Structures
from boxstrip.section.strips import coordinate_count


class _EarlyStructures(Structures):
    def rising(self) -> list[Resolution]:
        theory, z, outlines = self.case.analysis.theory, self.stations.z, self.stations.geometry.outlines
        lengths = len({round(length / z[-1], 12) for length in np.diff(z).tolist()}) * len(outlines)
        matrices = 12 * len(outlines) + 5 * min(lengths, len(z)) + 2 * len(z)
        found = []
        for order in range(2, 17 if theory == "shell" else 21, 2):
            size = coordinate_count(outlines[0], theory, order)
            if order <= 4 or (size <= (4000 if order <= 6 else 1800) and 8.0 * size**2 * matrices <= 4e9):
                found.append(Resolution(order))
        return found


def solved_as_then(case: Case) -> Result:
    """The result that such a snapshot was taken from."""
    refinement = Refinement(_EarlyStructures(case), None)
    refinement.main  # noqa: B018  (its load cases start from this order)
    return result_from_refinement(refinement)
