"""What must hold on elements, whatever the shape. The girders are seeded random ones."""

import copy

import numpy as np
import pytest
from scipy.integrate import quad

import boxstrip as bs
from boxstrip.errors import RoundingError
from boxstrip.girder.elements import stiffness
from boxstrip.results.grid import Sample
from boxstrip.results.places import Places
from boxstrip.results.result import refinement_of
from boxstrip_kernels.fields import QUANTITIES
from girders import (
    CLAMPED,
    SIMPLE,
    STEEL,
    general_section,
    line,
    much_finer,
    point,
    random_data,
    random_shaped_data,
    two_cell,
)

SEEDS = range(4)
S = np.array([0.0, 0.3, 1.0])
SHARES = np.array([0.07, 0.23, 0.41, 0.62, 0.88])  # of the length


def fields(result):
    """(QUANTITIES, walls, s, z)."""
    sample = Sample(result, S, SHARES * result.case.length)
    return np.array([sample.value(name) for name in QUANTITIES])


def assert_alike(found, expected, tolerance):
    """Stresses, displacements and plate moments, each as a share of the greatest of its kind."""
    for kind in ([0, 1, 5], [2, 3, 4], [6, 7, 8]):
        assert abs(found - expected)[kind].max() <= tolerance * abs(expected[kind]).max()


def solved(data, order=4, **analysis):
    return bs.solve(bs.Case(**data | {"analysis": analysis}), order=order)


class Plan:
    """The test's own geometry, by numerical integration of the contract's definitions."""

    def __init__(self, data):
        self.data, self.length = data, data["girder"]["length"]
        self.joint, self.radius = data["curves"][0]["to"], data["curves"][1]["radius"]

    def heading(self, z):
        return (z**2 / (2 * self.joint) if z < self.joint else z - self.joint / 2) / self.radius

    def axes(self, z):
        cos, sin = np.cos(self.heading(z)), np.sin(self.heading(z))
        return np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])

    def place(self, xy, z):
        runs = [
            quad(lambda at, f=f: f(self.heading(at)), 0, z, points=[min(self.joint, z)])[0]
            for f in (np.sin, np.cos)
        ]
        return np.array([runs[0], 0, runs[1]]) + np.append(xy, 0) @ self.axes(z)

    def node(self, name, z):
        (haunch,) = self.data["haunches"]
        share = np.interp(z, [haunch["from"], haunch["at"], haunch["to"]], [0, 1, 0]) ** haunch["power"]
        return np.add(
            self.data["section"]["nodes"][name], name.startswith("B") * share * np.array(haunch["move"])
        )

    def resultant(self, xy, z, force, moment=(0, 0, 0)):
        force, moment = force @ self.axes(z), moment @ self.axes(z)
        return np.concatenate([force, moment + np.cross(self.place(xy, z), force)])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_reactions_balance_the_loads_in_fixed_axes(seed):
    data = random_shaped_data(seed)
    concentrated, spread, _, *tendon = data["loads"]
    result, plan = solved(data | {"loads": [concentrated, spread, *tendon]}), Plan(data)

    total = plan.resultant(
        plan.node("T1", concentrated["z"]), concentrated["z"], np.array(concentrated["force"])
    )
    kinks = np.clip([data["haunches"][0][key] for key in ("from", "at", "to")], spread["from"], spread["to"])
    z = np.union1d(np.linspace(spread["from"], spread["to"], 401), kinks)
    chords = np.linalg.norm(np.diff([plan.place(plan.node("B0", at), at) for at in z], axis=0), axis=1)
    for at, chord in zip((z[1:] + z[:-1]) / 2, chords, strict=True):
        total += plan.resultant(plan.node("B0", at), at, chord * np.array(spread["force"]))
    scale = abs(total[:3]).max() * np.repeat([1, plan.length], 3)

    geometry = refinement_of(result).geometry
    for reaction in result.summary["reactions"].values():
        origin = geometry.origin_at(np.array(reaction["z"]))
        total += plan.resultant(
            origin, reaction["z"], np.array(reaction["force"]), np.array(reaction["moment"])
        )
    assert abs(total / scale).max() < 1e-5  # the test's own chords are good to about 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_reciprocity(seed):
    data = random_shaped_data(seed)
    length, forces = data["girder"]["length"], np.random.default_rng(seed).normal(size=(2, 3))
    loads = [
        point("T1", 0.2 * length, forces[0].tolist(), case="a"),
        point("B0", 0.8 * length, forces[1].tolist(), case="b"),
    ]
    result = solved(data | {"loads": loads})

    def work(load_case, wall, z, force):
        return force @ [result.load_case(load_case).field(name, wall, 0, z) for name in ("ux", "uy", "uz")]

    there, back = (
        work("a", ("B0", "B1"), 0.8 * length, forces[1]),
        work("b", ("T1", "T0"), 0.2 * length, forces[0]),
    )
    assert there == pytest.approx(back, rel=1e-7)


