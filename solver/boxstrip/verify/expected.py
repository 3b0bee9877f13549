"""NAME.expected.json: the values that the case NAME.toml should give, and where they come from."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from boxstrip.errors import InputError, in_file, suggest
from boxstrip.io.text import read_text
from boxstrip.model.base import Model, NonNegative, Number
from boxstrip.model.case import MAX_ORDER, Quantity
from boxstrip.model.girder import Vector
from boxstrip.verify.scales import RATIOS, kind

PROBED = (*get_args(Quantity), *RATIOS)
PEAKS = {"sigma_z_max": "sigma_z", "sigma_z_min": "sigma_z", "tau": "tau", "uy": "u"}  # and their scales
VECTORS = {"force": "F", "moment": "M"}
SCALES = (*dict.fromkeys(map(kind, PROBED)), *VECTORS)


def _keys_among(*known: str) -> AfterValidator:
    def spelt(given: dict[str, Any]) -> dict[str, Any]:
        found = {key.strip().casefold(): value for key, value in given.items()}
        if unknown := [key for key in found if key not in known]:
            raise InputError(f"unknown key; {suggest(unknown[0], known)}", unknown[0])
        if len(found) < len(given):
            raise InputError("has a key twice, in different spellings; remove one")
        return found

    return AfterValidator(spelt)


class Value(Model):
    """`uncertainty` is absolute, and widens the tolerance. `mesh_uncertainty` is a part of it."""

    value: Number
    uncertainty: NonNegative = 0.0
    mesh_uncertainty: NonNegative = 0.0


Given = Annotated[Value, BeforeValidator(lambda v: v if isinstance(v, dict) else {"value": v})]


class Reaction(Model):
    """`uncertainty` is that of each component of the force."""

    force: Vector | None = None
    moment: Vector | None = None
    uncertainty: NonNegative = 0.0


class Entry(NamedTuple):
    """One expected number. `path` leads to it in a result's summary."""

    name: str
    path: tuple[str, str, str] | tuple[str, str, str, int]
    kind: str
    value: float
    uncertainty: float


class WallStrips(Model):
    """How one wall was cut, as in a summary's `strips`."""

    wall: tuple[str, str]
    cuts: list[Number]
    orders: list[int]


class Elements(Model):
    """How the girder was divided along z, as in a summary's `elements`."""

    ends: list[Number]
    orders: list[int]


class Values(Model):
    """What one load case should give. A scale that is left out is the largest listed value of its kind.
    A snapshot also holds the `order`, the `strips` and any `elements` that its values were found on."""

    order: Annotated[int, Field(ge=1, le=MAX_ORDER)] | None = None
    strips: list[WallStrips] | None = None
    elements: Elements | None = None
    scale: Annotated[dict[str, NonNegative], _keys_among(*SCALES)] = Field(default_factory=dict)
    probes: dict[str, Annotated[dict[str, Given], _keys_among(*PROBED)]] = Field(default_factory=dict)
    peaks: Annotated[dict[str, Given], _keys_among(*PEAKS)] = Field(default_factory=dict)
    reactions: dict[str, Reaction] = Field(default_factory=dict)

    def entries(self) -> Iterator[Entry]:
        """Every listed number: the probes', the peaks' and then the reactions'."""
        for name, probe in self.probes.items():
            for q, given in probe.items():
                yield Entry(f"{name}: {q}", ("probes", name, q), kind(q), given.value, given.uncertainty)
        for name, given in self.peaks.items():
            yield Entry(f"peak {name}", ("peaks", name, "value"), PEAKS[name], given.value, given.uncertainty)
        for name, reaction in self.reactions.items():
            for key, letter in VECTORS.items():
                uncertainty = reaction.uncertainty if key == "force" else 0.0
                for i, value in enumerate(getattr(reaction, key) or ()):
                    label = f"{name}: {letter}{'xyz'[i]}"
                    yield Entry(label, ("reactions", name, key, i), key, value, uncertainty)

    def scales(self) -> dict[str, float]:
        """The scale of each kind that is listed or given."""
        largest: dict[str, float] = {}
        for entry in self.entries():
            largest[entry.kind] = max(largest.get(entry.kind, 0.0), abs(entry.value))
        return largest | self.scale

    @model_validator(mode="after")
    def _has_scales(self) -> Self:
        for name, scale in self.scales().items():
            if not scale and name not in self.scale:
                problem = "missing, and every listed value of this kind is zero; give a typical magnitude"
                raise InputError(problem, f"scale.{name}")
        return self


class Expected(Values):
    """A whole file. Its own values are for all the loads at once. A `snapshot` is boxstrip's own output."""

    source: Annotated[str, Field(min_length=1)]
    snapshot: bool = False
    tolerance: Annotated[NonNegative, Field(lt=1)] = 0.005
    load_cases: dict[str, Values] = Field(default_factory=dict)

    def parts(self) -> Mapping[str | None, Values]:
        """By load case, with None for all the loads at once."""
        every: dict[str | None, Values] = {None: self}
        return {
            name: part for name, part in [*every.items(), *self.load_cases.items()] if any(part.entries())
        }

    @model_validator(mode="after")
    def _has_values(self) -> Self:
        if not self.parts():
            raise InputError("lists no value, so nothing would be checked; add probes, peaks or reactions")
        return self


def read_expected(path: Path) -> Expected:
    """Read and check a NAME.expected.json."""
    with in_file(path):
        text = read_text(path)
        try:
            data = json.loads(text, object_pairs_hook=_once)
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            raise InputError(f"not valid JSON: {error}; correct it, or record it again") from None
        if not isinstance(data, dict):
            raise InputError('should be one JSON object, as {"source": "...", "probes": {...}}; correct it')
        return Expected(**data)


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would keep the last of two equal keys, and so drop a check."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError("is given twice in one object; remove one", key)
        found[key] = value
    return found
