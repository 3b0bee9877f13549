"""The check values of Kondo, Komatsu and Nakai (1962)."""

from collections.abc import Iterator

from boxstrip.formulas import kondo, one_term
from boxstrip.formulas.cell import Cell, Plate, Ribs, box_width
from boxstrip.formulas.span import Point, Span, Uniform
from boxstrip.formulas.validity import Real
from boxstrip.verify.check import Check
from boxstrip.verify.references._widths import Entry, one_term_ratio, paper_checks, simple_span


def checks() -> Iterator[Check]:
    """The numbers of `cases/papers/steel-deck.json` beside ours."""
    return paper_checks("steel-deck", _evaluate)


def _evaluate(entry: Entry) -> Real:
    given = entry["inputs"]
    match given.get("model", entry["id"]):
        case "practical":
            s = given["q_over_P"] * given["l_over_b"] * given["b"] if "q_over_P" in given else None
            return kondo.practical_width(
                given["omega"], given["kappa"], given["l_over_b"], given["load"], s=s
            )
        case "box, dimensionless":
            l = given["l_over_b"]
            span = Span(l, [Point(1, l / 2) if given["load"] == "point" else Uniform(1)])
            keys = "omega_{}", "kappa_{}", "A{}_over_F"
            omega, kappa, share = ([given[key.format(i)] for i in "ul"] for key in keys)
            return box_width(span, l / 2, 1.0, omega, kappa, share)[int(entry["quantity"] == "bm/b bottom")]
        case "one-term":
            return _two_spans(given) if given["support"] == "two equal spans" else one_term_ratio(entry)
        case "pi" | "box":
            return _section(entry["quantity"], given)
        case "omega-concrete":
            return Cell(1, 1, 1, Plate(1, Ribs(given["R"], 1)), nu=given["nu"]).constants().omega[0]
        case "short-span-slope":
            return kondo.design_table(given["l_over_b"]) / given["l_over_b"]
        case "table4-b-over-l":
            return 1 / given["l_over_b"]
    raise KeyError(entry["id"])


def _two_spans(given: Entry) -> Real:
    """The theory itself, not the rule: the middle reaction undoes the deflection there, lag and all."""
    l = given["span"]
    cell = [given[key] for key in ("b", "omega", "kappa", "n")]
    load = Uniform(given["q"])
    sag = one_term.deflection(Span(2 * l, [load]), l, *cell)
    flexibility = one_term.deflection(Span(2 * l, [Point(1, l)]), l, *cell)
    reaction = Point(-sag / flexibility, l)
    return one_term.width(Span(2 * l, [load, reaction]), l, *cell)


def _section(quantity: str, given: Entry) -> Real:
    top = Plate(given["t_u"], Ribs(**given["ribs_u"]))
    bottom = Plate(given["t_l"], Ribs(**given["ribs_l"])) if "t_l" in given else None
    cell = Cell(top=top, bottom=bottom, **{key: given[key] for key in ("b", "h", "t_w", "F_1", "F_2", "nu")})
    if "l" not in given:
        return getattr(cell.constants(), quantity).flat[0]
    span, x = simple_span(given), given["x"]
    return {
        "bm/b top": lambda: cell.width(span, x),
        "bm/b bottom": lambda: cell.width(span, x, "bottom"),
        "w": lambda: cell.deflection(span, x, given["E"]),
        "sigma top plate at web": lambda: cell.plate_stress(span, x, 1.0),
        "sigma top plate at y=0": lambda: cell.plate_stress(span, x, 0.0),
    }[quantity]()
