"""The choice of a compiled route for a batch."""

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Batch
from boxstrip.girder.batches.hinged import read_cantilevers
from boxstrip.section.points import SectionPoints


def read_batch(
    batch: Batch, load_case: str | None, points: SectionPoints, z: Array, gauge: Array, values: Array
) -> Array:
    """Fill `values` (rows, points, 5) for the sections `z` and `gauge` (rows, sections), and say which rows
    are done. Whatever is in doubt is left for a `Structure` to answer or refuse."""
    return read_cantilevers(batch, load_case, points, z, gauge, values)
