"""What the check values of the two effective-width papers share."""

from collections.abc import Callable, Iterator
from typing import Any

from boxstrip.formulas import one_term
from boxstrip.formulas.span import Point, Span, Uniform
from boxstrip.formulas.validity import Real, range_notes
from boxstrip.io.examples import read_paper
from boxstrip.verify.check import Check

Entry = dict[str, Any]


def paper_checks(paper: str, evaluate: Callable[[Entry], Real]) -> Iterator[Check]:
    """Every value but the unreproduced ones. A misprint is held to its computed value."""
    data = read_paper(paper)
    for entry in data["checks"]:
        standing = entry.get("status", entry["origin"])
        if standing == "unreproduced":
            continue
        with range_notes():  # some references lie outside the papers' ranges on purpose
            value = float(evaluate(entry))
        reference = entry["computed" if standing == "misprint" else "value"]
        origin = entry.get("method") or f"{data['source'].split(';')[0]}, {entry['equation']}"
        yield Check(paper, entry["id"], value, reference, entry["tolerance"], f"{origin} ({standing})")


def simple_span(given: Entry) -> Span:
    """An entry's simple span, with its uniform and point loads."""
    return Span(given["l"], [Uniform(given["q"]), *(Point(**load) for load in given["loads"])])


def one_term_ratio(entry: Entry) -> Real:
    """b_m/b or w/w_b on a simple span."""
    given = entry["inputs"]
    span, x, cell = simple_span(given), given["x"], [given[key] for key in ("b", "omega", "kappa", "n")]
    if entry["quantity"] == "w/w_b":
        return one_term.deflection(span, x, *cell) / span.deflection(x)
    return one_term.width(span, x, *cell)
