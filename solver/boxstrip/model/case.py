"""A whole girder with its loads and the results wanted of it."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from boxstrip.errors import InputError, suggest
from boxstrip.model.base import Count, Model, NonNegative, Number, Positive, Share
from boxstrip.model.girder import Attachment, Bearing, Diaphragm, Girder, Place, Spring, Step, Support
from boxstrip.model.loads import AnyLoad, Load
from boxstrip.model.section import Material, Pair, Section

MAX_ORDER = 20
LIMITS = {"supports": 1000, "diaphragms": 5000, "bearings": 200, "springs": 200, "steps": 200}
LIMITS |= {"loads": 10_000, "probes": 10_000}
ROUNDING = 1e-12  # places closer than this share of the length are the same place
# The keys that leave a girder straight, with one section from step to step. A key that is not listed counts
# as giving it some other shape, so that nothing answers for a curved girder as if it were straight.
PRISMATIC_KEYS = {"title", "units", "material", "section", "girder", "combinations", "analysis"}
PRISMATIC_KEYS |= {"supports", "diaphragms", "bearings", "springs", "steps", "loads", "probes"}
Quantity = Literal["sigma_z", "tau", "ux", "uy", "uz", "sigma_s", "m_z", "m_s", "m_sz"]


class Units(Model):
    """Names for labels only. Nothing is converted."""

    length: str = ""
    force: str = ""


class Probe(Model):
    """A place to report: `s` runs from 0 at the first node of `wall` to 1 at the second.
    With a `gauge`, values are means over that length along z. The order rises until `quantities` converge."""

    name: Annotated[str, Field(min_length=1)]
    wall: Pair
    s: Share
    z: Place
    gauge: NonNegative = 0.0
    quantities: tuple[Quantity, ...] = ("sigma_z", "tau", "ux", "uy", "uz")


class Analysis(Model):
    """Without `order`, the order rises until the error estimates are within `tolerance` of scale."""

    theory: Literal["shell", "vlasov", "hinged"] = "shell"
    transverse: Literal["free", "restrained"] = "free"
    order: Annotated[Count, Field(ge=1, le=MAX_ORDER)] | None = None
    tolerance: Annotated[Positive, Field(lt=1)] = 0.002
    route: Literal["auto", "general", "cantilever"] = "auto"


class Case(Model):
    """Everything in a case file. Nested tables may be given as dictionaries."""

    title: str = ""
    units: Units = Field(default_factory=Units)
    material: Material
    section: Section
    girder: Girder | None = None
    supports: tuple[Support, ...] = ()
    diaphragms: tuple[Diaphragm, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    springs: tuple[Spring, ...] = ()
    steps: tuple[Step, ...] = ()
    loads: tuple[AnyLoad, ...] = ()
    combinations: dict[str, dict[str, Number]] = Field(default_factory=dict)
    probes: tuple[Probe, ...] = ()
    analysis: Analysis = Field(default_factory=Analysis)

    @property
    def length(self) -> float:
        """The girder's length."""
        if self.girder is None:
            raise InputError("missing; add a [girder] table with its length", "girder")
        return self.girder.length

    @property
    def is_prismatic(self) -> bool:
        """Whether the girder is straight, and its section changes only at steps."""
        return not self._shaping_keys()

    def require_prismatic(self, subject: str) -> None:
        """Refuse a girder of any other shape, on behalf of a method that is named by `subject`."""
        if keys := self._shaping_keys():
            problem = f"{subject} needs a straight girder whose section changes only at steps"
            raise InputError(f"{problem}; remove {' and '.join(keys)}", keys[0])

    @property
    def load_cases(self) -> tuple[str, ...]:
        """The names of the load cases, then of the combinations."""
        return (*self._basic_cases, *self.combinations)

    def factor(self, item: Load | Bearing, name: str | None) -> float:
        """A load's or a settlement's factor in a load case or combination. None means everything at once."""
        if name is None:
            return 1.0
        return self.combinations.get(name, {name: 1.0}).get(item.case or "", 0.0)

    def with_analysis(self, **changes: Any) -> Self:
        """A copy with other keys of `[analysis]`; None leaves a key as it is."""
        given = {key: value for key, value in changes.items() if value is not None}
        return self.model_copy(update={"analysis": self.analysis.replace(**given)}) if given else self

    analysed = with_analysis

    def check_load_case(self, name: str | None, key: str = "") -> None:
        """Refuse a name that is neither a load case nor a combination."""
        if name is not None and name not in self.load_cases:
            raise InputError(f"unknown load case '{name}'; {suggest(name, self.load_cases)}", key)

    def loads_in(self, name: str | None) -> list[Load]:
        """The loads that have a part in a load case or combination."""
        return [load for load in self.loads if self.factor(load, name)]

    def z_of(self, place: float | str) -> float:
        """The z of a place, which may be a share of the length."""
        return float(place[:-1]) / 100 * self.length if isinstance(place, str) else place

    def extent(self, item: Any) -> tuple[float, float]:
        """Where a load, step, bearing or other item starts and ends along z."""
        if getattr(item, "z", None) is not None:
            half = item.length / 2 if isinstance(item, Attachment) else 0.0
            return self.z_of(item.z) - half, self.z_of(item.z) + half
        start = 0.0 if item.from_ is None else self.z_of(item.from_)
        return start, self.length if item.to is None else self.z_of(item.to)

    def diaphragm_places(self) -> Iterator[tuple[float, float | None]]:
        """Each diaphragm's z and thickness. A row puts one at each of its ends that has no support."""
        for diaphragm in self.diaphragms:
            start, end = self.extent(diaphragm)
            if diaphragm.count is None:
                yield start, diaphragm.t
                continue
            first, last = (int(self._supported(z)) for z in (start, end))
            if diaphragm.count == 1 and first == last:
                first = last = 1
            gaps = diaphragm.count - 1 + first + last
            for i in range(first, first + diaphragm.count):
                yield start + (end - start) * i / gaps, diaphragm.t

    def attachments(self) -> list[tuple[str, Bearing | Spring]]:
        """The bearings, then the springs, each with the name under which it reports."""
        return [*self._named("bearings"), *self._named("springs")]

    def restraints(self) -> list[tuple[str, Support | Bearing | Spring]]:
        """Everything that has a reaction."""
        return [*self.named_supports(), *self.attachments()]

    def named_supports(self) -> list[tuple[str, Support]]:
        """The supports, each with the name under which it reports."""
        return self._named("supports")

    @property
    def _basic_cases(self) -> dict[str, None]:
        names = [load.case for load in self.loads] + [bearing.case for bearing in self.bearings]
        return dict.fromkeys(filter(None, names))

    def _shaping_keys(self) -> list[str]:
        return [key for key in type(self).model_fields if key not in PRISMATIC_KEYS and getattr(self, key)]

    def _named(self, key: str) -> list[tuple[str, Any]]:
        return [(item.name or f"{key}.{i}", item) for i, item in enumerate(getattr(self, key))]

    def _supported(self, z: float) -> bool:
        return any(np.all(abs(self.z_of(s.z) - z) <= ROUNDING * self.length) for s in self.supports)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, limit in LIMITS.items():
            items = getattr(self, key)
            count = sum(d.count or 1 for d in items) if key == "diaphragms" else len(items)
            if count > limit:
                raise InputError(f"there are {count}, past the limit of {limit}; use fewer", key)
            for i, item in enumerate(items):
                try:
                    self._check_item(item)
                except InputError as error:
                    raise InputError(error.problem, f"{key}.{i}.{error.key}") from None
        self._check_names()
        return self

    def _check_item(self, item: Model) -> None:
        keys = vars(item)
        if keys.get("node") is not None:
            (self.section.nodes_like if isinstance(item, Load) else self.section.node)(keys["node"])
        if keys.get("wall") is not None:
            (self.section.walls_like if isinstance(item, Load) else self.section.wall)(keys["wall"])
        if "walls" in keys:
            walls = self.section.walls_among(keys["walls"])
            if not walls:
                raise InputError("is empty; name some walls, or leave it out for all", "walls")
            heated = keys.get("change") is not None and self.material.alpha is None
            if heated and (self.section.booms or any(self.section.plates[w].alpha is None for w in walls)):
                raise InputError("needs the coefficient of expansion; add alpha to [material]", "change")
        if isinstance(item, Step) and item.t is not None:
            self.section.check_thickness(item.t, "t")
        if self.girder is not None:
            self._check_place(item, keys)

    def _check_place(self, item: Model, keys: dict[str, Any]) -> None:
        length = self.length
        start, end = self.extent(item)
        point = keys.get("z") is not None
        for key, z in (("from", start), ("to", end)):
            if not -ROUNDING <= z / length <= 1 + ROUNDING:
                what = "reaches" if keys.get("length") else "is at"
                problem = f"{what} z = {z:g}, outside the girder; keep it between 0 and {length:g}"
                raise InputError(problem, "z" if point else key)
        if not point and start >= end:
            raise InputError(f"must be less than to, but {start:g} >= {end:g}; correct one", "from")
        if keys.get("gauge", 0) > length:
            raise InputError(f"is longer than the girder; use at most {length:g}", "gauge")

    def _check_names(self) -> None:
        for kinds in (("probes",), ("supports", "bearings", "springs")):
            seen = set()
            for kind, i, name in ((k, i, n) for k in kinds for i, (n, _) in enumerate(self._named(k))):
                if name in seen:
                    raise InputError(f"the name '{name}' is used twice; rename one", f"{kind}.{i}.name")
                seen.add(name)
        cases = self._basic_cases
        unnamed = [f"loads.{i}" for i, load in enumerate(self.loads) if not load.case]
        unnamed += [f"bearings.{i}" for i, b in enumerate(self.bearings) if any(b.settlement) and not b.case]
        if cases and unnamed:
            raise InputError("missing, though other loads name their load case; add it", f"{unnamed[0]}.case")
        for name, factors in self.combinations.items():
            if name in cases:
                raise InputError("is also the name of a load case; rename it", f"combinations.{name}")
            for part in factors:
                if part not in cases:
                    raise InputError(
                        f"no load has this case; {suggest(part, cases)}", f"combinations.{name}.{part}"
                    )
