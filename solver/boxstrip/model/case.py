"""A whole girder with its loads and the results wanted of it."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from boxstrip.errors import InputError, suggest
from boxstrip.model.base import Count, Model, Number, Positive
from boxstrip.model.case_checks import check_distinct, check_item, check_load_cases
from boxstrip.model.envelopes import Envelope
from boxstrip.model.girder import Attachment, Bearing, Girder, Spring, Step, Support
from boxstrip.model.loads import AnyLoad, GivenLoad, Load, RoadLoad, TendonLoad, VehicleLoad
from boxstrip.model.parts import Brace, Crossbeam, Diaphragm, Row
from boxstrip.model.probes import Probe
from boxstrip.model.road import surface_loads, wheels_on
from boxstrip.model.section import Section
from boxstrip.model.shape import Curve, Haunch, PlacedCurve, PlacedHaunch
from boxstrip.model.shape_checks import check_shape
from boxstrip.model.tendon_path import TendonPath
from boxstrip.model.wall_checks import check_walls
from boxstrip.model.walls import Material

MAX_ORDER = 20
LIMITS = {"supports": 1000, "diaphragms": 5000, "bearings": 200, "springs": 200, "steps": 200}
LIMITS |= {"curves": 200, "haunches": 200, "loads": 10_000, "probes": 10_000}
LIMITS |= {"crossbeams": 5000, "braces": 500, "envelopes": 100}
ROUNDING = 1e-12  # of the length: what arithmetic leaves between places that are equal
SAME_PLACE = 1e-6  # of the length: places that are typed closer than this count as one
# The keys that leave a girder straight, with one section from step to step. A key that is not listed counts
# as giving it some other shape, so that nothing answers for a curved girder as if it were straight.
PRISMATIC_KEYS = {"title", "units", "material", "section", "girder", "combinations", "analysis"}
PRISMATIC_KEYS |= {"supports", "diaphragms", "bearings", "springs", "steps", "loads", "probes"}
# Stored sweeps and snapshots know their case by `to_dict`, which has these keys even if they are empty.
_ALWAYS_WRITTEN = frozenset(PRISMATIC_KEYS)
PRISMATIC_KEYS |= {"crossbeams", "braces", "envelopes"}


def onto_girder(z: Any, length: Any) -> Any:
    """z, or the end of the girder if z is past it by no more than `SAME_PLACE`. Either may be an array."""
    slack = (SAME_PLACE + ROUNDING) * length
    if isinstance(z, np.ndarray) or isinstance(length, np.ndarray):
        return np.where((z >= -slack) & (z <= length + slack), np.clip(z, 0.0, length), z)
    return min(max(z, 0.0), length) if -slack <= z <= length + slack else z


def _is_given(number: Any) -> bool:
    """Whether a number, or any in a column, is other than zero."""
    return bool(number.any() if isinstance(number, np.ndarray) else number)


class Units(Model):
    """Names for labels only. Nothing is converted."""

    length: str = Field(default="", description="The name of the unit of length, such as m.")
    force: str = Field(default="", description="The name of the unit of force, such as kN.")


class Analysis(Model):
    """Without `order`, the strips are refined until the error estimates are within `tolerance` of scale."""

    theory: Literal["shell", "vlasov", "hinged"] = Field(
        default="shell",
        description="shell: walls stretch and bend both ways. vlasov: they bend only across. hinged: they "
        "do not bend.",
    )
    transverse: Literal["free", "restrained"] = Field(
        default="free",
        description="In the vlasov and hinged theories, whether the walls are free to contract across "
        "their width.",
    )
    order: Annotated[Count, Field(ge=1, le=MAX_ORDER)] | None = Field(
        default=None,
        description="Make each wall one strip of this order. Without it, the strips are refined until the "
        "errors are within the tolerance.",
    )
    tolerance: Annotated[Positive, Field(lt=1)] = Field(
        default=0.002, description="The error to aim for, as a share of each quantity's scale."
    )
    route: Literal["auto", "general", "cantilever", "elements"] = Field(
        default="auto",
        description="The method of solution. general is exact along a straight, prismatic girder. elements "
        "takes any shape. cantilever is that of Fujii, Suda and Kambe, for hinged cantilevers only.",
    )


class Case(Model):
    """A girder, with its loads and the results wanted of it: everything in a case file.

    z runs along the girder, x across and y up. Units are any consistent set. Tables may be given as
    dictionaries, and a place along the girder as a z or as a share of the length, such as "50%".
    A case cannot be altered: `replace` gives a changed copy. `boxstrip.verify.schema` describes every key.

    Parameters
    ----------
    title : str, optional
    units : dict, optional
        The names of `length` and `force`, for labels only.
    material : dict
        `E` and `nu`; `alpha` for temperature loads, and `density` for vibration.
    section : dict
        Either `nodes` and `walls`, or `cells`, `depth`, `top`, `bottom` and `webs`, or one builder: `box`,
        `streamlined`, `tubs` or `i_girders`. With the first, `join_within` is a distance within which nodes
        are merged, and walls split at a node.
    girder : dict, optional
        Its `length`. Only section constants and buckling do without it.
    curves, haunches : sequence of dict, optional
        Arcs and clothoids in plan; and changes of the section that grow and die away along z.
    supports, diaphragms : sequence of dict, optional
        They act on a whole section. An end without a support is free.
    crossbeams, braces : sequence of dict, optional
        Beams across the walls, and frames of pin-ended bars, in the plane of a section.
    bearings, springs : sequence of dict, optional
        They act on one node.
    steps : sequence of dict, optional
        Stretches in which walls have another thickness, other ribs or another modulus.
    loads : sequence of dict, optional
        In the axes of their own section, so a downward force has a negative y.
    combinations : dict, optional
        Each combination's factor on each load case.
    probes : sequence of dict, optional
        Places to report.
    envelopes : sequence of dict, optional
        Extremes along the girder, under moving traffic and over combinations.
    analysis : dict, optional
        `theory`, `transverse`, `order`, `tolerance` and `route`.

    Raises
    ------
    InputError
        If a key is unknown or missing, or a value is out of range or at odds with another.

    Examples
    --------
    >>> import boxstrip as bs
    >>> case = bs.Case(
    ...     material={"E": 2e8, "nu": 0.3},
    ...     section={"cells": [3.0], "depth": 2.0, "top": 0.02, "bottom": 0.02, "webs": 0.012},
    ...     girder={"length": 30.0},
    ... )
    >>> deeper = case.replace(section=case.section.replace(depth=2.5))
    >>> case.section.depth, deeper.section.depth
    (2.0, 2.5)
    """

    title: str = Field(default="", description="A name for summaries and figures.")
    units: Units = Field(default_factory=Units, description="Names for labels only. Nothing is converted.")
    material: Material = Field(
        description="The material of the plate diaphragms, and of every wall that does not give its own."
    )
    section: Section = Field(
        description="Nodes and walls; or the short form: cells, depth, top, bottom and webs; or one builder."
    )
    girder: Girder | None = Field(
        default=None, description="The girder's length. Section constants and buckling do without it."
    )
    curves: tuple[Curve, ...] = Field(
        default=(), description="Arcs and clothoids in plan. Between them the girder is straight."
    )
    haunches: tuple[Haunch, ...] = Field(
        default=(), description="Changes of depth, width or thickness that grow and die away along z."
    )
    supports: tuple[Support, ...] = Field(
        default=(), description="Supports of the whole section. An end without one is free."
    )
    diaphragms: tuple[Diaphragm, ...] = Field(
        default=(), description="Rigid or plate diaphragms, one by one or in rows."
    )
    crossbeams: tuple[Crossbeam, ...] = Field(
        default=(), description="Floor beams, brackets, web stiffeners and ring frames."
    )
    braces: tuple[Brace, ...] = Field(default=(), description="Cross-frames of pin-ended bars.")
    bearings: tuple[Bearing, ...] = Field(
        default=(), description="Supports under single nodes: fixed, elastic or settled."
    )
    springs: tuple[Spring, ...] = Field(
        default=(), description="Linear springs from a node to the ground, such as stay cables."
    )
    steps: tuple[Step, ...] = Field(
        default=(), description="Stretches in which walls have another thickness or other ribs."
    )
    loads: tuple[AnyLoad, ...] = Field(default=(), description="Loads, in the axes of their own section.")
    combinations: dict[str, dict[str, Number]] = Field(
        default_factory=dict,
        description="Each combination's factor on each load case, as ULS = { dead = 1.35, live = 1.5 }.",
    )
    probes: tuple[Probe, ...] = Field(default=(), description="Places to report.")
    envelopes: tuple[Envelope, ...] = Field(
        default=(), description="Extremes along the girder, under moving traffic and over combinations."
    )
    analysis: Analysis = Field(
        default_factory=Analysis, description="The theory, and how closely to solve it."
    )

    @property
    def length(self) -> float:
        """The girder's length. Raises InputError if the case has no `girder`."""
        if self.girder is None:
            raise InputError("missing; add a [girder] table with its length", "girder")
        return self.girder.length

    @property
    def is_prismatic(self) -> bool:
        """Whether the girder is straight, no wall thickens across, and the section changes only at steps."""
        return not (self._shaping_keys() or self.section.tapered_walls)

    def require_prismatic(self, subject: str) -> None:
        """Refuse a girder of any other shape, on behalf of a method that is named by `subject`."""
        if keys := self._shaping_keys():
            problem = f"{subject} needs a straight girder whose section changes only at steps"
            raise InputError(f"{problem}; remove {' and '.join(keys)}", keys[0])
        self.require_even_walls(subject)

    def require_even_walls(self, subject: str) -> None:
        """Refuse walls that thicken across, on behalf of a method that is named by `subject`."""
        if tapered := self.section.tapered_walls:
            problem = f"{subject} needs walls of even thickness"
            hint = "give one t, or split the wall into several of their own"
            raise InputError(f"{problem}; {hint}", f"section.{self.section.key_of(tapered[0])}.t")

    def require_no_tendons(self, subject: str) -> None:
        """Refuse tendons, on behalf of a method that is named by `subject`."""
        for i, load in enumerate(self.loads):
            if isinstance(load, TendonLoad):
                raise InputError(f"{subject} cannot take a tendon; remove it", f"loads.{i}")

    @property
    def has_tendons(self) -> bool:
        """Whether any load is a tendon."""
        return any(isinstance(load, TendonLoad) for load in self.loads)

    def to_dict(self) -> dict[str, Any]:
        """The case as a file would hold it.

        Returns
        -------
        dict
            Plain numbers, text, lists and dictionaries, with the defaults filled in. Keys that are None are
            left out, and so are `curves`, `haunches`, `crossbeams`, `braces` and `envelopes` if empty.
        """
        return {key: value for key, value in super().to_dict().items() if value or key in _ALWAYS_WRITTEN}

    @property
    def load_cases(self) -> tuple[str, ...]:
        """The names of the load cases, then of the combinations."""
        return (*self._basic_cases, *self.combinations)

    def factor(self, item: GivenLoad | Bearing, name: str | None) -> float:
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
        """The `plain` loads that have a part in a load case or combination."""
        return [
            part for load in self.loads if _is_given(self.factor(load, name)) for part in self.plain(load)
        ]

    def plain(self, load: GivenLoad) -> Sequence[Load]:
        """A load as the solver takes it: a deck load, a lane or a vehicle becomes surface loads."""
        return surface_loads(self, load) if isinstance(load, RoadLoad) else (load,)

    @property
    def plain_loads(self) -> list[Load]:
        """All the loads, as `plain` gives them."""
        return self.loads_in(None)

    def numbered_loads(self) -> list[tuple[int, Load]]:
        """The `plain_loads`, each with the place in `loads` of the one that it comes from."""
        return [(i, part) for i, load in enumerate(self.loads) for part in self.plain(load)]

    def z_of(self, place: float | str) -> float:
        """The z of a place, which may be a share of the length. One that is past an end of the girder by no
        more than a millionth of the length is at that end."""
        z = float(place[:-1]) / 100 * self.length if isinstance(place, str) else place
        return z if self.girder is None else onto_girder(z, self.length)

    def extent(self, item: Any) -> tuple[float, float]:
        """Where a load, step, bearing or other item starts and ends along z."""
        if isinstance(item, TendonLoad):
            return self.z_of(item.path[0][0]), self.z_of(item.path[-1][0])
        if isinstance(item, VehicleLoad):
            wheels = wheels_on(self, item)
            return wheels[-1].start, wheels[0].end
        if getattr(item, "z", None) is not None:
            z = self.z_of(item.z)
            half = item.length / 2 if isinstance(item, Attachment) else 0.0
            return (self.z_of(z - half), self.z_of(z + half)) if _is_given(half) else (z, z)
        start = 0.0 if item.from_ is None else self.z_of(item.from_)
        return start, self.length if item.to is None else self.z_of(item.to)

    def diaphragm_places(self) -> Iterator[tuple[float, float | None]]:
        """Each diaphragm's z and thickness. A row puts one at each of its ends that has no support."""
        for diaphragm in self.diaphragms:
            for z in diaphragm.places(self):
                yield z, diaphragm.t

    def braced_places(self) -> list[float]:
        """The z of every diaphragm, crossbeam and brace."""
        return [z for row in (*self.diaphragms, *self.crossbeams, *self.braces) for z in row.places(self)]

    @property
    def same_place(self) -> float:
        """The distance along z within which two places count as one."""
        return SAME_PLACE * self.length

    def is_supported(self, z: float) -> bool:
        """Whether a support stands at z."""
        return any(np.all(abs(self.z_of(s.z) - z) <= self.same_place) for s in self.supports)

    def placed_curves(self) -> list[PlacedCurve]:
        """The curves, in numbers."""
        return [PlacedCurve(*self.extent(curve), *curve.curvatures) for curve in self.curves]

    def placed_haunches(self) -> list[PlacedHaunch]:
        """The haunches, in numbers. A stretch shorter than a millionth of the length has none."""
        section, near, found = self.section, SAME_PLACE * self.length, []
        for haunch in self.haunches:
            start, end = self.extent(haunch)
            first, last = map(self.z_of, haunch.table)
            places = start, first if first > start + near else start, last if last < end - near else end, end
            moves = np.zeros((len(section.points), 2))
            for pattern in haunch.nodes or ():
                moves[section.nodes_like(pattern)] = haunch.move
            walls = np.zeros(len(section.plates), bool)
            walls[section.walls_among(haunch.walls or ())] = True
            found.append(PlacedHaunch(*places, haunch.power, section.carried(moves), walls, haunch.t or 0.0))
        return found

    def tendon_path(self, tendon: TendonLoad) -> TendonPath:
        """A tendon's distance across its wall, along the girder."""
        z, d = np.array([(self.z_of(z), d) for z, d in tendon.path]).T
        return TendonPath.through(z, d, parabolas=tendon.shape == "parabolas")

    def attachments(self) -> list[tuple[str, Bearing | Spring]]:
        """The bearings, then the springs, each with the name under which it reports."""
        return [*self.named("bearings"), *self.named("springs")]

    def restraints(self) -> list[tuple[str, Support | Bearing | Spring]]:
        """Everything that has a reaction."""
        return [*self.named_supports(), *self.attachments()]

    def named_supports(self) -> list[tuple[str, Support]]:
        """The supports, each with the name under which it reports."""
        return self.named("supports")

    @property
    def _basic_cases(self) -> dict[str, None]:
        names = [load.case for load in self.loads] + [bearing.case for bearing in self.bearings]
        return dict.fromkeys(filter(None, names))

    def _shaping_keys(self) -> list[str]:
        return [key for key in type(self).model_fields if key not in PRISMATIC_KEYS and getattr(self, key)]

    def named(self, key: str) -> list[tuple[str, Any]]:
        """The items of one list, each with the name under which it reports."""
        return [(item.name or f"{key}.{i}", item) for i, item in enumerate(getattr(self, key))]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, limit in LIMITS.items():
            items = getattr(self, key)
            count = sum(item.most(self) if isinstance(item, Row) else 1 for item in items)
            if count > limit:
                raise InputError(f"there are {count}, past the limit of {limit}; use fewer", key)
            for i, item in enumerate(items):
                try:
                    check_item(self, item)
                except InputError as error:
                    raise InputError(error.problem, f"{key}.{i}.{error.key}") from None
        for key in ("probes", "crossbeams", "braces", "envelopes"):
            check_distinct(self, key)
        check_distinct(self, "supports", "bearings", "springs")
        check_load_cases(self, self._basic_cases)
        check_walls(self)
        if self.girder is not None:
            check_shape(self)
            self._check_road()
        return self

    def _check_road(self) -> None:
        """It comes last, since what lies under a load depends on the curves and haunches."""
        count = 0
        for i, load in enumerate(self.loads):
            try:
                count += len(self.plain(load))
            except InputError as error:
                raise InputError(error.problem, f"loads.{i}.{error.key}") from None
        if count > (limit := LIMITS["loads"]):
            problem = f"they make {count} loads on single walls, past the limit of {limit}"
            raise InputError(f"{problem}; use fewer", "loads")