def in_other_units(data, length, force):
    """Every length and every force times these."""
    data = copy.deepcopy(data)
    stress, section = force / length**2, data["section"]

    def scale(table, factor, *keys):
        for key in keys:
            if key in table and not isinstance(table[key], str):
                table[key] = (factor * np.array(table[key])).tolist()

    scale(data["material"], stress, "E")
    scale(data["girder"], length, "length")
    scale(section["nodes"], length, *section["nodes"])
    scale(section["booms"], length**2, *section["booms"])
    for item in (*section["walls"], *data["diaphragms"], *data["curves"], *data["haunches"], *data["loads"]):
        scale(item, length, "t", "z", "from", "to", "at", "move", "radius", "radius_to")
        scale(item, stress, "E")
        for power, keys in ((1, ("spacing", "eccentricity")), (2, ("area",)), (4, ("inertia",))):
            scale(item.get("ribs", {}), length**power, *keys)
    for load in data["loads"]:
        scale(load, force / length ** {"line": 1, "surface": 2}.get(load["type"], 0), "force", "force_to")
        load |= {"path": [[z, length * d] for z, d in load["path"]]} if "path" in load else {}
    return data


@pytest.mark.parametrize("seed", SEEDS)
def test_other_units(seed):
    data, length, force = random_shaped_data(seed), 1000.0, 1e3
    factors = np.array([force / length**2] * 2 + [length] * 3 + [force / length**2] + [force] * 3)
    converted = fields(solved(in_other_units(data, length, force))) / factors[:, None, None, None]
    assert_alike(converted, fields(solved(data)), 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mirrored_curve(seed):
    data = random_shaped_data(seed)
    image = copy.deepcopy(data)
    for xy in image["section"]["nodes"].values():
        xy[0] *= -1
    image["section"]["walls"][0]["ribs"]["eccentricity"] *= -1  # left has become right
    image["curves"][0]["radius_to"] *= -1
    image["curves"][1]["radius"] *= -1
    for load in image["loads"][:3]:
        load["force"][0] *= -1
    signs = np.array([1, 1, -1, 1, 1, 1, -1, -1, -1])[:, None, None, None]
    # A plate diaphragm's triangles are not mirrored, so it is left out.
    rigid = {"diaphragms": data["diaphragms"][:1]}
    assert_alike(signs * fields(solved(image | rigid)), fields(solved(data | rigid)), 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "shape",
    [
        {"curves": [{"radius": 1e9}]},
        {"haunches": [{"at": "50%", "nodes": ["B*"], "move": [0, -1e-8]}]},
        {"analysis": {"route": "elements"}},
    ],
    ids=["huge radius", "vanishing haunch", "elements"],
)
def test_a_girder_that_is_all_but_straight_has_the_exact_routes_answer(seed, shape):
    data = random_data(seed)
    exact = bs.solve(bs.Case(**data), order=8)
    on_elements = bs.solve(bs.Case(**data | shape), order=8)
    assert (exact.summary["route"], on_elements.summary["route"]) == ("general", "elements")

    z = SHARES * exact.case.length
    for name in QUANTITIES:
        one, other = (Sample(each, S, z)[name] for each in (exact, on_elements))
        assert (abs(one.value - other.value) <= one.error + other.error).all()
    assert abs(fields(on_elements) - fields(exact))[2:5].max() < 1e-3 * abs(fields(exact)[2:5]).max()
    for name, force in vars(exact.section_forces(z)).items():
        scale = abs(exact.section_forces(z).Mx).max()
        assert getattr(on_elements.section_forces(z), name) == pytest.approx(force, abs=3e-4 * scale)


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "tolerance"), [(102, 0.005), (103, 0.03)])
def test_the_estimate_covers_the_error(seed, tolerance):
    """The truth is the same girder on strips and elements that are much finer. At the default tolerance that
    takes 6 GB, so it is left to the benchmark "coverage"."""
    refinement = refinement_of(
        bs.solve(bs.Case(**random_shaped_data(seed)).with_analysis(tolerance=tolerance))
    )
    summary, rng = refinement.summary, np.random.default_rng(seed)
    truth = refinement.solution(much_finer(refinement.resolution, on_elements=True))

    s = np.where(rng.random(3000) < 0.4, rng.integers(2, size=3000), rng.random(3000))
    z, gauge = rng.uniform(0, refinement.case.length, 300).repeat(10), np.repeat([0, 0.4], 1500)
    places = Places(rng.integers(len(refinement.case.section.plates), size=3000), s, z, gauge)
    values, estimate, _ = summary.read(places)
    error, estimate = abs(values - truth.read(places)) / summary.scale, estimate / summary.scale
    assert summary.converged
    assert np.mean(error <= estimate) > 0.998
    assert error[estimate <= 0.002].max() < 0.004


