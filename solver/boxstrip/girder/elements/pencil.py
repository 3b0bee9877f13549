"""The lowest positive eigenvalues of K x = lambda B x, with a proof that none is missed.

With K - shift B = R^T R, they are shift + 1 / theta for the greatest eigenvalues theta of R^-T B R^-1.
By Sylvester's law, K - lambda B has as many negative pivots as there are eigenvalues below lambda.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from boxstrip import lanczos
from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.elements.stiffness import Stiffness

Operator = Callable[[Array], Array]  # from motions to loads, both (levels, U V, columns)

SETTLED = 2e-4  # of an eigenvalue: the bound on its error, which is mostly far less
SPARE, LARGEST_BLOCK = 2, 24  # vectors in a block: beyond those that are wanted, and at first at most
ATTEMPTS = 3


class Modes(NamedTuple):
    """Eigenvalues, lowest first, and their `motions` (levels, U V, modes), each of unit x^T K x."""

    values: Array
    motions: Array


class Pencil(NamedTuple):
    """`shifted` is K - `shift` B. `K` and `B` act on motions, and K by way of the strains, which rounds
    little. `below` counts the eigenvalues below a value. None above `ceiling` is wanted."""

    K: Operator
    B: Operator
    shifted: Stiffness
    shift: float
    below: Callable[[float], int]
    ceiling: float = np.inf

    def lowest(self, count: int) -> Modes:
        """So many, or all below the ceiling if those are fewer. None is more than 3 SETTLED too high."""
        for attempt in range(ATTEMPTS):
            block = count + SPARE if attempt else block_size(count)
            modes, rounding = self._found(count, block + attempt * SPARE, SETTLED / 5**attempt)
            margin = SETTLED + rounding
            is_all = len(modes.values) < count and np.isfinite(self.ceiling)
            last = self.ceiling if is_all else modes.values[-1]
            bound = last * (1 - 2 * margin)
            if rounding < 0.01 and self.below(bound) <= np.count_nonzero(modes.values * (1 - margin) < bound):
                return modes
        raise ill_conditioned("the modes that were found are not all that there are")

    def roughly(self, count: int, within: float) -> Modes:
        """As `lowest`, but uncounted: upper bounds, each `within` this share of some eigenvalue."""
        return self._found(count, block_size(count), within)[0]

    def _found(self, count: int, block: int, within: float) -> tuple[Modes, float]:
        """The modes, and the share by which rounding in the factors moved their values."""
        shifted, least = self.shifted, 1 / (self.ceiling - self.shift)

        def operator(rows: Array) -> Array:
            return shifted.forward(self.B(shifted.backward(rows.T))).T.copy()

        def is_settled(theta: Array, residuals: Array) -> bool:
            close = residuals <= within * theta * (1 + self.shift * theta)
            return bool((close | (theta + residuals < least)).all())

        noise = np.random.default_rng(0).standard_normal((block, shifted.unknowns))
        ritz = lanczos.greatest(operator, operator(noise), count, is_settled)
        wanted = ritz.values > max(least, 1e-12 * ritz.values[0], 0.0)
        motions = shifted.backward(ritz.vectors.T)[..., wanted]
        if not wanted.any():
            return Modes(np.zeros(0), motions), 0.0

        flat = motions.reshape(-1, motions.shape[2])
        B, K = (flat.T @ matrix(motions).reshape(flat.shape) for matrix in (self.B, self.K))
        inverses, mixes = (part[..., ::-1] for part in eigh(B, K))
        rounding = abs(inverses * (self.shift + 1 / ritz.values[wanted]) - 1).max()
        return Modes(1 / inverses, motions @ mixes), float(rounding)


def block_size(count: int) -> int:
    """The vectors that are iterated together, to find so many modes."""
    return min(count + SPARE, LARGEST_BLOCK)
