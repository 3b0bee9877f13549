"""The membrane forces of a linear solution, and the geometric stiffness that they give.

All three act on the gradients of all three displacements. Ribs add their force to the mid-surface's.
"""

import numpy as np

from boxstrip.arrays import Array, cross
from boxstrip.girder.elements.model import ElementModel
from boxstrip.girder.elements.products import Product
from boxstrip.girder.elements.quadrature import size, whole_section
from boxstrip.girder.elements.response import ElementResponse
from boxstrip.girder.waves import Plating
from boxstrip_kernels import element_fields
from boxstrip_kernels.element_fields import MEASURES, Cuts, Spots

_READ = [MEASURES.index(name) for name in ("tau", "eps_z", "eps_s", "kappa_z")]


class Membrane:
    """Gauss's points all over a girder. Its `forces` are (N_s, N_z, N_sz), each (sections, places across).
    A boom's is its stress along the fold, in the same axes."""

    def __init__(self, model: ElementModel) -> None:
        self._model = model
        self._at = at = whole_section(model)
        self._wall = model.strips.mesh.wall[at.across.strip]
        # dr/ds = b e1 and dr/dz = c e1 + h e2
        self._b = size(at.r_s)
        self._c = (at.r_s * at.r_z).sum(axis=2) / self._b
        self._h = size(cross(at.r_s, at.r_z)) / self._b

    def forces(self, response: ElementResponse) -> Array:
        """(3, sections, places), with tension positive."""
        at, outline = self._at, self._model.geometry.outline
        tau, eps_z, eps_s, kappa_z = self._read(response)
        _, E, nu, ribs, offset, _ = at.plates()
        heat = response.thermal_strains(at.z.ravel(), np.zeros(at.z.size))
        own_z, own_s = eps_z - heat[:, self._wall], eps_s - heat[:, self._wall]
        plane = E * at.t / (1 - nu**2)
        in_ribs = E * ribs * (own_z + offset * kappa_z)
        in_walls = [plane * (own_s + nu * own_z), plane * (own_z + nu * own_s) + in_ribs, tau * at.t]

        c, h = np.array([self._c, self._h]) / np.hypot(self._c, self._h)  # the fold's direction
        stretch = c * c * eps_s + h * h * eps_z + c * h * tau * (2 + 2 * nu) / E
        node = outline.end_nodes[self._wall, at.across.s.round().astype(int)]
        in_booms = outline.E * (stretch - heat[:, len(outline.ends) + node])
        return np.where(at.across.on_edge, in_booms * [c * c, h * h, c * h], in_walls)

    def stiffness(self, forces: Array) -> Product:
        """The geometric stiffness: N_s d1^2 + N_z d2^2 + 2 N_sz d1 d2, with d1 = (d/ds) / b across the wall
        and d2 = (d/dz - c d1) / h square to that."""
        N_s, N_z, N_sz = forces * self._at.amount
        b, lean, h = self._b, self._c / self._h, self._h
        on_ss = (N_s - 2 * lean * N_sz + lean**2 * N_z) / b**2
        weights = np.stack([0 * N_s, on_ss, N_z / h**2, (N_sz - lean * N_z) / (b * h)], axis=-1)
        product = Product(self._model)
        product.add(self._at.points, weights.reshape(-1, 4))
        return product

    def plating(self) -> Plating:
        """The walls at these points."""
        at, model = self._at, self._model
        _, E, nu, ribs, offset, inertia = at.plates()
        across = E * at.t**3 / (12 * (1 - nu**2))
        along = across + E * (inertia + offset**2 * ribs * at.t / (at.t + ribs))
        start, end = model.strips.mesh.edges[:, at.across.strip]
        return Plating(
            wall=self._wall,
            share=at.across.weight * (end - start) * ~at.across.on_edge,
            length=at.dz,
            width=self._b / (end - start),
            stretching=E * np.where(at.across.on_edge, 1.0, at.t + ribs),
            D_s=across,
            D_z=along,
        )

    def _read(self, response: ElementResponse) -> Array:
        at, model = self._at, self._model
        z, (sections, places) = at.z.ravel(), at.t.shape
        element = at.pieces.element.repeat(at.z.shape[1])
        cuts = Cuts(
            np.arange(sections + 1), element, z, np.ones(sections), model.geometry.alignment.heading(z)
        )
        spots = Spots(np.arange(places + 1), at.across.strip, at.across.s.copy(), np.ones(places))
        rows = np.column_stack([np.tile(np.arange(places), sections), np.arange(sections).repeat(places)])
        found = np.zeros((len(rows), max(_READ) + 1))
        series = model.series(response.solved.motion)
        element_fields.read(model.surface, series, cuts, spots, rows, np.zeros(len(rows), bool), found)
        return found[:, _READ].T.reshape(len(_READ), sections, places)
