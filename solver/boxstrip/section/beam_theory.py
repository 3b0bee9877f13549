"""The section as fibres along z, placed so that plane-section integrals are exact: beam theory."""

from functools import lru_cache

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.outline import Outline


@lru_cache(maxsize=8)
def centroid(outline: Outline) -> Array:
    """The modulus-weighted centroid, ribs and booms included."""
    plates = outline.plates
    t, E, ribs, offset = plates.t, plates.E, plates.rib_area, plates.rib_offset
    middles = outline.xy[outline.end_nodes].sum(axis=1) / 2
    stiffness, booms = E * outline.widths, outline.boom_stiffness
    weights = stiffness * (t + ribs)
    moment = weights @ middles + (stiffness * ribs * offset) @ outline.normals + booms @ outline.xy
    return moment / (weights.sum() + booms.sum())


def plane_strain(outline: Outline, origin: Array, forces: Array, heat: Array, solid: bool) -> Array:
    """(..., 3): e with strain = e . (1, x, y) about `origin`, under the forces int sigma (1, x, y) dA.

    `heat` (..., walls + nodes) is the free thermal strain of each wall and boom. Unless `solid`,
    plates and ribs lie in the mid-surface, as the hinged and Vlasov theories take them.
    """
    places, stiffness, owner = _fibres(outline, origin, solid)
    shapes = np.insert(places, 0, 1, axis=1)  # (1, x, y) of each fibre
    weighted = stiffness[:, None] * shapes
    # int E (1, x, y) (1, x, y)^T dA e = forces + int E (1, x, y) heat dA
    rigidity = shapes.T @ weighted
    return (forces + heat[..., owner] @ weighted) @ np.linalg.inv(rigidity)


def _fibres(outline: Outline, origin: Array, solid: bool) -> tuple[Array, Array, Array]:
    """Each fibre's (x, y) about `origin`, its E A, and the wall or boom that it belongs to.

    A wall has eight: at two Gauss points across its width, two through the plate and two for the ribs, which
    lie a radius of gyration to either side of their centroid. Each boom is one more.
    """
    t, E, _, rib_area, rib_offset, rib_inertia = outline.plates
    gauss = np.array([-1, 1]) / np.sqrt(3)
    gyration = np.sqrt(rib_inertia / np.where(rib_area > 0, rib_area, 1))
    in_plate = t * gauss[0] / 2, t * gauss[1] / 2
    in_ribs = rib_offset - gyration, rib_offset + gyration
    offsets = np.stack([*in_plate, *in_ribs], axis=1) * solid
    areas = np.stack([t, t, rib_area, rib_area], axis=1)  # per unit width

    starts = outline.xy[[a for a, _ in outline.ends]] - origin
    on_mid_surface = starts[:, None] + outline.runs[:, None] * (1 + gauss[:, None]) / 2
    to_the_side = outline.normals[:, None] * offsets[..., None]
    in_walls = on_mid_surface[:, :, None] + to_the_side[:, None]
    wall_stiffness = np.tile(areas, 2) * (E * outline.widths / 4)[:, None]

    walls, nodes = len(t), len(outline.xy)
    places = np.vstack([in_walls.reshape(-1, 2), outline.xy - origin])
    stiffness = np.concatenate([wall_stiffness.ravel(), outline.boom_stiffness])
    owner = np.concatenate([np.repeat(np.arange(walls), 8), walls + np.arange(nodes)])
    return places, stiffness, owner
