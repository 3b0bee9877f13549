"""Linear shell finite-element answers for a case file, from pyfe3d and OpenSees.

This package only meshes, loads, constrains and reads results; the elements are the programs' own.
It imports nothing from boxstrip, so that it can judge it.
"""

from .case import Case, CaseError
from .mesh import Sizes
from .mode_reference import mode_errors
from .modes import Modes, buckling_factors, frequencies
from .programs import PROGRAMS
from .recovery import Solution, solve
from .reference import worst_error
from .ribs import read_case, with_real_ribs
from .search import best_mesh

__all__ = [
    "PROGRAMS",
    "Case",
    "CaseError",
    "Modes",
    "Sizes",
    "Solution",
    "best_mesh",
    "buckling_factors",
    "frequencies",
    "mode_errors",
    "read_case",
    "solve",
    "with_real_ribs",
    "worst_error",
]
