"""Whole girders against shell models and published benchmarks. Each expected file names its source."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.io.examples import cases_folder, shipped
from boxstrip.model.case import Analysis
from boxstrip.verify import verify
from boxstrip.verify.expected import read_expected

PUBLISHED = {"nafems_le5": 0.03, "scordelis_lo": 0.005}
CASES = sorted(path for folder in ("shell", "published") for path in (cases_folder() / folder).glob("*.toml"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_default_settings_meet_the_reference(path):
    expected = read_expected(path.with_suffix(".expected.json"))
    assert bs.read_case(path).analysis == Analysis()
    assert (expected.tolerance, expected.snapshot) == (PUBLISHED.get(path.stem, 0.005), False)
    found = verify(only=f"{path.parent.name}/{path.stem}")
    assert (found.failures, found.misses) == ({}, [])
    assert len(found.checks) == len(list(expected.entries()))


def test_the_roof_is_the_published_cylinder():
    """MacNeal and Harder (1985): radius 25, 40 degrees to each side, and 90 per unit area."""
    roof = bs.read_case(shipped("scordelis_lo"))
    angles = np.radians(np.linspace(-40, 40, 33))
    arc = 25 * np.column_stack([np.sin(angles), np.cos(angles)])
    assert np.array(list(roof.section.points.values())) == pytest.approx(arc, abs=1e-8)
    assert {plate.t * roof.loads[0].force[1] for plate in roof.section.plates} == {-90}
