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
from itertools import accumulate
from weakref import WeakKeyDictionary

import numpy as np
from scipy.linalg import blas, lapack

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.exact.solution import ModeShapes
from boxstrip.section.beam_theory import centroid
from boxstrip.section.strips import Strips
from boxstrip.section.symmetry import SymmetryClass
from boxstrip_kernels.stretch import ModalSystem, Parts

Changes = tuple[Array, Array, Array, Array]  # of coordinates, for Ut, Vt, Mt and Qt


class DecayModes:
    """The modes of one section in one class of symmetry.

    U = Phi Ut and V = Psi Vt, with `m` coordinates in Ut and `n` in Vt. The first `kp` of Ut shear nothing.
    The first `kg` of Vt strain nothing, and the first `rigid` of those are rigid motions. `C` and `D` are in
    these coordinates, and `T`, `X` and `Y` in what is left of them.
    """

    def __init__(self, strips: Strips, symmetry_class: SymmetryClass) -> None:
        self.A, self.R, self._class = strips.A, strips.R, symmetry_class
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
        partner = np.arange(size) + np.sign(self.mu.imag).astype(np.int64)
        Tpg = -C[:kp, :kg]
        Py = -D[:kp] @ self.X[u:]
        Tw = -C[kp:, :kg].T @ self.Y[:u]
        inverse = 1 / self.mu
        up_of_w = Py * inverse.real - Py[:, partner] * inverse.imag
        matrices = drive[:, :kg].T, drive[:, kg:].T, Tpg, Py, Tw, up_of_w, Tpg.T @ up_of_w + Tw
        return ModalSystem(lam, 1 / lam, partner, *map(np.ascontiguousarray, matrices))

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
        halves = loads.reshape(-1, m + len(self.Psi))
        on_U, on_V = halves[:, :m] @ self.Phi, halves[:, m:] @ self.Psi
        p, q, n_U, n_V = on_U[::2], on_V[::2], on_U[1::2], on_V[1::2]
        on_M = n_V @ self.C.T - p
        on_a = np.concatenate([on_M[:, kp:], n_V[:, kg:]], axis=1)
        on_b = np.concatenate([n_U[:, kp:], q[:, kg:] - n_U @ self.D], axis=1)
        modal = self._to_modal(np.concatenate([on_a, on_b @ self.T]).T).T
        y, w = modal[: len(loads)], modal[len(loads) :]
        return np.concatenate([n_V[:, :kg], on_M[:, :kp], y, n_U[:, :kp], q[:, :kg], w], axis=1)

    def at_ends(self, modal: Array, changes: Changes | None) -> Array:
        """Rows of modal vectors as displacements and forces (Ut, Vt, Mt, Qt).
        Each of those four is then multiplied by its own of the `changes`."""
        parts = [
            sign * np.hstack([modal[:, own], modal[:, modes] @ shapes.T])
            for own, modes, shapes, sign in self._ends()
        ]
        return np.hstack(parts if changes is None else list(map(np.matmul, parts, changes)))

    def to_ends(self, changes: Changes | None) -> Array:
        """The matrix that does what `at_ends` does."""
        size = 2 * (self.m + self.n)
        out = np.zeros((size, size))
        blocks = np.hsplit(out, np.cumsum([self.m, self.n, self.m]))
        for i, (block, (own, modes, shapes, sign)) in enumerate(zip(blocks, self._ends(), strict=True)):
            few = own.stop - own.start
            if changes is None:
                block[own, :few], block[modes, few:] = sign * np.eye(few), sign * shapes.T
            else:
                block[own], block[modes] = sign * changes[i][:few], sign * shapes.T @ changes[i][few:]
        return out

    def _ends(self) -> list[tuple[slice, slice, Array, int]]:
        """Each of Ut, Vt, Mt and Qt has a few of the modal vector's own entries, and the rest from a = X y or
        from b = Y w: those entries, those modes, their shapes, and a sign."""
        kp, kg, count = self.kp, self.kg, len(self.mu)
        u, at = self.m - kp, Parts(*accumulate([0, kg, kp, count, kp, kg, count]))
        y, w = slice(at.y, at.up), slice(at.w, at.size)
        return [
            (slice(at.up, at.g), w, self.Y[:u], 1),
            (slice(at.vg, at.mp), y, self.X[u:], 1),
            (slice(at.mp, at.y), y, self.X[:u], 1),
            (slice(at.g, at.w), w, self.Y[u:], -1),
        ]

    @cached_property
    def shapes(self) -> ModeShapes:
        """The modes as displacements. Forces move nothing, so their rows are zero."""
        kp, kg = self.kp, self.kg
        Phi, U_source, U_factor = _folded(self.Phi, self._class.U)
        Psi, V_source, V_factor = _folded(self.Psi, self._class.V)
        source, factor = np.append(U_source, self.m + V_source), np.append(U_factor, V_factor)
        u = self.m - kp
        U = Phi[:, :kp].T, np.zeros((kg, len(Phi))), self.Y[:u].T @ Phi[:, kp:].T
        V = Psi[:, :kg].T, np.zeros((kp, len(Psi))), self.X[u:].T @ Psi[:, kg:].T
        return ModeShapes(self.system, np.concatenate(U), np.concatenate(V), source, factor)


_known: WeakKeyDictionary[Strips, dict[tuple[int, ...], DecayModes]] = WeakKeyDictionary()


def decay_modes_of(strips: Strips, symmetry_class: SymmetryClass) -> DecayModes:
    """The modes, kept for as long as the section is."""
    known, key = _known.setdefault(strips, {}), tuple(symmetry_class.plane)
    if key not in known:
        known[key] = DecayModes(strips, symmetry_class)
    return known[key]


def forget_modes(strips: Strips) -> None:
    """Free what `decay_modes_of` keeps."""
    _known.pop(strips, None)


def _folded(basis: Array, span: Array | None) -> tuple[Array, Array, Array]:
    """The rows of a basis in a class of symmetry, less their mirror images; and for each of its own rows,
    which of those it is, and by what factor."""
    if span is None:
        return basis, np.arange(len(basis)), np.ones(len(basis))
    source = abs(span).argmax(axis=1)
    return basis[span.argmax(axis=0)], source, np.sign(span[np.arange(len(span)), source])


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
    """Eigenvalues of rising size, and real eigenvectors: a complex pair has its real and imaginary parts."""
    if not len(N):
        return np.zeros(0, complex), N
    if not np.isfinite(N).all():
        raise ill_conditioned("a section matrix overflows")
    real, imaginary, _, X, failed = lapack.dgeev(N, compute_vl=0, lwork=max(len(N), 64) * 68)
    if failed or not (real + abs(imaginary)).all():
        raise ill_conditioned("the modes were not found")
    rising = np.argsort(np.hypot(real, imaginary), kind="stable")
    return (real + 1j * imaginary)[rising], X[:, rising]


def _divider(matrix: Array) -> Callable[[Array], Array]:
    """The function b -> matrix^-1 b, factorised once."""
    if not len(matrix):
        return lambda b: b
    lu, pivots, _ = lapack.dgetrf(matrix)
    return lambda b: lapack.dgetrs(lu, pivots, b)[0] if b.size else b
