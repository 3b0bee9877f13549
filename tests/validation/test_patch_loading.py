"""Patch loading against values from outside the code: cases/papers/patch-loading.json."""

import numpy as np
import pytest

from boxstrip.io.examples import read_paper, shipped
from boxstrip.patch import PlateLoad, assess_all, buckle_plate, prediction_statistics, read_panels
from boxstrip.verify.references.moriwaki import checks


def test_every_check_value_passes():
    found = list(checks())
    sheet = read_paper("patch-loading")
    assert {check.name.split()[0] for check in found} == {entry["id"] for entry in sheet["checks"]}
    assert [check for check in found if not check.passed] == []


@pytest.mark.parametrize(
    ("aspect", "stress", "share"),
    # From a separate Ritz solution (44 sines by 18 polynomials), known to two places.
    [(1, "bending", 0.73), (2, "bending", 0.92), (1, "shear", 0.97), (2, "shear", 0.93)],
)
def test_the_plate_buckles_below_the_papers_interaction_circle(aspect, stress, share):
    patch = buckle_plate(aspect, PlateLoad(patch=1, c_over_a=0.25)).factor
    other = buckle_plate(aspect, PlateLoad(**{stress: 1})).factor
    together = buckle_plate(aspect, PlateLoad(patch=patch, c_over_a=0.25, **{stress: other})).factor
    assert together * np.sqrt(2) == pytest.approx(share, abs=0.01)


def test_the_shipped_girders_give_the_recomputed_table_3():
    results = list(assess_all(read_panels(shipped("moriwaki_tests")), numerical=False))
    assert [result["mode"] for result in results] == ["b", "a", "b"]
    statistics = prediction_statistics(results)
    recomputed = {  # the "computed" entries of table3-* in patch-loading.json
        "P_test/P_u": [0.991347, 1.02153, 0.806316],
        "P_cr_test/P_cr": [2.24386, 2.2169, 1.92641],
        "P_cr_test/P_e_FS": [0.886394, 0.875743, 0.690944],
    }
    for name, ratios in recomputed.items():
        mean, sd = np.mean(ratios), np.std(ratios, ddof=1)
        expected = {"n": 3, "mean": mean, "sd": sd, "cov": sd / mean, "min": min(ratios), "max": max(ratios)}
        assert statistics[name] == pytest.approx(expected, abs=1e-4)
