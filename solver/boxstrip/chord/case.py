"""What the user describes: a plane truss, its continuous chord, and the loads of each stage.

x runs to the right and y up. The loads q and P act downward.
"""

from itertools import pairwise
from os import PathLike
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from boxstrip.errors import InputError, suggest
from boxstrip.io.text import read_model
from boxstrip.model.base import Model, Number, Positive
from boxstrip.model.case import Units

ROUNDING = 1e-6  # coordinates that differ by this share of the chord's length are the same

_LOAD_KEYS = {  # those that a load needs, and those that it may have
    "uniform": ({"q"}, {"from", "to"}),
    "point": ({"P", "x"}, set()),
    "joint": ({"node"}, {"P", "H"}),
}


def _directions(value: Any) -> Any:
    return "".join(sorted(value.strip().casefold())) if isinstance(value, str) else value


class Member(Model):
    """A bar between two joints.

    Parameters
    ----------
    start, end : str
        The joints; "from" and "to" in a file.
    A : float
        The area.
    E : float, optional
        Young's modulus, if it is not the case's.

    Examples
    --------
    >>> from boxstrip.chord.case import Member
    >>> Member(start="U0", end="L1", A=0.008).name
    'U0-L1'
    """

    start: Annotated[str, Field(alias="from", description="The first joint.")]
    end: Annotated[str, Field(alias="to", description="The second joint.")]
    A: Annotated[Positive, Field(description="The area.")]
    E: Annotated[Positive | None, Field(description="Young's modulus, if it is not the truss's.")] = None

    @property
    def name(self) -> str:
        """The member's name in results.

        Returns
        -------
        str
            "from-to".
        """
        return f"{self.start}-{self.end}"


class Chord(Model):
    """The continuous chord, which is straight and level.

    Parameters
    ----------
    nodes : sequence of str
        Its joints in order, from either end.
    I : float or sequence of float
        The second moment of area: one number, or one for each panel in the order of `nodes`.
    q : float or sequence of float, default 0
        The uniform load of the steel stage, downward; given as `I` is.

    Examples
    --------
    >>> from boxstrip.chord.case import Chord
    >>> Chord(nodes=["U0", "U1", "U2"], I=[0.0008, 0.001], q=20).I
    (0.0008, 0.001)
    """

    nodes: Annotated[tuple[str, ...], Field(description="Its joints in order.")]
    I: Annotated[
        Positive | tuple[Positive, ...],
        Field(description="The second moment of area: one number, or one for each panel."),
    ]
    q: Annotated[
        Number | tuple[Number, ...],
        Field(description="The uniform load, downward: one number, or one for each panel."),
    ] = 0.0


class Composite(Model):
    """The chord once the slab acts with it. Each value is one number, or one for each panel.

    Parameters
    ----------
    A, I : float or sequence of float
        The area and the second moment of area, transformed to the chord's modulus.
    q : float or sequence of float, default 0
        The further uniform load, downward.

    Examples
    --------
    >>> from boxstrip.chord.case import Composite
    >>> Composite(A=0.08, I=0.0026).q
    0.0
    """

    A: Annotated[
        Positive | tuple[Positive, ...], Field(description="The area: one number, or one for each panel.")
    ]
    I: Annotated[
        Positive | tuple[Positive, ...],
        Field(description="The second moment of area: one number, or one for each panel."),
    ]
    q: Annotated[
        Number | tuple[Number, ...],
        Field(description="The further uniform load, downward: one number, or one for each panel."),
    ] = 0.0


