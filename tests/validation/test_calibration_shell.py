"""The reduction of the solver's field against shell finite elements."""

import json

import pytest

import boxstrip as bs
from boxstrip.io.examples import shipped


def test_lambda_1_and_the_web_stresses_of_the_flat_four_cell_box():
    path = shipped("four_cell_flat")
    probes = json.loads(path.with_suffix(".expected.json").read_text())["probes"]  # from OpenSees
    places = ("T0 in T0-T1", "T1 in T0-T1", "T2 in T1-T2", "T3 in T3-T4", "T4 in T3-T4")
    shell = [probes[f"sigma at {place}, z=27"]["sigma_z"]["value"] for place in places]
    top = bs.reduce_section(bs.read_case(path), 27).top
    assert top.webs == pytest.approx(shell, rel=0.004)  # the reference's uncertainty
    assert top.lambda_1 == pytest.approx(shell[0] / shell[1], rel=0.004)


def test_the_means_over_a_gauge_on_a_diaphragm():
    """pyfe3d 0.11 by `python -m benchmarks.peers solve --refine 2`, 59,094 unknowns: the mean of ten equally
    spaced probes on half the gauge, at the foot of the outer web and of the next. One mesh, so within 1 %."""
    bottom = bs.reduce_section(bs.read_case(shipped("four_cell_model")), "50%").bottom
    assert bottom.webs[:2] == pytest.approx([1.520, 1.259], rel=0.01)
