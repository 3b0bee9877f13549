"""Each program's best mesh: the fewest unknowns that meet a tolerance.

The search knows the answer, so it also finds meshes whose errors cancel. That favours the peers.
"""

import json
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .case import Entry
from .mesh import Mesh, Sizes
from .recovery import solve
from .reference import worst_error
from .ribs import read_case

MESHES = Path(__file__).with_name("meshes.json")
MAX_UNKNOWNS = 150_000


class Trial(NamedTuple):
    program: str
    sizes: Sizes
    unknowns: int
    error: float  # a share of the scale


def best_mesh(case_name: str, peer: str, tolerance: float) -> Trial:
    """The stored mesh of a case for "pyfe3d" or "opensees", at a tolerance of 0.01 or 0.002.

    The shaped cases have one for "pyfe3d" at 0.01 only.
    """
    entry: Entry = json.loads(MESHES.read_text(encoding="utf-8"))[case_name][peer][str(tolerance)]
    return Trial(entry["program"], Sizes(*entry["sizes"]), entry["unknowns"], entry["error"])


def search(case_path: Path, program: str, start: Sizes, tolerance: float, seconds: float) -> Trial:
    """Refine `start` until it passes, then try seeded random neighbours with fewer unknowns.

    Stops after `seconds` of CPU. If no mesh under MAX_UNKNOWNS passes, the finest tried is returned.
    """
    case, deadline = read_case(case_path), time.process_time() + seconds

    def scaled(sizes: Sizes, factors: float | np.ndarray) -> Sizes:
        return Sizes(*(float(f"{size:.3g}") for size in np.multiply(sizes, factors)))

    def trial(sizes: Sizes) -> Trial:
        solution = solve(case, program, sizes)
        return Trial(program, sizes, solution.unknowns, worst_error(solution, case_path))

    best = trial(start)
    while best.error > tolerance:
        finer = scaled(best.sizes, float(np.clip(np.sqrt(tolerance / best.error), 0.6, 0.9)))
        if time.process_time() > deadline or Mesh(case, finer).unknowns > MAX_UNKNOWNS:
            return best
        best = trial(finer)

    random, seen = np.random.default_rng(0), set()
    while time.process_time() < deadline:
        slack = np.log(tolerance / best.error) / 4  # half of what an h^2 error would allow
        steps = slack + random.normal(0.05, 0.35, 5) * (random.random(5) < 0.5)
        sizes = scaled(best.sizes, np.exp(steps))
        mesh = Mesh(case, sizes)
        shape = (len(mesh.z), *map(len, mesh.s), *np.round(np.log([mesh.z[1], mesh.s[0][1]]) / 0.15))
        if 0.5 * best.unknowns < mesh.unknowns < 0.98 * best.unknowns and shape not in seen:
            seen.add(shape)
            if (candidate := trial(sizes)).error <= tolerance:
                best = candidate
    return best
