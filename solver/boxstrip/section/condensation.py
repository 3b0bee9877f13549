"""Static condensation: the stiffness on some coordinates, when the rest carry no load."""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from boxstrip.arrays import Array
from boxstrip_kernels.plane_stress import condense

MOST_DENSE = 1200  # coordinates to condense; with more, as around a manhole, sparse factors are quicker


def condensed(K: Array, kept: int) -> Array:
    """(rows, kept, kept): each row's K on its first coordinates."""
    size = K.shape[1]
    return K if kept == size else _dense(K[:, None], np.arange(size)[None], kept)


def condensed_sum(pieces: Array, dofs: Array, kept: int) -> Array:
    """(rows, kept, kept): the sum of each row's `pieces` (rows, pieces, d, d), each on its `dofs`,
    condensed to the first `kept` of all those."""
    if dofs.max() + 1 - kept <= MOST_DENSE:
        return _dense(pieces, dofs, kept)
    return np.array([_sparse(own, dofs, kept) for own in pieces])


def _dense(pieces: Array, dofs: Array, kept: int) -> Array:
    out = np.empty((len(pieces), kept, kept))
    condense(np.ascontiguousarray(pieces), dofs, int(dofs.max()) + 1, out)
    return out


def _sparse(pieces: Array, dofs: Array, kept: int) -> Array:
    rows, columns = (each.ravel() for each in np.broadcast_arrays(dofs[:, :, None], dofs[:, None]))
    K = csc_array((pieces.ravel(), (rows, columns)))
    inner = splu(K[kept:, kept:], "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    coupling = K[kept:, :kept]
    return np.asarray(K[:kept, :kept].toarray() - coupling.T @ inner.solve(coupling.toarray()))
