"""The volume translation that gives an equation of state's liquid the real one's volume and compressibility.

It is a linear least-squares fit. What keeps it sound beyond the liquid is a price on the heat capacity that it adds,
at any temperature and pressure, and limits on the compressibility that it takes away.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from fatthermo._compiled import Floats
from fatthermo.cpa.model import FADING_POWERS, FADING_TERMS, Pure, R, Tables, build_tables
from fatthermo.cpa.properties import pure_roots
from fatthermo.cpa.translation import MIDDLE
from fatthermo.cpa.workspace import LIQUID
from fatthermo.parameters.cpa_matching import root_as

OVERPRESSURES = np.array([0.0, 2e5, 4e6, 2e7, 8e7])  # Pa, above the vapour pressure
_CRUSHING = np.array([2e8, 5e8, 1.2e9, 3e9, 9e9, 1e10])  # where only the sign of the compressibility matters
_FADING = np.array([0.3, 1.0, 3.0])  # each term's B, over the equation's own internal pressure

# Tolerances: of the volume, then of each step in pressure. They widen e-fold with every `_WIDENING` in T/Tc.
_TOLERANCES, _WHERE_FROZEN = np.array([1e-4, 0.01, 0.03, 0.04, 0.1]), np.array([300.0, 20.0, 20.0, 15.0, 6.0])
_WARM, _WIDENING = 0.65, np.array([0.055, 0.18, 0.18, 0.18, 0.18])
_OF_CP = {0.1: 0.03, 1.0: 0.1, 30.0: 0.2}  # by pressure over the internal one
_OF_HOT_SLOPE, _OF_FACTOR = 0.1, 0.3  # in volumes of the equation's liquid
# No step may squeeze less than this share of the equation's or the real liquid's, or of a term of `_FLOOR` volumes.
_LEAST_SQUEEZE, _FLOOR = 0.6, 0.005
_SLACK, _HOLD = 0.3, 400.0
# For `_most_stiffening`: Tc; the multiple; the T/Tc at which the limit stops rising; the share of it kept near Tc
_STIFFENING = np.array([(400, 1, 0.65, 0), (480, 3, 0.65, 0), (550, 3, 0.65, 0), (700, 3, 0.7, 1), (850, 4, 0.8, 1)]).T


class Liquid(NamedTuple):
    """Pressures and volumes by rising temperature and `OVERPRESSURES`. Below `coldest` they are only a guide."""

    Ts: Floats
    Ps: Floats
    Vs: Floats
    coldest: float
    Cp: float  # of the ideal gas at any warm temperature, J/(mol K)


def _basis(Trs: Floats) -> Floats:
    """Chebyshev's polynomials, which keep the fit well conditioned."""
    return np.cos(np.arccos(np.tanh(1.5 * np.log(Trs / MIDDLE)))[..., None] * np.arange(FADING_POWERS))


def _prices() -> tuple[Floats, Floats]:
    """Quadratic forms: of the added heat capacity; and of large factors, and a slope where there is no liquid."""
    Trs, step = np.geomspace(0.1, 4.0, 50), 1e-3
    below, at, above = (_basis(Trs * (1.0 + way * step)) for way in (-1, 0, 1))
    bend, slope = (below - 2.0 * at + above) / (step**2 * Trs[:, None]), (above - below)[Trs > 0.9] / (2.0 * step)
    work = np.array([P * _FADING / (P + _FADING) / share for P, share in _OF_CP.items()])
    restraint = slope.T @ slope / _OF_HOT_SLOPE**2 + np.eye(FADING_POWERS) / _OF_FACTOR**2
    return np.kron(work.T @ work, bend.T @ bend), np.asarray(np.kron(np.eye(FADING_TERMS), restraint))


_HEAT, _RESTRAINT = _prices()
_TO_POWERS = np.array(
    [np.pad(chebyshev.cheb2poly([0] * n + [1]), (0, FADING_POWERS - 1 - n)) for n in range(FADING_POWERS)]
)


