"""The stresses that a calibration reads. The expected values are those of `Result.sigma_z`."""

import numpy as np
from numpy.testing import assert_allclose

import boxstrip as bs
from boxstrip.calibration.loading import LOADS, Trial
from boxstrip.calibration.stresses import stresses
from boxstrip.results import structures
from girders import two_cell

# Unequal cells. The left one's deck is two walls, and some walls run from right to left.
NODES = {"T0": (0, 2), "M": (1, 2), "T1": (3, 2), "T2": (7, 2), "B0": (0, 0), "B1": (3, 0), "B2": (7, 0)}
WALLS = ["M T0", "M T1", "T2 T1", "B0 B1", "B2 B1", "B0 T0", "B1 T1", "T2 B2"]
SECTION = {"nodes": NODES, "walls": [{"from": a, "to": b, "t": 0.014} for a, b in map(str.split, WALLS)]}


def test_each_profile_runs_from_left_to_right_under_its_own_load():
    girder = two_cell(section=SECTION, diaphragms=[{"count": 3, "t": 0.01}], probes=[])
    case, cuts = Trial().set_up(girder, "simple")
    result = bs.solve(case, order=4)
    for name, cut, sigma in zip(LOADS, cuts, stresses(case, cuts, 4), strict=True):
        profiles, loaded = cut.profiles(sigma), result.load_case(name)
        left, right = profiles["top"][0], profiles["bottom"][1]
        s = (1 + left.eta) / 2
        first = loaded.sigma_z(("T0", "M"), 3 * s[s <= 1 / 3], cut.z, cut.gauge)
        second = loaded.sigma_z(("M", "T1"), (3 * s[s > 1 / 3] - 1) / 2, cut.z, cut.gauge)
        assert_allclose(left.sigma, np.concatenate([first, second]), rtol=1e-8)
        assert_allclose(right.sigma, loaded.sigma_z(("B1", "B2"), s, cut.z, cut.gauge), rtol=1e-8)


def test_a_girder_is_solved_only_under_the_calibrations_own_loads(monkeypatch):
    solved, structure_of = [], structures.structure_of

    def noting(case, *rest):
        solved.append((case.length, case.load_cases))
        return structure_of(case, *rest)

    monkeypatch.setattr(structures, "structure_of", noting)
    base = two_cell(diaphragms=[{"count": 3}], analysis={"theory": "vlasov"})
    bs.calibrate(bs.Study(case=base, vary={"girder.length": [40, 60]}), workers=1, supports=["simple"])
    assert {each for each in solved if each[0] != base.length} == {(40, LOADS), (60, LOADS)}
