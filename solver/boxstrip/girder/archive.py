"""Solutions as bytes, so that a stored result can be read anywhere without being solved again.

An archive is numpy's zip of arrays, with an index in JSON. It holds no code, and each array has a checksum.
It is only a cache: one that is damaged, or is of another case or another release, recalls nothing.
"""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from boxstrip._version import __version__
from boxstrip.arrays import Array
from boxstrip.girder.elements.equations import Solved
from boxstrip.girder.elements.response import ElementResponse
from boxstrip.girder.elements.structure import ElementStructure
from boxstrip.girder.exact.events import Events
from boxstrip.girder.exact.solution import Drift, ModalSolution, ModeShapes
from boxstrip.girder.loading import heating
from boxstrip.girder.prism_structure import PrismStructure
from boxstrip.girder.prismatic import PrismaticResponse
from boxstrip.girder.response import Response
from boxstrip.girder.states import States
from boxstrip.girder.structure import Structure
from boxstrip_kernels.stretch import ModalSystem

LAYOUT = 1  # raise it when the meaning of any stored array changes
_RECORDS: dict[str, Any] = {
    kind.__name__: kind for kind in (Drift, Events, ModalSolution, ModalSystem, ModeShapes, Solved)
}


def archived(solved: Iterable[tuple[Structure, str | None, Response]]) -> bytes:
    """An archive of these responses, each with its structure and its load case. What they share is stored
    once. A route whose solutions are not plain arrays is quick to repeat, and is left out."""
    arrays: dict[int, tuple[str, Array]] = {}

    def described(thing: Any) -> Any:
        if isinstance(thing, np.ndarray):
            return arrays.setdefault(id(thing), (f"array_{len(arrays)}", thing))[0]
        items = [described(item) for item in thing]
        return items if isinstance(thing, list) else {type(thing).__name__: items}

    index = {}
    for structure, load_case, response in solved:
        if isinstance(response, PrismaticResponse) and not any(map(_is_code, response.states.parts)):
            states = response.states
            own = described([states.parts, states.station_forces, states.restraint_forces])
        elif isinstance(response, ElementResponse):
            own = described([response.solved, *filter(None, [response.prestressed])])
        else:
            continue
        index[_key(structure, load_case)] = [structure.route_name, structure.route_notes, own]

    stream = io.BytesIO()
    named: dict[str, Any] = dict(arrays.values())
    np.savez(stream, index=np.frombuffer(json.dumps(index).encode(), np.uint8), **named)
    return stream.getvalue()


class Archive:
    """The responses in the bytes that `archived` gave. Each array is unpacked when it is first needed."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._arrays: dict[str, Array] = {}

    def recall(self, structure: Structure, load_case: str | None) -> Response | None:
        """A load case's response, if it is here."""
        try:
            route_name, route_notes, description = self._index[_key(structure, load_case)]
            stored = self._built(description)
        except (
            KeyError,
            ValueError,
            EOFError,
            OSError,
            NotImplementedError,
            RuntimeError,
            zipfile.BadZipFile,
        ):
            return None
        structure.route_name, structure.route_notes = route_name, route_notes
        if isinstance(structure, ElementStructure):
            return structure.recalled(load_case, *stored)
        assert isinstance(structure, PrismStructure)
        states = States(structure.stations, *stored)
        return PrismaticResponse(
            states, structure.sections, structure.motions, heating(structure.case, load_case)
        )

    @cached_property
    def _zip(self) -> Any:
        return np.load(io.BytesIO(self._data), allow_pickle=False)

    @cached_property
    def _index(self) -> Any:
        return json.loads(self._zip["index"].tobytes())

    def _built(self, description: Any) -> Any:
        if isinstance(description, list):
            return [self._built(item) for item in description]
        if isinstance(description, dict):
            ((kind, items),) = description.items()
            return _RECORDS[kind](*self._built(items))
        if description not in self._arrays:
            self._arrays[description] = self._zip[description]
        return self._arrays[description]


def _is_code(part: object) -> bool:
    return not isinstance(part, ModalSolution | Drift)


def _key(structure: Structure, load_case: str | None) -> str:
    """A digest of all that a response depends on."""
    section = structure.sections[0]
    given: list[Any] = [
        LAYOUT,
        __version__,
        structure.case_digest,
        load_case,
        section.mesh.cuts,
        section.mesh.orders,
    ]
    if along := structure.resolution.along:
        given += [along.ends, along.orders]
    return hashlib.sha256(json.dumps(given).encode()).hexdigest()