def translate(pures: Sequence[Pure], liquids: Sequence[Liquid]) -> list[Pure]:
    """Each with this translation in place of any that it had. Arrays are by component, temperature and pressure."""
    if not pures:
        return []
    Ts, given_Ps, Vs, coldest, Cps = map(np.array, zip(*liquids, strict=True))
    tables, known = build_tables(pures), len(OVERPRESSURES)
    Tcs, bs = tables.components["Tc"], tables.components["b"]
    Ps, Trs = np.dstack([given_Ps, given_Ps[..., :1] + _CRUSHING]), Ts / Tcs[:, None]
    own = pure_roots(tables, np.arange(len(pures))[:, None, None], Ts[..., None], Ps, LIQUID)[1]
    own[:, 0], Trs[:, 0] = own[:, 0, :1], 1e-3  # the coldest node stands for 0 K, where the equation is incompressible
    internals = np.array(
        [np.interp(MIDDLE, *one) for one in zip(Trs, R * Ts / (own[..., 0] - bs[:, None]), strict=True)]
    )
    Bs = internals[:, None] * _FADING

    # By temperature: the shift at saturation, then its gain with each step in pressure
    left = (Bs[:, None, None] / (Bs[:, None, None] + Ps[..., None])) ** 2
    left[:, :, 1:] = left[:, :, 1:] - left[:, :, :-1]
    squeezes = own[..., :-1] - own[..., 1:]
    real = np.maximum(Vs[..., :-1] - Vs[..., 1:], squeezes[..., : known - 1] - _most_stiffening(tables, Ts, given_Ps))
    wanted = np.dstack([Vs[..., :1] - own[..., :1], squeezes[..., : known - 1] - real])
    tolerances = (
        np.dstack([Vs[..., :1], real]) * _TOLERANCES * np.exp(np.maximum(Trs - _WARM, 0.0)[..., None] / _WIDENING)
    )
    tolerances[Ts < coldest[:, None]] *= _WHERE_FROZEN
    least = _LEAST_SQUEEZE * squeezes
    least[..., : known - 1] = np.minimum(least[..., : known - 1], _LEAST_SQUEEZE * real)
    least = np.maximum(least, -_FLOOR * Vs[:, :1, :1] * left[:, :, 1:, 1])
    fitted, held = left[:, :, :known] / tolerances[..., None], left[:, :, 1:] / least[..., None]
    aims, most, heats = wanted / tolerances, squeezes / least - 1.0, (internals / (Tcs * Cps)) ** 2

    found = []
    for at, (pure, basis) in enumerate(zip(pures, _basis(Trs), strict=True)):
        weighted = _rows(fitted[at], basis)
        weighted[::known, -1] = 1.0 / tolerances[at, :, 0]
        normal = weighted.T @ weighted
        normal[:-1, :-1] += _HEAT * heats[at] + _RESTRAINT / own[at, 0, 0] ** 2
        factors = _solve_within(normal, aims[at].ravel() @ weighted, _rows(held[at], basis), most[at].ravel())
        terms = zip(Bs[at].tolist(), (factors[:-1].reshape(FADING_TERMS, -1) @ _TO_POWERS).tolist(), strict=True)
        found.append(replace(pure, shift=(float(factors[-1]),), fading=tuple((B, *powers) for B, powers in terms)))
    return found


def _rows(left: Floats, basis: Floats) -> Floats:
    """By temperature and pressure: each term times each polynomial, and a last column for the constant."""
    rows = np.zeros((left.size // FADING_TERMS, FADING_TERMS * FADING_POWERS + 1))
    rows[:, :-1] = (left.reshape(len(basis), -1, 1) @ basis[:, None]).reshape(len(rows), -1)
    return rows


def _solve_within(normal: Floats, moments: Floats, rows: Floats, limits: Floats) -> Floats:
    """Least squares, with a further equation for each row that exceeds its limit by much."""
    held, factors = np.zeros(len(limits), np.bool_), np.linalg.solve(normal, moments)
    for attempt in count():  # it ends, since rows are soon no longer released
        excess = rows @ factors - limits
        worst = excess.max(where=~held, initial=0.0)
        if not worst > _SLACK:
            break
        held = (held & ((excess > 0.0) | (attempt > 6))) | (excess > _SLACK * worst)
        heavy = _HOLD * (chosen := rows[held]).T
        factors = np.linalg.solve(normal + heavy @ chosen, moments + heavy @ limits[held])
    return np.asarray(factors)


def _most_stiffening(tables: Tables, Ts: Floats, Ps: Floats) -> Floats:
    """How much of the equation's compression may be undone, in each step of pressure.

    A molecule takes its translation into every mixture, and in a stiffer solvent it is compressed far less than in its
    own liquid. So the limit is a multiple of the compression at the densest packing: once for a gas, and more
    for a liquid at room temperature. For all but large molecules it falls to nothing on the way to the critical point.
    """
    Tcs, bs = tables.components["Tc"][:, None], tables.components["b"][:, None]
    times, peak, kept = (np.interp(Tcs, _STIFFENING[0], column) for column in _STIFFENING[1:])
    cool = np.minimum(Ts, peak * Tcs)
    free = R * cool[..., None] / (Ps + (root_as(tables, cool) ** 2 / (2.0 * bs**2))[..., None])
    fading = 1.0 + (kept - 1.0) * np.interp(Ts / Tcs, (_WARM, 0.88), (0.0, 1.0))
    return np.asarray((times * fading)[..., None] * (free[..., :-1] - free[..., 1:]))
