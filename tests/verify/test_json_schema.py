"""`boxstrip schema`, judged by the jsonschema package."""

import json

import pytest
from jsonschema import Draft7Validator

from boxstrip.io.examples import cases_folder, shipped
from boxstrip.io.text import read_toml
from boxstrip.verify import schema
from commands import run

KINDS = {kind: Draft7Validator(schema(kind)) for kind in ("case", "sweep", "calibration", "patch", "chord")}
MARKS = {"section": "case", "calibration": "calibration", "case": "sweep", "f_yw": "patch", "chord": "chord"}


def kind_of(data):
    return next(kind for key, kind in MARKS.items() if key in data)


def nodes(node):
    yield node
    for key, value in node.items():
        for child in value.values() if key == "properties" else value if isinstance(value, list) else [value]:
            if isinstance(child, dict):
                yield from nodes(child)


@pytest.mark.parametrize("path", sorted(cases_folder().rglob("*.toml")), ids=lambda path: path.stem)
def test_every_shipped_file_is_accepted(path):
    data = read_toml(path)
    KINDS[kind_of(data)].validate(data)


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_draft_7_and_describes_every_key(kind):
    """The words for a new key go in its model, as Field(description=...)."""
    found = schema(kind)
    Draft7Validator.check_schema(found)
    known = Draft7Validator.META_SCHEMA["properties"].keys() - {"$ref"}
    assert {word for node in nodes(found) for word in node} <= known
    keys = [item for node in nodes(found) for item in node.get("properties", {}).items()]
    assert [key for key, item in keys if not item.get("description")] == []


@pytest.mark.parametrize(
    ("name", "changes", "valid"),
    [
        ("cantilever_4", {"girder": {"lenght": 30}}, False),
        ("cantilever_4", {"material": {"E": 0, "nu": 0.3}}, False),
        ("cantilever_4", {"analysis": {"order": 2.5}}, False),
        ("cantilever_4", {"analysis": {"theory": "beam"}}, False),
        ("cantilever_4", {"diaphragms": [{"z": "half"}]}, False),
        ("cantilever_4", {"diaphragms": [{"z": "12.5%"}]}, True),
        ("cantilever_4", {"loads": [{"type": "weight", "force": [0, "down", 0]}]}, False),
        ("cantilever_4", {"loads": [{"type": "weight", "force": [0, -1]}]}, False),
        ("depth_study", {"vary": {"section.depth": {"from": 1, "to": 2, "count": 3}}}, False),
        ("depth_study", {"vary": {"section": {"depth": {"from": 1, "to": 2, "num": 3}}}}, True),
        ("depth_study", {"rows": "girders.csv"}, True),
        ("four_cell_study", {"calibration": {"spread": "cells"}}, False),
        ("launching_roller", {"t_w": -4}, False),
        ("launched_web", {"girder": {"case": "box.toml"}}, False),
        ("pratt_truss", {"supports": {"U0": "z"}}, False),
    ],
)
def test_it_tells_a_slip_from_another_form(name, changes, valid):
    data = read_toml(shipped(name))
    assert KINDS[kind_of(data)].is_valid(data | changes) == valid


def test_a_panel_without_a_girder_needs_its_own_web():
    panel = read_toml(shipped("launched_web"))
    del panel["girder"]
    assert not KINDS["patch"].is_valid(panel)


def test_the_command(tmp_path):
    assert (
        json.loads(run("schema").stdout)
        == json.loads(run("schema", "CASE", "--json").stdout)
        == schema("case")
    )
    assert run("schema", "chord", "-o", str(tmp_path / "chord.json")).exit_code == 0
    assert json.loads((tmp_path / "chord.json").read_text()) == schema("chord")
    assert run("schema", "swep").exit_code == 2
    assert "did you mean 'sweep'" in run("schema", "swep").stderr
