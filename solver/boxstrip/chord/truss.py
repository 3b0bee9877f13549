"""A pin-jointed plane truss, statically determinate or not."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular, svd, svdvals

from boxstrip.arrays import Array
from boxstrip.errors import InputError

_RIGID = 1e-8  # the least stretch of the members for a unit motion of the joints


class Response(NamedTuple):
    """To loads of shape (..., joints, 2). Vectors are along x and y."""

    forces: Array  # (..., members), tension positive
    displacements: Array  # (..., joints, 2)
    reactions: Array  # (..., joints, 2)


class Truss:
    """With C the members' stretches per unit displacement and k = EA/s, the stiffness is C' k C.

    It is factored as R'R from sqrt(k) C = QR, which keeps forces accurate where stiffnesses differ widely.
    Shapes: `xy` and `held` (joints, 2); `ends` (members, 2), as indices of joints; `EA` (members,).
    """

    def __init__(self, names: Sequence[str], xy: Array, ends: Array, EA: Array, held: Array) -> None:
        start, end = ends.T
        span = xy[end] - xy[start]
        self.lengths = np.hypot(*span.T)
        self.flexibilities = self.lengths / EA
        self._free = ~held

        # A member stretches by its end's displacement less its start's, along itself.
        members = np.arange(len(ends))
        direction = span / self.lengths[:, None]
        self._C = np.zeros((len(ends), len(xy), 2))
        self._C[members, start] = -direction
        self._C[members, end] = direction
        self._refuse_mechanism(names)
        self._root_k = self.flexibilities**-0.5
        if self._free.any():  # older SciPy cannot factor an empty matrix
            self._Q, self._R = qr(self._root_k[:, None] * self._C[:, self._free], mode="economic")

    def solve(self, loads: Array) -> Response:
        """The response to joint loads of shape (..., joints, 2), along x and y."""
        forces = np.zeros((*loads.shape[:-2], len(self.lengths)))
        displacements = np.zeros(loads.shape)
        free_loads = loads[..., self._free]
        if free_loads.size:  # R'R d = loads, so with y = R d the forces k C d are sqrt(k) Q y
            y = solve_triangular(self._R, free_loads.T, trans="T")
            forces = (self._Q @ y).T * self._root_k
            displacements[..., self._free] = solve_triangular(self._R, y).T
        resisted = np.tensordot(forces, self._C, 1)
        reactions = np.where(self._free, 0.0, resisted - loads)
        return Response(forces, displacements, reactions)

    def _refuse_mechanism(self, names: Sequence[str]) -> None:
        """A motion that stretches no member is a matter of geometry alone, so C is tested without k."""
        C = self._C[:, self._free]
        rank = np.count_nonzero(svdvals(C) > _RIGID) if C.size else 0
        if rank == C.shape[1]:
            return
        _, _, motions = svd(C)
        mechanisms = motions[rank:]
        mobility = np.zeros(self._free.shape)
        mobility[self._free] = np.sum(mechanisms**2, axis=0)
        mobility = mobility.round(9)  # so that rounding does not choose among equals
        joint = int(mobility.sum(axis=1).argmax())
        way = ("sideways", "up and down")[mobility[joint].argmax()]
        raise InputError(
            f"with its joints pinned the truss is a mechanism: joint '{names[joint]}' can move {way} "
            "without stretching a member; add a member or a support, or remove a joint that nothing holds",
            "members",
        )
