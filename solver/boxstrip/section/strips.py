"""A section's generalized coordinates and matrices, in one theory and on one mesh of strips."""

from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial.legendre import legder

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section.cells import cycles
from boxstrip.section.coordinates import Layout, layout, lines_of
from boxstrip.section.mesh import Mesh, cut_outline
from boxstrip.section.motions import plane_warpings, rigid_motions
from boxstrip.section.outline import Outline
from boxstrip.section.points import SectionPoints
from boxstrip.section.temperature import FreeStrain, Slices, Warmth, restraining
from boxstrip_kernels import fields
from boxstrip_kernels import strips as k
from boxstrip_kernels.frame import fold
from boxstrip_kernels.works import add_offset_force

THEORIES = ("hinged", "vlasov", "shell")
MOST_WALLS = 200  # for strips; a section may have more, for its constants
SHARED_SIZE = 600  # larger sections are not kept for the next case

_SYMBOLS = {k.U: "u", k.BETA: "beta", k.V: "v", k.W: "w"}


@lru_cache(maxsize=64)
def mesh_of(walls: int, order: int | Mesh) -> Mesh:
    """A plain order stands for one strip of that order to each wall."""
    return order if isinstance(order, Mesh) else Mesh.whole(walls, order)


@lru_cache(maxsize=8)
def layout_of(outline: Outline, theory: str, order: int | Mesh, own_beta: bool = False) -> Layout:
    """The numbering of the section's coordinates in this theory."""
    mesh = mesh_of(len(outline.ends), order)
    cut = cut_outline(outline, mesh.cuts)
    if own_beta:
        return layout(cut.ends, mesh.strip_orders, None, own_beta)
    return layout(cut.ends, mesh.strip_orders, lines_of(cut) if theory == "shell" else None)


def check_wall_count(outline: Outline) -> None:
    """Refuse a section with too many walls to be made of strips."""
    if (count := len(outline.ends)) > MOST_WALLS:
        problem = f"has {count} walls, past the limit of {MOST_WALLS} for all but its constants and picture"
        raise InputError(f"{problem}; smear small stiffeners as ribs", "section")


def coordinate_count(outline: Outline, theory: str, order: int | Mesh) -> int:
    """How many generalized coordinates the section has, at most. One with too many walls is refused."""
    check_wall_count(outline)
    plan = layout_of(outline, theory, order)
    return plan.m + (plan.n if theory == "shell" else len(plan.ends))


