"""A box whose deck has ten troughs, for the tests of crowded pictures."""

from itertools import pairwise

import pytest

from girders import general_section, two_cell


@pytest.fixture(scope="session")
def troughed():
    """The deck is 21 walls, each 0.3 wide. Its loads are surfacing, a lane over ten walls, and a wheel."""
    deck = [f"T{i}" for i in range(22)]
    nodes = {name: [0.3 * i, 2] for i, name in enumerate(deck)} | {"B0": [0, 0], "B1": [6.3, 0]}
    walls = [*map("-".join, pairwise(deck)), "B0-B1", "B0-T0", "B1-T21"]
    for i in range(1, 21, 2):
        nodes |= {f"L{i}": [0.3 * i + 0.07, 1.75], f"R{i}": [0.3 * i + 0.23, 1.75]}
        walls += [f"T{i}-L{i}", f"L{i}-R{i}", f"R{i}-T{i + 1}"]

    def surface(case, wall, pressure, **more):
        return {"type": "surface", "case": case, "wall": wall, "force": [0, -pressure, 0], **more}

    loads = [surface("surfacing", ["T*", "T*"], 2)]
    loads += [surface("lane", wall, 9) for wall in pairwise(deck[3:14])]
    loads += [surface("wheel", ["T16", "T15"], 500, s=[0.4, 0.8], from_=12.1, to=12.3)]
    combinations = {"ULS": {"surfacing": 1.35, "lane": 1.5}}
    return two_cell(section=general_section(nodes, " ".join(walls)), loads=loads, combinations=combinations)
