"""The one exception that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from os import PathLike


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the key and the cause, and how to fix it.

    Attributes
    ----------
    problem : str
        The cause, and how to fix it.
    key : str
        The dotted key, the argument or the line at fault; empty if there is none.
    file : str
        The file at fault; empty if there is none.

    Examples
    --------
    >>> import boxstrip as bs
    >>> try:
    ...     bs.read_case("cantilever_4.toml").replace(girder={"lenght": 40})
    ... except bs.InputError as error:
    ...     print(error.key, "|", error.problem)
    girder.lenght | unknown key; did you mean 'length'?
    """

    def __init__(self, problem: str, key: str = "", file: str = "") -> None:
        super().__init__(problem, key, file)
        self.problem, self.key, self.file = problem, key, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.problem) if part)


class RoundingError(InputError):
    """Rounding has spoilt a solution. Another discretisation of the same girder may be sound."""


def ill_conditioned(evidence: str) -> InputError:
    """The refusal of a result that rounding has spoilt."""
    hint = "look for a wall far narrower or thinner than the rest, or for mixed units; or lower the order"
    return RoundingError(f"rounding has spoilt the solution ({evidence}); {hint}")


class OutOfMemoryError(InputError):
    """A solution is within the project's limits, but not within this machine's."""


def out_of_memory(order: int) -> InputError:
    """The refusal of an order that this machine has no room for."""
    hint = "fix a lower one, or use fewer walls or diaphragms"
    return OutOfMemoryError(f"this machine ran out of memory at order {order}; {hint}", "analysis.order")


@contextmanager
def in_file(path: str | PathLike[str]) -> Iterator[None]:
    """Name `path` in any InputError that does not yet name a file."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problem, error.key, error.file or str(path)) from None


def suggest(word: str, known: Iterable[str], most: int = 24) -> str:
    """The hint for a name that is not among `known`: the nearest one, or else the first `most` of them."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    if nearest := get_close_matches(word.casefold(), folded, n=1):
        return f"did you mean '{folded[nearest[0]]}'?"
    if not names:
        return "none is defined"
    others = f", or {len(names) - most} more" if len(names) > most else ""
    return "use one of " + ", ".join(names[:most]) + others
