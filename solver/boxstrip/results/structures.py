"""One girder at the resolutions that are asked for, and which resolutions there is room for."""

from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from boxstrip.errors import out_of_memory
from boxstrip.girder.archive import Archive
from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.stations import Stations
from boxstrip.girder.structure import MAX_BYTES, MAX_COORDINATES, Structure, check_size, size_estimate
from boxstrip.model.case import Case
from boxstrip.results.fields import Solution, solutions

HIGHEST = {"shell": 16, "vlasov": 20, "hinged": 20}
AFFORDABLE = 1800  # coordinates; past this the order of whole walls rises only to get a first estimate


class Structures:
    """One girder at whichever resolutions are asked for. Its load cases share each factorisation.
    What is in the `archive` is not solved again."""

    def __init__(self, case: Case, archive: Archive | None = None) -> None:
        self.case, self._archive = case, archive
        self._known: WeakValueDictionary[Resolution, Structure] = WeakValueDictionary()
        self._kept: list[Structure] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Structures, (self.case,)

    @cached_property
    def stations(self) -> Stations:
        """The girder's stations. One that is too large even for a first estimate is refused."""
        stations, analysis = Stations(self.case), self.case.analysis
        orders = [analysis.order] if analysis.order else [2, 4]
        check_size(self.case, stations, [Resolution(order) for order in orders])
        return stations

    def at(self, resolution: Resolution) -> Structure:
        """The girder at one resolution. A mesh is kept for as long as a solution on it is."""
        if (structure := self._known.get(resolution)) is None:
            try:
                self._known[resolution] = structure = Structure(self.case, self.stations, resolution)
            except MemoryError:
                raise out_of_memory(resolution.across) from None
            if resolution.mesh is None:
                self._kept.append(structure)
        return structure

    def solution(self, resolution: Resolution, load_case: str | None) -> Solution:
        """One load case at one resolution."""
        structure = self.at(resolution)
        if self._archive and (response := self._archive.recall(structure, load_case)):
            return Solution(structure, response)
        return solutions(structure, [load_case])[0]

    def rising(self) -> list[Resolution]:
        """The resolutions to try in turn. All are kept for the load cases, so all count toward the memory."""
        found: list[Resolution] = []
        for order in range(2, HIGHEST[self.case.analysis.theory] + 1, 2):
            if not self.fit([*found, Resolution(order)], MAX_COORDINATES if order <= 6 else AFFORDABLE):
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
            if len(held) > 1 and self.fit(held):
                return held
        least = [Resolution(order) for order in ([p - 1, p] if p > 1 else [p, p + 1])]
        check_size(self.case, self.stations, least)
        return least

    def size(self, held: list[Resolution]) -> Size:
        """What all these take at once."""
        return size_estimate(self.case, self.stations, held)

    def fit(
        self, held: list[Resolution], most_coordinates: int = MAX_COORDINATES, besides: float = 0
    ) -> bool:
        """Whether there is room for all these at once, `besides` so many bytes."""
        size = self.size(held)
        return size.coordinates <= most_coordinates and size.memory + besides <= MAX_BYTES
