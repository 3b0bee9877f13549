"""Levy's single sine series: a plate with simply supported ends and free sides, with or without ribs.

Eccentric ribs couple bending to stretching. With u along z, v along x and w upward, per unit width:

    N_z = K (u_z + nu v_x) + F      N_x = K (v_x + nu u_z)      N_xz = G t (u_x + v_z)
    M_z = m_z + F e - E I w_zz      F = E A (u_z - e w_zz), the ribs' force
    m_z = -D (w_zz + nu w_xx)       m_x = -D (w_xx + nu w_zz)   m_xz = -D (1 - nu) w_xz

    N_z,z + N_xz,x = 0      N_xz,z + N_x,x + fx = 0      M_z,zz + 2 m_xz,xz + m_x,xx + fy = 0

With u, N_xz and m_xz as cos(k z) and the rest as sin(k z), these are eight equations y' = A y + f along x,
which are solved exactly. y is (u, v, w, w_x, N_xz, N_x, V_x, m_x), with Kirchhoff's V_x = m_x,x + 2 m_xz,z.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg import expm, matrix_balance, schur

from benchmarks.peers.case import Array

from .plate import Plate, sine_series

EDGE_FORCES = slice(4, 8)  # of y; they vanish on a free side
AS_COSINE = "tau", "m_sz"


def levy(plate: Plate, x: Array, z: Array, terms: int) -> dict[str, Array]:
    """Stresses, displacements and the plate's own moments at the places (x, z), from `terms` harmonics."""
    totals: dict[str, Array] = {}
    for k, share in zip(*sine_series(plate.length, plate.patch.z, terms), strict=True):
        A, readings = _equations(plate, k)
        y = share * _across(plate, A, x)
        for name, row in readings.items():
            wave = np.cos(k * z) if name in AS_COSINE else np.sin(k * z)
            totals[name] = totals.get(name, 0.0) + y @ row * wave
    return totals


def _equations(plate: Plate, k: float) -> tuple[Array, dict[str, Array]]:
    """A, and the row that gives each quantity's amplitude from y."""
    t, E, nu, D, e = plate.t, plate.E, plate.nu, plate.rigidity, plate.rib_offset
    K, Gt = E * t / (1 - nu**2), E * t / (2 + 2 * nu)
    u, v, w, w_x, N_xz, N_x, V_x, m_x = np.eye(8)
    u_z, w_zz = -k * u, -(k**2) * w
    u_x = N_xz / Gt - k * v
    v_x = N_x / K - nu * u_z
    w_xx = -m_x / D - nu * w_zz
    in_plate = K * (u_z + nu * v_x)
    in_ribs = E * plate.rib_area * (u_z - e * w_zz)
    m_z = -D * (w_zz + nu * w_xx)
    m_xz = -D * (1 - nu) * k * w_x
    N_z = in_plate + in_ribs
    M_z = m_z + in_ribs * e - E * plate.rib_inertia * w_zz
    A = np.array([u_x, v_x, w_x, w_xx, -k * N_z, k * N_xz, k**2 * M_z, V_x + 2 * k * m_xz])
    stresses = {"sigma_z": in_plate / t, "sigma_s": N_x / t, "tau": N_xz / t}
    return A, stresses | {"ux": v, "uy": w, "m_z": m_z, "m_s": m_x, "m_sz": m_xz}


def _across(plate: Plate, A: Array, x: Array) -> Array:
    """(x, 8): y under the patch's forces. The width is three bands, of which the middle one is loaded."""
    balanced, (units, _) = matrix_balance(A, permute=False, separate=True)
    f = np.array([0, 0, 0, 0, 0, -plate.patch.fx, -plate.patch.fy, 0]) / units
    particular = np.outer([0, 1, 0], np.linalg.solve(balanced, -f))
    edges = [0.0, *plate.patch.x, plate.width]
    bands = list(pairwise(edges))
    halves = [schur(balanced, sort=side)[:2] for side in ("lhp", "rhp")]

    def free(band: int, at: float) -> Array:
        """(8, 24): a band's unloaded solutions. Each dies away from one of its edges, so none overflows."""
        out = np.zeros((8, len(bands), 2, 4))
        for side, ((T, Z), edge) in enumerate(zip(halves, bands[band], strict=True)):
            out[:, band, side] = Z[:, :4] @ expm(T[:4, :4] * (at - edge))
        return out.reshape(8, -1)

    sides = [free(0, 0.0)[EDGE_FORCES], free(2, plate.width)[EDGE_FORCES]]
    joints = [free(band, edges[band + 1]) - free(band + 1, edges[band + 1]) for band in (0, 1)]
    jumps = np.concatenate([np.zeros(8), *np.diff(particular, axis=0)])
    amplitudes = np.linalg.solve(np.vstack(sides + joints), jumps)
    places = zip(np.searchsorted(plate.patch.x, x), x, strict=True)
    return np.array([free(band, at) @ amplitudes + particular[band] for band, at in places]) * units
