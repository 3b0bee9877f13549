"""Whatever a release offered is still there. `surface.py` wrote each record, run on that release."""

import json
from functools import cache
from pathlib import Path

import pytest

import boxstrip as bs
import surface
from girders import line, two_cell

RECORDS = sorted((Path(__file__).parents[1] / "data").glob("surface_*.json"))
current_python = cache(surface.python_surface)


@pytest.fixture(params=RECORDS, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


def accepts(now, then):
    """Whether every call that fitted the arguments `then` means the same with those `now`."""
    by_position = [argument for argument in then if argument == "*" or not argument.startswith("*")]
    by_name = {argument.lstrip("*") or argument for argument in then}
    names_now = {argument.lstrip("*") or argument for argument in now}
    added_without_default = [name for name in names_now - by_name if "=" not in name and "*" not in name]
    return now[: len(by_position)] == by_position and by_name <= names_now and not added_without_default


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        (["case", "at=None", "*order=4", "*gauge=0"], True),
        (["case", "at=None", "order=4"], True),
        (["at=None", "case", "*order=4"], False),
        (["case", "*at=None", "*order=4"], False),
        (["case", "at=None", "*order=6"], False),
        (["case", "at=None"], False),
        (["case", "at=None", "*order=4", "*gauge"], False),
    ],
)
def test_a_broken_signature_is_told_from_an_extended_one(now, fits):
    assert accepts(now, ["case", "at=None", "*order=4"]) == fits


def test_the_python_names_and_their_arguments(released):
    now, then = current_python(), released["python"]
    # Result's other keywords set its private attributes, for the package's own use.
    then["boxstrip.Result"] = [argument for argument in then["boxstrip.Result"] if argument != "**"]
    # The default picture was a misleading one, and is corrected.
    then["boxstrip.plots.plot_effective_width"] = ["results", "panels=None", "*gauge=None", "*ax=None"]
    assert sorted(then.keys() - now.keys()) == []
    changed = [name for name in then if then[name] is not None and not accepts(now[name], then[name])]
    assert {name: (then[name], now[name]) for name in changed} == {}


def test_the_commands_and_their_flags(released):
    assert sorted(set(released["commands"]) - set(surface.command_surface())) == []


def test_the_input_keys_and_their_keywords(released):
    assert sorted(set(released["inputs"]) - set(surface.input_surface())) == []


def test_a_load_has_the_keys_of_every_type_and_can_change_its_type():
    case = two_cell(loads=[line(z=None, change=None)])
    (load,) = case.loads
    assert (load.z, load.wall, load.change, load.from_) == (None, None, None, None)
    point = load.replace(type="point", z=12)
    assert case.replace(loads=[point]).to_dict()["loads"] == [
        {"type": "point", "node": "T1", "z": 12, "force": [0, -10, 0]}
    ]
    with pytest.raises(bs.InputError, match="z: a line load takes"):
        load.replace(z=12)
