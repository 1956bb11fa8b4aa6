"""An ideal gas over a modified UNIFAC (Dortmund) liquid, for the compiled flash.

thermo's own UNIFAC gives that liquid's properties; it is repeated here so that one flash serves every model. What the
pure components do with temperature comes from a table, since their correlations are arbitrary Python objects.
"""

from math import exp, expm1, log, log1p, nan
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats, Record, kernel
from fatthermo.cpa.model import R
from fatthermo.cpa.workspace import LIQUID

MURNAGHAN_POWER = 0.1  # V = V0 (1 + P/B)^-0.1
# Fugacities rise no further. An ideal gas would else become denser than an oil, and so return as the stable phase.
HIGHEST_PRESSURE = 200e5
# A component's table is a row per panel of temperature: its two ends, then each of these curves as a polynomial over
# -1 to 1. The gas is at 1 atm, and the liquid at zero pressure. An enthalpy is followed by its entropy.
LN_PSAT, VOLUME, LN_STIFFNESS, LIQUID_H, LIQUID_S, GAS_H, GAS_S = np.arange(7, dtype=np.int64)
CURVES, TERMS = 7, 10


class Groups(NamedTuple):
    """psi = exp(-a/T - b - c T)."""

    counts: Floats  # by component and group
    constants: Floats  # by group: area, volume, then its rows of a, b and c


@kernel
def load_groups(iso: Record, problem: Record, counts: Floats, constants: Floats) -> None:
    """For the components that take part."""
    groups = problem.groups
    for i in range(iso.n):
        problem.q[i] = problem.r[i] = 0.0
        for g in range(groups):
            problem.group_areas[i, g] = counts[iso.component[i], g] * constants[g, 0]
            problem.q[i] += problem.group_areas[i, g]
            problem.r[i] += counts[iso.component[i], g] * constants[g, 1]
        problem.modified_r[i] = problem.r[i] ** 0.75
    for g in range(groups):
        for term in range(3):
            for h in range(groups):
                problem.psi_terms[g, term, h] = constants[g, 2 + term * groups + h]


@kernel
def _curve(table: Floats, component: int, curve: np.int64, T: float) -> float:
    """NaN off the table."""
    low, high = 0, table.shape[1]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[component, middle, 0] <= T else (low, middle)
    start, end = table[component, low, 0], table[component, low, 1]
    x, value = (2.0 * T - start - end) / (end - start), 0.0
    for power in range(TERMS - 1, -1, -1):
        value = value * x + table[component, low, 2 + curve * TERMS + power]
    return value if start <= T <= end else nan


@kernel
def _work(table: Floats, component: int, T: float, P: float) -> float:
    """The liquid's gain in Gibbs energy from zero pressure."""
    V0, B = _curve(table, component, VOLUME, T), exp(_curve(table, component, LN_STIFFNESS, T))
    return V0 * B * expm1((1.0 - MURNAGHAN_POWER) * log1p(P / B)) / (1.0 - MURNAGHAN_POWER)


@kernel
def _surround(problem: Record, n: int, moles: Floats) -> float:
    """Set the groups' shares of the area, and their sums over psi. Returns the area."""
    area = 0.0
    for g in range(problem.groups):
        problem.theta[g] = 0.0
        for i in range(n):
            problem.theta[g] += moles[i] * problem.group_areas[i, g]
        area += problem.theta[g]
    for g in range(problem.groups):
        problem.theta[g] /= area
    for g in range(problem.groups):
        problem.theta_psi[g] = 0.0
        for h in range(problem.groups):
            problem.theta_psi[g] += problem.theta[h] * problem.psi[h, g]
    return area


@kernel
def _residual_gibbs(iso: Record, problem: Record, moles: Floats) -> tuple[float, float]:
    """The groups' G/RT, from which the pure liquids' is still to be taken, and its slope in T."""
    area, value, slope = _surround(problem, iso.n, moles), 0.0, 0.0
    for g in range(problem.groups):
        if problem.theta[g]:
            value -= problem.theta[g] * log(problem.theta_psi[g])
            for h in range(problem.groups):
                ln_psi_T = problem.psi_terms[h, 0, g] / (iso.T * iso.T) - problem.psi_terms[h, 2, g]
                slope -= problem.theta[g] * problem.theta[h] * problem.psi[h, g] * ln_psi_T / problem.theta_psi[g]
    return area * value, area * slope


