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
    middles = outline.xy[np.array(outline.ends)].mean(axis=1)
    stiffness, booms = E * outline.widths, outline.E * outline.booms
    weights = stiffness * (t + ribs)
    moment = weights @ middles + (stiffness * ribs * offset) @ outline.normals + booms @ outline.xy
    return moment / (weights.sum() + booms.sum())


def plane_strain(outline: Outline, origin: Array, forces: Array, heat: Array, solid: bool) -> Array:
    """(..., 3): e with strain = e . (1, x, y) about `origin`, under the forces int sigma (1, x, y) dA.

    `heat` (..., walls + nodes) is the free thermal strain of each wall and boom. Unless `solid`,
    plates and ribs lie in the mid-surface, as the hinged and Vlasov theories take them.
    """
    plates = outline.plates
    t, E = plates.t, plates.E
    ribs, offset, inertia = plates.rib_area, plates.rib_offset, plates.rib_inertia
    gauss = np.array([-1, 1]) / np.sqrt(3)
    gyration = np.sqrt(inertia / np.where(ribs > 0, ribs, 1))
    across = np.stack([t * gauss[0] / 2, t * gauss[1] / 2, offset - gyration, offset + gyration], 1) * solid
    starts = outline.xy[[a for a, _ in outline.ends]] - origin
    along = starts[:, None] + outline.runs[:, None] * (1 + gauss[:, None]) / 2
    places = along[:, :, None] + (outline.normals[:, None] * across[..., None])[:, None]
    stiffness = np.tile(np.stack([t, t, ribs, ribs], 1), 2) * (E * outline.widths / 4)[:, None]

    shapes = np.insert(np.vstack([places.reshape(-1, 2), outline.xy - origin]), 0, 1, axis=1)
    weighted = np.concatenate([stiffness.ravel(), outline.E * outline.booms])[:, None] * shapes
    owner = np.concatenate([np.repeat(np.arange(len(t)), 8), len(t) + np.arange(len(outline.xy))])
    return (forces + heat[..., owner] @ weighted) @ np.linalg.inv(shapes.T @ weighted)
