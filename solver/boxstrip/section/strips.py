"""A section's generalized coordinates and matrices, in one theory and at one order."""

from functools import cached_property, lru_cache

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section.cells import cycles
from boxstrip.section.coordinates import Layout, layout, lines_of
from boxstrip.section.outline import Outline
from boxstrip_kernels import fields
from boxstrip_kernels import strips as k
from boxstrip_kernels.frame import fold

THEORIES = ("hinged", "vlasov", "shell")
SHARED_SIZE = 600  # larger sections are not kept for the next case


def layout_of(outline: Outline, theory: str, order: int) -> Layout:
    return layout(outline.ends, order, lines_of(outline) if theory == "shell" else None)


def coordinate_count(outline: Outline, theory: str, order: int) -> int:
    """How many generalized coordinates the section has, at most."""
    plan = layout_of(outline, theory, order)
    return plan.m + (plan.n if theory == "shell" else len(plan.ends))


class Strips:
    """M = A U' + D V and Q = C^T U + R V'; M' = B U + C V' - p and Q' = S V + D^T U' - q.

    A state is a row (U, V, U', V'), and a load is the row that gives its work on a state.
    In the hinged and Vlasov theories V is the slide of the walls `leaders` along themselves.
    """

    def __init__(self, outline: Outline, theory: str, restrained: bool, order: int) -> None:
        self.outline, self.theory, self.order = outline, theory, order
        self.restrained = restrained or theory == "shell"
        self.layout = plan = layout_of(outline, theory, order)
        ends = np.array(outline.ends)
        self.factors = k.wall_factors(outline.xy, ends)
        self.A, self.B, self.C, self.R, self.S, self.D = k.assemble(
            self.factors,
            outline.plate_table,
            outline.E * outline.booms,
            plan.terms,
            plan.counts,
            plan.shapes.integrals,
            plan.m,
            plan.n,
            THEORIES.index(theory),
            self.restrained,
        )
        self.frame: Array | None = None
        if theory != "shell":
            loops = cycles(outline.xy, outline.ends)
            frame, self.leaders, self.slides, self.unsheared, shallow = fold(
                outline.xy, ends, self.factors, loops, self.S
            )
            self._check_folds(shallow)
            self.frame = frame
            self.C, self.D, self.R = self.C @ frame.T, self.D @ frame.T, frame @ self.R @ frame.T
            self.S = frame @ self.S @ frame.T * (theory == "vlasov")
        self.m, self.n = self.C.shape

    def _check_folds(self, shallow: int) -> None:
        if shallow >= 0:
            problem = f"the walls at {self.outline.names[shallow]} are almost in line"
            hint = f"put the node exactly on the line, or use the shell theory, not {self.theory}"
            raise InputError(f"{problem}; {hint}", "section")
        if len(self.leaders) < 2:
            problem = "is flat, so it is a mechanism across its plane without plate bending"
            raise InputError(f"{problem}; use the shell theory", "section")
        if self.theory == "hinged" and self.leaders[-1] < 0:
            problem = "all the walls meet at one node, so hinged they are a mechanism free to twist"
            raise InputError(f"{problem}; use the vlasov or the shell theory", "section")

    def plane(self, origin: Array) -> Array:
        """(3, m): the U of the warping 1, x and y about `origin`."""
        plan, out = self.layout, np.zeros((3, self.m))
        nodes = len(self.outline.xy)
        out[0, :nodes], out[1:, :nodes] = 1, (self.outline.xy - origin).T
        if plan.lines:
            values = plan.terms[:, k.BETA, 0:3:2]
            signs = np.where(values[..., k.KIND] == k.ONE, 1.0, -1.0)
            out[1:, values[..., k.DOF]] = self.outline.normals.T[..., None] * signs
        return out

    def rigid(self, origin: Array) -> Array:
        """(3, n): the V of a unit ux, uy and turn about `origin`."""
        x, y = (self.outline.xy - origin).T
        if self.frame is not None:
            along_x, along_y, turn = self.slides
            return np.array([along_x, along_y, turn + x[0] * along_y - y[0] * along_x])
        out, end = np.zeros((3, self.n)), 3 * len(x)
        out[0, 0:end:3] = out[1, 1:end:3] = out[2, 2:end:3] = 1
        out[2, 0:end:3], out[2, 1:end:3] = -y, x
        return out

    def read(
        self, shapes: Array, states: Array, points: Array, columns: int = len(fields.QUANTITIES)
    ) -> Array:
        """The QUANTITIES at `points`: rows of (wall, index into `shapes`, index into `states`)."""
        plan, out = self.layout, np.empty((len(points), columns))
        if self.frame is not None:
            halves = states.reshape(len(states), 2, -1)
            states = np.concatenate([halves[..., : self.m], halves[..., self.m :] @ self.frame], axis=2)
            states = states.reshape(len(halves), -1)
        model = self.factors, self.outline.plate_table, plan.terms, plan.counts, plan.m
        theory = THEORIES.index(self.theory)
        fields.read(*model, theory, self.restrained, shapes, np.ascontiguousarray(states), points, out)
        return out

    def force(self, wall: int, shapes: Array, force: Array, offset: float = 0.0) -> Array:
        """The load of a force (x, y, z) on a wall, `offset` to the left of its mid-surface.
        `shapes` (derivative, shape) says where across the wall it acts."""
        plan = self.layout
        p, q = np.zeros(plan.m), np.zeros(plan.n)
        strip = self.factors, plan.terms, plan.counts, wall
        fields.add_force(*strip, shapes[0], force, p, q)
        if offset and self.theory == "shell":
            along = force[:2] @ self.outline.runs[wall] / self.outline.widths[wall] ** 2
            fields.add_work(*strip, k.BETA, shapes[0], offset * force[2], p)
            fields.add_work(*strip, k.W, shapes[1], -offset * along, q)
        return self._load(p, q)

    def node_force(self, node: int, force: Array) -> Array:
        wall, end = self.outline.walls_at[node][0]
        return self.force(wall, self.layout.shapes.ends[end], force)

    def heat(self, strains: Array) -> Array:
        """The load, per unit length, of the free thermal strains of the walls and then the booms."""
        plan, outline, whole = self.layout, self.outline, self.layout.shapes.whole
        pull, q = np.zeros(plan.m), np.zeros(plan.n)
        plates, walls = outline.plates, len(outline.ends)
        pull[: len(outline.xy)] = outline.E * outline.booms * strains[walls:]
        for wall in np.flatnonzero(strains[:walls]):
            t, E = plates.t[wall], plates.E[wall]
            ribs, offset = plates.rib_area[wall], plates.rib_offset[wall]
            strip, b = (self.factors, plan.terms, plan.counts, int(wall)), outline.widths[wall]
            plate, rib = self.thermal_modulus[wall] * t * strains[wall], E * ribs * strains[wall]
            fields.add_work(*strip, k.U, whole[0], (plate + rib) * b, pull)
            if self.theory == "shell":
                fields.add_work(*strip, k.BETA, whole[0], rib * offset * b, pull)
                fields.add_work(*strip, k.V, whole[1], plate, q)
        load = self._load(np.zeros(plan.m), q)
        load[self.m + self.n : -self.n] = pull
        return load

    @cached_property
    def thermal_modulus(self) -> Array:
        """Each wall's sigma_z per unit of prevented thermal strain. Only a shell's walls grow across."""
        E, nu = self.outline.plates.E, self.outline.plates.nu
        return E / (1 - nu) if self.theory == "shell" else E / (1 - nu**2) if self.restrained else E

    @cached_property
    def mean_uz(self) -> Array:
        """The load whose work is the mean of uz over the area."""
        outline, along = self.outline, np.array([0.0, 0.0, 1.0])
        load = np.zeros(2 * (self.m + self.n))
        nodes, terms = len(outline.xy), self.layout.terms[:, k.U, : self.order + 1]
        areas = (outline.plates.t + outline.plates.rib_area) * outline.widths
        np.add.at(load, terms[..., k.DOF], areas[:, None] * self.layout.shapes.whole[0, terms[..., k.SHAPE]])
        load[:nodes] += outline.booms
        for wall in np.flatnonzero(outline.plates.rib_offset):
            ribs, offset = outline.plates.rib_area[wall], outline.plates.rib_offset[wall]
            strip = int(wall), self.layout.shapes.whole, along * ribs * outline.widths[wall]
            load += self.force(*strip, offset) - self.force(*strip)
        return load / (areas.sum() + outline.booms.sum())

    def labels(self) -> tuple[list[str], list[str]]:
        """What each coordinate of U and of V is."""
        outline, plan = self.outline, self.layout
        U = [f"u {name}" for name in outline.names] + [""] * (plan.m - len(outline.names))
        V = [f"{part} {name}" for name in outline.names for part in ("ux", "uy", "theta")]
        V += [""] * (plan.n - len(V))
        for wall, pair in enumerate(outline.ends):
            name = outline.wall_name(wall)
            for field, symbol, names in ((k.U, "u", U), (k.BETA, "beta", U), (k.V, "v", V), (k.W, "w", V)):
                for dof, shape, _ in plan.terms[wall, field, : plan.counts[field]].tolist():
                    degree = shape if field in (k.U, k.V) else shape - self.order - 1
                    label = f"{symbol} {name} degree {degree}"
                    if field == k.BETA and degree < 4:
                        node = outline.names[pair[degree % 2]]
                        label = f"beta {name} at {node}" if degree < 2 else f"beta slope {node}"
                    names[dof] = names[dof] or label
        if self.frame is not None:
            V = [f"v {outline.wall_name(w)}" if w >= 0 else f"theta {outline.names[0]}" for w in self.leaders]
        return U, V

    def _load(self, p: Array, q: Array) -> Array:
        return np.concatenate([p, q if self.frame is None else self.frame @ q, np.zeros(self.m + self.n)])


_shared = lru_cache(maxsize=8)(Strips)


def strips(outline: Outline, theory: str, restrained: bool, order: int) -> Strips:
    small = len(outline.ends) * order * (4 if theory == "shell" else 1) <= SHARED_SIZE
    return (_shared if small else Strips)(outline, theory, restrained, order)
