"""How a result's walls and length were cut, as plain numbers and text for summaries, files and snapshots."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from boxstrip.errors import InputError
from boxstrip.girder.division import HIGHEST, LOWEST, Division
from boxstrip.girder.route import Resolution
from boxstrip.model.case import MAX_ORDER
from boxstrip.section.mesh import Mesh
from boxstrip.section.outline import Outline

Strips = Sequence[Mapping[str, Any]]
Elements = Mapping[str, Sequence[Any]]


def strips_of(resolution: Resolution, outline: Outline) -> Strips | None:
    """Each wall's nodes, the s of its cuts and the orders of its strips. None if no mesh was chosen."""
    if (mesh := resolution.mesh) is None:
        return None
    return [
        {"wall": [outline.names[node] for node in ends], "cuts": list(cuts), "orders": list(orders)}
        for ends, cuts, orders in zip(outline.ends, mesh.cuts, mesh.orders, strict=True)
    ]


def elements_of(resolution: Resolution) -> Elements | None:
    """The z of the elements' ends, and their orders. None if the solution is exact along z."""
    if (along := resolution.along) is None:
        return None
    return {"ends": list(along.ends), "orders": list(along.orders)}


def recorded_division(elements: Elements) -> Division:
    """The division that a summary's `elements` record."""
    ends, orders = tuple(map(float, elements["ends"])), tuple(map(int, elements["orders"]))
    rising = all(start < end for start, end in pairwise(ends)) and ends[:1] == (0,) and len(ends) > 1
    if not rising or len(ends) != len(orders) + 1 or not all(LOWEST <= each <= HIGHEST for each in orders):
        hint = f"they need ends that rise from 0, and each an order from {LOWEST} to {HIGHEST}"
        raise InputError(f"are damaged: {hint}; write the file again", "elements")
    return Division(ends, orders)


def are_of(strips: Strips, outline: Outline) -> bool:
    """Whether they were recorded for a section with the same walls."""
    return [list(own["wall"]) for own in strips] == [
        [outline.names[node] for node in ends] for ends in outline.ends
    ]


def recorded_resolution(
    order: int, strips: Strips | None, outline: Outline, along: Division | None = None
) -> Resolution:
    """The resolution that a summary's `order` and `strips` record. On whole walls the order alone sets it."""
    if strips is None:
        return Resolution(order)
    if not are_of(strips, outline):
        raise InputError("are not those of the section's walls; solve the case again", "strips")
    mesh = Mesh(tuple(tuple(own["cuts"]) for own in strips), tuple(tuple(own["orders"]) for own in strips))
    for cuts, orders in zip(mesh.cuts, mesh.orders, strict=True):
        rising = all(start < end for start, end in pairwise((0, *cuts, 1)))
        if not rising or len(orders) != len(cuts) + 1 or not all(4 <= each <= MAX_ORDER for each in orders):
            hint = (
                f"a wall needs rising cuts between 0 and 1, and for each strip an order from 4 to {MAX_ORDER}"
            )
            raise InputError(f"are damaged: {hint}; write the file again", "strips")
    return Resolution.of(mesh, along)
