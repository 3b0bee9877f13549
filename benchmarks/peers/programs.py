"""The two programs behind one call: a mesh and forces in, displacements out. Each is imported when used."""

from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
import scipy.sparse as sp

from .case import Array, CaseError, Indices
from .mesh import Group, Mesh
from .restraints import IN_PLANE, Program, Restraints

# A plate diaphragm acts in its own plane only; this share of its bending stiffness holds its inner nodes.
RESIDUAL_BENDING = 1e-6


def _plate(group: Group, depth: float, thin: bool) -> Any:
    plate = import_module("pyfe3d.shellprop_utils").isotropic_plate(thickness=group.t, E=group.E, nu=group.nu)
    # h only selects the quadrature. The rule used where a wall is thicker than its elements are wide
    # is too stiff in twist (by 4 % in an open section), so keep the one-point rule.
    plate.h = 1e-9 * group.t
    plate.A66 *= group.shear_factor
    if thin:  # the shear flexibility of a plate depth / 1000 thick
        factor = max(1.0, (1000 * group.t / depth) ** 2)
        plate.A44, plate.A55 = plate.A44 * factor, plate.A55 * factor
    if group.in_plane_only:
        for term in ("D11", "D12", "D22", "D66", "A44", "A55"):
            setattr(plate, term, RESIDUAL_BENDING * getattr(plate, term))
    return plate


def _boom_stiffness(mesh: Mesh) -> tuple[Array, CaseError, Indices, Indices]:
    """Values, rows and columns, from Truss elements."""
    pyfe3d, section = import_module("pyfe3d"), import_module("pyfe3d.beamprop").BeamProp()
    size, truss = pyfe3d.TrussData().KC0_SPARSE_SIZE, pyfe3d.Truss(pyfe3d.TrussProbe())
    x, bars = mesh.xyz.ravel(), mesh.bars()
    rows, cols = np.zeros((2, size * len(bars)), pyfe3d.INT)
    values = np.zeros(size * len(bars))
    for e, (a, b, area) in enumerate(bars):
        section.E, section.A = mesh.case.material["E"], area
        truss.c1, truss.c2, truss.init_k_KC0 = 6 * a, 6 * b, e * size
        truss.update_rotation_matrix(x)
        truss.update_probe_xe(x)
        truss.update_KC0(rows, cols, values, section)
    return values, rows.astype(np.int32), cols.astype(np.int32)


def _stiffness(mesh: Mesh, thin: bool, allman: bool) -> sp.csr_matrix:
    pyfe3d = import_module("pyfe3d")
    size, quad = pyfe3d.Quad4Data().KC0_SPARSE_SIZE, pyfe3d.Quad4(pyfe3d.Quad4Probe())
    quad.drilling_model = 0 if allman else 1
    x, pieces = mesh.xyz.ravel(), []
    for group in mesh.groups:
        plate = _plate(group, mesh.case.depth, thin)
        rows, cols = np.zeros((2, size * len(group.quads)), pyfe3d.INT)
        values = np.zeros(size * len(group.quads))
        for e, first in enumerate((6 * group.quads).tolist()):
            quad.c1, quad.c2, quad.c3, quad.c4 = first
            quad.init_k_KC0 = e * size
            quad.update_rotation_matrix(x)
            quad.update_probe_xe(x)
            quad.update_KC0(rows, cols, values, plate)
        keep = values != 0
        pieces.append((values[keep], rows[keep].astype(np.int32), cols[keep].astype(np.int32)))
    pieces.append(_boom_stiffness(mesh))
    values, rows, cols = map(np.concatenate, zip(*pieces, strict=True))
    return sp.csr_matrix((values, (rows, cols)), shape=(mesh.unknowns,) * 2)


