"""`boxstrip verify` on a user's folder, and what it makes of the shipped one."""

import json

import pytest

import boxstrip as bs
from boxstrip.errors import InputError
from boxstrip.io.examples import cases_folder
from boxstrip.verify import record, verify
from boxstrip.verify.check import Check
from boxstrip.verify.references import kondo
from commands import run

CASE = """
material = { E = 2e8, nu = 0.3 }
section = { cells = [3.0], depth = 2.0, top = 0.014, bottom = 0.012, webs = 0.01 }
girder = { length = 30.0 }
supports = [{ name = "root", z = 0, type = "clamped" }]
analysis = { order = 4 }
loads = [
  { type = "line", node = "T*", force = [0, -10, 0], case = "dead" },
  { type = "line", node = "T0", force = [0, -4, 0], case = "live" },
]
combinations = { ULS = { dead = 1.35, live = 1.5 } }
probes = [
  { name = "床版 [b]L/2", wall = ["T0", "T1"], s = 0.5, z = 15 },
  { name = "corner", wall = ["T0", "T1"], s = 0, z = 0 },
]
"""
STATICS = {"source": "statics", "reactions": {"root": {"force": [0, 720, 0]}}}  # (2 x 10 + 4) x 30


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.fixture
def case(tmp_path):
    path = tmp_path / "pier.v2.toml"
    path.write_text(CASE, encoding="utf-8")
    return path


@pytest.fixture
def expected(case):
    return case.with_suffix(".expected.json")


@pytest.fixture
def recorded(case):
    assert run("verify", case.parent, "--record").exit_code == 0
    return case.parent


def test_a_snapshot_is_labelled_holds_each_load_case_and_no_singular_value(case, expected):
    ran = run("verify", case.parent, "--record", "--json")
    assert json.loads(ran.stdout)["written"] == [str(expected)]
    assert "left out as singular: sigma_z, tau at 'corner'" in ran.stderr
    data = json.loads(expected.read_text(encoding="utf-8"))
    assert data["snapshot"]
    assert "Snapshot" in data["source"]
    assert list(data["load_cases"]) == ["dead", "live", "ULS"]
    assert list(data["load_cases"]["ULS"]["probes"]["corner"]) == ["ux", "uy", "uz"]
    assert data["load_cases"]["ULS"]["reactions"]["root"]["force"][1] == pytest.approx(1.35 * 600 + 1.5 * 120)


def test_it_prints_each_check_and_each_source_once(recorded):
    ran, summary = run("verify", recorded), json.loads(run("verify", recorded, "--json").stdout)
    assert (ran.exit_code, summary["passed"], summary["missed"]) == (0, True, 0)
    assert all(check["name"] in ran.stdout for check in summary["checks"])
    assert "live: 床版 [b]L/2: sigma_z" in ran.stdout
    assert ran.stdout.count("Snapshot of boxstrip") == 1
    assert "sigma_z" not in run("verify", recorded, "--brief").stdout


def test_a_change_misses_only_in_its_load_cases(case, recorded):
    edit(case, "-4, 0", "-4.02, 0")
    assert {check.name.split(":")[0] for check in verify(recorded).misses} == {"live", "ULS"}
    ran = run("verify", recorded, "--brief")
    assert ran.exit_code == 1
    assert "live: root: Fy" in ran.stdout
    assert run("verify", recorded, "--tolerance", 0.02).exit_code == 0


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"corner"', '"edge"', "no probe 'corner'"),
        ('"root"', '"pier"', "no support, bearing or spring 'root'"),
        ("ULS", "SLS", "no load case 'ULS'"),
        ("s = 0.5, z = 15", "s = 1, z = 0", "singular place"),
        ('"clamped"', '"simple"', "could not be run: pier.v2"),
        ("depth", "deepth", "did you mean 'depth'"),
        ("girder = {", "girder = ", "not valid TOML"),
    ],
)
def test_what_has_gone_fails(case, recorded, old, new, said):
    edit(case, old, new)
    ran = run("verify", recorded, "--brief")
    assert ran.exit_code == 1
    assert said in ran.stdout
    assert json.loads(run("verify", recorded, "--json").stdout)["passed"] is False


