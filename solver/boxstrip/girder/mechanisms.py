"""Motions that nothing holds, and the error that names them."""

import numpy as np
from scipy.linalg import null_space, orth

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.rigid_motions import AXIAL, NAMES

UNMOVED = 1e-9  # of a unit displacement: less is rounding
TRACE = 1e-12  # a share of a mechanism below this is rounding


def untouched(effects: Array) -> Array:
    """Rows that combine the rows of `effects`, whose entries are of order one or less, to nothing."""
    if not effects.size:
        return np.eye(len(effects))
    padded = np.column_stack([effects, np.zeros(len(effects))])
    return null_space(padded.T, UNMOVED / max(abs(effects).max(), UNMOVED)).T


def mechanism(loose: Array) -> InputError:
    """The error that names the motions in `loose`, whose rows mix the rigid motions and the distortions."""
    share = (orth(loose.T) ** 2).sum(axis=1)  # of each motion, that lies among the loose ones
    wholly, partly = share > 1 - UNMOVED, share > TRACE
    if partly[len(NAMES) :].any():
        names = [name for i, name in enumerate(NAMES) if wholly[i]] + ["distort at its hinges"]
        hint = "add supports or diaphragms, or use the vlasov or the shell theory"
    else:  # a turn about any other point brings a slide with it, which is not worth naming
        names = [name for i, name in enumerate(NAMES) if (partly[i] if i > AXIAL else wholly[i])]
        hint = "add a support, a bearing or a spring that holds it"
    motion = ", ".join(names) or "slide along an inclined line"
    return InputError(f"the girder is a mechanism, free to {motion}; {hint}", "supports")
