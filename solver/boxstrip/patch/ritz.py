"""Elastic buckling of a rectangular plate under any in-plane stresses, by Ritz's method.

With unit depth and stresses in units of sigma_e (compression positive), the plate is stable while

    integral (laplacian w)^2 / pi^2  >  integral sigma_x w_x^2 + sigma_y w_y^2 + 2 tau w_x w_y

for every w. Poisson's ratio drops out because w vanishes on all four edges.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import ceil, inf, isfinite

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import LinAlgError, eigh

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas.moriwaki import Edges, is_clamped
from boxstrip.model.base import Model, NonNegative, Number, Share
from boxstrip.patch.basis import Grid, gauss_grid, half_waves, polynomials
from boxstrip.patch.fields import SIGMA_X, TAU, Field, plane_stress
from boxstrip.refining import refine

ASPECTS = (0.05, 40.0)  # the a/d for which the basis can be refined within _MOST_TERMS
TOLERANCE = 5e-4
_MOST_TERMS = 3600
_ROUNDING = 1e-9  # of the held load's own factor
_SAMPLES = 8  # to each term of the basis, in the search for a mode's peak


class PlateLoad(Model):
    """Loads on a plate, without dimensions. sigma_e is pi^2 D / (d^2 t), and each load is 0 by default.

    Parameters
    ----------
    patch : float
        P d / (pi^2 D), for a force P that presses on the middle of one edge; 0 or more.
    c_over_a : float
        The share of that edge which the patch covers; 0 is a point load.
    bending : float
        The edge stress over sigma_e, positive if it compresses the patch's edge.
    compression : float
        The uniform stress along the plate over sigma_e, compression positive.
    shear : float
        The uniform shear stress over sigma_e.

    Raises
    ------
    InputError
        If a key is unknown, or a number is outside its range.

    Examples
    --------
    >>> from boxstrip.patch import PlateLoad, buckle_plate
    >>> round(buckle_plate(1.0, PlateLoad(patch=1, c_over_a=0.25)).factor, 2)
    3.4
    """

    patch: NonNegative = 0.0
    c_over_a: Share = 0.0
    bending: Number = 0.0
    compression: Number = 0.0
    shear: Number = 0.0


@dataclass(frozen=True)
class PlateBuckling:
    """The lowest buckling load of a plate, and its mode. Ritz's method converges from above.

    Attributes
    ----------
    factor : float
        The factor on the load at buckling: 0 if the held load alone buckles the plate, inf if none does.
    error : float
        The factor's relative change in the last refinement.
    converged : bool
        Whether that is within the tolerance.
    aspect : float
        a/d.
    edges : {"SS", "FS"}
        Simply supported all round, or clamped along the flanges.
    amplitudes : array, shape (sines, polynomials)
        The mode in the Ritz basis, to any scale and sign.

    Examples
    --------
    >>> from boxstrip.patch import PlateLoad, buckle_plate
    >>> found = buckle_plate(1.0, PlateLoad(compression=1))
    >>> print(found.converged, found.mode([0.25, 0.5], [0.5]).round(3).tolist())  # a half sine wave
    True [[0.707], [1.0]]
    """

    factor: float
    error: float
    converged: bool
    aspect: float
    edges: Edges
    amplitudes: Array = field(repr=False)  # (sines, polynomials)

    def mode(self, x_over_a: ArrayLike, y_over_d: ArrayLike) -> Array:
        """The buckled shape on a grid.

        Parameters
        ----------
        x_over_a : array_like
            Places along the plate, from 0 to 1.
        y_over_d : array_like
            Places across it, from 0 at the loaded edge to 1.

        Returns
        -------
        array, shape (x places, y places)
            The deflection, with its peak over the whole plate scaled to about +1.
        """
        sines, degrees = self.amplitudes.shape

        def deflection(xi: ArrayLike, y: ArrayLike) -> Array:
            X, _, _ = half_waves(np.ravel(xi), sines, self.aspect)
            Y, _, _ = polynomials(np.ravel(y), degrees, is_clamped(self.edges))
            return X @ self.amplitudes @ Y.T

        along = np.linspace(0, 1, _SAMPLES * sines + 1)
        across = np.linspace(0, 1, _SAMPLES * degrees + 1)
        sample = deflection(along, across)
        peak = sample.flat[np.abs(sample).argmax()]
        return deflection(x_over_a, y_over_d) / peak


def buckle_plate(
    aspect: float,
    load: PlateLoad,
    *,
    held: PlateLoad | None = None,
    edges: Edges = "SS",
    tolerance: float = TOLERANCE,
) -> PlateBuckling:
    """The elastic buckling load of a rectangular plate, by Ritz's method.

    The basis grows by half in both directions until the factor settles.

    Parameters
    ----------
    aspect : float
        a/d, from 0.05 to 40.
    load : PlateLoad
        The load that rises until the plate buckles.
    held : PlateLoad, optional
        A load that stays as it is.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.
    tolerance : float, default 5e-4
        The relative change of the factor at which the basis stops growing.

    Returns
    -------
    PlateBuckling
        For a load of 1, its `factor` is the buckling coefficient.

    Raises
    ------
    InputError
        If `aspect` is outside its range, or `edges` is unknown.

    Examples
    --------
    >>> from boxstrip.patch import PlateLoad, buckle_plate
    >>> round(buckle_plate(1.0, PlateLoad(compression=1)).factor, 3)  # the classical 4
    4.0
    """
    return converge(aspect, load, held, edges, tolerance, plane_stress)


def converge(
    aspect: float, load: PlateLoad, held: PlateLoad | None, edges: Edges, tolerance: float, patch: Field
) -> PlateBuckling:
    """`buckle_plate`, for any field of the patch's stresses."""
    if not ASPECTS[0] <= aspect <= ASPECTS[1]:
        raise InputError(f"is {aspect:g}; give an a/d from {ASPECTS[0]:g} to {ASPECTS[1]:g}", "aspect")
    compresses = load.patch or load.shear or load.compression + abs(load.bending) > 0

    def solutions() -> Iterator[PlateBuckling]:
        factor = error = inf
        for grid in _refinements(aspect):
            previous = factor
            factor, amplitudes = lowest_mode(grid, load, held, edges, patch)
            if isfinite(factor) and factor > 0:
                error = abs(previous - factor) / factor
            elif factor == 0 or not compresses:  # a finer basis cannot change either finding
                error = 0.0
            yield PlateBuckling(factor, error, error <= tolerance, aspect, edges, amplitudes)

    return refine(solutions(), lambda found: found[-1].converged).answers[-1]


