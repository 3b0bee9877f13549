"""The one loop that refines a discretisation until its answer settles."""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

Answer = TypeVar("Answer")


class Refined(NamedTuple, Generic[Answer]):
    """Every answer that was computed, coarsest first, and whether the last of them had settled."""

    answers: list[Answer]
    settled: bool


def refine(
    answers: Iterable[Answer], is_settled: Callable[[list[Answer]], bool], *, at_least: int = 1
) -> Refined[Answer]:
    """Take ever finer `answers`, which should be computed lazily, until they settle or run out.

    `is_settled` is given all the answers so far, once there are `at_least` that many.
    """
    found: list[Answer] = []
    for answer in answers:
        found.append(answer)
        if len(found) >= at_least and is_settled(found):
            return Refined(found, True)
    return Refined(found, False)
