"""The one loop that refines a discretisation until its answer settles."""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

Answer = TypeVar("Answer")
Choice = TypeVar("Choice")

WORTH_A_STEP = 1.15  # times the present memory: the least that a step which memory limits should take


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


def finest_that_fits(
    present: Choice,
    choices: Iterable[Choice],
    fits: Callable[[Choice], bool],
    memory: Callable[[Choice], float] | None,
) -> Choice:
    """The first of the `choices`, which are ever less fine, that there is room for, or else the `present`
    one. Given their `memory`, a later choice is taken only if it is WORTH_A_STEP."""
    for rank, choice in enumerate(choices):
        if fits(choice):
            is_slight = rank > 0 and memory is not None and memory(choice) < WORTH_A_STEP * memory(present)
            return present if is_slight else choice
    return present
