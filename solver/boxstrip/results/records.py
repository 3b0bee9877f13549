"""Tables of a result. Each field names its dimensions and says what it is, for the HDF5 file."""

from dataclasses import dataclass, field
from typing import Any

from boxstrip.arrays import Array


def column(dimensions: str, description: str) -> Any:
    """A field of a record, with the names of its dimensions."""
    return field(metadata={"dimensions": tuple(dimensions.split()), "description": description})


_U = "what each coordinate of the warping U is"
_V = "what each coordinate of the motion V in the section's plane is"


@dataclass(frozen=True)
class Matrices:
    """M = A U' + D V, Q = C^T U + R V', M' = B U + C V' - p, Q' = S V + D^T U' - q. Moduli are included.
    With steps, these are the matrices at z = 0.

    Attributes
    ----------
    u, v : list of str
        What each of the m coordinates of the warping U, and of the n of the motion V, is.
    A, B, H : ndarray, (m, m)
        The warping's direct and shear stiffness, and H = B - C R^-1 C^T.
    C, D : ndarray, (m, n)
        The coupling of warping and motion, by shear and by Poisson's ratio.
    R, S : ndarray, (n, n)
        The motion's shear stiffness, and the section's stiffness as a frame.
    """

    u: list[str] = column("u", _U)
    v: list[str] = column("v", _V)
    A: Array = column("u u2", "direct stiffness of the warping")
    B: Array = column("u u2", "shear stiffness of the warping")
    C: Array = column("u v", "shear coupling of warping and motion")
    R: Array = column("v v2", "shear stiffness of the motion")
    S: Array = column("v v2", "frame stiffness of the section")
    D: Array = column("u v", "Poisson coupling")
    H: Array = column("u u2", "B - C R^-1 C^T")


@dataclass(frozen=True)
class Modes:
    """The unloaded solutions (U, V) exp(-omega z), slowest first.
    Hinged, H x = omega^2 A x and x^T A x = 1. With steps, these are the modes at z = 0.

    Attributes
    ----------
    u, v : list of str
        The coordinates, as in `Matrices`.
    eigenvalues, decay_lengths : ndarray, (modes,)
        omega^2, which is complex except in the hinged theory; and 1 / Re omega.
    U, V : ndarray, (modes, m) and (modes, n)
        Each mode's warping and motion.
    """

    u: list[str] = column("u", _U)
    v: list[str] = column("v", _V)
    eigenvalues: Array = column("mode", "omega^2; the paper's lambda^2 is this times E / G")
    decay_lengths: Array = column("mode", "1 / Re omega")
    U: Array = column("mode u", "warping of each mode")
    V: Array = column("mode v", "motion of each mode")


@dataclass(frozen=True)
class Redundants:
    """What each diaphragm puts on the girder. Each row is self-equilibrated.

    Attributes
    ----------
    diaphragm : ndarray, (diaphragms,)
        The z of each that is not on a support.
    v : list of str
        The coordinates of V, as in `Matrices`.
    forces : ndarray, (diaphragms, n)
        The generalized force on each coordinate.
    """

    diaphragm: Array = column("diaphragm", "each diaphragm's z")
    v: list[str] = column("v", _V)
    forces: Array = column("diaphragm v", "generalized force of each diaphragm on each coordinate of V")


@dataclass(frozen=True)
class Generalized:
    """The generalized displacements and forces; `Matrices` names their coordinates.

    Attributes
    ----------
    U, M : ndarray, (..., m)
        The warping, and the force that does work on it.
    V, Q : ndarray, (..., n)
        The motion in the section's plane, and the force that does work on it.
    """

    U: Array = column("z u", "warping")
    V: Array = column("z v", "motion in the section's plane")
    M: Array = column("z u", "generalized force on U")
    Q: Array = column("z v", "generalized force on V")


@dataclass(frozen=True)
class SectionForces:
    """On the face whose normal is +z, in the section's own axes, and right-handed about its
    modulus-weighted centroid.

    Attributes
    ----------
    Vx, Vy, N : ndarray
        The shear forces, and the axial force with tension positive.
    Mx, My, T : ndarray
        The moments, positive with tension on top and at negative x; and the torque.
    """

    Vx: Array = column("z", "shear force along x")
    Vy: Array = column("z", "shear force along y")
    N: Array = column("z", "axial force, tension positive")
    Mx: Array = column("z", "moment about x, positive with tension on top")
    My: Array = column("z", "moment about y, positive with tension at negative x")
    T: Array = column("z", "torque about the centroid")


@dataclass(frozen=True)
class Grid:
    """The fields on a grid. An error is infinite at a singular place.

    Attributes
    ----------
    wall, s, z, panel
        The axes: the walls' names, the places across and along, and the flange panels' names.
    x, y : ndarray, (wall, s)
        Where each place is in the section as given, before any haunch moves it.
    sigma_z, tau, sigma_s, ux, uy, uz, m_z, m_s, m_sz, beam_stress : ndarray, (wall, s, z)
        As `Result.field` and `Result.beam_stress` give them, with each wall in its own direction.
    sigma_z_error, tau_error, sigma_s_error, u_error, m_error : ndarray, (wall, s, z)
        The estimates. The last two are the largest of their three.
    effective_width, effective_width_error : ndarray, (panel, z)
        The local ratio, as `Result.effective_width` gives it without a gauge.
    """

    wall: list[str] = column("wall", "each wall's nodes")
    s: Array = column("s", "place across the wall, from 0 at its first node to 1 at its second")
    z: Array = column("z", "place along the girder")
    panel: list[str] = column("panel", "each flange panel's end nodes")
    x: Array = column("wall s", "place across the girder, in the section as given")
    y: Array = column("wall s", "height, in the section as given")
    sigma_z: Array = column("wall s z", "membrane stress along the girder, tension positive")
    tau: Array = column("wall s z", "membrane shear stress, along s on the face whose normal is +z")
    ux: Array = column("wall s z", "displacement along x")
    uy: Array = column("wall s z", "displacement along y")
    uz: Array = column("wall s z", "displacement along z")
    sigma_s: Array = column("wall s z", "membrane stress along s")
    m_z: Array = column("wall s z", "plate moment per width that stresses along z, tension to the left of s")
    m_s: Array = column("wall s z", "plate moment per length that stresses along s, tension to the left of s")
    m_sz: Array = column("wall s z", "twisting moment per length")
    sigma_z_error: Array = column("wall s z", "error estimate of sigma_z; infinite at a singular place")
    tau_error: Array = column("wall s z", "error estimate of tau; infinite at a singular place")
    u_error: Array = column(
        "wall s z", "largest error estimate of ux, uy and uz; infinite at a singular place"
    )
    sigma_s_error: Array = column("wall s z", "error estimate of sigma_s; infinite at a singular place")
    m_error: Array = column("wall s z", "largest error estimate of the moments; infinite at a singular place")
    beam_stress: Array = column("wall s z", "sigma_z if sections stayed plane")
    effective_width: Array = column("panel z", "mean sigma_z over that at the webs; NaN at a pole")
    effective_width_error: Array = column("panel z", "its error estimate; infinite at a singular place")