class _Matrix:
    """One of a section's matrices. They are assembled when the first is asked for."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._index = "ABCRSD".index(name)

    def __get__(self, strips: "Strips", owner: type) -> Array:
        return strips._matrices[self._index]


class Strips:
    """M = A U' + D V and Q = C^T U + R V'; M' = B U + C V' - p and Q' = S V + D^T U' - q.

    U has `m` coordinates and V has `n`. A state is a row (U, V, U', V'), and a load is the row that gives its
    work on a state. In the hinged and Vlasov theories V is the slide of the walls `leaders` along themselves,
    and each row of `frame` is the nodes' (ux, uy, theta) for one such slide.

    `outline` is the section as it was given, and every method takes its walls. `cut` has a wall for each
    strip of the `mesh`. Only the shell theory cuts walls. With `own_beta`, strips do not share their beta.
    """

    A, B, C, R, S, D = _Matrix(), _Matrix(), _Matrix(), _Matrix(), _Matrix(), _Matrix()

    def __init__(
        self, outline: Outline, theory: str, restrained: bool, order: int | Mesh, own_beta: bool = False
    ) -> None:
        check_wall_count(outline)
        self.outline, self.theory = outline, theory
        self.restrained = restrained or theory == "shell"
        self.mesh = mesh_of(len(outline.ends), order)
        self.cut = cut = cut_outline(outline, self.mesh.cuts)
        self.layout = plan = layout_of(outline, theory, order, own_beta)
        self.own_beta = own_beta
        self.order = plan.order
        self.factors = k.wall_factors(cut.xy, cut.end_nodes)
        self.m, self.n = plan.m, plan.n
        self.frame: Array | None = None
        if theory != "shell":
            self._condense_to_slides(cut.end_nodes)

    @cached_property
    def _matrices(self) -> tuple[Array, ...]:
        """A, B, C, R, S and D. Elements along z do without them."""
        return self.assembled(self.theory)

    def assembled(self, theory: str) -> tuple[Array, ...]:
        """A, B, C, R, S and D on the nodes' own motions, with only the energy that a theory counts."""
        cut, plan = self.cut, self.layout
        return k.assemble(
            self.factors,
            cut.plate_table,
            cut.boom_stiffness,
            plan.terms,
            plan.counts,
            plan.shapes.integrals,
            plan.m,
            plan.n,
            THEORIES.index(theory),
            self.restrained,
        )

    def _condense_to_slides(self, ends: Array) -> None:
        """Walls do not stretch across, so their slides V fix the nodes' motions, as frame^T V."""
        xy = self.outline.xy
        loops = cycles(xy, self.outline.ends)
        frame, self.leaders, self.slides, self.unsheared, shallow = fold(
            xy, ends, self.factors, loops, self.S
        )
        self._check_folds(shallow)
        self.frame, self.n = frame, len(frame)
        A, B, C, R, S, D = self._matrices
        S = frame @ S @ frame.T * (self.theory != "hinged")
        self._matrices = A, B, C @ frame.T, frame @ R @ frame.T, S, D @ frame.T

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
        return plane_warpings(self.cut, self.layout, origin)

    def rigid(self, origin: Array) -> Array:
        """(3, n): the V of a unit ux, uy and turn about `origin`."""
        if self.frame is None:
            return rigid_motions(self.cut, self.layout, origin)
        x, y = self.cut.xy[0] - origin
        along_x, along_y, about_node_0 = self.slides
        return np.array([along_x, along_y, about_node_0 + x * along_y - y * along_x])

    def read(self, points: SectionPoints, states: Array, columns: int = len(fields.QUANTITIES)) -> Array:
        """(points, columns): the first of the QUANTITIES. The points' sections are the rows of `states`."""
        shapes, rows, owner = points.on_strips(self.mesh, self.layout.shapes)
        if self.frame is not None:
            halves = states.reshape(len(states), 2, -1)  # (U, V) and (U', V')
            warping, slides = halves[..., : self.m], halves[..., self.m :]
            nodal = np.concatenate([warping, slides @ self.frame], axis=2)
            states = nodal.reshape(len(states), -1)
        plan = self.layout
        model = self.factors, self.cut.plate_table, plan.terms, plan.counts, plan.m
        theory = THEORIES.index(self.theory)
        out = np.empty((len(rows), columns))
        fields.read(*model, theory, self.restrained, shapes, np.ascontiguousarray(states), rows, out)
        count = len(points.rows)
        if len(owner):
            np.add.at(out, owner, out[count:].copy())
        return out[:count]

    def reading(self, wall: int, s: Array, weights: Array, column: int) -> Array:
        """The load whose work on a state is a weighted sum of one of the QUANTITIES at places on a wall."""
        size = self.m + self.n
        used = np.arange(size)
        if self.frame is None:  # then only those strips' own coordinates move them
            dofs = self.layout.terms[self.mesh.readings(np.full(len(s), wall), s).strip][..., k.DOF]
            used = np.union1d(dofs[:, [k.U, k.BETA]], self.m + dofs[:, [k.V, k.W]])
        used = np.concatenate([used, size + used])
        unit_states = np.zeros((len(used), 2 * size))
        unit_states[np.arange(len(used)), used] = 1
        points = SectionPoints.across(np.full(len(s), wall), s, len(used))
        values = self.read(points, unit_states)[:, column].reshape(len(used), len(s))
        load = np.zeros(2 * size)
        load[used] = values @ weights
        return load

    def force(self, wall: int, s: tuple[float, float], force: Array, offset: float = 0.0) -> Array:
        """The load of a force (x, y, z) on a wall, `offset` to the left of its mid-surface.
        It is spread evenly between two `s`; if they are equal, it is on one of the wall's ends."""
        plan = self.layout
        p, q = np.zeros(plan.m), np.zeros(plan.n)
        offset = float(offset) if self.theory == "shell" else 0.0
        for index, start, end, share in self.mesh.under(wall, *s):
            shapes = share * plan.shapes.over(start, end)
            add_offset_force(self.factors, plan.terms, plan.counts, index, shapes, force, offset, p, q)
        return self._load(p, q)

    def node_force(self, node: int, force: Array) -> Array:
        """The load of a force (x, y, z) on a node."""
        wall, end = self.outline.walls_at[node][0]
        return self.force(wall, (end, end), force)

    def heat(self, warmth: Warmth) -> Array:
        """The load, per unit length, of a free thermal strain."""
        plan, outline, mesh = self.layout, self.outline, self.mesh
        degree = len(plan.shapes.series) - 1
        slices = Slices.of(outline, (mesh.wall,), mesh.edges.T)
        free = FreeStrain(*warmth.series(slices, degree))
        forces = restraining(slices.plates, slices.plates.t, free, self.theory, self.restrained)
        forces /= 2 * np.arange(degree + 1) + 1  # so that a product of two series is their integral

        # The forces that would prevent the strains: along z they work on U', and across a wall on V.
        n_U, q = np.zeros(plan.m), np.zeros(plan.n)
        n_U[: len(outline.xy)] = outline.boom_stiffness * warmth.in_booms(outline)
        strained = (k.U, 0, 1, n_U), (k.V, 1, 1, q), (k.BETA, 0, 1, n_U), (k.W, 2, -1, q)
        for series, (field, derivative, sign, out) in zip(forces, strained, strict=False):
            shapes = legder(plan.shapes.series, derivative, scl=2)
            on_shapes = series[:, : len(shapes)] @ shapes
            for index in np.flatnonzero(warmth.alpha[mesh.wall]).tolist():
                factor = sign * self.cut.widths[index] ** (1 - derivative)
                fields.add_work(
                    self.factors, plan.terms, plan.counts, index, field, on_shapes[index], factor, out
                )
        load = self._load(np.zeros(plan.m), q)
        load[self.m + self.n : -self.n] = n_U
        return load

    @cached_property
    def mean_uz(self) -> Array:
        """The load whose work is the mean of uz over the area."""
        outline, plates = self.outline, self.outline.plates
        areas = plates.volume * outline.widths
        load = np.zeros(2 * (self.m + self.n))
        load[: len(outline.xy)] = outline.booms
        for wall, (area, offset) in enumerate(zip(areas, plates.centroid_offset, strict=True)):
            load += self.force(wall, (0.0, 1.0), np.array([0.0, 0.0, area]), offset)
        return load / (areas.sum() + outline.booms.sum())

    def labels(self) -> tuple[list[str], list[str]]:
        """What each coordinate of U and of V is."""
        outline, plan = self.cut, self.layout
        U = [f"u {name}" for name in outline.names]
        V = [f"{part} {name}" for name in outline.names for part in ("ux", "uy", "theta")]
        U += [""] * (plan.m - len(U))
        V += [""] * (plan.n - len(V))
        for wall in range(len(outline.ends)):
            for field, names in ((k.U, U), (k.BETA, U), (k.V, V), (k.W, V)):
                for dof, shape, _ in plan.terms[wall, field, : plan.counts[wall, field]].tolist():
                    names[dof] = names[dof] or self._label(wall, field, shape)
        if self.frame is not None:
            turn = f"theta {outline.names[0]}"
            V = [f"v {outline.wall_name(wall)}" if wall >= 0 else turn for wall in self.leaders]
        return U, V

    def _label(self, wall: int, field: int, shape: int) -> str:
        """The name of the coordinate on one of a wall's shapes."""
        outline, parent = self.cut, self.mesh.wall[wall]
        name = self.outline.wall_name(parent)
        if self.mesh.cuts[parent]:
            name += f" strip {wall - self.mesh.first[parent] + 1}"
        first_hermite = self.order + 1
        degree = shape if field in (k.U, k.V) else shape - first_hermite
        if field == k.BETA and degree < 4:  # a Hermite cubic
            is_slope, end = divmod(degree, 2)
            node = outline.names[outline.ends[wall][end]]
            if is_slope and not self.own_beta:
                return f"beta slope {node}"
            return f"beta {'slope ' * is_slope}{name} at {node}"
        return f"{_SYMBOLS[field]} {name} degree {degree}"

    def _load(self, p: Array, q: Array) -> Array:
        """The row (p, q, 0, 0), from the work on U and on the nodes' own motions."""
        if self.frame is not None:
            q = self.frame @ q
        return np.concatenate([p, q, np.zeros(self.m + self.n)])


_shared = lru_cache(maxsize=8)(Strips)


def strips(
    outline: Outline, theory: str, restrained: bool, order: int | Mesh, own_beta: bool = False
) -> Strips:
    """The section's `Strips`, shared with earlier cases unless they are large."""
    orders = mesh_of(len(outline.ends), order).strip_orders
    small = sum(orders) * (4 if theory == "shell" else 1) <= SHARED_SIZE
    return (_shared if small else Strips)(outline, theory, restrained, order, own_beta)
