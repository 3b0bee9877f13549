"""What a section of hinged membranes cannot carry."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.section.coordinates import folds
from boxstrip.section.outline import Outline
from boxstrip.section.strips import Strips
from boxstrip_kernels.frame import IN_LINE


def dangling(outline: Outline, roots: Sequence[bool]) -> dict[int, int]:
    """The nodes from each free edge up to the first of `roots`, each with its wall.
    Every node with more than two walls must be a root."""
    found = {}
    for node, walls in enumerate(outline.walls_at):
        onward = walls if len(walls) == 1 else []
        while onward:
            wall, end = onward[0]
            found[node] = wall
            node = outline.ends[wall][1 - end]
            onward = [(w, e) for w, e in outline.walls_at[node] if w != wall and not roots[node]]
    return found


@lru_cache(maxsize=8)
def flaps(outline: Outline) -> dict[int, int]:
    """The nodes of flat stretches with a free edge, which swing about their root; each with its wall."""
    return dangling(outline, folds(outline))


def check_carried(strips: Strips, nodes: Iterable[int], force: Array) -> None:
    """Refuse a force across a free overhang in the hinged theory."""
    if strips.theory != "hinged":
        return
    outline = strips.outline
    for node in nodes:
        wall = flaps(outline).get(node)
        if wall is None:
            continue
        across = force[:2] @ outline.normals[wall]
        if abs(across) > IN_LINE * abs(force).max():
            name = outline.wall_name(wall)
            problem = f"acts across the overhang {name}, a mechanism that swings on its hinge"
            raise InputError(f"{problem}; move it to the web, or use the vlasov or the shell theory")
