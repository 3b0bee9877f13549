"""The series behind cases/plates: against beam theory, and against the files that it wrote."""

import importlib
import json
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def series():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT)
        yield importlib.import_module("benchmarks.plates.__main__")


def test_without_poissons_ratio_an_evenly_loaded_ribbed_plate_is_a_beam(series):
    E, t, l, q, area, e, inertia = 2e8, 0.02, 3.0, -5.0, 0.006, -0.06, 7e-6
    patch = importlib.import_module("benchmarks.plates.plate").Patch(0, q, (0, 2), (0, l))
    plate = series.Plate(2, l, t, E, 0, patch, area, e, inertia)
    found = series.levy(plate, np.array([0.7]), np.array([l / 2]), 60)
    neutral = area * e / (t + area)
    I = t**3 / 12 + t * neutral**2 + inertia + area * (e - neutral) ** 2
    assert found["uy"] == pytest.approx(5 * q * l**4 / (384 * E * I), rel=1e-6)
    assert found["sigma_z"] == pytest.approx(-neutral * q * l**2 / 8 / I, rel=1e-4)
    assert found["m_z"] == pytest.approx(t**3 / 12 * q * l**2 / 8 / I, rel=1e-4)


@pytest.mark.parametrize("name", ["levy_plate", "levy_ribbed_plate"])
def test_a_few_terms_repeat_the_shipped_deflections(series, name, monkeypatch):
    monkeypatch.setattr(series, "TERMS", 20)
    found = series.expected(series.FOLDER / f"{name}.toml")["probes"]
    shipped = json.loads((series.FOLDER / f"{name}.expected.json").read_text(encoding="utf-8"))["probes"]
    for probe, values in shipped.items():
        assert found[probe]["uy"]["value"] == pytest.approx(values["uy"]["value"], rel=1e-3)
