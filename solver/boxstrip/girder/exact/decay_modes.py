"""The modes of a prismatic segment.

In coordinates where A = R = I, a = (M, V) and b = (U, -Q) obey a' = T b and b' = P a. The warping that
shears nothing and the motion that strains nothing are put first and taken out exactly, since rounding
would split their zero eigenvalues and spoil a long girder. What is left of T P is diagonalised.
"""

from collections.abc import Callable
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from scipy.linalg import blas, lapack

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section.beam_theory import centroid
from boxstrip.section.strips import Strips
from boxstrip.section.symmetry import SymmetryClass
from boxstrip_kernels.segment import ModalSystem


def ill_conditioned(evidence: str) -> InputError:
    hint = "look for a wall far narrower or thinner than the rest, or for mixed units; or lower the order"
    return InputError(f"rounding has spoilt the solution ({evidence}); {hint}")


class DecayModes:
    """U = Phi Ut and V = Psi Vt in one family. `kp` of Ut are free of shear and `kg` of Vt free of strain."""

    def __init__(self, strips: Strips, family: SymmetryClass) -> None:
        self.A, self.R = strips.A, strips.R
        origin = centroid(strips.outline)
        self.Phi = Phi = _orthonormal(strips.A, family.U, strips.plane(origin)[family.plane].T)
        self.Psi = Psi = _orthonormal(strips.R, family.V, strips.rigid(origin)[family.rigid].T)
        self.m, self.n, self.rigid = m, n, _ = Phi.shape[1], Psi.shape[1], len(family.rigid)
        kp, kg = len(family.plane), self.rigid
        C = Phi.T @ strips.C @ Psi
        C[:kp, kg:] = 0
        H = Phi[:, kp:].T @ strips.B @ Phi[:, kp:] - C[kp:] @ C[kp:].T
        if strips.theory == "hinged":
            roots, turn = np.linalg.eigh(H)
            Phi[:, kp:], C[kp:] = Phi[:, kp:] @ turn, turn.T @ C[kp:]
            H = np.diag(roots[strips.unsheared - kp :])
            kp, kg = strips.unsheared, n
        if 0 in family.plane:
            C[0] = 0
        D = Phi.T @ strips.D @ Psi[:, kg:]
        self.kp, self.kg, self.C, self.D = kp, kg, C, D

        u, r = m - kp, m - kp + n - kg
        T, P = -np.eye(r), np.eye(r)
        T[:u, :u], T[:u, u:], T[u:, :u] = H, -C[kp:, kg:], -C[kp:, kg:].T
        P[:u, u:], P[u:, :u], P[u:, u:] = -D[kp:], -D[kp:].T, D.T @ D - Psi[:, kg:].T @ strips.S @ Psi[:, kg:]
        self.T = T
        self.mu, self.X = _eigen(T @ P)
        self._divide = _divider(self.X)
        self.Y = _divider(T)(self.X)

        lam, drive = np.sqrt(self.mu), np.zeros((r, kg + kp))
        drive[:u, :kg], drive[:, kg:] = -C[kp:, :kg], -T[:, u:] @ D[:kp].T
        drive = self._divide(drive)
        partner = np.arange(r) + np.sign(self.mu.imag).astype(np.int64)
        couplings = (
            drive[:, :kg],
            drive[:, kg:],
            -C[:kp, :kg],
            -D[:kp] @ self.X[u:],
            -C[kp:, :kg].T @ self.Y[:u],
        )
        self.system = ModalSystem(lam, 1 / lam, partner, *map(np.ascontiguousarray, couplings))

    @cached_property
    def dual(self) -> tuple[Array, Array]:
        """A Phi and R Psi, which take U and V to Ut and Vt, and the forces on those back."""
        return self.A @ self.Phi, self.R @ self.Psi

    def forcing(self, loads: Array) -> Array:
        """Rows of loads as modal vectors."""
        kp, kg, m = self.kp, self.kg, len(self.Phi)
        halves = loads.reshape(len(loads), 2, -1)
        (p, on_U), (q, on_V) = (
            (halves[..., :m] @ self.Phi).swapaxes(0, 1),
            (halves[..., m:] @ self.Psi).swapaxes(0, 1),
        )
        on_M = on_V @ self.C.T - p
        a = np.concatenate([on_M[:, kp:], on_V[:, kg:]], axis=1)
        b = np.concatenate([on_U[:, kp:], q[:, kg:] - on_U @ self.D], axis=1)
        both = self._divide(np.concatenate([a, b @ self.T]).T).T
        y, w = both[: len(a)], both[len(a) :]
        return np.concatenate([on_V[:, :kg], on_M[:, :kp], y, on_U[:, :kp], q[:, :kg], w], axis=1)

    def ends(self, modal: Array) -> tuple[Array, Array]:
        """Rows of modal vectors as the displacements (Ut, Vt) and the forces (Mt, Qt)."""
        kp, kg, u, size = self.kp, self.kg, self.m - self.kp, self.m + self.n
        first, second = modal[:, :size], modal[:, size:]
        a, b = first[:, kg + kp :] @ self.X.T, second[:, kg + kp :] @ self.Y.T
        displacements = second[:, :kp], b[:, :u], first[:, :kg], a[:, u:]
        forces = first[:, kg : kg + kp], a[:, :u], -second[:, kp : kp + kg], -b[:, u:]
        return np.concatenate(displacements, axis=1), np.concatenate(forces, axis=1)

    def displacements(self, modal: Array) -> Array:
        """Rows of modal vectors as (U, V)."""
        kp, kg, u, size = self.kp, self.kg, self.m - self.kp, self.m + self.n
        Ut = np.concatenate([modal[:, size : size + kp], modal[:, size + kp + kg :] @ self.Y[:u].T], axis=1)
        Vt = np.concatenate([modal[:, :kg], modal[:, kg + kp : size] @ self.X[u:].T], axis=1)
        return np.concatenate([Ut @ self.Phi.T, Vt @ self.Psi.T], axis=1)


