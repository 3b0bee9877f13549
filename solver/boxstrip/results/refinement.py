"""One girder at whichever orders are asked for. Its load cases share each factorisation."""

from contextlib import AbstractContextManager
from functools import cache

from threadpoolctl import ThreadpoolController

from boxstrip.girder.stations import Stations
from boxstrip.girder.structure import MAX_BYTES, MAX_COORDINATES, Structure, check_size, demands
from boxstrip.model.case import Case

HIGHEST = {"shell": 16, "vlasov": 20, "hinged": 20}
AFFORDABLE = 1800  # coordinates; past this the order rises only to get a first estimate

_threads = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """Hold BLAS to one thread: these matrices gain nothing from more, and rounding then never varies."""
    return _threads().limit(limits=1, user_api="blas")


class Orders:
    def __init__(self, case: Case) -> None:
        self.case, self.stations = case, Stations(case)
        self._structures: dict[int, Structure] = {}
        check_size(self.stations, case.analysis.theory, case.analysis.order or 4)

    def structure(self, order: int) -> Structure:
        if order not in self._structures:
            self._structures[order] = Structure(self.case, self.stations, order)
        return self._structures[order]

    def rising(self) -> list[int]:
        """The orders to try in turn."""
        every = range(2, HIGHEST[self.case.analysis.theory] + 1, 2)
        return [p for p in every if self._fits(p, MAX_COORDINATES if p <= 6 else AFFORDABLE)]

    def around(self, order: int) -> list[int]:
        """The orders that estimate the error of a fixed one. Bending gains nothing until order 4."""
        above = [p for p in (order + 2, order + 4) if self._fits(p, MAX_COORDINATES)]
        if order < 3 and above:
            return [order, *above]
        below = [p for p in (order - 4, order - 2) if p > 0]
        return [*below, order, *above[:1]][-3:]

    def _fits(self, order: int, coordinates: int) -> bool:
        size, memory = demands(self.stations, self.case.analysis.theory, order)
        return size <= coordinates and memory <= MAX_BYTES
