"""The constants of a thin-walled section, by mid-line theory."""

from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.outline import Outline

FLAT = 1e-14  # of the greater principal inertia: below this the lesser is rounding


class Integrals(NamedTuple):
    """Each but the points and the angle carries a modulus: G for `torsion`, E for the rest."""

    area: float
    centroid: tuple[float, float]
    xx: float
    yy: float
    xy: float
    major: float
    minor: float
    angle: float  # degrees anticlockwise from x to the major axis, above -90 and up to 90
    torsion: float
    warping: float
    shear_centre: tuple[float, float]


def integrals(outline: Outline, E: Array, G: Array, boom_E: float) -> Integrals:
    """The constants with these moduli for the walls and the booms. Moduli of 1 give those of the shape.

    The shear centre is Trefftz's: the pole whose warping has no share in 1, x or y.
    """
    middle = (outline.xy.min(axis=0) + outline.xy.max(axis=0)) / 2
    xy = outline.xy - middle
    omega, torsion = _st_venant(outline, xy, G)
    values, weights = _fibres(outline, xy, omega, E, boom_E)
    mean = weights @ values / weights.sum()
    values -= mean
    (yy, product), (_, xx) = (weights * values[:, :2].T) @ values[:, :2]
    radius = np.hypot((xx - yy) / 2, product)
    major = (xx + yy) / 2 + radius
    product = product if abs(product) > FLAT * major else 0.0
    angle = np.degrees(np.arctan2(0.0 - product, (xx - yy) / 2)) / 2 if radius > 1e-12 * major else 0.0
    minor = weights @ (values[:, :2] @ (np.cos(np.radians(angle)), np.sin(np.radians(angle)))) ** 2

    root = np.sqrt(weights)[:, None]
    slopes = np.linalg.lstsq(root * values[:, :2], root[:, 0] * values[:, 2], rcond=np.sqrt(FLAT))[0]
    warping = weights @ (values[:, 2] - values[:, :2] @ slopes) ** 2
    pole = middle + np.array([-slopes[1], slopes[0]])
    if minor <= FLAT * major:  # Mid-line theory cannot place it along a flat section. Plate bending can.
        rigidity = E * outline.plates.t**3 * outline.widths
        minor, pole = 0.0, rigidity @ outline.xy[np.array(outline.ends)].mean(axis=1) / rigidity.sum()
    warping = warping if warping > 1e-24 * major * outline.size**2 else 0.0
    sizes = map(float, (xx, yy, product, major, minor, angle, torsion, warping))
    centre = _point(outline, middle + mean[:2])
    return Integrals._make([float(weights.sum()), centre, *sizes, _point(outline, pole)])


def _st_venant(outline: Outline, xy: Array, G: Array) -> tuple[Array, float]:
    """The warping at the nodes for a unit twist about the origin of `xy`, and the torsional stiffness.

    The warping makes the walls' shear energy least. That leaves no shear in an open branch and balances
    the flows at every node, which is Bredt's theory without the need to find the cells.
    """
    (first, second), t, b = np.transpose(outline.ends), outline.plates.t, outline.widths
    swept = xy[first, 0] * outline.runs[:, 1] - xy[first, 1] * outline.runs[:, 0]
    rise = np.eye(len(xy))[second] - np.eye(len(xy))[first]
    root = np.sqrt(G * t / b)
    omega = np.linalg.lstsq(root[:, None] * rise, -root * swept, rcond=None)[0]
    return omega, float(((root * (rise @ omega + swept)) ** 2 + G * b * t**3 / 3).sum())


def _fibres(outline: Outline, xy: Array, omega: Array, E: Array, boom_E: float) -> tuple[Array, Array]:
    """Rows of (x, y, omega), and weights that integrate their products exactly.

    Each wall has two Gauss points. At each is the plate, and half of the ribs on either side of their
    centroid. Ribs stay normal to the plate as it twists, so their warping changes with their offset.
    """
    plates = outline.plates
    t, ribs, offset, inertia = plates.t, plates.rib_area, plates.rib_offset, plates.rib_inertia
    nodes, s = np.column_stack([xy, omega]), 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
    line = np.column_stack([1 - s, s]) @ nodes[np.array(outline.ends)]  # (walls, 2, 3)
    outward = np.empty_like(line)
    outward[..., :2] = outline.normals[:, None]
    outward[..., 2] = -np.einsum("wgi,wi->wg", line[..., :2], outline.runs / outline.widths[:, None])
    reach = np.sqrt(np.divide(inertia, ribs, out=np.zeros_like(t), where=ribs > 0))
    layers = (0 * t, t), (offset - reach, ribs / 2), (offset + reach, ribs / 2)
    values = [(line + n[:, None, None] * outward).reshape(-1, 3) for n, _ in layers]
    weights = [np.repeat(E * area * outline.widths / 2, 2) for _, area in layers]
    return np.vstack([*values, nodes]), np.concatenate([*weights, boom_E * outline.booms])


def _point(outline: Outline, point: Array) -> tuple[float, float]:
    """With what symmetry makes zero written as zero."""
    x, y = np.where(abs(point) > 1e-13 * outline.size, point, 0.0).tolist()
    return x, y
