"""The check values of Seki and Sasaki's analysis of the Nakatani bridge."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from boxstrip.chord import ChordCase, influence_line, solve_chord
from boxstrip.chord.beam import Beam, SimpleSpans
from boxstrip.chord.influence import open_hinge
from boxstrip.chord.kani import iterate
from boxstrip.chord.stage import Stage
from boxstrip.io.examples import read_paper
from boxstrip.verify.check import Check

Json = Mapping[str, Any]

_STANDING = {
    "reproduced": "as printed",
    "misprint": "misprint corrected",
    "unreproduced": "recomputed; the printed value is not reproduced",
    "derived": "recomputed",
}
_MEMBERS = ("L0-U1", "U1-L2", "U2-L2", "L0-L2", "U3-U4")


def checks() -> Iterator[Check]:
    """Each number of `cases/papers/truss-chord.json` beside ours."""
    paper = read_paper("truss-chord")
    for entry in paper["checks"]:
        status = entry.get("status", "derived")
        references = np.atleast_1d(entry["computed" if status in ("misprint", "unreproduced") else "value"])
        values = np.atleast_1d(_evaluate(entry["id"], entry["inputs"], paper["models"]))
        for index, (value, reference) in enumerate(zip(values, references, strict=True)):
            tolerance = entry["tolerance"].get("abs") or entry["tolerance"]["rel"] * abs(reference)
            name = f"{entry['id']}[{index}]" if len(references) > 1 else entry["id"]
            source = f"Seki and Sasaki, {_STANDING[status]}"
            yield Check("truss chord", name, float(value), float(reference), float(tolerance), source)


def _evaluate(name: str, inputs: Json, models: Json) -> Any:
    if name == "W1":
        terms = np.prod([inputs[key] for key in ("S_unit_1_m", "S_tf", "A0_over_A", "s_m")], axis=0)
        return inputs["I0_over_A0_m2"] * terms.sum()
    if "model" not in inputs:
        return _printed_chain(inputs)[name]
    case = _case(models[inputs["model"]], inputs)
    if "x_m" in inputs:
        method = "exact" if name.endswith("exact") else "kani"
        return influence_line(case, inputs["node"], method)(inputs["x_m"])
    if "node" in inputs:
        return _unit_pair(case, case.joints.index(inputs["node"]))[name]
    return _dead_load(case)[name]


def _case(model: Json, inputs: Json) -> ChordCase:
    """With E = 1/I0, weights and deflections come out times EI0, as the paper gives them."""
    supports: dict[str, str] = {}
    for node, axis in model["supports"]:
        supports[node] = supports.get(node, "") + axis
    extra = inputs.get("extra_load_each_inner_chord_node_tf", 0.0)
    ratios = model["members_from_to_A0_over_A"]
    data = {
        "E": 1 / model["chord_I0_m4"],
        "nodes": model["nodes_m"],
        "members": [{"from": a, "to": b, "A": model["A0_m2"] / ratio} for a, b, ratio in ratios],
        "supports": supports,
        "chord": {"nodes": model["chord"], "I": model["chord_I0_m4"], "q": inputs.get("q_tf_m", 0.0)},
        "loads": [{"type": "joint", "node": node, "P": extra} for node in model["chord"][1:-1]],
    }
    return ChordCase(**data)


def _printed_chain(inputs: Json) -> Json:
    """Section 4 from the paper's own weights or deflections, which need no reconstructed truss."""

    def mirrored(key: str) -> Any:
        half = inputs.get(key, [0.0] * (inputs["panels"] // 2))
        return np.array([*half, *half[-2::-1]])

    beam = Beam(inputs["lambda_m"] * np.arange(inputs["panels"] + 1), np.ones(inputs["panels"]))
    spans = SimpleSpans(beam, np.array([[0, beam.x[-1], inputs.get("q_tf_m", 0.0)]]), np.empty((0, 2)))
    kani = iterate(beam, spans.rotations, np.pad(mirrored("EI0_w_U1_U4_tf_m3"), 1))
    return {
        "fixed-end-load": -kani.from_load[:2, 1],
        "deflections": beam.settlements(mirrored("EI0_W_U1_U4_tf_m2"))[1:5],
        "fixed-end-settlement": kani.from_settlement[:4, 1],
        "fixed-end-total": kani.fixed_end.ravel()[1:8],
        "kani": kani.sweeps[-1].ravel()[[1, 2, 3, 5]],
        "support-moments": kani.moments[1:5],
    }


def _dead_load(case: ChordCase) -> Json:
    kani, exact = solve_chord(case, "kani"), solve_chord(case, "exact")
    joints = case.joints[1:-1][:4]
    M = {method: [moments[joint] for joint in joints] for method, moments in exact.comparison.items()}
    return {
        "member-forces": [kani.member_forces.get(member) for member in _MEMBERS[:4]],
        "model-forces-exact": [exact.member_forces.get(member) for member in _MEMBERS],
        "model-deflections": [kani.deflections[joint] for joint in joints],
        "model-moments-rigid": M["rigid"],
        "model-moments-one-pass": M["kani"],
        "model-moments-exact": M["exact"],
        "pratt-one-pass": M["kani"],
        "pratt-exact": M["exact"],
    }


def _unit_pair(case: ChordCase, k: int) -> Json:
    """Section 5: the first weights come from the pair at joint k, the second from the other moments."""
    stage = Stage(case, "steel")
    hinge = open_hinge(stage, k, "kani")
    others = np.where(np.arange(len(hinge.M)) == k, 0, hinge.M)[1:-1]
    first, second = -stage.F[k - 1], -stage.F @ others
    w = stage.beam.settlements(first)

    left = Beam(stage.beam.x[: k + 1], stage.beam.EI[:k])
    rotations = np.zeros((k, 2))
    rotations[-1] = left.l[-1] / left.EI[-1] * np.array([1 / 6, 1 / 3])  # of the panel that the pair bends
    kani = iterate(left, rotations, w[: k + 1])
    vertical = [member.name for member in case.members].index("U4-L4")
    return {
        "il-first-weights": first[2:4],
        "il-first-deflections": np.abs(np.diff(w)[[0, 3]]),
        "il-fixed-end": np.abs([*kani.from_settlement.ravel()[[1, 4, 6]], kani.fixed_end[3, 0]]),
        "il-M3": kani.moments[3],
        "il-vertical": -others @ stage.groups.forces[:, vertical],
        "il-second-weights-12": second[:2],
        "il-second-weights-34": second[2:4],
        "il-phi": hinge.phi,
        "il-phi-exact": open_hinge(stage, k, "exact").phi,
    }