def lowest_mode(
    grid: Grid, load: PlateLoad, held: PlateLoad | None, edges: Edges, patch: Field
) -> tuple[float, Array]:
    """The least positive factor, and its mode, in one basis."""
    X = half_waves(grid.x / grid.aspect, grid.sines, grid.aspect)
    Y = polynomials(grid.y, grid.degrees, is_clamped(edges))
    stiffness = _bending_energy(grid, X, Y)
    preload = 0.0 if held is None else _work(grid, X, Y, _stresses(grid, held, patch))
    work = _work(grid, X, Y, _stresses(grid, load, patch))
    largest = [len(work) - 1] * 2
    try:
        (inverse,), mode = eigh(work, stiffness - preload, subset_by_index=largest)
        factor = 1 / float(inverse) if inverse > 0 else inf
    except LinAlgError:  # no longer positive definite: buckled already, if the held load's own factor agrees
        if held is None:
            raise
        (inverse,), mode = eigh(preload, stiffness, subset_by_index=largest)
        if inverse < 1 - _ROUNDING:
            raise
        factor = 0.0
    return factor, mode.reshape(grid.sines, grid.degrees)


def _refinements(aspect: float) -> Iterator[Grid]:
    """Bases that grow by half in both directions."""
    sines = ceil(6 + 3 * aspect)
    degrees = ceil(5 + 1.5 / aspect)
    while sines * degrees <= _MOST_TERMS:
        yield gauss_grid(aspect, sines, degrees)
        sines = ceil(1.5 * sines)
        degrees = ceil(1.5 * degrees)


def _stresses(grid: Grid, load: PlateLoad, patch: Field) -> Array:
    stresses = np.zeros((3, grid.x.size, grid.y.size))
    if load.patch:
        stresses += load.patch * patch(grid, load.c_over_a)
    stresses[SIGMA_X] += load.compression + load.bending * (1 - 2 * grid.y)
    stresses[TAU] += load.shear
    return stresses


def _bending_energy(grid: Grid, X: Array, Y: Array) -> Array:
    """The matrix of the integral of (w_xx^2 + 2 w_xy^2 + w_yy^2) / pi^2."""

    def squared(in_x: int, in_y: int) -> Array:  # w, differentiated so many times
        along = X[in_x].T * grid.dx @ X[in_x]
        across = Y[in_y].T * grid.dy @ Y[in_y]
        return np.kron(along, across)

    return (squared(2, 0) + 2 * squared(1, 1) + squared(0, 2)) / np.pi**2


def _work(grid: Grid, X: Array, Y: Array, stresses: Array) -> Array:
    """The matrix of the integral of sigma_x w_x^2 + sigma_y w_y^2 + 2 tau w_x w_y."""
    sigma_x, sigma_y, tau = stresses
    w_x = X[1], Y[0]
    w_y = X[0], Y[1]
    direct = _integral(grid, sigma_x, w_x, w_x) + _integral(grid, sigma_y, w_y, w_y)
    shear = _integral(grid, tau, w_x, w_y)
    return direct + shear + shear.T


def _integral(grid: Grid, stress: Array, u: tuple[Array, Array], v: tuple[Array, Array]) -> Array:
    """The matrix of the integral of stress u v. Each of u and v is a pair: its factors in x and in y."""
    u_along, u_across = u
    v_along, v_across = v
    at_each_y = stress.T * grid.dx
    along = np.array([u_along.T * weights @ v_along for weights in at_each_y])
    across = np.einsum("y,yi,yj->yij", grid.dy, u_across, v_across)
    products = np.tensordot(along, across, (0, 0))  # (sine, sine, polynomial, polynomial)
    size = grid.sines * grid.degrees
    return products.transpose(0, 2, 1, 3).reshape(size, size)