@kernel
def set_conditions(iso: Record, problem: Record, table: Floats) -> None:
    """Everything that depends on `iso.T` and `problem.P` alone."""
    T = iso.T
    for g in range(problem.groups):
        for h in range(problem.groups):
            a, b, c = problem.psi_terms[g, 0, h], problem.psi_terms[g, 1, h], problem.psi_terms[g, 2, h]
            problem.psi[g, h] = exp(-a / T - b - c * T)
    for i in range(iso.n):
        for j in range(iso.n):
            problem.moles[j] = 1.0 if i == j else 0.0
        own, problem.own_slope[i] = _residual_gibbs(iso, problem, problem.moles)
        ln_Psat = _curve(table, iso.component[i], LN_PSAT, T)
        gain = _work(table, iso.component[i], T, min(problem.P, HIGHEST_PRESSURE))
        gain -= _work(table, iso.component[i], T, min(exp(ln_Psat), HIGHEST_PRESSURE))
        problem.ln_pure[i] = ln_Psat + gain / (R * T) - log(problem.P)
        problem.lnphi_offset[i] = problem.ln_pure[i] - own


@kernel
def set_liquid_lnphi(problem: Record, n: int, moles: Floats, lnphi: Floats) -> None:
    """`moles` need not sum to one."""
    total = volume = modified_volume = 0.0
    for i in range(n):
        total += moles[i]
        volume += moles[i] * problem.r[i]
        modified_volume += moles[i] * problem.modified_r[i]
    area = _surround(problem, n, moles)
    for i in range(n):
        size = problem.modified_r[i] * total / modified_volume
        shape = problem.r[i] * area / (problem.q[i] * volume)
        lnphi[i] = problem.lnphi_offset[i] + 1.0 - size + log(size) - 5.0 * problem.q[i] * (1.0 - shape + log(shape))
    for g in range(problem.groups):
        problem.theta[g] /= problem.theta_psi[g]
    for g in range(problem.groups):
        ln_group = 1.0 - log(problem.theta_psi[g])
        for h in range(problem.groups):
            ln_group -= problem.theta[h] * problem.psi[g, h]
        for i in range(n):
            lnphi[i] += problem.group_areas[i, g] * ln_group


@kernel
def molar_volume(iso: Record, problem: Record, phase: Record, table: Floats) -> float:
    """m3/mol."""
    if phase.root != LIQUID:
        return float(R * iso.T / problem.P)
    V = 0.0
    for i in range(iso.n):
        squeeze = 1.0 + problem.P * exp(-_curve(table, iso.component[i], LN_STIFFNESS, iso.T))
        V += phase.x[i] * _curve(table, iso.component[i], VOLUME, iso.T) * squeeze**-MURNAGHAN_POWER
    return V


@kernel
def calorics(iso: Record, problem: Record, phase: Record, table: Floats) -> tuple[float, float, float]:
    """A rough Cp, H, and S without that of ideal mixing. A gas's is at 1 atm."""
    T, enthalpy = iso.T, LIQUID_H if phase.root == LIQUID else GAS_H
    Cp = H = S = 0.0
    for i in range(iso.n):
        own = _curve(table, iso.component[i], enthalpy, T)
        Cp += phase.x[i] * (_curve(table, iso.component[i], enthalpy, T + 1.0) - own)
        H += phase.x[i] * own
        S += phase.x[i] * _curve(table, iso.component[i], enthalpy + 1, T)
    if phase.root != LIQUID:
        return Cp, H, S
    G, G_T = 0.0, 0.0  # of mixing and compression
    excess_T = _residual_gibbs(iso, problem, phase.x)[1]
    for i in range(iso.n):
        excess_T -= phase.x[i] * problem.own_slope[i]
        excess = R * phase.x[i] * (phase.lnphi[i] - problem.ln_pure[i])
        G, G_T = G + T * excess, G_T + excess
        for step in range(-2, 3):  # the differences that the phase itself takes
            work = phase.x[i] * _work(table, iso.component[i], T + step, problem.P)
            G += 0.0 if step else work
            G_T += work * step * (8.0 if abs(step) == 1 else -0.5) / 12.0
    G_T += R * T * excess_T
    return Cp, H + G - T * G_T, S - G_T