_known: WeakKeyDictionary[Strips, dict[tuple[int, ...], DecayModes]] = WeakKeyDictionary()


def decay_modes_of(strips: Strips, family: SymmetryClass) -> DecayModes:
    """The modes, kept for as long as the section is."""
    known, key = _known.setdefault(strips, {}), tuple(family.plane)
    if key not in known:
        known[key] = DecayModes(strips, family)
    return known[key]


def _orthonormal(metric: Array, span: Array | None, leading: Array) -> Array:
    """Columns with X^T metric X = I that span `span`, the first of them spanning `leading`.
    They replace the coordinates that carry most of them, so the stiff and the soft are not mixed."""
    span = np.eye(len(metric)) if span is None else span
    weights = span.T @ (leading * np.sqrt(abs(metric.diagonal()))[:, None])
    order = list(range(span.shape[1]))
    for i, pivot in enumerate(lapack.dgetrf(weights)[1].tolist()):
        order[i], order[pivot] = order[pivot], order[i]
    basis = span[:, order]
    basis[:, : leading.shape[1]] = leading
    factor, failed = lapack.dpotrf(basis.T @ metric @ basis)
    if failed:
        raise ill_conditioned("a section matrix is not positive definite")
    return blas.dtrsm(1.0, factor, basis, side=1)


def _eigen(N: Array) -> tuple[Array, Array]:
    """Eigenvalues and real eigenvectors: a complex pair has its real and imaginary parts."""
    if not len(N):
        return np.zeros(0, complex), N
    if not np.isfinite(N).all():
        raise ill_conditioned("a section matrix overflows")
    real, imaginary, _, X, failed = lapack.dgeev(N, compute_vl=0, lwork=max(len(N), 64) * 68)
    if failed or not (real + abs(imaginary)).all():
        raise ill_conditioned("the modes were not found")
    return real + 1j * imaginary, X


def _divider(matrix: Array) -> Callable[[Array], Array]:
    if not len(matrix):
        return lambda b: b
    lu, pivots, _ = lapack.dgetrf(matrix)
    return lambda b: lapack.dgetrs(lu, pivots, b)[0]