def test_the_error_falls_quickly_with_the_order():
    case = two_cell(
        supports=SIMPLE, curves=[{"radius": 80}], haunches=[{"at": 0, "nodes": ["B*"], "move": [0, -1]}]
    )
    *coarser, finest = (
        bs.solve(case, order=order).sigma_z(("T0", "T1"), 0.3, 14.0) for order in (4, 6, 8, 10)
    )
    errors = abs(np.array(coarser) / finest - 1)
    assert errors[2] < errors[0] / 30
    assert errors[2] < 1e-5


@pytest.mark.parametrize("seed", SEEDS)
def test_an_even_temperature_stresses_nothing_that_is_free_to_grow(seed):
    data = random_shaped_data(seed)
    for wall in data["section"]["walls"]:
        wall.pop("ribs", None)  # they stand off a wall that does not thicken
    bearings = [
        {"node": "B0", "z": 0, "fixed": "xyz"},
        {"node": "B1", "z": 0, "fixed": "y"},
        {"node": "B0", "z": "100%", "fixed": "xy"},
    ]
    heat = {
        "supports": [],
        "diaphragms": [],
        "bearings": bearings,
        "loads": [{"type": "temperature", "change": 20}],
    }
    result = solved(data | heat)
    assert abs(fields(result)[[0, 1, 5]]).max() < 1e-6 * STEEL["E"] * STEEL["alpha"] * 20


def test_a_settled_bearing_turns_a_determinate_girder_without_stress():
    bearings = [
        {"node": "B0", "z": 0, "fixed": "xyz"},
        {"node": "B2", "z": 0, "fixed": "y"},
        {"node": "B1", "z": 30, "fixed": "xy", "settlement": [0, -0.03, 0]},
    ]
    shape = {
        "curves": [{"radius": 50}],
        "haunches": [{"at": 12, "nodes": ["B*"], "move": [0, -1], "power": 1.3}],
    }
    result = bs.solve(two_cell(supports=[], bearings=bearings, loads=[], **shape), order=4)
    assert result.field("uy", ("B1", "T1"), 1, 30) == pytest.approx(-0.03, rel=1e-4)
    assert abs(fields(result)[[0, 1, 5]]).max() < 1e-7 * STEEL["E"] * 0.03 / 30


@pytest.mark.parametrize("spans", [1500, 5000])
def test_a_very_slender_girder_is_not_lost_to_rounding(spans):
    """Beam theory's q L^4 / 8 E I, for a cantilever that is this many depths long."""
    case = two_cell(2.0 * spans, analysis={"route": "elements"})
    inertia = bs.section_constants(case).Ixx
    expected = -10 * case.length**4 / (8 * STEEL["E"] * inertia)
    assert bs.solve(case, order=4).field("uy", ("T1", "T2"), 0, case.length) == pytest.approx(
        expected, rel=1e-3
    )


def test_a_girder_that_is_too_slender_for_elements_is_refused():
    with pytest.raises(RoundingError, match="rounding has spoilt"):
        bs.solve(two_cell(1e5, analysis={"route": "elements"}), order=4)


def test_equal_bays_are_factorised_once():
    def factors(bays):
        case = two_cell(
            5.0 * bays,
            supports=CLAMPED,
            curves=[{"radius": 400}],
            diaphragms=[{"count": bays}],
            loads=[line()],
        )
        structure = refinement_of(bs.solve(case, order=4)).main.structure
        return structure.equations.stiffness._order.size

    assert factors(64) < 2 * factors(8)


@pytest.mark.slow
def test_factors_in_single_precision_give_the_same_fields(monkeypatch):
    data = random_shaped_data(1)
    in_double = fields(solved(data))
    monkeypatch.setattr(stiffness, "MOST_IN_DOUBLE", 0)
    result = solved(data)
    assert refinement_of(result).main.structure.equations.stiffness.is_rough
    for one, other in zip(fields(result), in_double, strict=True):
        assert one == pytest.approx(other, abs=1e-6 * abs(other).max())


@pytest.mark.parametrize("order", [None, 4, 8])
def test_a_lipped_channel_with_rounded_corners_is_solved(order):
    """5 q L^4 / 384 E I and Vlasov's twist about the shear centre give -47.56, shear apart."""
    lower = [[65, 20], [65, 3], [64.1213, 0.8787], [62, 0], [3, 0], [0.8787, 0.8787], [0, 3]]
    nodes = {f"n{i}": xy for i, xy in enumerate(lower + [[x, 200 - y] for x, y in lower[::-1]])}
    section = general_section(nodes, " ".join(f"n{i}-n{i + 1}" for i in range(13)), 1.5)
    case = two_cell(
        6000.0,
        material={"E": 2e5, "nu": 0.3},
        section=section,
        supports=SIMPLE,
        loads=[line("n7", (0, -1, 0))],
    )
    assert bs.solve(case, order=order).field("uy", ("n7", "n8"), 0, 3000) == pytest.approx(-47.56, rel=0.005)
