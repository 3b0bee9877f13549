"""The JSON Schema of each input file, made from the models that validate it.

It is in draft 7, which TOML editors read, and has no references.
Its words are the descriptions of the models' fields.
"""

from collections.abc import Callable
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from boxstrip.errors import InputError, suggest
from boxstrip.model.base import Model
from boxstrip.model.case import Case

Schema = dict[str, Any]

_DESCRIPTIONS = {
    "case": (
        "A girder: z runs along it, x across and y up. Units are any consistent set, and tension is positive."
    ),
    "sweep": "A study for boxstrip sweep: a base case, and what varies in it.",
    "calibration": "A study for boxstrip calibrate: a family of girders to fit zeta and rho to.",
    "patch": (
        "A web panel under a patch load, for boxstrip patch. Forces are in stress_unit x length_unit^2."
    ),
    "chord": "A plane truss with a continuous chord, for boxstrip chord. x runs to the right and y up.",
}
# pydantic leaves a bound under its own name when it is added to a type that has a validator.
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}
_NUMBER, _TEXT = {"type": "number"}, {"type": "string"}
_SHARE = _TEXT | {"pattern": r"^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*%\s*$"}


def schema(kind: str = "case") -> Schema:
    """The JSON Schema (draft 7) of an input file, with a description of every key.

    It knows keys, types and ranges, in their usual letter case. The commands check the rest.

    Parameters
    ----------
    kind : {"case", "sweep", "calibration", "patch", "chord"}

    Returns
    -------
    dict
        Ready for `json.dump`.

    Raises
    ------
    InputError
        If there is no such kind.

    Examples
    --------
    >>> from boxstrip.verify import schema
    >>> material = schema("case")["properties"]["material"]
    >>> material["required"], material["properties"]["nu"]["description"]
    (['E', 'nu'], "Poisson's ratio.")
    """
    name = kind.strip().casefold()
    if name not in _KINDS:
        raise InputError(f"there is no input '{kind}'; {suggest(kind, _KINDS)}")
    heading = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"boxstrip {name}"}
    return heading | {"description": _DESCRIPTIONS[name]} | _KINDS[name]()


class _Generator(GenerateJsonSchema):
    def handle_ref_overrides(self, json_schema: Schema) -> Schema:
        """Keep a key's description even where it repeats its model's docstring."""
        return json_schema


def _of(model: type[Model]) -> Schema:
    generated = model.model_json_schema(schema_generator=_Generator)
    definitions = generated.pop("$defs", {})
    for table in (generated, *definitions.values()):
        table.pop("description", None)  # a docstring, written for programmers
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

    study = _of(Study)
    keys = study["properties"]
    # TOML reads a path without quotes as tables within tables.
    nested = {"type": "object", "additionalProperties": {"type": ["array", "object"]}}
    values = [{"type": "array", "minItems": 1}, _NUMBER, _TEXT, _of(Range), nested]
    keys["vary"]["additionalProperties"] = {"anyOf": values}
    for key in ("case", "rows"):  # a file's name, or the table itself
        keys[key] = {"description": keys[key].pop("description"), "anyOf": [_TEXT, keys[key]]}
    return study | {"anyOf": [{"required": ["vary"]}, {"required": ["rows"]}]}


def _calibration() -> Schema:
    from boxstrip.calibration.loading import Trial

    study = _sweep()
    of_sweeps = "load_case", "fields", "vibration", "buckling"
    kept = {key: item for key, item in study["properties"].items() if key not in of_sweeps}
    description = "How each girder is held, loaded and read. Lengths are in widths of the left cell."
    table = {"description": description} | _of(Trial)
    return study | {"properties": kept | {"calibration": table}}


def _patch() -> Schema:
    from boxstrip.patch.files import GirderTable
    from boxstrip.patch.from_girder import FROM_THE_CASE
    from boxstrip.patch.panel import Panel

    panel = _of(Panel)
    panel["properties"] |= _of(GirderTable)["properties"]
    supplied = [key for key in panel["required"] if key in (*FROM_THE_CASE, "b_f", "t_f")]
    required = [key for key in panel["required"] if key not in supplied]
    return panel | {"required": required, "anyOf": [{"required": supplied}, {"required": ["girder"]}]}


def _chord() -> Schema:
    from boxstrip.chord.case import ChordCase

    return _of(ChordCase)


_KINDS: dict[str, Callable[[], Schema]] = {
    "case": lambda: _of(Case),
    "sweep": _sweep,
    "calibration": _calibration,
    "patch": _patch,
    "chord": _chord,
}