def _transformation(mesh: Mesh, restraints: Restraints) -> sp.csr_matrix:
    """T of u = T q, where q holds the free freedoms and then (ux, uy, rz) of each rigid diaphragm."""
    held = restraints.held.copy()
    for ids in restraints.rigid:
        held[np.ix_(ids, IN_PLANE)] = True
    free = np.flatnonzero(~held.ravel())
    entries: list[tuple[Any, Any, Any]] = [(free, np.arange(len(free)), 1.0)]
    for j, ids in enumerate(restraints.rigid):
        q, (x, y, _) = len(free) + 3 * j, mesh.xyz[ids].T
        entries += [(6 * ids, q, 1.0), (6 * ids + 1, q + 1, 1.0)]
        entries += [(6 * ids, q + 2, -y), (6 * ids + 1, q + 2, x), (6 * ids + 5, q + 2, 1.0)]
    rows, cols, values = map(np.concatenate, zip(*(np.broadcast_arrays(*e) for e in entries), strict=True))
    return sp.csr_matrix((values, (rows, cols)), shape=(mesh.unknowns, len(free) + 3 * len(restraints.rigid)))


def run_pyfe3d(mesh: Mesh, restraints: Restraints, forces: Array, *, thin: bool, allman: bool) -> Array:
    """Quad4, solved by CHOLMOD.

    `thin` stiffens transverse shear to the Kirchhoff limit. The bilinear membrane converges cleanly as h^2;
    Allman's is the closer on a coarse mesh.
    """
    cvxopt, cholmod = import_module("cvxopt"), import_module("cvxopt.cholmod")
    T = _transformation(mesh, restraints)
    K = sp.tril((T.T @ _stiffness(mesh, thin, allman) @ T).tocsc().sorted_indices())
    q = cvxopt.matrix(T.T @ np.pad(forces, ((0, 0), (0, 0), (0, 3))).reshape(len(forces), -1).T)
    triplets = map(cvxopt.matrix, (K.data, K.row.astype(int), K.col.astype(int)))
    cholmod.linsolve(cvxopt.spmatrix(*triplets, K.shape), q)
    return (T @ np.array(q)).T.reshape(len(forces), -1, 6)[:, :, :3]


def run_opensees(mesh: Mesh, restraints: Restraints, forces: Array, *, element: str) -> Array:
    """ShellDKGQ (discrete Kirchhoff) or ASDShellQ4 (Mindlin), solved by MUMPS; one step a load case."""
    if mesh.case.booms:
        raise CaseError("booms are modelled with pyfe3d only")
    ops = import_module("openseespy.opensees")
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for i, point in enumerate(mesh.xyz.tolist(), 1):
        ops.node(i, *point)
    tag = 0
    for section, g in enumerate(mesh.groups, 1):
        bending = RESIDUAL_BENDING if g.in_plane_only else 1.0
        ops.section("ElasticMembranePlateSection", section, float(g.E), float(g.nu), float(g.t), 0.0, bending)
        for nodes in (g.quads + 1).tolist():
            tag += 1
            ops.element(element, tag, *nodes, section)
    for i in np.flatnonzero(restraints.held.any(axis=1)).tolist():
        ops.fix(i + 1, *restraints.held[i].astype(int).tolist())
    for master, ids in enumerate(restraints.rigid, len(mesh.xyz) + 1):
        ops.node(master, 0.0, 0.0, float(mesh.xyz[ids[0], 2]))
        ops.fix(master, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, master, *(ids + 1).tolist())
    for step, f in enumerate(forces, 1):
        ops.timeSeries("Rectangular", step, step - 0.5, step + 0.5)
        ops.pattern("Plain", step, step)
        for i in np.flatnonzero(f.any(axis=1)).tolist():
            ops.load(i + 1, *f[i].tolist(), 0.0, 0.0, 0.0)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("Mumps")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    u = np.empty(forces.shape)
    for displacements in u:
        if ops.analyze(1):
            raise RuntimeError("OpenSees did not solve the model")
        displacements[:] = [ops.nodeDisp(i + 1)[:3] for i in range(len(mesh.xyz))]
    return u


PROGRAMS: dict[str, Program] = {
    "pyfe3d": partial(run_pyfe3d, thin=True, allman=False),
    "pyfe3d-mindlin": partial(run_pyfe3d, thin=False, allman=False),
    "pyfe3d-allman": partial(run_pyfe3d, thin=False, allman=True),
    "pyfe3d-allman-thin": partial(run_pyfe3d, thin=True, allman=True),
    "opensees-dkgq": partial(run_opensees, element="ShellDKGQ"),
    "opensees-asd": partial(run_opensees, element="ASDShellQ4"),
}
