"""Girders for the tests: a standard one, and seeded random ones."""

import numpy as np

import boxstrip as bs
from boxstrip.girder.division import Division
from boxstrip.girder.route import Resolution
from boxstrip.section.mesh import Mesh

STEEL = {"E": 2e8, "nu": 0.3, "alpha": 1.2e-5}
TWO_CELLS = {"cells": [3.0, 3.0], "depth": 2.0, "top": 0.014, "bottom": 0.012, "webs": 0.01}
CLAMPED = [{"z": 0, "type": "clamped"}]
SIMPLE = [{"z": 0, "type": "simple"}, {"z": "100%", "type": "simple"}]
THEORIES = ["shell", "vlasov", "hinged"]


def line(node="T1", force=(0, -10, 0), **more):
    return {"type": "line", "node": node, "force": force, **more}


def point(node, z, force=(0, -100, 0), **more):
    return {"type": "point", "node": node, "z": z, "force": force, **more}


def two_cell_data(length=30.0, **changes):
    data = {"material": STEEL, "section": TWO_CELLS, "girder": {"length": length}, "supports": CLAMPED}
    return data | {"loads": [line()]} | changes


def two_cell(length=30.0, **changes):
    """The two-cell cantilever of the case format, with changes."""
    return bs.Case(**two_cell_data(length, **changes))


def general_section(nodes, walls, t=0.01):
    """`walls` as "a-b c-d"."""
    pairs = [wall.split("-") for wall in walls.split()]
    return {"nodes": nodes, "walls": [{"from": a, "to": b, "t": t} for a, b in pairs]}


def random_section(rng, cells, overhang=False):
    """Unequal cells with inclined webs, plates of different thickness, and some ribs and a boom."""
    x = np.concatenate([[0], rng.uniform(1.5, 4, cells).cumsum()])
    depth = rng.uniform(1.2, 2.8)
    nodes = {f"T{i}": [x[i], depth] for i in range(cells + 1)}
    nodes |= {f"B{i}": [x[i] + rng.uniform(-0.4, 0.4), 0.0] for i in range(cells + 1)}
    pairs = [(f"{row}{i}", f"{row}{i + 1}") for row in "TB" for i in range(cells)]
    pairs += [(f"B{i}", f"T{i}") for i in range(cells + 1)]
    if overhang:
        nodes["TL"] = [-rng.uniform(0.5, 2), depth]
        pairs.append(("TL", "T0"))
    walls = [{"from": a, "to": b, "t": rng.uniform(0.01, 0.04)} for a, b in pairs]
    walls[0]["ribs"] = {"area": 0.002, "spacing": 0.4, "eccentricity": -0.08, "inertia": 5e-6}
    walls[cells] |= {"E": 1e8, "nu": 0.2}
    return {"nodes": nodes, "walls": walls, "booms": {"B0": 0.003}}


def random_data(seed, theory="shell", cells=None):
    """A girder with any of the supports, both kinds of diaphragm, and point, line and surface loads."""
    rng = np.random.default_rng(seed)
    cells = cells or int(rng.integers(1, 3))
    length = rng.uniform(20, 50)
    supports = [
        CLAMPED,
        SIMPLE,
        [*SIMPLE, {"z": "45%", "type": "simple"}],
        [{"z": "30%", "type": "clamped"}],
    ][seed % 4]
    axial = (1, 1, supports[0]["type"] == "clamped")
    start, end = np.sort(rng.uniform(0, length, 2))
    return {
        "material": STEEL,
        "section": random_section(rng, cells, overhang=seed % 3 == 0),
        "girder": {"length": length},
        "supports": supports,
        "diaphragms": [
            {"z": rng.uniform(0.55, 0.7) * length},
            {"z": rng.uniform(0.75, 0.95) * length, "t": 0.01},
        ],
        "loads": [
            point("T1", rng.uniform(0, length), (100 * rng.normal(size=3) * axial).tolist()),
            line("B0", (10 * rng.normal(size=3) * axial).tolist(), **{"from": start, "to": end}),
            {"type": "surface", "wall": ["T0", "T1"], "force": (rng.normal(size=3) * axial).tolist()},
        ],
        "analysis": {"theory": theory},
    }


def random_shaped_data(seed):
    """`random_data` on a clothoid and an arc, with a haunch and a wall that thickens across. Every other one
    has a tendon. One support is clamped, so that any load may act."""
    data, rng = random_data(seed), np.random.default_rng([1, seed])
    length, radius = data["girder"]["length"], rng.uniform(40, 150) * rng.choice([-1, 1])
    joint, at = rng.uniform(0.2, 0.5) * length, rng.uniform(0.3, 0.6) * length
    first, *others = data["supports"]
    web = data["section"]["walls"][-1 - (seed % 3 == 0)]
    web["t"] = [web["t"], 1.5 * web["t"]]
    haunch = {"at": at, "from": at - 0.25 * length, "to": at + 0.3 * length, "power": [2, 1, 1.5][seed % 3]}
    haunch |= {"nodes": ["B*"], "move": [0, -rng.uniform(0.3, 1.2)], "walls": [["B0", "B1"]], "t": 0.05}
    path = [["10%", 0.5], ["50%", 1.0], ["85%", 0.4]]
    tendon = {"type": "tendon", "wall": ["T0", "B0"], "path": path, "shape": "parabolas", "force": 150}
    return data | {
        "supports": [first | {"type": "clamped"}, *others],
        "curves": [{"to": joint, "radius": np.inf, "radius_to": radius}, {"from": joint, "radius": radius}],
        "haunches": [haunch],
        "loads": data["loads"] + [tendon | {"force_to": 120}] * (seed % 2),
    }


def much_finer(resolution, *, on_elements):
    """The resolution that stands for the truth, when the error at this one is wanted."""
    _, along, mesh = resolution
    times = 1.5 if on_elements else 2
    finer = Mesh(mesh.cuts, tuple(tuple(round(times * order) for order in own) for own in mesh.orders))
    if not on_elements:
        return Resolution.of(finer)
    ends = np.union1d(along.z, (along.z[:-1] + along.z[1:]) / 2)
    orders = np.minimum(np.repeat(along.orders, 2) + 2, 10)
    return Resolution.of(finer, Division(tuple(ends.tolist()), tuple(orders.tolist())))
