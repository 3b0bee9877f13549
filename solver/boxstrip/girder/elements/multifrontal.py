"""The Cholesky factors of a girder's stiffness, front by front (Duff and Reid, 1983).

SuperLU, the sparse solver that SciPy has, uses neither the symmetry nor the equal bays.
"""

from collections import Counter
from collections.abc import Callable

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.elements.dissection import Elimination
from boxstrip_kernels import fronts


class Factors:
    """Those of the sum of some pieces, in the order of an `Elimination`."""

    def __init__(self, elimination: Elimination, matrix_of: Callable[[int], Array]) -> None:
        """`matrix_of` gives a piece's stiffness, of which the upper triangle is enough."""
        self._elimination = elimination
        self._factors = np.zeros(elimination.size)
        uses = Counter(part for parts in elimination.parts for part, _ in parts)
        held: dict[int, Array] = {}
        for number, (front, parts) in enumerate(zip(elimination.fronts, elimination.parts, strict=True)):
            rest = held[number] = np.zeros((front[fronts.OUTER],) * 2)
            for part, places in parts:
                if part not in held:
                    held[part] = matrix_of(-1 - part)
                uses[part] -= 1
                fronts.add_part(
                    held[part] if uses[part] else held.pop(part), places, self._factors, front, rest
                )
            if not fronts.eliminate(self._factors, front, rest):
                raise ill_conditioned("the stiffness is not positive")

    def solve(self, loads: Array) -> Array:
        """(unknowns, columns): the displacements. An unknown that is in no front keeps its entry."""
        x = loads.copy()
        fronts.substitute(self._factors, self._elimination.fronts, self._elimination.unknowns, x)
        return x
