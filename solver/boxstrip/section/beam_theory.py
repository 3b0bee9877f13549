"""The section as fibres along z, placed so that plane-section integrals are exact: beam theory.

An outline's numbers may have a leading axis, for many sections at once.
"""

from functools import lru_cache

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.outline import Outline

_GAUSS = np.array([-1, 1]) / np.sqrt(3)


def centroids(outline: Outline) -> Array:
    """(..., 2): the modulus-weighted centroid, ribs and booms included."""
    plates = outline.plates
    t, E, ribs, offset = plates.t, plates.E, plates.rib_area, plates.rib_offset
    middles = outline.xy[..., outline.end_nodes, :].sum(axis=-2) / 2
    stiffness, booms = E * outline.widths, outline.boom_stiffness
    weights = stiffness * (t + ribs)
    parts = [(weights, middles), (stiffness * ribs * offset, outline.normals), (booms, outline.xy)]
    if outline.taper is not None:
        parts.append((stiffness * outline.taper / 12, outline.runs))
    moment = sum((amounts[..., None, :] @ arms)[..., 0, :] for amounts, arms in parts)
    return np.asarray(moment / (weights.sum(axis=-1) + booms.sum(axis=-1))[..., None])


@lru_cache(maxsize=8)
def centroid(outline: Outline) -> Array:
    """The `centroids` of one section."""
    return centroids(outline)


def plane_strain(outline: Outline, origin: Array, forces: Array, heat: Array, solid: bool) -> Array:
    """(..., 3): e with strain = e . (1, x, y) about `origin`, under the forces int sigma (1, x, y) dA.

    `heat` (..., walls + nodes) is the free thermal strain of each wall and boom. Unless `solid`,
    plates and ribs lie in the mid-surface, as the hinged and Vlasov theories take them.
    """
    places, stiffness, owner = _fibres(outline, solid)
    shapes = np.insert(places - origin[..., None, :], 0, 1, axis=-1)  # (1, x, y) of each fibre
    weighted = stiffness[..., None] * shapes
    # int E (1, x, y) (1, x, y)^T dA e = forces + int E (1, x, y) heat dA
    rigidity = shapes.swapaxes(-1, -2) @ weighted
    right_side = forces[..., None, :] + heat[..., None, owner] @ weighted
    return np.asarray((right_side @ np.linalg.inv(rigidity))[..., 0, :])


def _fibres(outline: Outline, solid: bool) -> tuple[Array, Array, Array]:
    """Each fibre's (x, y), its E A, and the wall or boom that it belongs to.

    A wall has eight: at two Gauss points across its width, two through the plate and two for the ribs, which
    lie a radius of gyration to either side of their centroid. Each boom is one more.
    """
    s = (1 + _GAUSS) / 2
    t = outline.thickness(s)
    _, E, _, rib_area, rib_offset, rib_inertia = (column[..., None] for column in outline.plates)
    gyration = np.sqrt(rib_inertia / np.where(rib_area > 0, rib_area, 1))
    in_plate = t * _GAUSS[0] / 2, t * _GAUSS[1] / 2
    in_ribs = rib_offset - gyration, rib_offset + gyration
    offsets = np.stack(np.broadcast_arrays(*in_plate, *in_ribs), axis=-1) * solid
    areas = np.stack(np.broadcast_arrays(t, t, rib_area, rib_area), axis=-1)  # per unit width

    starts = outline.xy[..., outline.end_nodes[:, 0], None, :]
    on_mid_surface = starts + outline.runs[..., None, :] * s[:, None]
    in_walls = on_mid_surface[..., None, :] + outline.normals[..., None, None, :] * offsets[..., None]
    wall_stiffness = areas * (E * outline.widths[..., None] / 4)[..., None]

    *sections, nodes, _ = outline.xy.shape
    walls = len(outline.ends)
    places = np.concatenate([in_walls.reshape(*sections, 8 * walls, 2), outline.xy], axis=-2)
    booms = np.broadcast_to(outline.boom_stiffness, (*sections, nodes))
    stiffness = np.concatenate([wall_stiffness.reshape(*sections, 8 * walls), booms], axis=-1)
    owner = np.concatenate([np.repeat(np.arange(walls), 8), walls + np.arange(nodes)])
    return places, stiffness, owner
