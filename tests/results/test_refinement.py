"""The limit on memory, and results that travel between processes."""

import pickle
import tracemalloc

import numpy as np
import pytest

import boxstrip as bs
from boxstrip import chord, patch
from boxstrip.girder import routes
from boxstrip.io.examples import shipped
from boxstrip.results import structures
from girders import TWO_CELLS, line, point, two_cell

LIMIT = 40e6  # bytes, in place of the real one


@pytest.fixture
def small_memory(monkeypatch):
    for module in (routes, structures):
        monkeypatch.setattr(module, "MAX_BYTES", LIMIT)


def many_bays(cells, **changes):
    places = 1 + 28 * (np.arange(30) + np.random.default_rng(0).random(30) / 2) / 30
    probe = {"name": "never converges", "wall": ["T0", "T1"], "s": 0.02, "z": 0.02}
    section = TWO_CELLS | {"cells": cells}
    return two_cell(section=section, diaphragms=[{"z": z} for z in places], probes=[probe], **changes)


@pytest.mark.parametrize("analysis", [{}, {"order": 5}], ids=["rising", "fixed"])
@pytest.mark.parametrize("cells", [[3, 3.5], [3, 3]], ids=["unsymmetric", "symmetric"])
def test_all_the_orders_together_stay_within_the_limit(cells, analysis, small_memory):
    bs.solve(two_cell(), order=2).summary  # noqa: B018  (so that no kernel is loaded while tracing)
    tracemalloc.start()
    try:
        result = bs.solve(many_bays(cells, loads=[line("T0")], analysis=analysis))
        assert result.summary["order"] >= 4
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert LIMIT / 4 < held < LIMIT


def test_too_large_a_girder_is_refused_before_it_is_solved(small_memory):
    with pytest.raises(bs.InputError, match="order 4 with its error estimate would need"):
        bs.solve(many_bays([3, 3.5, 3, 3]))


def test_a_machine_with_less_memory_gets_a_message(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(structures, "structure_of", fail)
    with pytest.raises(bs.InputError, match="ran out of memory at order 8; fix a lower one"):
        bs.solve(two_cell())


def travelled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("options", [{}, {"theory": "hinged", "order": 4}])
def test_a_result_can_be_pickled(options):
    case = two_cell(loads=[line(case="dead"), point("T0", 20, case="live")], steps=[{"to": 9, "t": 0.02}])
    result = bs.solve(case, **options)
    live = result.load_case("live").summary
    assert len(pickle.dumps(result)) < 50_000
    copy = travelled(result)
    assert (copy.order, copy.summary, copy.load_case("live").summary) == (result.order, result.summary, live)
    before, after = (each.estimate("tau", ("B0", "T0"), 0.5, 4) for each in (result, copy))
    assert after[:2] == pytest.approx(before[:2], abs=1e-10 * abs(before.value))  # solved alone this time
    assert travelled(result.influence("supports.0", "Mx", "T1"))(12) == pytest.approx(-12)  # by statics


def test_what_the_other_analyses_return_can_be_pickled_too():
    case = bs.read_case(shipped("four_cell_model")).replace(analysis={"theory": "vlasov"})
    truss = chord.read_chord(shipped("nakatani"))
    for found in (bs.compare_widths(case, 400), bs.reduce_section(case, at=400), chord.solve_chord(truss)):
        assert repr(travelled(found).to_dict()) == repr(found.to_dict())
    line = chord.influence_line(truss, "U4")
    assert travelled(line)(10.0) == line(10.0)
    assessment = patch.assess(patch.read_panel(shipped("launching_roller")))
    assert travelled(assessment).to_dict() == assessment.to_dict()