class Load(Model):
    """A load besides the chord's own q.

    Parameters
    ----------
    type : {"uniform", "point", "joint"}
        "uniform" and "point" act on the chord, and "joint" at any joint.
    stage : {"steel", "composite"}, optional
        Whether it comes before or after the slab acts. A case with a composite chord needs it.
    q : float
        For "uniform": the load per unit length, downward.
    start, end : float, optional
        For "uniform": its limits in x, "from" and "to" in a file; by default the chord's ends.
    P : float
        For "point" and "joint": the force, downward.
    H : float, optional
        For "joint": the force to the right.
    x : float
        For "point": its place.
    node : str
        For "joint": the joint's name.

    Raises
    ------
    InputError
        If a key that the type needs is missing, or one belongs to another type.

    Examples
    --------
    >>> from boxstrip.chord.case import Load
    >>> Load(type="point", P=100, x=6.5).to_dict()
    {'type': 'point', 'P': 100.0, 'x': 6.5}
    """

    type: Annotated[
        Literal["uniform", "point", "joint"],
        Field(description="uniform and point act on the chord; joint acts at any joint."),
    ]
    stage: Annotated[
        Literal["steel", "composite"] | None,
        Field(description="With a composite chord: whether the load comes before or after the slab acts."),
    ] = None
    q: Annotated[Number | None, Field(description="For uniform: the load per unit length, downward.")] = None
    start: Annotated[
        Number | None,
        Field(alias="from", description="For uniform: the x at which it starts; by default the chord's end."),
    ] = None
    end: Annotated[
        Number | None,
        Field(alias="to", description="For uniform: the x at which it ends; by default the chord's end."),
    ] = None
    P: Annotated[Number | None, Field(description="For point and joint: the force, downward.")] = None
    H: Annotated[Number | None, Field(description="For joint: the force to the right.")] = None
    x: Annotated[Number | None, Field(description="For point: its place.")] = None
    node: Annotated[str | None, Field(description="For joint: the joint's name.")] = None

    @model_validator(mode="after")
    def _has_the_keys_of_its_type(self) -> Self:
        needed, optional = _LOAD_KEYS[self.type]
        given = self.to_dict().keys() - {"type", "stage"}
        if stray := given - needed - optional:
            keys = ", ".join(sorted(needed | optional))
            raise InputError(
                f"a {self.type} load takes only {keys}; remove it or change the type", min(stray)
            )
        if missing := needed - given:
            raise InputError("missing; add it", min(missing))
        if given == {"node"}:
            raise InputError("missing; give P (downward), H (to the right) or both", "P")
        return self


