import pytest

import boxstrip as bs
from boxstrip.io.examples import shipped
from boxstrip.patch import panel_from_girder, read_panel

KEYS = {"length_unit": "mm", "stress_unit": "MPa", "a": 1500, "c": 200, "f_yw": 235, "f_yf": 235}
BOX = {"cells": [1000], "depth": 1000, "top": 12, "bottom": 12, "webs": 8}
AREA, INERTIA = 2 * 1000 * (12 + 8), 2 * 12 * 1000 * 500**2 + 2 * 8 * 1000**3 / 12


def cantilever(section=BOX, force=(0, -1e4, 0), **more):
    """20 m long, with `force` on each web at the tip."""
    loads = [
        {"type": "edge", "wall": (f"B{i}", f"T{i}"), "z": 20e3, "force": [f / 1000 for f in force]}
        for i in (0, 1)
    ]
    tables = {"material": {"E": 210e3, "nu": 0.3}, "girder": {"length": 20e3}, "analysis": {"order": 4}}
    tables |= {"supports": [{"z": 0, "type": "clamped"}], "loads": loads}
    return bs.solve(bs.Case(section=section, **tables | more))


@pytest.mark.parametrize(("wall", "sign"), [(("B0", "T0"), 1), (("T0", "B0"), -1)])
def test_the_stresses_are_those_of_beam_theory_far_from_the_ends(wall, sign):
    panel = panel_from_girder(cantilever(force=(0, -1e4, -5e4)), wall, "50%", **KEYS)
    assert panel.sigma_b == pytest.approx(sign * 2e4 * 10e3 * 500 / INERTIA, rel=2e-3)  # hogging
    assert panel.sigma_c == pytest.approx(1e5 / AREA, rel=2e-3)
    assert abs(panel.tau) == pytest.approx(1e4 / (1000 * 8), rel=2e-3)
    assert (panel.d, panel.t_w, panel.t_f, panel.E) == (1000, 8, 12, 210e3)


def test_the_flange_reaches_15_thicknesses_to_each_side_unless_given():
    result = cantilever(BOX | {"overhang": 100})

    def flange(*wall, **given):
        panel = panel_from_girder(result, wall, 10e3, **KEYS, **given)
        return panel.b_f, panel.outstand

    assert flange("B0", "T0") == (180, 0)
    assert flange("T0", "B0") == (280, 100)
    assert flange("B0", "T0", b_f=400) == (400, 0)


def test_a_step_sets_the_thickness_where_it_lies():
    result = cantilever(steps=[{"walls": [("B0", "T0")], "to": 5000, "t": 11}])
    assert [panel_from_girder(result, ("B0", "T0"), z, **KEYS).t_w for z in (3000, 9000)] == [11, 8]


def test_under_a_point_load_the_jump_in_shear_is_left_to_the_patch():
    supports = [{"z": z, "type": "simple"} for z in (0, 20e3)]
    loads = [{"type": "point", "node": node, "z": 10e3, "force": (0, -1e4, 0)} for node in ("T0", "T1")]
    panel = panel_from_girder(cantilever(supports=supports, loads=loads), ("T0", "B0"), 10e3, **KEYS)
    assert panel.tau == pytest.approx(0, abs=1e-6)
    assert 1 < panel.sigma_b / (2e4 * 20e3 / 4 * 500 / INERTIA) < 1.2  # shear lag sheds moment to the web


@pytest.mark.parametrize(
    ("wall", "z", "given", "key"),
    [
        (("B0", "T1"), 9000, {}, "girder.wall"),
        (("T0", "T1"), 9000, {}, "girder.wall"),
        (("B0", "T0"), 100, {}, "girder.z"),
        (("B0", "T0"), 9000, {"T_W": 9}, "t_w"),
        (("B0", "T0"), 9000, {"length_unit": "m"}, "length_unit"),
    ],
)
def test_refusals_name_the_key(wall, z, given, key):
    result = cantilever(BOX | {"overhang": 100}, units={"length": "mm"})
    with pytest.raises(bs.InputError) as refusal:
        panel_from_girder(result, wall, z, **KEYS | given)
    assert refusal.value.key == key


def test_a_file_names_its_girder_and_load_case(tmp_path):
    box, web = (shipped(f"launched_{name}").read_text() for name in ("box", "web"))
    more = 'case = "dead"\n[combinations]\nultimate = { dead = 1.35 }\n[analysis]\norder = 4\n'
    (tmp_path / "launched_box.toml").write_text(box + more)

    def read(load_case):
        (tmp_path / "web.toml").write_text(f'{web}load_case = "{load_case}"\n')
        return read_panel(tmp_path / "web.toml")

    dead = read("dead")
    assert dead.sigma_b > 0  # it hogs over the roller
    assert read("ultimate").sigma_b == pytest.approx(1.35 * dead.sigma_b)
    with pytest.raises(bs.InputError, match=r"web\.toml: girder\.load_case: .*did you mean 'dead'"):
        read("deed")
