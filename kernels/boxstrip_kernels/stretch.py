"""The exact solution in a stretch of a prismatic segment where the load is linear, in modal coordinates.

Statics gives g (minus the shear forces) and mp (the plane-section moments). They drive the decaying
modes (y, w), from which the plane warping up and the rigid motion vg follow by integration:

    g'  = F_g                        y' = w + alpha g + F_y         up' = mp + Py y + F_up
    mp' = Tpg g + F_mp               w' = mu y + beta mp + F_w      vg' = Tpg^T up - g + Tw w + F_vg

These are a' = T b and b' = P a of "The general route" on the manual's theory page, with a = (M, V) as
(mp, vg, y) and b = (U, -Q) as (up, g, w). A modal vector is (vg, mp, y, up, g, w). It is real: a complex pair
of modes shares two entries, and `partner[j]` is the other one.

The solution is a power series plus exponentials, so that it neither overflows nor cancels. A mode that is
slow over the segment lies wholly in the series. A fast one has there only the cubic that follows its drive,
and adds a exp(-lambda x) from each end of the stretch. The modes are sorted, so the `slow` ones come first.
"""

from typing import NamedTuple

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner, step
from boxstrip_kernels.macaulay import SLOW, decay

TERMS = 32  # of the series: enough for a mode that is just slow
CUBIC = 4  # terms of the statics, and so of a fast mode


class ModalSystem(NamedTuple):
    """The coefficients of the equations, for r decaying modes, kp plane warpings and kg rigid motions."""

    lam: Array  # (r,) sqrt(mu), complex, of rising size
    reach: Array  # (r,) 1 / lam
    partner: Array  # (r,)
    alpha: Array  # (kg, r), transposed
    beta: Array  # (kp, r), transposed
    Tpg: Array  # (kp, kg)
    Py: Array  # (kp, r)
    Tw: Array  # (kg, r)
    up_of_w: Array  # (kp, r) Py / mu: the up that goes with an exponential's w
    vg_of_y: Array  # (kg, r) Tpg^T Py / mu + Tw: the vg that goes with its y


class Parts(NamedTuple):
    """The index at which each part of a modal vector starts, and its `size`."""

    vg: int
    mp: int
    y: int
    up: int
    g: int
    w: int
    size: int


@inlined
def parts(kp: int, kg: int, r: int) -> Parts:
    """Of a system of this many plane warpings, rigid motions and decaying modes."""
    half = kg + kp + r
    return Parts(0, kg, kg + kp, half, half + kp, half + kp + kg, 2 * half)


@inner
def slow_count(lam: Array, length: float) -> int:
    """How many modes are slow over a segment's length."""
    count = 0
    while count < len(lam) and abs(lam[count]) * length <= SLOW:
        count += 1
    return count


@inlined
def times(factor: complex, own: float, partners: float) -> float:
    """One entry of a modal vector that is multiplied by a complex factor for each mode."""
    return factor.real * own + factor.imag * partners


@inlined
def _dot(a: Array, b: Array) -> float:
    """Over the length of a. Indices that start from zero let the loop be vectorised."""
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total


@inlined
def _add(factor: float, a: Array, out: Array) -> None:
    """out += factor a, over the length of a."""
    for j in range(len(a) if factor else 0):
        out[j] += factor * a[j]


@step
def _statics(Tpg: Array, at: Parts, length: float, F: Array, T: Array) -> None:
    """g' = F_g and mp' = Tpg g + F_mp."""
    kp, kg = Tpg.shape
    for k in range(CUBIC - 1):
        rise = length / (k + 1)
        for i in range(kg):
            T[k + 1, at.g + i] = rise * F[k, at.g + i]
        for i in range(kp):
            slope = F[k, at.mp + i]
            for j in range(kg):
                slope += Tpg[i, j] * T[k, at.g + j]
            T[k + 1, at.mp + i] = rise * slope


@step
def _drive(alpha: Array, beta: Array, at: Parts, F: Array, T: Array) -> None:
    """Add to the forcing of the decaying modes what statics gives them: alpha g and beta mp."""
    for k in range(CUBIC):
        for i in range(len(alpha)):
            _add(T[k, at.g + i], alpha[i], F[k, at.y :])
        for i in range(len(beta)):
            _add(T[k, at.mp + i], beta[i], F[k, at.w :])


@step
def _slow_modes(lam: Array, partner: Array, at: Parts, slow: int, length: float, F: Array, T: Array) -> None:
    """y' = w + F_y and w' = mu y + F_w, from their values at the origin upward."""
    for k in range(TERMS - 1):
        rise = length / (k + 1)
        for j in range(slow):
            y_slope = T[k, at.w + j]
            w_slope = times(lam[j] * lam[j], T[k, at.y + j], T[k, at.y + partner[j]])
            if k < CUBIC:
                y_slope += F[k, at.y + j]
                w_slope += F[k, at.w + j]
            T[k + 1, at.y + j] = rise * y_slope
            T[k + 1, at.w + j] = rise * w_slope


@step
def _fast_modes(
    reach: Array, partner: Array, at: Parts, slow: int, length: float, F: Array, T: Array
) -> None:
    """w = y' - F_y and y = (w' - F_w) / mu, from the highest power downward."""
    for j in range(slow, len(reach)):
        T[CUBIC, at.y + j] = T[CUBIC, at.w + j] = 0.0
    for k in range(CUBIC - 1, -1, -1):
        fall = (k + 1) / length
        for j in range(slow, len(reach)):
            own = fall * T[k + 1, at.w + j] - F[k, at.w + j]
            partners = fall * T[k + 1, at.w + partner[j]] - F[k, at.w + partner[j]]
            T[k, at.y + j] = times(reach[j] * reach[j], own, partners)
            T[k, at.w + j] = fall * T[k + 1, at.y + j] - F[k, at.y + j]


