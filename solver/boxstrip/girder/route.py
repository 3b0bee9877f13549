"""What every way of solving a girder along z offers."""

from typing import NamedTuple, Protocol

from boxstrip.girder.loading import Loading
from boxstrip.girder.response import Response


class Resolution(NamedTuple):
    """How finely a girder is solved: the strips' order `across` the walls, and the order `along` z,
    which is None where the solution along z is exact."""

    across: int
    along: int | None = None


class Size(NamedTuple):
    """What a solution takes: the generalized coordinates of a section, and about how many bytes in all."""

    coordinates: int
    memory: float


class Route(Protocol):
    """One girder at one resolution, factorised for any number of loadings."""

    name: str
    """What the summary calls it."""

    slides: bool
    """Whether nothing holds the girder along z."""

    flexibility: float
    """A typical bearing's displacement under a unit force; infinite if there is none."""

    notes: list[str]
    """What a reader of its results should know."""

    def respond(self, loading: Loading) -> Response:
        """The girder under these loads."""
