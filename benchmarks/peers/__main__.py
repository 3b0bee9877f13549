"""Shell finite-element answers for a case file: python -m benchmarks.peers COMMAND CASE.toml

solve      print the probes and reactions
check      print the errors against CASE.expected.json
reference  write CASE.expected.json from three nested meshes
search     look for the fewest unknowns that meet --tolerance, starting from --mesh
"""

import argparse
import json
from pathlib import Path

from .case import CaseError, read_data
from .mesh import Sizes
from .programs import PROGRAMS
from .recovery import solve
from .reference import ELEMENTS, errors, expected_file, extrapolate, reference, reference_sizes
from .ribs import with_real_ribs
from .search import search


def _run(args: argparse.Namespace) -> str:
    data = read_data(args.case)
    case = with_real_ribs(data)
    sizes = Sizes(*args.mesh) if args.mesh else reference_sizes(case)
    if args.command == "reference":
        expected, dropped = reference(data, args.program, sizes)
        expected_file(args.case).write_text(json.dumps(expected, indent=1) + "\n", encoding="utf-8")
        return f"wrote {expected_file(args.case)}; not converged: {'; '.join(dropped) or 'none'}"
    if args.command == "search":
        return json.dumps(search(args.case, args.program, sizes, args.tolerance, args.seconds)._asdict())
    refine = args.refine[-2:]
    runs = [solve(case, args.program, sizes, n) for n in refine]
    solution = runs[0] if len(runs) == 1 else extrapolate(runs[0], runs[1], refine[1] / refine[0])
    if args.command == "solve":
        return json.dumps({"program": args.program, **solution._asdict()}, indent=1)
    worst = ", ".join(f"{kind} {error:.3%}" for kind, error in errors(solution, args.case).items())
    return f"{args.case.stem}: {args.program}, {solution.unknowns} unknowns; error over scale: {worst}"


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.peers",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=["solve", "check", "reference", "search"])
    parser.add_argument("case", type=Path)
    parser.add_argument("--program", choices=PROGRAMS, default="pyfe3d")
    parser.add_argument(
        "--mesh",
        type=float,
        nargs=5,
        metavar=tuple(field.upper() for field in Sizes._fields),
        help="element sizes in depths of the section, and their growth with distance",
    )
    parser.add_argument("--refine", type=int, nargs="+", default=[1], help="with two, extrapolate from them")
    parser.add_argument("--tolerance", type=float, default=0.01, help="of a search, as a share of the scale")
    parser.add_argument("--seconds", type=float, default=60, help="CPU time of a search")
    args = parser.parse_args()
    if args.command == "reference" and args.program not in ELEMENTS:
        parser.error(f"a reference needs a Kirchhoff element: {' or '.join(ELEMENTS)}")
    if min(args.refine + (args.mesh or [])) <= 0 or len(set(args.refine)) < len(args.refine):
        parser.error("--mesh and --refine take positive numbers, and --refine different ones")
    try:
        print(_run(args))
    except (CaseError, OSError) as error:
        parser.exit(2, f"{args.case}: {error}\n")


if __name__ == "__main__":
    main()