@step
def _beam(Tpg: Array, Py: Array, Tw: Array, at: Parts, slow: int, length: float, F: Array, T: Array) -> None:
    """up' = mp + Py y + F_up and vg' = Tpg^T up - g + Tw w + F_vg."""
    kp, kg = Tpg.shape
    for k in range(TERMS - 1):
        rise = length / (k + 1)
        modes = Py.shape[1] if k < CUBIC else slow
        for i in range(kp):
            slope = T[k, at.mp + i] + F[k, at.up + i] if k < CUBIC else 0.0
            slope += _dot(Py[i, :modes], T[k, at.y :])
            T[k + 1, at.up + i] = rise * slope
        for i in range(kg):
            slope = F[k, at.vg + i] - T[k, at.g + i] if k < CUBIC else 0.0
            for j in range(kp):
                slope += Tpg[j, i] * T[k, at.up + j]
            slope += _dot(Tw[i, :modes], T[k, at.w :])
            T[k + 1, at.vg + i] = rise * slope


@inner
def add_beam_share(c: ModalSystem, modes: tuple[int, int], fast: Array, sign: float, out: Array) -> None:
    """Add to `out` the up and the vg that go with a range of exponentials, whose (y, w) are in `fast`."""
    up_of_w, vg_of_y = c.up_of_w, c.vg_of_y
    at = parts(len(up_of_w), len(vg_of_y), len(c.lam))
    first, end = modes
    for i in range(len(up_of_w)):
        out[at.up + i] += sign * _dot(up_of_w[i, first:end], fast[at.w + first :])
    for i in range(len(vg_of_y)):
        out[at.vg + i] += sign * _dot(vg_of_y[i, first:end], fast[at.y + first :])


@inner
def expand(
    c: ModalSystem, slow: int, length: float, values: Array, load: Array, F: Array, T: Array, lack: Array
) -> None:
    """The series T[k] (x / length)^k about an origin where the solution has these `values`.

    `load` (2, modal vector) is the forcing at the origin and its slope, and F is room to work in. The fast
    modes cannot choose their values, so `lack` gets the (y, w) that their exponentials must make up.
    """
    kp, kg = c.Tpg.shape
    r = len(c.lam)
    at = parts(kp, kg, r)
    for i in range(at.size):
        T[0, i] = values[i]
        F[0, i] = load[0, i]
        F[1, i] = load[1, i] * length
        F[2, i] = F[3, i] = 0.0
    _statics(c.Tpg, at, length, F, T)
    _drive(c.alpha, c.beta, at, F, T)
    _slow_modes(c.lam, c.partner, at, slow, length, F, T)
    _fast_modes(c.reach, c.partner, at, slow, length, F, T)
    for j in range(slow, r):
        lack[at.y + j] = values[at.y + j] - T[0, at.y + j]
        lack[at.w + j] = values[at.w + j] - T[0, at.w + j]
    add_beam_share(c, (slow, r), lack, -1.0, T[0])
    _beam(c.Tpg, c.Py, c.Tw, at, slow, length, F, T)


@inner
def sum_series(at: Parts, slow: int, length: float, T: Array, x: float, derivative: int, out: Array) -> None:
    """The series at x from its origin, or its first derivative; for a `derivative` of -1, its integral."""
    for i in range(at.size):
        out[i] = 0.0
    power = 1.0  # (x / length)^k, or for the slope the one before it
    for k in range(max(derivative, 0), TERMS):
        weight = power * (k / length if derivative > 0 else x / (k + 1) if derivative < 0 else 1.0)
        if k < CUBIC:
            for i in range(at.size):
                out[i] += weight * T[k, i]
        else:
            for i in range(at.vg, at.mp):
                out[i] += weight * T[k, i]
            for i in range(at.up, at.g):
                out[i] += weight * T[k, i]
            for j in range(slow):
                out[at.y + j] += weight * T[k, at.y + j]
                out[at.w + j] += weight * T[k, at.w + j]
        power *= x / length


@inner
def add_exponentials(
    c: ModalSystem,
    modes: tuple[int, int],
    tails: Array,
    from_start: float,
    to_end: float,
    derivative: int,
    fast: Array,
    out: Array,
) -> None:
    """Add y = a exp(-lambda from_start) + b exp(-lambda to_end) and w = y', for a range of `modes`.

    `tails` holds a in the place of y, and b in the place of w. Each row of `out` gets one derivative more
    than the row before it, from `derivative` on. `fast` is room to work in, of the same shape.
    """
    kp, kg = c.Tpg.shape
    at = parts(kp, kg, len(c.lam))
    fast.fill(0.0)
    for j in range(modes[0], modes[1]):
        k, lam = c.partner[j], c.lam[j]
        if k < j:  # a pair is worked out at its first entry
            continue
        falling, rising = decay(lam, from_start), decay(lam, to_end)
        if falling == 0 and rising == 0:
            continue
        falling *= complex(tails[at.y + j], -tails[at.y + k])
        rising *= complex(tails[at.w + j], -tails[at.w + k])
        if derivative < 0:
            falling, rising = -falling * c.reach[j], rising * c.reach[j]
        for row in range(len(out)):
            y = falling + rising
            falling, rising = -falling * lam, rising * lam
            w = falling + rising
            fast[row, at.y + k], fast[row, at.w + k] = -y.imag, -w.imag
            fast[row, at.y + j], fast[row, at.w + j] = y.real, w.real
    for row in range(len(out)):
        for i in range(at.size):
            out[row, i] += fast[row, i]
        add_beam_share(c, modes, fast[row], 1.0, out[row])
