"""Choosing the resolution at which a girder is solved, and those that estimate its error."""

from functools import cached_property
from typing import Any, Self

from boxstrip import progress
from boxstrip.errors import RoundingError
from boxstrip.girder.geometry import Geometry
from boxstrip.girder.route import Resolution
from boxstrip.refining import refine
from boxstrip.results.adaptive import Adaptation, with_twins
from boxstrip.results.error_estimate import OrderSequence
from boxstrip.results.fields import Solution
from boxstrip.results.mesh_pair import MeshPair
from boxstrip.results.singular import Singularities
from boxstrip.results.structures import Structures
from boxstrip.results.summary import Summary
from boxstrip.threads import one_thread

IN_ESTIMATE = 3  # solutions


class Refinement:
    """One load case of a girder, solved only as far as it is asked about. A `Result` is its public face.

    The resolution is the case's own order, or else `settled` if that is given. Otherwise it is refined until
    the summary is within the tolerance: by the `adaptation`, if there is one, and else by raising one order
    on whole walls, from `lowest`.
    """

    def __init__(
        self,
        structures: Structures,
        load_case: str | None,
        *,
        settled: Resolution | None = None,
        lowest: Resolution | None = None,
        adaptation: Adaptation | None = None,
    ) -> None:
        self.structures, self.case, self.load_case = structures, structures.case, load_case
        fixed = self.case.analysis.order
        self.settled = Resolution(fixed) if fixed else settled
        self._lowest = lowest.across if lowest and not lowest.mesh else 0
        self._adaptation = adaptation
        self._solutions: dict[Resolution, Solution] = {}
        self._summary: Summary | None = None

    @classmethod
    def usual(cls, structures: Structures, load_case: str | None, settled: Resolution | None = None) -> Self:
        """As `solve` refines. Only the shell theory gains by cutting walls into strips."""
        analysis = structures.case.analysis
        adapts = analysis.theory == "shell" and not analysis.order
        return cls(
            structures, load_case, settled=settled, adaptation=Adaptation(structures) if adapts else None
        )

    def of_load_case(self, name: str, *, refine: bool) -> "Refinement":
        """Another load case of the same girder: refined for itself, or else at this one's resolution."""
        if not refine:
            return Refinement(self.structures, name, settled=self.resolution)
        return Refinement(self.structures, name, lowest=self.settled, adaptation=self._adaptation)

    def __getstate__(self) -> dict[str, Any]:
        """Without the solutions, which are large and are found again when they are needed."""
        state: dict[str, Any] = vars(self) | {"_solutions": {}, "_summary": None}
        state.pop("singular", None)
        return state

    @property
    def is_estimated(self) -> bool:
        """Whether the errors are already known."""
        return self._summary is not None

    @property
    def geometry(self) -> Geometry:
        """The girder's shape."""
        return self.structures.stations.geometry

    @cached_property
    def singular(self) -> Singularities:
        """Where this load case has no finite values."""
        return Singularities(self.case, self.structures.stations, self.load_case)

    @property
    def resolution(self) -> Resolution:
        """The resolution of the values that are reported."""
        if self.settled is None:
            with progress.task("solving"), one_thread():
                self._summary = self._adapted() or self._rise()
            sequence = self._summary.sequence
            self._solutions |= {_as_asked(each.structure.resolution): each for each in sequence.solutions}
            self.settled = _as_asked(sequence.main.structure.resolution)
        return self.settled

    @property
    def main(self) -> Solution:
        """The solution whose values are reported."""
        return self.solution(self.resolution)

    @property
    def summary(self) -> Summary:
        """The main solution with its error estimates."""
        resolution = self.resolution
        if self._summary is not None:
            return self._summary
        if resolution.mesh:
            self._summary = Summary(MeshPair.of(*map(self.solution, with_twins(resolution))), self.singular)
        elif self.case.analysis.order:
            self._summary = self.summarise(self.structures.around(resolution), resolution)
        else:
            rising = [Resolution(order) for order in range(2, resolution.across + 1, 2)]
            usual = len(rising) > 1 and resolution in rising
            sequence = rising[-IN_ESTIMATE:] if usual else self.structures.around(resolution)
            self._summary = self.summarise(sequence, resolution)
        return self._summary

    def solution(self, resolution: Resolution) -> Solution:
        """The load case at any resolution."""
        if resolution not in self._solutions:
            with one_thread():
                self._solutions[resolution] = self.structures.solution(resolution, self.load_case)
        return self._solutions[resolution]

    def summarise(self, sequence: list[Resolution], main: Resolution) -> Summary:
        """The summary at `main`, with errors from a rising `sequence` of orders that holds it."""
        each = [self.solution(resolution) for resolution in sequence]
        return Summary(OrderSequence(each, self.solution(main)), self.singular)

    def _adapted(self) -> Summary | None:
        """None also where rounding spoils the first mesh, or is all that it shows. Whole walls of a low order
        have less of it."""
        if self._adaptation is None:
            return None
        try:
            summary = self._adaptation.summary(self.load_case)
        except RoundingError:
            return None
        return None if summary.is_unstrained and not summary.converged else summary

    def _rise(self) -> Summary:
        rising = self.structures.rising()
        passed = sum(resolution.across <= self._lowest for resolution in rising)
        first = max(min(IN_ESTIMATE, len(rising)), passed)
        sequences = (rising[:count][-IN_ESTIMATE:] for count in range(first, len(rising) + 1))
        summaries = (self.summarise(sequence, sequence[-1]) for sequence in sequences)
        return refine(summaries, lambda found: found[-1].converged).answers[-1]


def _as_asked(resolution: Resolution) -> Resolution:
    """On whole walls the order alone is asked for, and the elements follow from it."""
    return resolution if resolution.mesh else Resolution(resolution.across)
