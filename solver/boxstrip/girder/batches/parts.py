"""The stiffness that a plate or a crossbeam adds to each section of a batch."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section.outline import Outline
from boxstrip.section.part_stiffness import part_stiffness
from boxstrip.section.parts import Part
from boxstrip.section.strips import Strips


def part_stiffnesses(
    part: Part, outline: Outline, theory: str, restrained: bool, order: int
) -> tuple[Array, Array]:
    """The distinct stiffnesses (distinct, n, n), each on its row's own V, and which one each row has.

    The rows of `outline` have one layout of coordinates. A row that the model would refuse has NaN.
    """
    rows = len(outline.xy)
    E, nu = np.broadcast_to(outline.E, rows), np.broadcast_to(outline.nu, rows)
    facts = [outline.xy.reshape(rows, -1), E, nu]
    if theory != "shell":  # then the frame's bending decides how V moves the nodes
        facts.append(outline.plate_table.reshape(rows, -1))
    _, firsts, which = np.unique(np.column_stack(facts), axis=0, return_index=True, return_inverse=True)

    found = {}
    n = 0
    for i, row in enumerate(firsts.tolist()):
        with suppress(InputError):
            strips = Strips(_row(outline, row), theory, restrained, order)
            n = strips.n
            found[i] = part_stiffness(part, strips)
    K = np.full((len(firsts), n, n), np.nan)
    for i, own in found.items():
        K[i] = own
    return K, which.ravel()


def _row(outline: Outline, row: int) -> Outline:
    rows = len(outline.xy)
    return replace(
        outline,
        xy=outline.xy[row],
        plate_table=outline.plate_table[row],
        booms=outline.booms[row],
        boom_E=outline.boom_E[row],
        E=float(np.broadcast_to(outline.E, rows)[row]),
        nu=float(np.broadcast_to(outline.nu, rows)[row]),
        taper=None if outline.taper is None else outline.taper[row],
    )
