"""How finely a girder is solved, and what each exact way of solving it along z offers."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from boxstrip.girder.division import Division
from boxstrip.girder.loading import Loading
from boxstrip.girder.response import Response
from boxstrip.section.mesh import Mesh


class Resolution(NamedTuple):
    """How finely a girder is solved: the strips' highest order `across` the walls, and the elements `along`
    z, which are None where the solution along z is exact. Without a `mesh`, each wall is one strip."""

    across: int
    along: Division | None = None
    mesh: Mesh | None = None

    @classmethod
    def of(cls, mesh: Mesh, along: Division | None = None) -> "Resolution":
        """That of a mesh."""
        return cls(max(mesh.strip_orders), along, mesh)


class Size(NamedTuple):
    """What a solution takes: the generalized coordinates of a section, about how many bytes in all, and
    how many of those are left once its structure is `released`."""

    coordinates: int
    memory: float
    released: float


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

    def respond(self, loadings: Sequence[Loading]) -> list[Response]:
        """The girder under each loading. Several together cost less than one by one."""

    def release(self) -> None:
        """Free whatever it keeps outside itself."""
