"""The check values of Nakai, Taido and Hayashi (1983), and of their theory on a cantilever."""

from collections.abc import Iterator

import numpy as np

from boxstrip.formulas import diaphragm_width, one_term, reduction
from boxstrip.formulas.cell import Cell, Plate, stiffening
from boxstrip.formulas.nakai import PAPER, Deck
from boxstrip.formulas.span import Point, Span, Uniform
from boxstrip.formulas.validity import Real
from boxstrip.verify.check import Check
from boxstrip.verify.references._widths import Entry, one_term_ratio, paper_checks


def checks() -> Iterator[Check]:
    """The numbers of `cases/papers/multicell.json` beside ours."""
    return paper_checks("multicell", _evaluate)


def _evaluate(entry: Entry) -> Real:
    given, quantity = entry["inputs"], entry["quantity"]
    match given.get("model", entry["equation"]):
        case "one-term":
            return _cantilever(quantity, given) if given["support"] == "cantilever" else one_term_ratio(entry)
        case "diaphragm":
            return _diaphragm(entry)
        case "diaphragm, wide limit":
            return diaphragm_width.wide_limit(1.0, 1.0, given["mu"])
        case "reduction, pinned quartic":
            return reduction.Profile(given["eta"], given["sigma"]).T()
        case "reduction, pinned quartic, continuous":
            return reduction.Profile.continuous(
                np.polynomial.Polynomial(given["sigma_polynomial_in_eta"])
            ).T()
        case "parallel I-girders":
            return _equation_25(quantity, given)
        case "Table 1":
            return _table_1(given["n"])[entry["id"].removeprefix("table1-")]
        case "Table 3":
            return given["E"] / stiffening(given["mu"], "restrained")
        case "26" | "27":
            return PAPER.rho(given["l"] / given["b_1"], given["load"])
        case "Table 4":
            zeta = PAPER.zeta(4)[int(entry["id"].endswith("cell2"))]
            return given["rho"] * zeta * given["bm_over_b"]
    raise KeyError(entry["id"])


def _table_1(n: float) -> dict[str, Real]:
    """The table's coefficients, read back from the constants at b = omega = 1."""
    alpha, beta, _ = one_term.constants(1.0, 1.0, 0.0, n)
    numerator = 1 / (1 / beta - 1 / one_term.constants(1.0, 1.0, 1.0, n).beta)
    return {
        "alpha": alpha / np.sqrt(beta),
        "m-uniform": beta / alpha**2,
        "m-point": np.sqrt(beta) / alpha,
        "beta-numerator": numerator,
        "beta-denominator": numerator / beta,
    }


def _cantilever(quantity: str, given: Entry) -> Real:
    l, n, x, plate = given["l"], given["n"], given.get("x", 0.0), Plate(given["t_f"])
    cell = Cell(top=plate, bottom=plate, **{key: given[key] for key in ("b", "h", "t_w", "nu", "transverse")})
    span = Span(l, [Point(given.get("P", 0), l), Uniform(given.get("q", 0))], "cantilever")
    match quantity:
        case "x0":
            plain = Deck(
                [2 * given["b"]], given["h"], cell.t_w, plate, plate, 0, 0, given["nu"], cell.transverse
            )
            omega, kappa, _ = plain.cell_constants()
            return one_term.negative_lag_start(l, cell.b, omega[0], kappa[0], n)
        case "bm/b":
            return cell.width(span, x, exponent=n)
        case "w":
            return cell.deflection(span, x, given["E"], n)
    return cell.plate_stress(
        span, x, {"sigma top plate at web": 1, "sigma top plate at y=0": 0}[quantity], "top", n
    )


def _diaphragm(entry: Entry) -> Real:
    flange = entry["inputs"]["b_over_l"], 1.0, entry["inputs"]["mu"]
    middle, edge = diaphragm_width.stress(0.0, *flange), diaphragm_width.stress(1.0, *flange)
    return {
        "bm/l": diaphragm_width.width(*flange),
        "sigma_y/(E eps0) at x=0": middle,
        "sigma_y/(E eps0) at x=b": edge,
        "1-(2/3)(1-sigma_y(0)/sigma_y(b))": 1 - 2 / 3 * (1 - middle / edge),
    }[entry["quantity"]]


def _equation_25(quantity: str, given: Entry) -> Real:
    plate = Plate(given["t_f"])
    deck = Deck([2 * given["b_1"], 2 * given["b_2"]], given["h"], given["t_w"], plate, plate)
    ratio = [given[f"zeta_{j}"] * given[f"bm{j}_over_b{j}"] for j in (1, 2)]
    if quantity == "lambda_1":
        return reduction.lambda_1(deck, ratio, given["rho_1"])
    return reduction.rho_1(deck, ratio, given["lambda_1"])
