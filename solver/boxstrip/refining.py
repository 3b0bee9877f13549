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


def last_refined(answers: Iterable[Answer], is_settled: Callable[[Answer], bool]) -> Answer:
    """The last answer of `refine`, for answers that are judged alone and are too large to keep."""

    def only_the_last(found: list[Answer]) -> bool:
        del found[:-1]
        return is_settled(found[0])

    return refine(answers, only_the_last).answers[-1]
