"""The modes of a prismatic segment.

In coordinates where A = R = I, a = (M, V) and b = (U, -Q) obey a' = T b and b' = P a, with

        | H     -C |           | I      -D        |
    T = |          |       P = |                  |        H = B - C C^T
        | -C^T  -I |           | -D^T   D^T D - S |

The warping that shears nothing and the motion that strains nothing are put first and taken out exactly,
since rounding would split their zero eigenvalues and spoil a long girder. What is left of T P is
diagonalised: T P X = X diag(mu). Then a = X y and b = Y w with Y = T^-1 X, so y' = w and w' = mu y.
"""

from collections.abc import Callable
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from scipy.linalg import blas, lapack

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.section.beam_theory import centroid
from boxstrip.section.strips import Strips
from boxstrip.section.symmetry import SymmetryClass
from boxstrip_kernels.segment import ModalSystem


class DecayModes:
    """The modes of one section in one class of symmetry.

    U = Phi Ut and V = Psi Vt, with `m` coordinates in Ut and `n` in Vt. The first `kp` of Ut shear nothing.
    The first `kg` of Vt strain nothing, and the first `rigid` of those are rigid motions. `C` and `D` are in
    these coordinates, and `T`, `X` and `Y` in what is left of them.
    """

    def __init__(self, strips: Strips, symmetry_class: SymmetryClass) -> None:
        self.A, self.R = strips.A, strips.R
        self._choose_coordinates(strips, symmetry_class)
        H = self._separate_unsheared(strips, symmetry_class)
        self.D = self.Phi.T @ strips.D @ self.Psi[:, self.kg :]

        self.T, P = self._first_order_matrices(H, strips.S)
        self.mu, self.X = _eigen(self.T @ P)
        self._to_modal = _divider(self.X)
        self.Y = _divider(self.T)(self.X)
        self.system = self._modal_system()

    def _choose_coordinates(self, strips: Strips, symmetry_class: SymmetryClass) -> None:
        """Phi^T A Phi = I and Psi^T R Psi = I, with the plane warping and the rigid motions first."""
        origin = centroid(strips.outline)
        plane = strips.plane(origin)[symmetry_class.plane]
        rigid = strips.rigid(origin)[symmetry_class.rigid]
        self.Phi = _orthonormal(strips.A, symmetry_class.U, plane.T)
        self.Psi = _orthonormal(strips.R, symmetry_class.V, rigid.T)
        self.m, self.n = self.Phi.shape[1], self.Psi.shape[1]
        self.kp = len(plane)
        self.kg = self.rigid = len(rigid)

    def _separate_unsheared(self, strips: Strips, symmetry_class: SymmetryClass) -> Array:
        """Set C, and return H = B - C C^T for the warping that shears the walls."""
        Phi, kp = self.Phi, self.kp
        self.C = C = Phi.T @ strips.C @ self.Psi
        C[:kp, self.kg :] = 0  # plane warping couples to rigid motion alone
        H = Phi[:, kp:].T @ strips.B @ Phi[:, kp:] - C[kp:] @ C[kp:].T
        if strips.theory == "hinged":
            # No V strains a hinged section, and more warpings are free of shear: those with H x = 0.
            roots, vectors = np.linalg.eigh(H)
            Phi[:, kp:] = Phi[:, kp:] @ vectors
            C[kp:] = vectors.T @ C[kp:]
            H = np.diag(roots[strips.unsheared - kp :])
            self.kp, self.kg = strips.unsheared, self.n
        if 0 in symmetry_class.plane:
            C[0] = 0  # a uniform uz shears nothing by itself
        return H

    def _first_order_matrices(self, H: Array, frame_stiffness: Array) -> tuple[Array, Array]:
        """T and P, for the coordinates that are not taken out."""
        kp, kg = self.kp, self.kg
        u = self.m - kp
        size = u + self.n - kg
        C, D, Psi = self.C[kp:, kg:], self.D, self.Psi[:, kg:]

        T = -np.eye(size)
        T[:u, :u] = H
        T[:u, u:] = -C
        T[u:, :u] = -C.T

        P = np.eye(size)
        P[:u, u:] = -D[kp:]
        P[u:, :u] = -D[kp:].T
        P[u:, u:] = D.T @ D - Psi.T @ frame_stiffness @ Psi
        return T, P

    def _modal_system(self) -> ModalSystem:
        """How the modes and what was taken out drive each other. The equations are the kernel's."""
        kp, kg, C, D = self.kp, self.kg, self.C, self.D
        u, size = self.m - kp, len(self.mu)

        drive = np.zeros((size, kg + kp))
        drive[:u, :kg] = -C[kp:, :kg]  # by the shear forces: shear lag
        drive[:, kg:] = -self.T[:, u:] @ D[:kp].T  # by the plane-section moments, through Poisson's ratio
        drive = self._to_modal(drive)

        lam = np.sqrt(self.mu)
        return ModalSystem(
            lam=lam,
            reach=1 / lam,
            partner=np.arange(size) + np.sign(self.mu.imag).astype(np.int64),
            alpha=np.ascontiguousarray(drive[:, :kg]),
            beta=np.ascontiguousarray(drive[:, kg:]),
            Tpg=np.ascontiguousarray(-C[:kp, :kg]),
            Py=np.ascontiguousarray(-D[:kp] @ self.X[u:]),
            Tw=np.ascontiguousarray(-C[kp:, :kg].T @ self.Y[:u]),
        )

    @cached_property
    def dual(self) -> tuple[Array, Array]:
        """A Phi and R Psi, which take U and V to Ut and Vt, and the forces on those back."""
        return self.A @ self.Phi, self.R @ self.Psi

    def forcing(self, loads: Array) -> Array:
        """Rows of loads as modal vectors (vg, mp, y, up, g, w).

        A load's work on (U, V, U', V') is (p, q, n_U, n_V). It adds (C n_V - p, n_V) to a',
        and (n_U, q - D^T n_U) to b'.
        """
        kp, kg, m = self.kp, self.kg, len(self.Phi)
        halves = loads.reshape(len(loads), 2, -1)
        p, n_U = (halves[..., :m] @ self.Phi).swapaxes(0, 1)
        q, n_V = (halves[..., m:] @ self.Psi).swapaxes(0, 1)
        on_M = n_V @ self.C.T - p
        on_a = np.concatenate([on_M[:, kp:], n_V[:, kg:]], axis=1)
        on_b = np.concatenate([n_U[:, kp:], q[:, kg:] - n_U @ self.D], axis=1)
        modal = self._to_modal(np.concatenate([on_a, on_b @ self.T]).T).T
        y, w = modal[: len(loads)], modal[len(loads) :]
        return np.concatenate([n_V[:, :kg], on_M[:, :kp], y, n_U[:, :kp], q[:, :kg], w], axis=1)

    def ends(self, modal: Array) -> tuple[Array, Array]:
        """Rows of modal vectors as the displacements (Ut, Vt) and the forces (Mt, Qt)."""
        u = self.m - self.kp
        vg, mp, y, up, g, w = self._parts(modal)
        a = y @ self.X.T  # (M, V)
        b = w @ self.Y.T  # (U, -Q)
        displacements = np.concatenate([up, b[:, :u], vg, a[:, u:]], axis=1)
        forces = np.concatenate([mp, a[:, :u], -g, -b[:, u:]], axis=1)
        return displacements, forces

    def displacements(self, modal: Array) -> Array:
        """Rows of modal vectors as (U, V)."""
        u = self.m - self.kp
        vg, _, y, up, _, w = self._parts(modal)
        Ut = np.concatenate([up, w @ self.Y[:u].T], axis=1)
        Vt = np.concatenate([vg, y @ self.X[u:].T], axis=1)
        return np.concatenate([Ut @ self.Phi.T, Vt @ self.Psi.T], axis=1)

    def _parts(self, modal: Array) -> tuple[Array, ...]:
        """vg, mp, y, up, g and w."""
        kp, kg, half = self.kp, self.kg, self.m + self.n
        a, b = modal[:, :half], modal[:, half:]
        return a[:, :kg], a[:, kg : kg + kp], a[:, kg + kp :], b[:, :kp], b[:, kp : kp + kg], b[:, kp + kg :]


_known: WeakKeyDictionary[Strips, dict[tuple[int, ...], DecayModes]] = WeakKeyDictionary()


def decay_modes_of(strips: Strips, symmetry_class: SymmetryClass) -> DecayModes:
    """The modes, kept for as long as the section is."""
    known, key = _known.setdefault(strips, {}), tuple(symmetry_class.plane)
    if key not in known:
        known[key] = DecayModes(strips, symmetry_class)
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
    """The function b -> matrix^-1 b, factorised once."""
    if not len(matrix):
        return lambda b: b
    lu, pivots, _ = lapack.dgetrf(matrix)
    return lambda b: lapack.dgetrs(lu, pivots, b)[0]
