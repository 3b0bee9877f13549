"""The solver's stresses at a calibration's cuts.

They come from the routes of `solve`. At the orders that the factors need, a section has hundreds of
coordinates, and its modes then cost less than the doubling of `read_batch`.
"""

from collections.abc import Sequence

from boxstrip.arrays import Array
from boxstrip.calibration.cross_section import Cut
from boxstrip.errors import RoundingError
from boxstrip.girder.response import SIGMA_Z
from boxstrip.girder.route import Resolution
from boxstrip.model.case import Case
from boxstrip.results.fields import solutions
from boxstrip.results.structures import Structures
from boxstrip.threads import one_thread


def stresses(case: Case, cuts: Sequence[Cut], order: int) -> list[Array]:
    """sigma_z at each cut's `places`, under its own load case. Those share one factorisation."""
    structures, resolution = Structures(case.with_analysis(order=order)), Resolution(order)
    with one_thread():
        try:
            found = solutions(structures.at(resolution), [cut.load_case for cut in cuts])
        except RoundingError:  # then elements may take over
            found = [structures.solution(resolution, cut.load_case) for cut in cuts]
        return [own.read(cut.places, 5)[:, SIGMA_Z] for own, cut in zip(found, cuts, strict=True)]
