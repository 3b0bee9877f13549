"""Choosing the resolution at which a girder is solved, and those that estimate its error."""

from functools import cached_property
from typing import Any

from boxstrip.errors import InputError
from boxstrip.girder.geometry import Geometry
from boxstrip.girder.route import Resolution
from boxstrip.girder.stations import Stations
from boxstrip.girder.structure import MAX_BYTES, MAX_COORDINATES, Structure, check_size, size_estimate
from boxstrip.model.case import Case
from boxstrip.refining import refine
from boxstrip.results.error_estimate import OrderSequence
from boxstrip.results.fields import Solution
from boxstrip.results.singular import Singularities
from boxstrip.results.summary import Summary
from boxstrip.threads import one_thread

HIGHEST = {"shell": 16, "vlasov": 20, "hinged": 20}
AFFORDABLE = 1800  # coordinates; past this the order rises only to get a first estimate
IN_ESTIMATE = 3  # solutions


class Structures:
    """One girder at whichever resolutions are asked for. Its load cases share each factorisation."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self._known: dict[Resolution, Structure] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Structures, (self.case,)

    @cached_property
    def stations(self) -> Stations:
        """The girder's stations. One that is too large even for a first estimate is refused."""
        stations, analysis = Stations(self.case), self.case.analysis
        orders = [analysis.order] if analysis.order else [2, 4]
        check_size(stations, analysis.theory, [Resolution(order) for order in orders])
        return stations

    def at(self, resolution: Resolution) -> Structure:
        """The girder at one resolution."""
        if resolution not in self._known:
            self._known[resolution] = Structure(self.case, self.stations, resolution)
        return self._known[resolution]

    def rising(self) -> list[Resolution]:
        """The resolutions to try in turn. All are kept for the load cases, so all count toward the memory."""
        found: list[Resolution] = []
        for order in range(2, HIGHEST[self.case.analysis.theory] + 1, 2):
            if not self._fit([*found, Resolution(order)], MAX_COORDINATES if order <= 6 else AFFORDABLE):
                break
            found.append(Resolution(order))
        return found

    def around(self, fixed: Resolution) -> list[Resolution]:
        """The resolutions that estimate the error of a fixed one: the best set of them that fits in memory.
        Bending gains nothing until order 4, so a lower order is compared with higher ones."""
        p = fixed.across
        choices = [[p, p + 2, p + 4]] if p < 3 else []
        choices += [[p - 2, p, p + 2], [p - 4, p - 2, p], *([lower, p] for lower in range(p - 2, 0, -2))]
        for orders in choices:
            held = [Resolution(order) for order in orders if order > 0]
            if len(held) > 1 and self._fit(held, MAX_COORDINATES):
                return held
        least = [Resolution(order) for order in ([p - 1, p] if p > 1 else [p, p + 1])]
        check_size(self.stations, self.case.analysis.theory, least)
        return least

    def _fit(self, held: list[Resolution], most_coordinates: int) -> bool:
        size = size_estimate(self.stations, self.case.analysis.theory, held)
        return size.coordinates <= most_coordinates and size.memory <= MAX_BYTES


class Refinement:
    """One load case of a girder, solved only as far as it is asked about. A `Result` is its public face.

    The resolution is the case's own, or else `settled` if that is given. Otherwise it rises from `lowest`
    until the summary is within the tolerance.
    """

    def __init__(
        self,
        structures: Structures,
        load_case: str | None,
        *,
        settled: Resolution | None = None,
        lowest: Resolution | None = None,
    ) -> None:
        self.structures, self.case, self.load_case = structures, structures.case, load_case
        fixed = self.case.analysis.order
        self.settled = Resolution(fixed) if fixed else settled
        self._lowest = lowest.across if lowest else 0
        self._solutions: dict[Resolution, Solution] = {}
        self._summary: Summary | None = None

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
            self._summary = self._rise()
            self.settled = self._summary.sequence.main.structure.resolution
        return self.settled

    @property
    def main(self) -> Solution:
        """The solution whose values are reported."""
        return self.solution(self.resolution)

    @property
    def summary(self) -> Summary:
        """The main solution with its error estimates."""
        resolution = self.resolution
        if self._summary is None:
            if self.case.analysis.order:
                sequence = self.structures.around(resolution)
            else:
                sequence = [Resolution(order) for order in range(2, resolution.across + 1, 2)][-IN_ESTIMATE:]
            self._summary = self.summarise(sequence, resolution)
        return self._summary

    def solution(self, resolution: Resolution) -> Solution:
        """The load case at any resolution."""
        if resolution not in self._solutions:
            try:
                with one_thread():
                    self._solutions[resolution] = Solution(self.structures.at(resolution), self.load_case)
            except MemoryError:
                problem = f"this machine ran out of memory at order {resolution.across}"
                hint = "fix a lower one, or use fewer walls or diaphragms"
                raise InputError(f"{problem}; {hint}", "analysis.order") from None
        return self._solutions[resolution]

    def summarise(self, sequence: list[Resolution], main: Resolution) -> Summary:
        """The summary at `main`, with errors from a rising `sequence` that holds it."""
        solutions = [self.solution(resolution) for resolution in sequence]
        return Summary(OrderSequence(solutions, self.solution(main)), self.singular)

    def _rise(self) -> Summary:
        rising = self.structures.rising()
        passed = sum(resolution.across <= self._lowest for resolution in rising)
        first = max(min(IN_ESTIMATE, len(rising)), passed)
        sequences = (rising[:count][-IN_ESTIMATE:] for count in range(first, len(rising) + 1))
        summaries = (self.summarise(sequence, sequence[-1]) for sequence in sequences)
        with one_thread():
            return refine(summaries, lambda found: found[-1].converged).answers[-1]
