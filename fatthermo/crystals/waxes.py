"""Solid solutions of straight chains, by Coutinho's predictive UNIQUAC (Energy Fuels 20, 1081, 2006).

A mixed wax has two forms: the rotator, in which chains turn freely, and below it the ordered one. Neither is the
crystal of a pure even alkane, so both follow the odd alkanes' melting.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from fatthermo.correlations.forms import R
from fatthermo.crystals.solution import Floats, Indices, Mixing, Solution
from fatthermo.parameters import fitted

SHORTEST = 9  # carbons: lighter alkanes have no rotator form, and stay out of a wax
_FIRST_EVEN_ROTATOR, _LAST_ROTATOR = 22, 42
_COORDINATION, _USUAL_LENGTH = 6.0, 20.0
_POWERS = np.array([0.3333, 0.8333, 1.2083, 1.0, 2.0, 3.0])
# Morgan and Kobayashi, Fluid Phase Equilib. 94, 51 (1994): Hvap / (R Tc), by powers of omega and of 1 - T/Tc
_VAPORIZATION = np.array(
    [
        [5.2804, 12.865, 1.171, -13.116, 0.4858, -1.088],
        [0.80022, 273.23, 465.08, -638.51, -145.12, 74.049],
        [7.2543, -346.45, -610.48, 839.89, 160.05, -50.711],
    ]
)


class Transition(NamedTuple):
    """A change of crystal form below the melting point: its temperature in K and its heat in J/mol."""

    T: float
    heat: float


def odd_series(carbons: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Coutinho's correlations: the melting point and its heat, and the transition and its heat."""
    Tm = 421.63 - 1936412.63 * np.exp(-7.8945 * (carbons - 1.0) ** 0.07194)
    Ttr = 420.42 - 134784.42 * np.exp(-4.344 * (carbons + 6.592) ** 0.14627)
    total = 3779.1 * carbons - 12654.0
    melting = np.minimum(polyval(carbons, [-34814.0, 7400.0, -237.6, 3.55]), total)
    return Tm, melting, np.minimum(Ttr, Tm), total - melting


def transition(carbons: int, Tm: float, Hfus: float) -> Transition | None:
    """Of a pure n-alkane. Its heat is what `Hfus` lacks of the series' whole heat, from the coldest crystal to melt."""
    if not (SHORTEST if carbons % 2 else _FIRST_EVEN_ROTATOR) <= carbons:
        return None
    series_Tm, melting, Ttr, heat = (float(value[0]) for value in odd_series(np.array([float(carbons)])))
    total, gap = melting + heat, series_Tm - Ttr
    if carbons >= _FIRST_EVEN_ROTATOR:  # long odd ones order further as they cool, and end with the even ones' heat
        even = fitted.load(fitted.CRYSTALS_FILE)["even alkanes"]
        total, gap = even["heat"] + even["heat per carbon"] * carbons, gap if carbons % 2 else even["gap"]
    return Transition(Tm - gap * (carbons <= _LAST_ROTATOR), total - Hfus) if total > Hfus else None


def uniquac(carbons: Floats, strength: float, fading: float = 0.0) -> Mixing:
    """Unlike neighbours attract as two of the shorter chain do. `strength` scales the excess Gibbs energy.

    A thick layer takes up a misfit more easily than a thin one, so that energy falls as the mean length to `fading`.
    """
    r, q = 0.1 * carbons + 0.0672, 0.1 * carbons + 0.1141
    Tc = 959.95 - np.exp(6.81536 - 0.211145 * carbons ** (2 / 3))
    omega = polyval(carbons, [0.052075, 0.0448946, -0.000185397])
    weights = R * Tc[:, None] * (omega[:, None] ** np.arange(3) @ _VAPORIZATION)
    _, melting, _, rotation = odd_series(carbons)
    last: dict[float, Floats] = {}

    def taus(T: float) -> Floats:
        if (found := last.get(T)) is None:
            vaporization = (weights * np.maximum(1.0 - T / Tc, 0.0)[:, None] ** _POWERS).sum(axis=1)
            own = -2.0 / _COORDINATION * (vaporization + melting + rotation - R * T)
            found = np.exp(-(np.maximum.outer(own, own) - own[:, None]) / (q[:, None] * R * T)) + 1e-30
            last.clear()
            last[T] = found
        return found

    def ln_gammas(T: float, xs: Floats) -> Floats:
        tau, volumes, areas = taus(T), r / (xs @ r)[:, None], q / (xs @ q)[:, None]
        ratio, thetas = volumes / areas, xs * areas
        sums = thetas @ tau.T
        size = 1.0 - volumes + np.log(volumes) - _COORDINATION / 2 * q * (1.0 - ratio + np.log(ratio))
        plain, length = size + q * (1.0 - np.log(sums) - (thetas / sums) @ tau), (xs @ carbons)[:, None]
        thickening = fading * (carbons / length - 1.0) * (xs * plain).sum(axis=1, keepdims=True)
        return np.asarray(strength * (_USUAL_LENGTH / length) ** fading * (plain - thickening))

    return ln_gammas


def wax(members: Indices, carbons: Floats, Tms: Floats, terms: Mapping[str, float]) -> list[Solution]:
    """The two forms of n-alkanes with these melting points of their own, above which neither form may melt."""
    series_Tm, melting, Ttr, rotation = odd_series(carbons)
    has_rotator = (carbons % 2 == 1) | (carbons >= _FIRST_EVEN_ROTATOR)
    shift = np.where(has_rotator, Tms - series_Tm, np.minimum(Tms - series_Tm, 0.0))
    rotator, total = series_Tm + shift, melting + rotation
    ordered = total / (melting / rotator + rotation / (Ttr + shift))
    return [
        Solution(members, rotator, melting, uniquac(carbons, terms["rotator"], terms["fading"])),
        Solution(members, ordered, total, uniquac(carbons, terms["ordered"], terms["fading"])),
    ]
