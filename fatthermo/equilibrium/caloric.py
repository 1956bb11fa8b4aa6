"""The flash at given pressure and enthalpy or entropy: a secant in temperature that carries its phases along.

The ideal gas comes from a table, since its heat capacities are arbitrary Python objects.
"""

from math import log

from fatthermo._compiled import Floats, Record, Records, kernel
from fatthermo.cpa.departures import set_departures
from fatthermo.cpa.model import R, Tables
from fatthermo.cpa.workspace import LIQUID
from fatthermo.equilibrium.activity import calorics
from fatthermo.equilibrium.fluid import set_state
from fatthermo.equilibrium.isothermal import UNCONVERGED, follow, stabilise, start_with_feed

TABLE_START, TABLE_STEP, TABLE_NODES = 200.0, 2.5, 401  # K; each node has Cp, H and S of each component
TABLE_END = TABLE_START + TABLE_STEP * (TABLE_NODES - 1)
P_REFERENCE = 101325.0
_TOLERANCE = 1e-7  # J/mol, on H or on T S
_LONGEST_STEP = 150.0  # K
_UNTESTED_DETOURS = 2  # after this many metastable answers, every step gets a stability test
_MAX_ITERATIONS = 80


@kernel
def ideal_gas(iso: Record, problem: Record, table: Floats) -> tuple[float, float, float]:
    """Cp, H and S of the feed's unmixed ideal gases at 1 atm, by cubic Hermite interpolation; NaN off the table."""
    if not TABLE_START <= iso.T <= TABLE_END:
        return float("nan"), float("nan"), float("nan")
    node = min(int((iso.T - TABLE_START) / TABLE_STEP), TABLE_NODES - 2)
    Cp = H = S = 0.0
    for side in range(2):
        T = TABLE_START + TABLE_STEP * (node + side)
        away = abs(iso.T - T) / TABLE_STEP
        of_value, of_slope = (1.0 + 2.0 * away) * (1.0 - away) ** 2, (iso.T - T) * (1.0 - away) ** 2
        for i in range(iso.n):
            entry = table[iso.component[i], node + side]
            Cp += problem.z[i] * (1.0 - away) * entry[0]
            H += problem.z[i] * (of_value * entry[1] + of_slope * entry[0])
            S += problem.z[i] * (of_value * entry[2] + of_slope * entry[0] / T)
    return Cp, H, S


@kernel
def totals(iso: Record, problem: Record, phases: Records, tables: Tables, table: Floats) -> tuple[float, float, float]:
    """Cp with the phases frozen, H and S, per mole of feed."""
    Cp, H, S = (0.0, 0.0, 0.0) if problem.groups else ideal_gas(iso, problem, table)
    for k in range(problem.count):
        phase, scalars = phases[k], problem.scalars[:]  # a slice has the type that other callers pass
        if problem.groups:
            own = calorics(iso, problem, phase, table)
        else:
            set_departures(iso, tables, phase, problem.P, scalars, problem.partials[:])
            own = scalars[2] - iso.T * scalars[3] * scalars[3] / scalars[4] - R, scalars[0], scalars[1]
        Cp, H, S = Cp + phase.amount * own[0], H + phase.amount * own[1], S + phase.amount * own[2]
        if not (problem.groups and phase.root == LIQUID):
            S -= R * phase.amount * log(problem.P / P_REFERENCE)
        for i in range(iso.n):
            S -= R * phase.amount * phase.x[i] * phase.ln_x[i]
    return Cp, H, S


@kernel
def meet_target(
    iso: Record, problem: Record, phases: Records, tables: Tables, table: Floats, is_entropy: bool, target: float
) -> int:
    """Move a stable state to the temperature of the target. Negative where that takes more than a secant can do:
    off the table, or inside a jump such as a pure fluid's boiling.
    """
    low = sure_low = TABLE_START
    high = sure_high = TABLE_END
    last_T = last_excess = earlier_step = 0.0
    tested, detours = True, 0
    for _ in range(_MAX_ITERATIONS):
        T = iso.T
        slope, H, S = totals(iso, problem, phases, tables, table)
        excess = T * (S - target) if is_entropy else H - target
        if excess != excess:
            break
        if excess > 0.0:
            high, sure_high = T, T if tested else sure_high
        else:
            low, sure_low = T, T if tested else sure_low
        if abs(excess) < _TOLERANCE + 1e-14 * T * slope or high - low < 1e-13 * T:
            if tested:
                return 0 if abs(excess) < 100.0 * _TOLERANCE else UNCONVERGED
            added, tested = stabilise(iso, problem, phases), True
            if added < 0:
                return added
            low, high, last_T, detours = sure_low, sure_high, 0.0, detours + 1
            continue

        last_step = abs(T - last_T)
        if last_T:  # a phase change can only add to the frozen heat capacity
            secant = (excess - last_excess) / (T - last_T)
            slope = secant if secant > 0.0 and last_step < 10.0 else max(secant, slope)
        following = T - max(-_LONGEST_STEP, min(_LONGEST_STEP, excess / slope))
        slow = earlier_step and last_T and abs(following - T) > 0.5 * earlier_step and high - low < _LONGEST_STEP
        is_leap = abs(following - T) > 0.99 * _LONGEST_STEP or not TABLE_START < following < TABLE_END
        if slow or not low < following < high:
            following, is_leap = 0.5 * (low + high), True
        last_T, last_excess, earlier_step = T, excess, last_step
        set_state(iso, problem, tables, table, following, problem.P)
        tested = is_leap or detours > _UNTESTED_DETOURS  # a leap is the sign of a phase that is missing
        if not follow(iso, problem, phases):
            low, high, tested = sure_low, sure_high, True
            if not start_with_feed(iso, problem, phases):
                break
        added = stabilise(iso, problem, phases) if tested else 0
        if added < 0:
            break
        if added:
            low, high = sure_low, sure_high
    return UNCONVERGED
