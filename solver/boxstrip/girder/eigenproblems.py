"""What a girder's vibration and its buckling share: their modes on one mesh, and the memory for those."""

from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.elements.pencil import Modes, block_size
from boxstrip.girder.elements.size import size_on_elements
from boxstrip.girder.elements.structure import ElementStructure
from boxstrip.girder.response import Response
from boxstrip.girder.route import Resolution, Size
from boxstrip.girder.stations import Stations
from boxstrip.girder.structure import Structure
from boxstrip.lanczos import basis_size
from boxstrip.model.case import Case

_PER_COLUMN = 8  # vectors that a product with the mass or the geometric stiffness takes


class Eigenmodes(NamedTuple):
    """Eigenvalues, lowest first, and the girder in each mode. Those all have the same strain energy."""

    structure: Structure
    values: Array
    shapes: list[Response]


def size_of_modes(
    case: Case, stations: Stations, resolution: Resolution, count: int, *, shared: bool
) -> Size:
    """What finding so many modes takes. Equal bays have `shared` factors only in vibration."""
    assert resolution.along is not None
    size, block = size_on_elements(case, stations, resolution, shared=shared), block_size(count)
    vectors = basis_size(count, block) + _PER_COLUMN * max(block, count)
    return size._replace(memory=size.memory + 8.0 * size.coordinates * sum(resolution.along.orders) * vectors)


def eigenmodes(structure: ElementStructure, modes: Modes) -> Eigenmodes:
    """With each motion as a response."""
    shapes = [structure.moved(motion.copy()) for motion in np.moveaxis(modes.motions, 2, 0)]
    return Eigenmodes(structure, modes.values, shapes)