@pytest.mark.parametrize("lost", ["pier.v2.toml", "pier.v2.expected.json"])
def test_half_a_pair_fails_and_the_others_still_run(case, expected, recorded, lost):
    for path in (case, expected):
        (recorded / path.name.replace("pier.v2", "whole")).write_bytes(path.read_bytes())
    (recorded / lost).unlink()
    found = verify(recorded)
    assert not found
    assert lost in found.failures["pier.v2"]
    assert {check.group for check in found.checks} == {"whole"}
    assert verify(recorded, only="WHOLE")
    assert verify(recorded / "whole.toml")


def test_it_warns_of_what_it_does_not_check(case, recorded):
    edit(case, "probes = [", 'probes = [{ name = "new", wall = ["T0", "T1"], s = 0.5, z = 9 },')
    (recorded / "study.toml").write_text('case = "pier.v2.toml"')
    (recorded / "inner").mkdir()
    (recorded / "inner" / "a.expected.json").touch()
    found = verify(recorded)
    assert found
    assert all(word in " ".join(found.warnings) for word in ("probe 'new'", "study.toml", "inner"))


def test_recording_replaces_only_snapshots_and_only_when_asked(case, expected):
    record(case, tolerance=0.001)
    before = expected.read_bytes()
    edit(case, "-4, 0", "-5, 0")
    assert run("verify", case.parent, "--record").exit_code == 2
    assert expected.read_bytes() == before
    assert run("verify", case.parent, "--record", "--overwrite").exit_code == 0
    assert verify(case)
    assert json.loads(expected.read_bytes())["tolerance"] == 0.001

    expected.write_text(json.dumps(STATICS))
    assert run("verify", case.parent, "--record", "--overwrite").exit_code == 2
    assert json.loads(expected.read_text()) == STATICS


def test_a_case_that_does_not_solve_leaves_its_snapshot(case, expected, recorded):
    before = expected.read_bytes()
    edit(case, '"clamped"', '"simple"')
    assert run("verify", recorded, "--record", "--overwrite").exit_code == 1
    assert expected.read_bytes() == before


@pytest.mark.parametrize(
    ("force", "uncertainty", "passes"), [(723, 0, True), (724, 0, False), (724, 1, True), (-720, 0, False)]
)
def test_the_limit_is_half_a_per_cent_plus_the_uncertainty(case, expected, force, uncertainty, passes):
    reactions = {"root": {"force": [0, force, 0], "uncertainty": uncertainty}}
    expected.write_text(json.dumps(STATICS | {"reactions": reactions}), encoding="utf-16")
    assert verify(case).passed == passes


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"source": "x"}', "lists no value"),
        ('{"probes": {"corner": {"uy": 1}}}', "source: missing"),
        ('{"source": "x", "probes": {"corner": {"sigma": 1}}}', "probes.corner.sigma: unknown key; did you"),
        ('{"source": "x", "probes": {"corner": {"uy": NaN}}}', "finite"),
        ('{"source": "x", "probes": {"corner": {"uy": 1, "uy": 2}}}', "twice"),
        ('{"source": "x", "probes": {"corner": {"uy": 0}}}', "scale.u: missing"),
        ('{"source": "x",}', "not valid JSON"),
        ("[1]", "one JSON object"),
    ],
)
def test_a_bad_expected_file_is_refused(case, expected, text, said):
    expected.write_text(text)
    with pytest.raises(InputError, match=said) as refused:
        verify(case.parent)
    assert refused.value.file == str(expected)


@pytest.mark.parametrize(
    "arguments",
    [
        ["{}"],
        ["{}", "--record"],
        ["{}/nowhere"],
        ["--record"],
        ["--overwrite"],
        ["--only", "nothing"],
        ["--tolerance", "0.5"],
        ["{}", "--tolerance", "nan"],
    ],
)
def test_nothing_to_check_is_bad_input(tmp_path, arguments):
    ran = run("verify", *(argument.format(tmp_path) for argument in arguments))
    assert (ran.exit_code, ran.stdout) == (2, "")


def test_every_sheet_of_check_values_has_a_group():
    with pytest.raises(InputError) as refused:
        verify(only="?")
    assert str(refused.value).count("papers/") >= len(list((cases_folder() / "papers").glob("*.json")))
    assert len(verify(only="steel_deck").checks) == len(list(kondo.checks()))


