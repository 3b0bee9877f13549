"""Natural frequencies and buckling factors on one mesh, by ARPACK's Lanczos method."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from .case import Array, Case, CaseError
from .geometric import geometric_stiffness
from .mass import nodal_masses
from .mesh import Mesh, Sizes, unit
from .reduced import Reduced, factorised
from .ribs import read_case

RESIDUAL = 1e-4  # of an eigenpair; the error of its eigenvalue is of the order of the square
MAX_RESTARTS = 100


class Modes(NamedTuple):
    """The lowest modes on one mesh."""

    values: Array  # frequencies in cycles per unit of time, or buckling factors; lowest first
    shapes: Array  # (modes, 3 x the mesh's base nodes), each of length 1
    unknowns: int


def frequencies(case: Case | str | Path, program: str, sizes: Sizes, count: int, refine: int = 1) -> Modes:
    """Mesh, assemble and find the lowest `count` natural frequencies. A free slide's zero is not listed.

    `case` is a Case or its file, and `program` one of pyfe3d's keys of PROGRAMS; `refine` splits each element
    that many times in both directions.
    """
    mesh = _mesh(case, sizes, refine)
    root_mass = np.repeat(np.sqrt(nodal_masses(mesh)), 3)
    girder = Reduced(mesh, program)
    weighted = (sp.diags(root_mass) @ girder.moves).tocsr()
    to_forces = weighted.T.tocsr()
    slide = unit(root_mass * np.tile([0, 0, 1], len(mesh.xyz)))

    def without_slide(v: Array) -> Array:
        """Inertia forces with no resultant leave the prop against the slide unloaded."""
        return v if mesh.case.held_along_z else v - slide * (slide @ v)

    def flexibility(v: Array) -> Array:
        return without_slide(weighted @ girder.inverse(to_forces @ without_slide(v)))

    # M^1/2 K^-1 M^1/2 has the eigenvalues 1 / omega^2.
    values, vectors = _largest(LinearOperator((len(root_mass),) * 2, flexibility, dtype=float), count)
    return _modes(mesh, 1 / (2 * np.pi * np.sqrt(values)), vectors)


def buckling_factors(
    case: Case | str | Path,
    program: str,
    sizes: Sizes,
    count: int,
    refine: int = 1,
    *,
    load_case: str | None = None,
    constant: str | None = None,
) -> Modes:
    """Mesh, solve and find the lowest `count` positive factors f of (K + G_constant + f G) q = 0.

    `load_case` grows while `constant` stays as it is; by default all the loads grow but the constant ones.
    The other arguments are those of `frequencies`.
    """
    mesh = _mesh(case, sizes, refine)
    growing = mesh.case.load_cases() if load_case is None else {load_case}
    if load_case is None and constant is not None:
        growing -= {constant}
    if not growing:
        raise CaseError("buckling needs a load that grows")
    girder = Reduced(mesh, program)

    def geometric(loaded: Case) -> sp.csr_matrix:
        G = geometric_stiffness(mesh, loaded, girder.displacements(loaded), girder.allman)
        return (girder.moves.T @ G @ girder.moves).tocsr()

    K, inverse = girder.K, girder.inverse
    if constant is not None:
        K = K + geometric(mesh.case.under({constant}))
        try:
            inverse = factorised(K)
        except ArithmeticError:
            raise CaseError(f"the girder buckles under the constant load case {constant!r} alone") from None
    G = geometric(mesh.case.under(growing))
    values, vectors = _largest(-G, count, M=K, Minv=LinearOperator(K.shape, inverse, dtype=float))
    return _modes(mesh, 1 / values, girder.moves @ vectors)


def _mesh(case: Case | str | Path, sizes: Sizes, refine: int) -> Mesh:
    return Mesh(case if isinstance(case, Case) else read_case(case), sizes, refine)


def _largest(A: LinearOperator | sp.spmatrix, count: int, **metric: Any) -> tuple[Array, Array]:
    """The largest eigenvalues, which must be positive, and their vectors as columns; largest first."""
    start = np.random.default_rng(0).standard_normal(A.shape[0])
    too_few = f"fewer than {count} modes were found: ask for fewer, or check the masses and the loads"
    try:
        values, vectors = eigsh(
            A, count, which="LA", v0=start, ncv=3 * count + 12, tol=RESIDUAL, maxiter=MAX_RESTARTS, **metric
        )
    except ArpackError:
        raise CaseError(too_few) from None
    if values[0] <= 0:
        raise CaseError(too_few)
    return values[::-1], vectors[:, ::-1]


def _modes(mesh: Mesh, values: Array, vectors: Array) -> Modes:
    shapes = vectors.T.reshape(len(values), -1, 3)[:, mesh.base_nodes()]
    return Modes(values, unit(shapes.reshape(len(values), -1)), mesh.unknowns)
