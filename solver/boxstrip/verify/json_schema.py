"""The JSON Schema of each input file, made from the models that validate it.

It is in draft 7, which TOML editors read, and has no references. `descriptions.toml` holds its words.
"""

import tomllib
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

from boxstrip.errors import InputError, suggest
from boxstrip.model.base import Model
from boxstrip.model.case import Case

Schema = dict[str, Any]

# pydantic leaves a bound under its own name when it is added to a type that has a validator.
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}
_NUMBER, _TEXT = {"type": "number"}, {"type": "string"}
_SHARE = _TEXT | {"pattern": r"^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*%\s*$"}


def schema(kind: str = "case") -> Schema:
    """The schema of a "case", a "sweep" or "calibration" study, a "patch" panel or a "chord".

    It knows keys, types and ranges, in their usual letter case. The commands check the rest.
    """
    name = kind.strip().casefold()
    if name not in _KINDS:
        raise InputError(f"there is no input '{kind}'; {suggest(kind, _KINDS)}")
    heading = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"boxstrip {name}"}
    return heading | {"description": _words()["kinds"][name]} | _KINDS[name]()


@cache
def _words() -> dict[str, Any]:
    return tomllib.loads(files("boxstrip.verify").joinpath("descriptions.toml").read_text(encoding="utf-8"))


def _of(model: type[Model], family: str = "girder") -> Schema:
    """`family` names the tables of descriptions. A model's own description of a key is the fallback."""
    generated = model.model_json_schema()
    definitions, words = generated.pop("$defs", {}), _words()["girder"] | _words()[family]
    for table in (generated, *definitions.values()):
        table.pop("description", None)  # a docstring, written for programmers
        for key, item in table["properties"].items():
            if text := words.get(table["title"], {}).get(key, item.get("description")):
                item["description"] = text
    return _for_toml(generated, definitions)


def _for_toml(node: Schema, definitions: Schema) -> Schema:
    """Without references, pydantic's titles, or nulls, which TOML lacks."""
    node = dict(node)
    if "$ref" in node:
        return _for_toml(definitions[node.pop("$ref").rsplit("/", 1)[1]] | node, definitions)
    for key in node.keys() & {"allOf", "anyOf", "oneOf"}:
        options = [option for option in node.pop(key) if option.get("type") != "null"]
        if len(options) == 1:
            return _for_toml(options[0] | node, definitions)
        is_place = options == [_NUMBER, _TEXT]
        node[key] = [
            _for_toml(option, definitions) for option in ([_NUMBER, _SHARE] if is_place else options)
        ]
    for key in ("items", "additionalProperties"):
        if isinstance(node.get(key), dict):
            node[key] = _for_toml(node[key], definitions)
    if "prefixItems" in node:
        node["items"] = [_for_toml(item, definitions) for item in node.pop("prefixItems")]
    if "properties" in node:
        node["properties"] = {key: _for_toml(item, definitions) for key, item in node["properties"].items()}
    node |= {name: node.pop(key) for key, name in _BOUNDS.items() if key in node}
    return {k: v for k, v in node.items() if k not in ("title", "discriminator") and v is not None}


def _sweep() -> Schema:
    from boxstrip.sweep.study import Range, Study

    study = _of(Study, "study")
    keys = study["properties"]
    # TOML reads a path without quotes as tables within tables.
    nested = {"type": "object", "additionalProperties": {"type": ["array", "object"]}}
    values = [{"type": "array", "minItems": 1}, _NUMBER, _TEXT, _of(Range, "study"), nested]
    keys["vary"]["additionalProperties"] = {"anyOf": values}
    for key in ("case", "rows"):  # a file's name, or the table itself
        keys[key] = {"description": keys[key].pop("description"), "anyOf": [_TEXT, keys[key]]}
    return study | {"anyOf": [{"required": ["vary"]}, {"required": ["rows"]}]}


def _calibration() -> Schema:
    from boxstrip.calibration.loading import Trial

    study = _sweep()
    kept = {key: item for key, item in study["properties"].items() if key not in ("load_case", "fields")}
    table = {"description": _words()["study"]["Study"]["calibration"]} | _of(Trial, "study")
    return study | {"properties": kept | {"calibration": table}}


def _patch() -> Schema:
    from boxstrip.patch.files import GirderTable
    from boxstrip.patch.from_girder import FROM_THE_CASE
    from boxstrip.patch.panel import Panel

    panel = _of(Panel, "patch")
    panel["properties"] |= _of(GirderTable, "patch")["properties"]
    supplied = [key for key in panel["required"] if key in (*FROM_THE_CASE, "b_f", "t_f")]
    required = [key for key in panel["required"] if key not in supplied]
    return panel | {"required": required, "anyOf": [{"required": supplied}, {"required": ["girder"]}]}


def _chord() -> Schema:
    from boxstrip.chord.case import ChordCase

    return _of(ChordCase, "chord")


_KINDS: dict[str, Callable[[], Schema]] = {
    "case": lambda: _of(Case),
    "sweep": _sweep,
    "calibration": _calibration,
    "patch": _patch,
    "chord": _chord,
}