def test_a_paper_that_misses_or_crashes_fails(monkeypatch):
    def checks():
        yield Check("deck", "exact", 1.0, 2.0, 0.0, "a paper")
        raise ZeroDivisionError("in a formula")

    monkeypatch.setattr(kondo, "checks", checks)
    ran = run("verify", "--only", "steel_deck")
    assert ran.exit_code == 1
    assert "MISS" in ran.stdout
    assert "ZeroDivisionError: in a formula" in ran.stdout


@pytest.fixture
def adapted(case):
    edit(case, "analysis = { order = 4 }\n", "")
    record(case)
    return case


def test_a_snapshot_is_checked_on_its_own_strips_whatever_a_later_release_would_choose(adapted, monkeypatch):
    monkeypatch.setattr("boxstrip.section.remeshing.ORDERS", (5, 7, 9))
    assert verify(adapted, tolerance=1e-7).passed


def test_a_snapshot_on_its_own_strips_still_sees_a_change(adapted):
    edit(adapted, "top = 0.014", "top = 0.0141")
    assert not verify(adapted).passed


def test_a_snapshot_of_other_walls_is_solved_afresh_with_a_warning(adapted):
    edit(adapted, "cells = [3.0]", "cells = [3.0], overhang = 1.0")
    found = verify(adapted)
    assert not found.passed
    assert "the snapshot's strips were not used" in str(found.warnings)


def test_damaged_strips_are_named(adapted, expected):
    data = json.loads(expected.read_text(encoding="utf-8"))
    data["load_cases"]["dead"]["strips"][0]["cuts"] = [0.7, 0.2]
    expected.write_text(json.dumps(data), encoding="utf-8")
    assert "strips: are damaged" in str(verify(adapted).failures)


MASSIVE = (
    CASE.replace("nu = 0.3", "nu = 0.3, density = 7.85")
    .replace("length = 30.0", "length = 6.0")
    .replace("z = 15", "z = 3")
)


def test_each_mode_is_held_to_its_own_value_and_its_uncertainty(case, expected):
    case.write_text(MASSIVE, encoding="utf-8")
    girder, loads = bs.read_case(case), {"load_case": "live", "constant": "dead"}
    first, second = bs.vibrate(girder, 2).frequencies
    (factor,) = bs.buckle_under_loads(girder, 1, **loads).factors
    data = {
        "source": "our own, shifted",
        "mode_tolerance": 0.002,
        "frequencies": [0.997 * first, {"value": 1.003 * second, "uncertainty": 0.002 * second}],
        "buckling_factors": [1.001 * factor],
    }
    expected.write_text(json.dumps(data | loads), encoding="utf-8")
    found = verify(case)
    passed = {check.name: check.passed for check in found.checks}
    assert passed == {"frequency 1": False, "frequency 2": True, "buckling factor 1": True}
    assert found.checks[0].tolerance == pytest.approx(0.002 * 0.997 * first)
    assert verify(case, tolerance=0.004).passed


def test_frequencies_without_a_density_fail_their_group(case, expected):
    expected.write_text(json.dumps(STATICS | {"frequencies": [1.0]}), encoding="utf-8")
    found = verify(case)
    assert (len(found.checks), found.misses) == (3, [])
    assert "density" in found.failures["pier.v2"]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"frequencies": [2.0, 1.0]}, "frequencies: must be positive and rise"),
        ({"buckling_factors": [0]}, "buckling_factors: must be positive"),
        ({"frequencies": 2.0}, "frequencies: should be a list"),
        ({"load_case": "dead"}, "load_case: goes with buckling_factors"),
    ],
)
def test_a_slip_among_the_modes_is_refused(case, expected, keys, said):
    expected.write_text(json.dumps(STATICS | keys), encoding="utf-8")
    with pytest.raises(InputError, match=said):
        verify(case)


def test_modes_that_were_added_to_a_snapshot_outlive_it(recorded, expected):
    edit(expected, '"snapshot": true,', '"snapshot": true, "frequencies": [1.5],')
    record(recorded, overwrite=True)
    assert json.loads(expected.read_text(encoding="utf-8"))["frequencies"] == [{"value": 1.5}]
