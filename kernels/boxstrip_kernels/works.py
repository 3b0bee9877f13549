"""The work of forces on a section's coordinates."""

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import kernel, whole
from boxstrip_kernels.fields import add_force, add_work
from boxstrip_kernels.strips import BETA, COS, SIN, WIDTH, W, wall_factors


@kernel
def add_offset_force(
    factors: Array,
    terms: Array,
    counts: Array,
    wall: int,
    shapes: Array,
    force: Array,
    offset: float,
    p: Array,
    q: Array,
) -> None:
    """As `add_force`, for a force `offset` to the left of the mid-surface. There u gains offset beta, and v
    loses offset w_s. `shapes` are the values and then the slopes, on a strip of unit width."""
    add_force(factors, terms, counts, wall, shapes[0], force, p, q)
    if offset:
        along_wall = factors[wall, COS] * force[0] + factors[wall, SIN] * force[1]
        add_work(factors, terms, counts, wall, whole(BETA), shapes[0], offset * force[2], p)
        add_work(
            factors, terms, counts, wall, whole(W), shapes[1], -offset * along_wall / factors[wall, WIDTH], q
        )


@kernel
def add_shares(
    xy: Array,
    layout: tuple[Array, Array, Array, int],
    shares: tuple[Array, Array, Array],
    forces: Array,
    out: Array,
) -> None:
    """Add to `out` (rows, sections, actions, U V) the work of some shares of them.

    forces  (rows, sections, shares, x y z offset)
    layout  ends, terms, counts and m
    shares  each one's action, wall and shapes
    """
    ends, terms, counts, m = layout
    action, wall, shapes = shares
    for row in range(len(xy)):
        factors = wall_factors(xy[row], ends)
        for section in range(out.shape[1]):
            for i in range(len(action)):
                force, work = forces[row, section, i], out[row, section, action[i]]
                add_offset_force(
                    factors, terms, counts, wall[i], shapes[i], force, force[3], work[:m], work[m:]
                )
