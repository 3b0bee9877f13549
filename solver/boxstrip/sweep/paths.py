"""Changing a case by dotted paths, such as "section.depth" or "loads.0.force.1"."""

from collections.abc import Mapping
from typing import Any

from boxstrip.errors import InputError, suggest
from boxstrip.model.base import Model
from boxstrip.model.case import Case

Step = str | int
KeyPath = tuple[Step, ...]

ORDER: KeyPath = ("analysis", "order")
THEORY: KeyPath = ("analysis", "theory")


def resolve(case: Case, path: str) -> KeyPath:
    """The steps of a path, checked against the case. Only its last key may be absent from the case."""
    key_path: list[Step] = []
    here: Any = case
    parts = path.split(".")
    while parts:
        done = ".".join(map(str, key_path))
        if isinstance(here, dict):  # a user's name, which may hold dots itself
            names = [".".join(parts[:i]) for i in range(len(parts), 0, -1)]
            if (name := next((name for name in names if name in here), None)) is None:
                raise InputError(f"{done} has no '{parts[0]}'; {suggest(parts[0], here)}", path)
            step: Step = name
            parts = parts[name.count(".") :]
        elif isinstance(here, tuple):
            if not (parts[0].isdecimal() and int(parts[0]) < len(here)):
                hint = f"use a number from 0 to {len(here) - 1}" if here else "add one to the case"
                raise InputError(f"{done} has no entry '{parts[0]}'; {hint}", path)
            step = int(parts[0])
        elif isinstance(here, Model):
            try:
                step = here.key(parts[0])
            except InputError as error:
                raise InputError(f"'{parts[0]}' is an {error.problem}", path) from None
        else:
            state = (
                "is not in the case; add it there" if here is None else f"is one value; vary {done} itself"
            )
            raise InputError(f"{done} {state}", path)
        key_path.append(step)
        here, parts = _child(here, step), parts[1:]
    if isinstance(here, Model | dict):
        raise InputError("is a table, not a value; name one of its keys", path)
    return tuple(key_path)


def value_at(case: Case, key_path: KeyPath) -> Any:
    """What the case holds at a path."""
    here: Any = case
    for step in key_path:
        here = _child(here, step)
    return here


def changed(case: Case, changes: Mapping[KeyPath, Any], *, check: bool = True) -> Case:
    """A copy with new values. What does not change is shared, and is not validated again.
    Unchecked, the values may be columns: a whole batch of cases in one object."""
    return _changed(case, changes, check) if changes else case


def _child(parent: Any, step: Step) -> Any:
    return (
        getattr(parent, "from_" if step == "from" else str(step))
        if isinstance(parent, Model)
        else parent[step]
    )


def _changed(old: Any, changes: Mapping[KeyPath, Any], check: bool) -> Any:
    if () in changes:
        return changes[()]
    branches: dict[Any, dict[KeyPath, Any]] = {}
    for (step, *rest), value in changes.items():
        branches.setdefault(step, {})[tuple(rest)] = value
    new = {}
    for step, branch in branches.items():
        try:
            new[step] = _changed(_child(old, step), branch, check)
        except InputError as error:
            raise InputError(error.problem, ".".join(filter(None, (str(step), error.key)))) from None
    if isinstance(old, tuple):
        return tuple(new.get(i, item) for i, item in enumerate(old))
    if isinstance(old, dict):
        return old | new
    if check:
        return old.replace(**new)
    kept = {field.alias or name: getattr(old, name) for name, field in type(old).model_fields.items()}
    return type(old).model_construct(**kept | new)
