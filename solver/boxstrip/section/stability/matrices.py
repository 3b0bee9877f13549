"""A section's elastic and geometric stiffness in one half-wave along z.

With k = pi / half-wavelength, V = Q x sin kz and U = k P x cos kz, where x is (u / k, V). Under a sine the
plate's rotation beta = -w' can be imposed exactly, through P, so the penalty on it drops out. Then

    K = Q^T S Q + k^2 (P^T B P + 2 P^T (C - D) Q + Q^T R Q) + k^4 P^T A P
    G = -k^2 int sigma (u^2 + v^2 + w^2) dA

and the section buckles where K x = lambda G x (Cheung and Tham's finite strips, with all three terms of
Green's strain). A long column's stiffness is the k^4 term alone, and rounding in the other two would swamp
it. So the motions of a beam are four coordinates of their own, in which those two terms are exactly zero.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from boxstrip.arrays import Array
from boxstrip.section.beam_theory import centroid
from boxstrip.section.coordinates import Layout, layout
from boxstrip.section.outline import Outline
from boxstrip.section.stability.initial_stress import InitialStress
from boxstrip.section.stability.numbering import profile
from boxstrip_kernels import strips as k
from boxstrip_kernels.skyline import least_eigenvalues

STRETCH, BEND_X, BEND_Y, TURN = range(-4, 0)  # the last coordinates, of a wall and of the section
CEILING = 10.0  # a section that needs a greater strain than this does not buckle


class Roots(NamedTuple):
    """At each half-wavelength: the least load factor, d ln factor / d ln half-wavelength, how far rounding
    may have moved the factor, and the mode."""

    factor: Array
    slope: Array
    rounding: Array
    mode: Array


class Stability:
    """The matrices at one order. Each wall is assembled alone, in its (u, V) and the beam's coordinates."""

    def __init__(self, stress: InitialStress, order: int) -> None:
        self.stress, self.order = stress, order
        self.outline = outline = stress.outline
        self.plan = layout(((0, 1),), order, (((0, False), (1, False)),))
        self.factors = k.wall_factors(outline.xy, np.array(outline.ends))
        self.P, self.Q = _coordinates(outline, self.plan, self.factors)
        self.profile = profile(outline.ends, order, self.plan.n, _anchors(outline))
        # A boom is assembled with the first wall at its node.
        self.booms = np.zeros((len(outline.ends), 2))
        self.booms[tuple(zip(*(walls[0] for walls in outline.walls_at), strict=True))] = outline.booms

        *elastic, tie = self._elastic()
        self.K = np.array([self.profile.gather(walls) for walls in elastic])
        self.G = np.array([self.profile.gather(walls) for walls in self._geometric()])
        self._sizes = abs(self.K[:, self.profile.starts[1:] - 1])
        self._sizes[1] += self.profile.gather(tie)[self.profile.starts[1:] - 1]

    def roots(self, half_wavelengths: Array, guess: Array | None = None) -> Roots:
        """Quickest where each length is near the one before, and `guess` near the first mode."""
        t, size = (np.pi / half_wavelengths) ** 2, len(self.profile.starts) - 1
        out, modes = np.empty((2, len(t))), np.empty((len(t), size))
        ceiling = CEILING * max(self.outline.E, self.outline.plates.E.max()) / self.stress.peak
        start = np.zeros(size) if guess is None else guess.copy()
        least_eigenvalues(self.K, self.G, self.profile.starts, ceiling, t, start, out, modes)
        factor, rate = out
        with np.errstate(all="ignore"):
            uncancelled = (modes**2 @ self._sizes.T * t[:, None] ** [-1, 0, 1]).sum(axis=1)
            return Roots(factor, -2 * rate / factor, 8 * np.finfo(float).eps * uncancelled, modes)

    def displacements(self, mode: Array, half_wavelength: float, s: Array) -> Array:
        """(3, walls, places): the amplitudes of ux, uy and uz."""
        x = np.append(mode, 0)[self.profile.places, None]
        shapes = self.plan.shapes.at(s)[:, 0]
        u, v, w = ((self._field(field, shapes) @ x)[..., 0] for field in (k.U, k.V, k.W))
        cos, sin = self.factors[:, [k.COS]], self.factors[:, [k.SIN]]
        return np.array([cos * v - sin * w, sin * v + cos * w, np.pi / half_wavelength * u])

    def _elastic(self) -> tuple[Array, Array, Array, Array]:
        """Each wall's K by powers of k^2, and the term that holds the penalty before it cancels."""
        plan, outline, P, Q = self.plan, self.outline, self.P, self.Q
        common = plan.terms, plan.counts, plan.shapes.integrals, plan.m, plan.n, k.SHELL, True
        walls = zip(self.factors[:, None], outline.plate_table[:, None], outline.E * self.booms, strict=True)
        each = [k.assemble(factors, plate, booms, *common) for factors, plate, booms in walls]
        A, B, C, R, S, D = map(np.array, zip(*each, strict=True))
        sheared_P, sheared_Q, strained_Q = P.copy(), Q.copy(), Q.copy()
        sheared_P[..., STRETCH:TURN] = sheared_Q[..., STRETCH:TURN] = strained_Q[..., STRETCH:] = 0
        coupling = _form(sheared_P, C, sheared_Q) - _form(P, D, strained_Q)
        tie = _form(sheared_Q, R, sheared_Q)
        middle = _form(sheared_P, B, sheared_P) + coupling + coupling.swapaxes(1, 2) + tie
        return _form(strained_Q, S, strained_Q), middle, _form(P, A, P), tie

    def _geometric(self) -> tuple[Array, Array]:
        """Each wall's G by powers of k^2. A fibre n along the normal moves by u + n beta, v - n w_s and w."""
        outline, stress = self.outline, self.stress
        s, weights = _gauss(max(self.order, 3) + stress.degree // 2 + 1)
        n0, n1, n2 = moments = -stress.moments(s) * weights * outline.widths[:, None]
        moments[0, :, :2] = -self.booms * stress.booms[np.array(outline.ends)]
        shapes = self.plan.shapes.at(s)
        u, beta, v, w = (self._field(field, shapes[:, 0]) for field in range(4))
        w_s = self._field(k.W, shapes[:, 1]) / outline.widths[:, None, None]

        def square(f: Array, g: Array) -> Array:
            """The integral of -sigma (f + n g)^2."""
            return _sum(f, n0, f) + _sum(f, n1, g) + _sum(g, n1, f) + _sum(g, n2, g)

        return square(v, -w_s) + _sum(w, n0, w), square(u, beta)

    def _field(self, field: int, shapes: Array) -> Array:
        """(walls, places, coordinates), from the shapes' values (places, shape)."""
        dof, shape, kind = self.plan.terms[0, field, : self.plan.counts[field]].T
        return (shapes[:, shape] * self.factors[:, None, kind]) @ (self.P if field < k.V else self.Q)[:, dof]


def _form(left: Array, matrix: Array, right: Array) -> Array:
    return left.swapaxes(1, 2) @ matrix @ right


def _sum(left: Array, weights: Array, right: Array) -> Array:
    return left.swapaxes(1, 2) @ (weights[..., None] * right)


@lru_cache(maxsize=32)
def _gauss(count: int) -> tuple[Array, Array]:
    """Places and weights on 0..1, after the two ends, where booms sit."""
    x, weights = leggauss(count)
    return np.concatenate([[0, 1], (x + 1) / 2]), np.concatenate([[0, 0], weights / 2])


def _coordinates(outline: Outline, plan: Layout, factors: Array) -> tuple[Array, Array]:
    """P (walls, m, coordinates) and Q (walls, n, coordinates)."""
    us = plan.order + 1
    own = us + plan.n
    x, y = (outline.xy - centroid(outline))[np.array(outline.ends)].transpose(2, 0, 1)
    P, Q = np.zeros((len(x), plan.m, own + 4)), np.zeros((len(x), plan.n, own + 4))
    P[:, :us, :us], Q[:, :, us:own] = np.eye(us), np.eye(plan.n)
    P[:, :2, STRETCH], P[:, :2, BEND_X], P[:, :2, BEND_Y] = 1, -x, -y
    Q[:, 0:6:3, BEND_X] = Q[:, 1:6:3, BEND_Y] = Q[:, 2:6:3, TURN] = 1
    Q[:, 0:6:3, TURN], Q[:, 1:6:3, TURN] = -y, x
    betas = {shape: (dof, kind) for dof, shape, kind in plan.terms[0, k.BETA, : plan.counts[k.BETA]].tolist()}
    for dof, shape, kind in plan.terms[0, k.W, : plan.counts[k.W]].tolist():
        beta, its_kind = betas[shape]
        P[:, beta] -= (factors[:, kind] / factors[:, its_kind])[:, None] * Q[:, dof]
    return P, Q


def _anchors(outline: Outline) -> tuple[int, ...]:
    """Which of the nodes' (u, ux, uy, theta) the beam's coordinates replace: three at one junction, and
    one far from it. Local buckles hardly move these, so are not the small difference of large motions."""
    junctions = np.array([len(walls) for walls in outline.walls_at])
    node = int(junctions.argmax())
    arms = abs(outline.xy - outline.xy[node])[:, ::-1] * np.where(junctions > 1, 1, 0.3)[:, None]
    far, axis = divmod(int(arms.argmax()), 2)
    return 4 * node, 4 * node + 1, 4 * node + 2, 4 * far + 1 + axis
