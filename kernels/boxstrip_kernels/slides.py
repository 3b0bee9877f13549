"""The coordinates V of the hinged and Vlasov theories, for many sections of one layout."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, kernel, whole
from boxstrip_kernels.dense import null_space
from boxstrip_kernels.frame import fold
from boxstrip_kernels.strips import HINGED, assemble, wall_factors


@kernel
def distortions(
    layout: tuple[Array, Array, Array, Array, Array, int], xy: Array, plates: Array, booms: Array, out: Array
) -> tuple[Array, Array]:
    """Fill `out` (rows, sections, slides - 3, nodes' motions) with those slides of `fold` that complete the
    rigid motions. Return which they are (rows, slides - 3), and whether each row is a sound frame.

    layout  ends, cycles, terms, counts, integrals and m
    """
    ends, cycles, terms, counts, integrals, m = layout
    rows, sections, count, n = out.shape
    chosen = np.zeros((rows, count), np.int64)
    is_sound = np.full(rows, True)
    for row in range(rows):
        factors = wall_factors(xy[row], ends)
        for section in range(sections):
            own = plates[row, section]
            S = assemble(factors, own, booms[row], terms, counts, integrals, m, n, whole(HINGED), flag(True))[
                4
            ]
            frame, leaders, rigid, _, shallow = fold(xy[row], ends, factors, cycles, S)
            others = null_space(rigid)[1]
            if shallow >= 0 or len(others) != count or len(leaders) < 3 or leaders[-1] < 0:
                is_sound[row] = False
                break
            for i in range(count):
                chosen[row, i] = others[i]
                for j in range(n):
                    out[row, section, i, j] = frame[others[i], j]
    return chosen, is_sound
