"""What a sweep says of how its order came about, and of an order that is too low."""

from typing import Any

from boxstrip.sweep.order.choice import Outcome
from boxstrip.sweep.order.search import REMEDIES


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


def advice(outcome: Outcome) -> str:
    """What to do about checked rows that are outside the tolerance."""
    if outcome.source == "varied":
        return "give the study higher orders"
    if outcome.source == "chosen":
        return "raising the order did not mend it: put nodes where a wall bends locally"
    if outcome.would_do == outcome.order:  # by the higher orders, but there was no refined solution to ask
        return "higher orders change little, so solve a row with `boxstrip solve` and no order to be sure"
    if outcome.would_do is None:
        return f"no order of whole walls was found that would do: {REMEDIES}"
    if outcome.source == "begun":
        return f"order {outcome.would_do} would do: run the sweep again with --overwrite"
    return f"order {outcome.would_do} would do: set it as [analysis] order in the case, or leave that key out"
