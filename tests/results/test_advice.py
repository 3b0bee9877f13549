"""A note on convergence names the value, and following its advice works."""

import re

import pytest

import boxstrip as bs
from boxstrip.results.formatting import text_summary
from girders import SIMPLE, general_section, line, two_cell

BOX = {"cells": [3.0], "depth": 2.0, "top": 0.016, "bottom": 0.016, "webs": 0.012}


def note_on(words, result):
    assert not result.summary["converged"]
    return next(note for note in result.summary["notes"] if words in note)


def test_two_bearings_that_hold_one_section_across():
    bearings = [{"node": n, "z": z, "length": 0.4, "fixed": "xy"} for n in ("B0", "B1") for z in (0.2, 29.8)]
    braced = {"supports": [], "diaphragms": [{"z": 0.2}, {"z": 29.8}], "loads": [line("T[01]")]}
    case = two_cell(section=BOX, bearings=bearings, analysis={"order": 14}, **braced)
    result = bs.solve(case)
    note = note_on("Fx of 'bearings.", result)
    assert "holds the same section along x, so free one of the two" in note
    reactions = next(
        table for table in text_summary(result.summary, case).tables if table.title == "Reactions"
    )
    _, _, Fx, Fy, *_ = reactions.rows[0]
    assert " +- " in Fx
    assert Fy == "150"  # by statics

    freed = [bearing | {"fixed": "y"} if bearing["node"] == "B1" else bearing for bearing in bearings]
    assert bs.solve(case.replace(bearings=freed)).summary["converged"]


def test_a_probe_on_a_diaphragm_is_told_a_gauge():
    probe = {"name": "p", "wall": ["B0", "B1"], "s": 0.5, "z": "50%", "quantities": ["sigma_z"]}
    case = two_cell(section=BOX, supports=SIMPLE, diaphragms=[{"count": 3}], loads=[line("T[01]")])
    case = case.replace(analysis={"order": 14})
    note = note_on("sigma_z at 'p'", bs.solve(case.replace(probes=[probe])))
    gauge = float(re.search(r"a gauge of ([\d.]+) converges", note)[1])
    assert bs.solve(case.replace(probes=[probe | {"gauge": gauge}])).summary["converged"]


@pytest.mark.slow
def test_a_probe_under_a_patch_is_told_where_to_split_its_wall():
    nodes = {"T0": [0, 2.5], "T1": [6.5, 2.5], "B0": [0, 0], "B1": [6.5, 0]}
    patch = {"type": "surface", "from": 19.7, "to": 20.3, "force": [0, -400, 0]}
    probe = {"name": "wheel", "s": 0.5, "z": 20, "quantities": ["m_s"]}

    def solved(nodes, deck, wall, **part):
        section = general_section(nodes, f"{deck} B0-T0 B1-T1 B0-B1", 0.3)
        loads, probes = [patch | {"wall": wall, **part}], [probe | {"wall": wall}]
        return bs.solve(
            two_cell(40.0, section=section, supports=SIMPLE, loads=loads, probes=probes), order=14
        )

    whole = solved(nodes, "T0-T1", ["T1", "T0"], s=[0.4, 0.5])
    assert "split T0-T1 with nodes at the edges of the patch load on it, s = 0.5, 0.6" in note_on(
        "m_s at", whole
    )
    split = solved(nodes | {"a": [3.25, 2.5], "b": [3.9, 2.5]}, "T0-a a-b b-T1", ["a", "b"])
    assert split.summary["probes"]["wheel"]["converged"]


def test_a_low_fixed_order_is_told_to_rise():
    assert "raise the order" in note_on("order 1, which is fixed", bs.solve(two_cell(), order=1))
