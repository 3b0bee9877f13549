"""What a sweep says of how its order came about, and of an order that is too low."""

from typing import Any

from boxstrip.rounding import percent
from boxstrip.sweep.order.choice import Outcome
from boxstrip.sweep.order.search import Miss

_BESIDES = (
    "put nodes at the edges of patch loads, and move a probe that is close to a support, a diaphragm, an end "
    "or a point load, or give it a longer gauge"
)


def choice_entry(outcome: Outcome) -> dict[str, Any]:
    """The summary's "order_choice"."""
    entry: dict[str, Any] = {"source": outcome.source, "agrees_with_solve": outcome.agrees_with_solve}
    if outcome.source != "chosen":
        return entry | {"would_do": outcome.would_do}
    return entry | {
        "reason": outcome.reason,
        "rows": outcome.sampled,
        "error": outcome.worst and outcome.worst.error,
        "solved_before_at": list(outcome.solved_before),
    }


def unconverged(miss: Miss, order: int, tolerance: float, is_at_limit: bool) -> str:
    """The warning of a chosen order that leaves an output outside the tolerance."""
    why = "the order can rise no further" if is_at_limit else "a higher order does not help"
    return (
        f"at order {order}, {miss.output} in row {miss.row} has an estimated error of {percent(miss.error)} "
        f"of scale, past the tolerance of {percent(tolerance)}, and {why}; {_BESIDES}"
    )


def advice(outcome: Outcome) -> str:
    """What to do about checked rows that are outside the tolerance."""
    if outcome.source == "varied":
        return "give the study higher orders"
    if outcome.source == "chosen":
        return "the order could not be raised to meet it: put nodes where a wall bends locally"
    if outcome.would_do is None or outcome.would_do == outcome.order:
        return f"no order of whole walls was found that would do: {_BESIDES}"
    if outcome.source == "begun":
        return f"order {outcome.would_do} would do: run the sweep again with --overwrite"
    return f"order {outcome.would_do} would do: set it as [analysis] order in the case, or leave that key out"
