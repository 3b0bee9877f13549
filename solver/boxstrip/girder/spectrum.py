"""The modes of a section as a table for people to read."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.cantilever import hinged_modes_of
from boxstrip.girder.exact.decay_modes import DecayModes, decay_modes_of
from boxstrip.section import symmetry
from boxstrip.section.strips import Strips


def spectrum(strips: Strips) -> tuple[Array, Array, Array]:
    """Eigenvalues omega^2, and rows of U and of V, for the solutions (U, V) exp(-omega z), slowest first.

    Hinged, they solve H x = omega^2 A x with x^T A x = 1, zeros included. Otherwise they are complex,
    have a largest entry of 1, and leave out the six beam solutions, which do not decay.
    """
    if strips.theory == "hinged":
        solved = hinged_modes_of(strips)
        reach = np.divide(1, solved.omega, out=np.zeros(strips.m), where=solved.omega != 0)
        squares, shapes = solved.omega**2, np.vstack([solved.X, solved.K * reach]).T
    else:
        by_class = [decay_modes_of(strips, each) for each in symmetry.symmetry_classes([strips])]
        squares = np.concatenate([modes.mu for modes in by_class])
        shapes = np.vstack([_shapes(modes) for modes in by_class])
        shapes /= shapes[np.arange(len(shapes)), abs(shapes).argmax(axis=1), None]
    order = np.argsort(np.sqrt(squares).real, kind="stable")
    return squares[order], shapes[order, : strips.m], shapes[order, strips.m :]


def decay_lengths(squares: Array) -> Array:
    """The length over which each mode falls by e; infinite for one that does not."""
    with np.errstate(divide="ignore"):
        return 1 / np.sqrt(squares).real


def _shapes(modes: DecayModes) -> Array:
    """Rows of (U, V). In a solution that goes as exp(-lam z), an integral is a division by -lam."""
    system, unit = modes.system, np.eye(len(modes.mu))
    lam = system.lam[:, None]
    y = unit + 1j * (modes.mu.imag != 0)[:, None] * unit[system.partner]
    w = -lam * y
    up = -y @ system.Py.T / lam
    vg = -(up @ system.Tpg + w @ system.Tw.T) / lam
    modal = np.hstack([vg, np.zeros_like(up), y, up, np.zeros_like(vg), w])
    return modes.shapes.displacements(modal.real) + 1j * modes.shapes.displacements(modal.imag)
