"""What a wall's fields mean away from its mid-surface.

`plates` has one entry for each place (see `Plates.take`), `t` is the thickness there, and `fields` are
(..., QUANTITIES). They broadcast. The fields are net of any free thermal strain, and so is all that follows.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.plates import CORRUGATED, Plates
from boxstrip_kernels.fields import QUANTITIES

_STRESSES = [QUANTITIES.index(name) for name in ("sigma_z", "sigma_s", "tau", "m_z", "m_s", "m_sz")]


def strain_along(plates: Plates, t: Array, fields: Array) -> tuple[Array, Array]:
    """eps_z and kappa_z. A rib's stress at n to the left of the mid-surface is E (eps_z + n kappa_z)."""
    sigma_z, sigma_s, _, m_z, m_s, _ = (fields[..., column] for column in _STRESSES)
    k = plates.rigidities(t)
    eps_z = (sigma_z * t - k.A_c / k.A_s * sigma_s * k.under_sigma_s) / k.axial
    kappa_z = (m_z - k.D_c / k.D_s * m_s) / k.flexural
    return eps_z, kappa_z


def to_centroid(plates: Plates, fields: Array) -> Array:
    """What sigma_z gains at the centroid of plate and ribs together: offset E_z kappa_z."""
    return np.asarray(plates.centroid_offset * plates.E_z * strain_along(plates, plates.t, fields)[1])


def face_stresses(plates: Plates, t: Array, fields: Array) -> Array:
    """(left or right face, sigma_z sigma_s tau, ...): sigma + 6 m / t^2, and sigma - 6 m / t^2.

    A corrugated wall's are on the outside of its flats. The bars of a laced wall do not bend.
    """
    sigma_z, sigma_s, tau, m_z, m_s, m_sz = (fields[..., column] for column in _STRESSES)
    per_moment = np.where(plates.is_laced, 0.0, 6 / t**2)
    is_corrugated = plates.kind == CORRUGATED
    faces = []
    for side in (1, -1):
        # A flat is half the depth off the line of N_z, and so is bent by it.
        in_flat = m_z - side * sigma_z * t * plates.fold_depth / 2
        along = sigma_z + side * per_moment * in_flat
        across = sigma_s + side * per_moment * m_s
        if np.any(is_corrugated):
            k, nu = plates.rigidities(t), plates.nu
            kappa_s = (m_s - nu * m_z) / (k.D_s - nu * k.D_c)
            bending = plates.E * kappa_s * side * (plates.fold_depth + t) / 2
            stretching = sigma_s - nu * sigma_z / plates.developed
            across = np.where(is_corrugated, stretching + bending + nu * along, across)
        shear = tau + side * per_moment * m_sz / plates.developed
        faces.append(np.broadcast_arrays(along, across, shear))
    return np.array(faces)
