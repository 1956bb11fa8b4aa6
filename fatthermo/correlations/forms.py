"""The equations in temperature that methods are written in. Stored flashers name them, so a name is never reused."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from chemicals import MK, SMK, Pitzer, Rackett, Rowlinson_Bondi, Rowlinson_Poling

from fatthermo.correlations import ceriani, corresponding_states
from fatthermo.correlations.jet import Number, exp, log

R = 8.314462618
TAIT_CONSTANT = 0.1
COLDEST = 0.28  # T/Tc, below which hardly anything is a liquid

# Weight, spacing (K) and degeneracy g of energy levels. Each adds weight x^2 e / (1 + g e)^2 to a heat capacity, with
# x = spacing/T and e = exp(-x): a vibration for g = -1, and a bond that breaks for g > 0.
Levels = Sequence[Sequence[float]]
Terms = Sequence[float]


def _is_one_curve(T: Number, numbers: Terms) -> bool:
    """At many temperatures, so that its terms can be summed in one step. In a fit the numbers are arrays too."""
    return isinstance(T, np.ndarray) and set(map(type, numbers)) <= {int, float}


def series(T: Number, powers: Terms, factors: Terms) -> Number:
    """sum(factor T^power)."""
    if _is_one_curve(T, (*powers, *factors)):
        return T[..., None] ** np.array(powers, float) @ np.array(factors, float)
    return sum([factor * T**power for power, factor in zip(powers, factors, strict=True)])


def exp_series(T: Number, powers: Terms, factors: Terms) -> Number:
    """exp(sum(factor T^power))."""
    return np.exp(series(T, powers, factors))


def _gap(T: Number, Tc: float) -> Number:
    """1 - T/Tc, and zero from Tc up."""
    if isinstance(T, np.ndarray):
        return np.maximum(1.0 - T / Tc, 0.0)
    return 1.0 - T / Tc if float(T) < Tc else 0.0


def critical_series(T: Number, Tc: float, powers: Terms, factors: Terms) -> Number:
    """sum(factor (1 - T/Tc)^power), constant from Tc up."""
    return series(_gap(T, Tc), powers, factors)


def inverse_critical_series(T: Number, Tc: float, powers: Terms, factors: Terms) -> Number:
    """A volume whose density is a `critical_series`."""
    return 1.0 / critical_series(T, Tc, powers, factors)


def exp_critical_series(T: Number, Tc: float, powers: Terms, factors: Terms, exponent: float = 0.0) -> Number:
    """(1 - T/Tc)^exponent exp(`critical_series`)."""
    gap = _gap(T, Tc)
    return gap**exponent * np.exp(series(gap, powers, factors))


def bounded_exp_series(T: Number, Tc: float, powers: Terms, factors: Terms) -> Number:
    """exp(sum(factor (T/Tc)^power)), constant from Tc up, and below `COLDEST` straight in 1/T as Arrhenius' law is."""
    Tr = 1.0 - _gap(T, Tc)
    inside = COLDEST + _gap(1.0 - Tr, 1.0 - COLDEST) * (1.0 - COLDEST)  # the larger of the two
    slope = series(COLDEST, powers, [power * factor for power, factor in zip(powers, factors, strict=True)])
    return np.exp(series(inside, powers, factors) + slope * (1.0 - inside / Tr))


def heat_capacity(T: Number, powers: Terms, factors: Terms, levels: Levels) -> Number:
    """A series and energy levels, J/(mol K)."""
    total = series(T, powers, factors)
    if levels and _is_one_curve(T, [number for level in levels for number in level]):
        return total + _of_level(T[..., None], *np.array(levels).T).sum(axis=-1)
    for level in levels:
        total = total + _of_level(T, *level)
    return total


def _of_level(T: Number, weight: Number, spacing: Number, degeneracy: Number) -> Number:
    boltzmann = exp(-spacing / T)
    return weight * boltzmann * (spacing / T / (1.0 + degeneracy * boltzmann)) ** 2


def heat_capacity_integral(
    T: Number, powers: Terms, factors: Terms, levels: Levels = (), extra_power: int = 0
) -> Number:
    """An antiderivative: the enthalpy, or with `extra_power` -1 the entropy, which takes a single T."""
    total: Number = 0.0
    for power, factor in zip(powers, factors, strict=True):
        raised = power + extra_power + 1
        total += factor * (T**raised / raised if raised else log(T))
    for weight, spacing, degeneracy in levels:
        boltzmann = exp(-spacing / T)
        enthalpy = weight * spacing * boltzmann / (1.0 + degeneracy * boltzmann)
        total += enthalpy / T + weight / degeneracy * math.log1p(degeneracy * boltzmann) if extra_power else enthalpy
    return total


