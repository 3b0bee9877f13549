"""Small studies for the tests of sweeps, and their rows solved one at a time."""

import numpy as np

import boxstrip as bs
from girders import two_cell_data

PROBED = ("sigma_z", "tau", "ux", "uy", "uz", "effective_width")
VALUES = (*PROBED, "shear_lag")
PROBES = [
    {"name": "deck", "wall": ["T0", "T1"], "s": 1.0, "z": "10%"},
    {"name": "web", "wall": ["T0", "B0"], "s": 0.3, "z": "90%"},
]


def base_data(theory="hinged", order=4, **changes):
    loads = [{"type": "line", "node": "T0", "force": [1, -10, 0]}]
    usual = {"probes": PROBES, "loads": loads, "diaphragms": [{"count": 3}]}
    return two_cell_data(**usual | {"analysis": {"theory": theory, "order": order}} | changes)


def study(vary=None, base=None, **more):
    vary = {"section.depth": [1.5, 2.0, 2.5]} if vary is None else vary
    return bs.Study(case=base or base_data(), vary=vary, **{"check": 0} | more)


def case_of(sweep, row):
    """Built from plain data, without the sweep's own way of changing a case."""
    data = sweep.base.to_dict()
    for path, values in sweep.parameters.items():
        *steps, last = (int(step) if step.isdecimal() else step for step in path.split("."))
        here = data
        for step in steps:
            here = here[step]
        here[last] = values.tolist()[row]
    return bs.Case(**data)


def assert_rows_equal_solve(sweep, rows=None, load_case=None):
    """To 1e-5 of scale, as the manual promises."""
    found = {name: dict(probe) for name, probe in sweep.probes.items()}
    for row in range(len(sweep)) if rows is None else rows:
        result = bs.solve(case_of(sweep, row))
        summary = (result.load_case(load_case) if load_case else result).summary
        for name, probe in summary["probes"].items():
            for quantity in VALUES:
                tolerance = 1e-5 * summary["scale"].get(quantity, 1)
                expected = np.array(probe.get(quantity), float)
                np.testing.assert_allclose(found[name][quantity][row], expected, rtol=0, atol=tolerance)
        assert abs(sweep.peak["uy"][row] - summary["peaks"]["uy"]["value"]) <= 1e-5 * summary["scale"]["uy"]


def assert_same_rows(first, second, share=1e-9):
    """Every row, to this share of the largest value of its kind."""
    np.testing.assert_array_equal(first.status, second.status)
    assert first.messages == second.messages
    for path, values in first.parameters.items():
        np.testing.assert_array_equal(values, second.parameters[path])
    for quantity in (*VALUES, "singular"):
        a, b = (np.array([probe[quantity] for probe in s.probes.values()]) for s in (first, second))
        a, b = a.astype(float), b.astype(float)
        np.testing.assert_allclose(a, b, rtol=0, atol=share * np.nanmax(abs(a)))


def assert_same_choice(first, second):
    """The order, its reasons and the rows. Kernels round differently in a process that compiled them."""
    one, other = (dict(sweep.summary["order_choice"]) for sweep in (first, second))
    np.testing.assert_allclose(one.pop("error"), other.pop("error"), rtol=0, atol=1e-9)
    assert (first.summary["order"], one) == (second.summary["order"], other)
    assert_same_rows(first, second)
