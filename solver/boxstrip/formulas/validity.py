"""How a formula refuses what is impossible, and says when it is used outside its range."""

import inspect
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest

__all__ = ["RangeWarning", "range_notes"]

Real: TypeAlias = float | Array

_notes: ContextVar[list[str] | None] = ContextVar("notes", default=None)


class RangeWarning(UserWarning):
    """A formula gave a value, but outside the range that it was made for.

    Examples
    --------
    >>> import warnings
    >>> from boxstrip.formulas import kondo
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     ratio = kondo.width(omega=3.0, kappa=0.8, l_over_b=10.0, load="uniform")
    >>> caught[0].category.__name__
    'RangeWarning'
    """


@contextmanager
def range_notes() -> Iterator[list[str]]:
    """Collect the messages that would be RangeWarnings inside a `with` block, in this thread.

    Yields
    ------
    list of str
        Each message once. The list grows as the block runs.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> from boxstrip.formulas.validity import range_notes
    >>> with range_notes() as notes:
    ...     ratio = kondo.width(omega=3.0, kappa=0.8, l_over_b=10.0, load="uniform")
    >>> notes
    ['omega is outside 1.5 to 2.5, the range that Kondo et al. give for steel decks']
    """
    notes: list[str] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


def note(outside: ArrayLike, message: str) -> None:
    """Say `message` if any element of `outside` is true."""
    if not np.any(outside):
        return
    notes = _notes.get()
    if notes is None:
        warnings.warn(message, RangeWarning, stacklevel=_caller_level())
    elif message not in notes:
        notes.append(message)


def _caller_level() -> int:
    """The stack level of the first frame outside this folder, so that a warning points at the user's line."""
    frame, level = inspect.currentframe(), 0
    while frame is not None and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    return level


def within(key: str, value: ArrayLike, low: Real = -np.inf, high: Real = np.inf) -> Array:
    """`value` as finite floats from `low` to `high`, or an InputError."""
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{value!r:.60} is not a number; give a number", key) from None
    bad = ~(np.isfinite(numbers) & (numbers >= low) & (numbers <= high))
    if bad.any():
        first, least, most = (np.broadcast_to(a, bad.shape)[bad][0] for a in (numbers, low, high))
        if np.isfinite(most):
            wanted = f"a number from {least:.15g} to {most:.15g}"
        else:
            wanted = f"a finite number, {least:.15g} or more" if np.isfinite(least) else "a finite number"
        raise InputError(f"is {first:.15g}; give {wanted}", key)
    return numbers


def positive(key: str, value: ArrayLike) -> Array:
    """`value` as finite floats above 0, or an InputError."""
    numbers = within(key, value)
    if (numbers <= 0).any():
        raise InputError(f"is {numbers.min():g}; give a number above 0", key)
    return numbers


def poisson(nu: ArrayLike) -> Array:
    """Poisson's ratio as floats from -0.999 to 0.5, or an InputError."""
    return within("nu", nu, -0.999, 0.5)


def one_of(key: str, word: str, known: Collection[str]) -> None:
    """Raise an InputError, with a suggestion, unless `word` is among `known`."""
    if word not in known:
        raise InputError(f"{word!r} is unknown; {suggest(str(word), known)}", key)


def quotient(top: Real, bottom: Real) -> Array:
    """top/bottom, and NaN where bottom is zero: a ratio of stresses has no value where there is no stress."""
    return top / np.where(bottom == 0, np.nan, bottom)