def ln_reduced_pressure(
    Tr: Number, Tc: float, log_factor: float, powers: Terms, factors: Terms, levels: Levels
) -> Number:
    """ln(P/Pc): a series in T/Tc, a logarithm, and the Gibbs energy of levels that only the liquid has."""
    total = series(Tr, powers, factors) + log_factor * log(Tr)
    for weight, spacing, degeneracy in levels:
        total = total - weight / (degeneracy * R) * log(1.0 + degeneracy * exp(-spacing / (Tr * Tc)))
    return total


def _ln_pressure_slope(
    Tr: Number, Tc: float, log_factor: float, powers: Terms, factors: Terms, levels: Levels
) -> Number:
    """d ln P / d ln T."""
    total = series(Tr, powers, [power * factor for power, factor in zip(powers, factors, strict=True)]) + log_factor
    for weight, spacing, degeneracy in levels:
        x = spacing / (Tr * Tc)
        total = total - weight / R * x * exp(-x) / (1.0 + degeneracy * exp(-x))
    return total


def vapour_pressure(
    T: Number, Tc: float, Pc: float, log_factor: float, powers: Terms, factors: Terms, levels: Levels
) -> Number:
    """An extended Riedel equation, Pa. Above Tc, ln P goes on straight in 1/T."""
    Tr, curve = 1.0 - _gap(T, Tc), (Tc, log_factor, powers, factors, levels)
    beyond = _ln_pressure_slope(1.0, *curve) * (1.0 - Tr * Tc / T)
    return Pc * np.exp(ln_reduced_pressure(Tr, *curve) + beyond)


def vaporization(
    T: Number, Tc: float, Pc: float, log_factor: float, powers: Terms, factors: Terms, levels: Levels
) -> Number:
    """Clapeyron's equation on `vapour_pressure`, with Haggenmacher's volume difference, J/mol. Zero from Tc up."""
    gap, curve = _gap(T, Tc), (Tc, log_factor, powers, factors, levels)
    Tr = 1.0 - gap
    ln_Pr = ln_reduced_pressure(Tr, *curve) - ln_reduced_pressure(1.0 - 0.0 * gap, *curve)  # 0 at Tc exactly
    return R * Tc * Tr * _ln_pressure_slope(Tr, *curve) * (1.0 - np.exp(ln_Pr) / Tr**3) ** 0.5


def _squeeze(T: Number, overpressure: Number, Tc: float, stiffness: Terms) -> Number:
    """ln(1 + overpressure/B). Tait's B falls from its cold value to about the critical pressure."""
    floor, factor, power = stiffness
    return np.log1p(overpressure / (floor + factor * _gap(T, Tc) ** power))


def tait(T: Number, overpressure: Number, Tc: float, stiffness: Terms) -> Number:
    """A compressed liquid's volume over the saturated one's. To first order it is Tait's, but it stays positive."""
    return 1.0 / (1.0 + TAIT_CONSTANT * _squeeze(T, overpressure, Tc, stiffness))


def tait_power(T: Number, overpressure: Number, Tc: float, stiffness: Terms, factor: float, power: float) -> Number:
    """The same ratio for a transport property: (1 + overpressure/B)^(factor T^power)."""
    return np.exp(factor * T**power * _squeeze(T, overpressure, Tc, stiffness))


PRESSURE_FORMS: dict[str, Callable[..., Number]] = {"tait": tait, "tait_power": tait_power}
FORMS: dict[str, Callable[..., Number]] = {
    "series": series,
    "exp_series": exp_series,
    "critical_series": critical_series,
    "inverse_critical_series": inverse_critical_series,
    "exp_critical_series": exp_critical_series,
    "bounded_exp_series": bounded_exp_series,
    "heat_capacity": heat_capacity,
    "vapour_pressure": vapour_pressure,
    "vaporization": vaporization,
    "ceriani_vapour_pressure": ceriani.vapour_pressure,
    "ceriani_corrected_vaporization": ceriani.corrected_vaporization,
    "rowlinson_poling": partial(corresponding_states.rowlinson, Rowlinson_Poling),
    "rowlinson_bondi": partial(corresponding_states.rowlinson, Rowlinson_Bondi),
    "carruth_kobayashi": partial(corresponding_states.on_arrays_too, Pitzer),  # the usual fit to their tables
    "sivaraman": partial(corresponding_states.on_arrays_too, SMK),
    "morgan_kobayashi": partial(corresponding_states.on_arrays_too, MK),
    "rackett_1970": partial(corresponding_states.on_arrays_too, Rackett),
}