class ChordCase(Model):
    """A pin-jointed plane truss with one straight, level chord that is continuous over its joints.

    The keys are those of the TOML file. x runs to the right and y up, in any consistent units.

    Parameters
    ----------
    title : str, optional
        A name for summaries and figures.
    units : dict, optional
        The names of the "force" and "length" units, for labels only.
    E : float
        Young's modulus.
    nodes : dict of str to (float, float)
        Each joint's x and y.
    members : sequence of Member or dict
        Every bar, the chord's panels too.
    supports : dict of str to {"x", "y", "xy"}
        The directions held at each supported joint.
    chord : Chord or dict
        The continuous chord.
    composite : Composite or dict, optional
        The chord once the slab acts with it.
    loads : sequence of Load or dict, optional
        Loads besides the chord's own q.

    Raises
    ------
    InputError
        If a key or a joint is unknown, the chord is not straight and level, or a load is off it.

    Examples
    --------
    >>> from boxstrip.chord import ChordCase
    >>> bars = [("U0", "U1"), ("U1", "U2"), ("U0", "L1"), ("L1", "U2"), ("U1", "L1")]
    >>> case = ChordCase(
    ...     E=2.05e8,
    ...     nodes={"U0": [0, 3], "U1": [4, 3], "U2": [9, 3], "L1": [4, 0]},
    ...     members=[{"from": a, "to": b, "A": 0.01} for a, b in bars],
    ...     supports={"U0": "xy", "U2": "y"},
    ...     chord={"nodes": ["U2", "U1", "U0"], "I": 0.0008, "q": 20},
    ... )
    >>> case.joints, case.extent
    (('U0', 'U1', 'U2'), (0.0, 9.0))
    """

    title: Annotated[str, Field(description="A name for summaries and figures.")] = ""
    units: Units = Field(default_factory=Units, description="Names for labels only. Nothing is converted.")
    E: Annotated[Positive, Field(description="Young's modulus.")]
    nodes: Annotated[dict[str, tuple[Number, Number]], Field(description="Each joint's [x, y].")]
    members: Annotated[tuple[Member, ...], Field(description="Every bar, the chord's panels too.")]
    supports: Annotated[
        dict[str, Annotated[Literal["x", "y", "xy"], BeforeValidator(_directions)]],
        Field(description="The directions held at each supported joint."),
    ]
    chord: Annotated[Chord, Field(description="The continuous chord, which is straight and level.")]
    composite: Annotated[
        Composite | None,
        Field(description="The chord once the slab acts with it, transformed to the chord's modulus."),
    ] = None
    loads: Annotated[tuple[Load, ...], Field(description="Loads besides the chord's own q.")] = ()

    @property
    def stages(self) -> tuple[str, ...]:
        """The stages of construction.

        Returns
        -------
        tuple of str
            "steel", followed by "composite" if the case has a composite chord.
        """
        return ("steel", "composite") if self.composite else ("steel",)

    @property
    def joints(self) -> tuple[str, ...]:
        """The chord's joints.

        Returns
        -------
        tuple of str
            From left to right, whichever way they were listed.
        """
        return tuple(sorted(self.chord.nodes, key=lambda name: self.nodes[name][0]))

    @property
    def extent(self) -> tuple[float, float]:
        """The chord's two ends.

        Returns
        -------
        left, right : float
            Their x.
        """
        left, right = sorted(self.nodes[self.chord.nodes[end]][0] for end in (0, -1))
        return left, right

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for name in self.supports:
            self._check_node(name, f"supports.{name}")
        self._check_members()
        self._check_chord()
        self._check_panel_values()
        for index, load in enumerate(self.loads):
            self._check_load(load, f"loads.{index}")
        return self

    def _check_node(self, name: str, key: str) -> None:
        if name not in self.nodes:
            raise InputError(f"no node is named '{name}'; {suggest(name, self.nodes)}", key)

    def _check_members(self) -> None:
        names: set[str] = set()
        for index, member in enumerate(self.members):
            key = f"members.{index}"
            self._check_node(member.start, f"{key}.from")
            self._check_node(member.end, f"{key}.to")
            if self.nodes[member.start] == self.nodes[member.end]:
                raise InputError(f"{member.name} has no length; check its nodes' coordinates", key)
            if member.name in names:
                raise InputError(f"{member.name} is given twice; keep one, with the whole area", key)
            names |= {member.name, f"{member.end}-{member.start}"}

    def _check_chord(self) -> None:
        names = self.chord.nodes
        if len(names) < 2:
            raise InputError("has no panel; list at least two joints", "chord.nodes")
        for name in names:
            self._check_node(name, "chord.nodes")
        x0, y0 = self.nodes[names[0]]
        x1, _ = self.nodes[names[-1]]
        bars = {frozenset((member.start, member.end)) for member in self.members}
        for a, b in pairwise(names):
            xa, _ = self.nodes[a]
            xb, yb = self.nodes[b]
            if abs(yb - y0) > ROUNDING * abs(x1 - x0):
                problem = f"'{b}' is at y = {yb:g} and '{names[0]}' at y = {y0:g}"
                raise InputError(f"{problem}; the chord must be straight and level", "chord.nodes")
            if (xb - xa) * (x1 - x0) <= 0:
                raise InputError(f"'{b}' does not lie beyond '{a}'; list the joints in order", "chord.nodes")
            if frozenset((a, b)) not in bars:
                raise InputError(f"the chord's panel {a}-{b} is missing; add it with its area A", "members")

    def _check_panel_values(self) -> None:
        panels = len(self.chord.nodes) - 1
        for table, section in (("chord", self.chord), ("composite", self.composite)):
            for key in "AIq":
                values = getattr(section, key, None)
                if isinstance(values, tuple) and len(values) != panels:
                    problem = f"has {len(values)} values for {panels} panels"
                    raise InputError(f"{problem}; give one number, or one for each panel", f"{table}.{key}")

    def _check_load(self, load: Load, key: str) -> None:
        if load.node is not None:
            self._check_node(load.node, f"{key}.node")
        left, right = self.extent
        slack = ROUNDING * (right - left)
        for name, x in (("x", load.x), ("from", load.start), ("to", load.end)):
            if x is not None and not left - slack <= x <= right + slack:
                problem = f"{x:.10g} is off the chord; use x from {left:.10g} to {right:.10g}"
                raise InputError(problem, f"{key}.{name}")
        start = left if load.start is None else load.start
        end = right if load.end is None else load.end
        if start >= end:
            raise InputError("covers no length; make `from` less than `to`", key)
        if self.composite and load.stage is None:
            hint = 'say "steel" if it comes before the slab acts, or "composite" if after'
            raise InputError(f"missing; {hint}", f"{key}.stage")
        if load.stage == "composite" and not self.composite:
            raise InputError("there is no composite chord; add [composite] with A and I", f"{key}.stage")


def read_chord(path: str | PathLike[str]) -> ChordCase:
    """Read a truss from a TOML file.

    Parameters
    ----------
    path : str or path
        The file, with the keys of `ChordCase`.

    Returns
    -------
    ChordCase

    Raises
    ------
    InputError
        If the file cannot be read or a key is wrong. The message names the file and the key.

    Examples
    --------
    >>> from boxstrip.chord import read_chord
    >>> from boxstrip.io.examples import shipped
    >>> read_chord(shipped("nakatani")).stages
    ('steel', 'composite')
    """
    return read_model(path, ChordCase)


def keyword(given: str, known: tuple[str, ...], key: str) -> str:
    """An argument such as a method or a stage, given in any letter case."""
    if (word := str(given).casefold()) not in known:
        raise InputError(f"'{given}' is not a {key} of this case; use {' or '.join(known)}", key)
    return word
