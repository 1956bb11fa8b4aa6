"""The flash at a given vapour fraction and T or P, by Newton's method with the amount of gas held.

Each phase's own equations are solved for its composition, which leaves as unknowns the tangent plane, the amounts of
the liquids, and ln P or 1/T. The gas is phase 0. This takes only the ordinary answer: a gas clearly unlike its liquids,
of which there is more as the pressure falls or the temperature rises. Anything else is left to `search`.
"""

from math import exp, log

from fatthermo._compiled import Floats, Record, Records, kernel
from fatthermo.cpa.linear import factor, solve
from fatthermo.cpa.model import Tables
from fatthermo.cpa.volume import CRITICAL_PACKING
from fatthermo.cpa.workspace import LIQUID, VAPOUR
from fatthermo.equilibrium.fluid import copy_phase, differentiate, normalise, set_state
from fatthermo.equilibrium.isothermal import UNCONVERGED, stabilise, start_with_feed
from fatthermo.equilibrium.split import evaluate_all, set_tangent
from fatthermo.equilibrium.stability import UNSTABLE_BELOW, find_unstable_phase
from fatthermo.equilibrium.workspace import MAX_PHASES

HOTTEST, COLDEST_OIL = 1500.0, 150.0  # K
LOWEST_PRESSURE, HIGHEST_BOILING = 1e-80, 1.5e8  # Pa; without a permanent gas, what parts above it are two liquids
_DENSEST_GAS, _LOOSEST_LIQUID = 0.2, 0.33  # packings
_LONGEST_IN_T, _LONGEST_IN_P = 0.15, 4.0  # relative, and in the logarithm
_TOLERANCE, _DIFFERENCE = 1e-10, 1e-6
_IDEAL_STEPS = 2  # the first ones leave out how fugacity coefficients change with composition
_MAX_ITERATIONS, _MAX_ROUNDS = 25, 6


@kernel
def _start(iso: Record, problem: Record, phases: Records, criticals: Floats, T: float, seeks_T: bool) -> float:
    """Set `problem.P` or return T, and a gas and a liquid, by Wilson's K values. `criticals` has Tc, Pc and omega."""
    VF, hottest = problem.VF, 0.0
    for i in range(iso.n):
        hottest = max(hottest, criticals[iso.component[i], 0])
    low, high = (0.2 * hottest, 1.2 * hottest) if seeks_T else (log(LOWEST_PRESSURE), log(HIGHEST_BOILING))
    ln_P = log(problem.P)
    for _ in range(8 if seeks_T else 11):
        middle, excess = 0.5 * (low + high), 0.0
        T, ln_P = (middle, ln_P) if seeks_T else (T, middle)
        for i in range(iso.n):
            Tc, Pc, omega = (
                criticals[iso.component[i], 0],
                criticals[iso.component[i], 1],
                criticals[iso.component[i], 2],
            )
            K = problem.step[i] = Pc * exp(max(5.373 * (1.0 + omega) * (1.0 - Tc / T) - ln_P, -200.0))
            excess += problem.z[i] * (K - 1.0) / (1.0 - VF + VF * K)
        low, high = (low, middle) if (excess > 0.0) == seeks_T else (middle, high)
    for i in range(iso.n):
        phases[1].ln_x[i] = problem.ln_z[i] - log(1.0 - VF + VF * problem.step[i])
        phases[0].ln_x[i] = phases[1].ln_x[i] + log(problem.step[i])
    for k in range(2):
        phases[k].root, phases[k].packing, phases[k].amount = LIQUID if k else VAPOUR, 0.0, 1.0
    problem.count, problem.P = 2, problem.P if seeks_T else exp(ln_P)
    return T


@kernel
def _balance(n: int, problem: Record, phases: Records) -> float:
    """Scale the amounts to the fraction, and each component to the feed. Returns how far off that was, in ln moles."""
    liquid = 0.0
    for k in range(problem.count):
        normalise(phases[k], n)
        liquid += phases[k].amount if k else 0.0
    phases[0].amount = problem.VF
    for k in range(1, problem.count):
        phases[k].amount = (1.0 - problem.VF) * (phases[k].amount / liquid if liquid else 1.0)
    error = 0.0
    for i in range(n):
        moles = 1e-300
        for k in range(problem.count):
            moles += phases[k].amount * phases[k].x[i]
        lack = problem.ln_z[i] - log(moles)
        error = max(error, abs(lack))
        for k in range(problem.count):
            phases[k].ln_x[i] += lack
    for k in range(problem.count):
        normalise(phases[k], n)
    return error


@kernel
def _invert(iso: Record, problem: Record, phase: Record, inverse: Floats, is_ideal: bool) -> bool:
    """How the phase's ln x follows its ln f. False inside a spinodal."""
    if not is_ideal:
        differentiate(iso, problem, phase)
        for i in range(iso.n):
            for j in range(iso.n):
                problem.matrix[i, j] = iso.lnphi_n[i, j] * phase.x[j]
            problem.matrix[i, i] += 1.0
        if not factor(problem.matrix, iso.n):
            return False
    for j in range(iso.n):
        for i in range(iso.n):
            problem.step[i] = 1.0 if i == j else 0.0
        if not is_ideal:
            solve(problem.matrix, iso.n, problem.step)
        for i in range(iso.n):
            inverse[i, j] = problem.step[i]
    return True


@kernel
def _newton_direction(n: int, problem: Record, phases: Records) -> bool:
    """Set `direction` and `growth`, whose first is the step in the unknown. False if the answer is not ordinary."""
    liquids = problem.count - 1 if problem.VF < 1.0 else 0  # a first drop has no amount to find
    last, matrix = n + liquids, problem.matrix
    for row in range(last + 1):
        problem.step[row] = 0.0
        for column in range(last + 1):
            matrix[row, column] = 0.0
    for i in range(n):  # its material balance
        moles = 1e-300
        for k in range(problem.count):
            moles += phases[k].amount * phases[k].x[i]
            problem.weight[k, i] = phases[k].ln_x[i] + phases[k].lnphi[i] - problem.tangent[i]
        problem.weight_sum[i], problem.step[i] = moles, problem.ln_z[i] - log(moles)
    for k in range(problem.count):
        row, sign = (n + k - 1 if k else last, 1.0) if liquids else (last, -1.0 * k)
        for i in range(n):
            x = phases[k].x[i]
            share = phases[k].amount * x / problem.weight_sum[i]
            for j in range(n):
                response = share * problem.hessian[k, i, j]
                matrix[i, j] += response
                matrix[i, last] -= response * problem.slope[k, j]
                problem.step[i] += response * problem.weight[k, j]
            if k and liquids:
                matrix[i, row] = x / problem.weight_sum[i]
            matrix[row, i] -= sign * x  # the phase touches the tangent plane
            matrix[row, last] += sign * x * problem.slope[k, i]
            problem.step[row] -= sign * x * problem.weight[k, i]
    if not factor(matrix, last + 1):
        return False
    solve(matrix, last + 1, problem.step)
    for k in range(problem.count):
        problem.growth[k] = problem.step[last] if k == 0 else problem.step[n + k - 1] if liquids else 0.0
        for i in range(n):
            total = 0.0
            for j in range(n):
                change = problem.step[j] - problem.weight[k, j] - problem.slope[k, j] * problem.step[last]
                total += problem.hessian[k, i, j] * change
            problem.direction[k, i] = total
    return True


@kernel
def _shift(iso: Record, problem: Record, tables: Tables, table: Floats, seeks_T: bool, step: float) -> None:
    """A positive step condenses."""
    T, P = (iso.T / (1.0 + step), problem.P) if seeks_T else (iso.T, problem.P * exp(step))
    set_state(iso, problem, tables, table, T, P)


@kernel
def _move(n: int, problem: Record, phases: Records, longest: float) -> float:
    """Along the direction, as far as it can be trusted. Returns the share of it taken."""
    length = min(1.0, longest / abs(problem.growth[0]))
    for k in range(problem.count):
        for i in range(n):
            length = min(length, 1.0 / abs(phases[k].x[i] * problem.direction[k, i]))
    for k in range(problem.count):
        for i in range(n):
            phases[k].ln_x[i] += length * problem.direction[k, i]
    return float(length)


@kernel
def _converge(iso: Record, problem: Record, phases: Records, tables: Tables, table: Floats, seeks_T: bool) -> bool:
    n, step, longest = iso.n, 1.0, _LONGEST_IN_T if seeks_T else _LONGEST_IN_P
    for iteration in range(_MAX_ITERATIONS):
        imbalance = _balance(n, problem, phases)
        is_moving = iteration < _IDEAL_STEPS or abs(step) > 0.01 * longest
        if is_moving:  # slopes of ln phi in the unknown, by a difference
            evaluate_all(iso, problem, phases)
            for k in range(problem.count):
                for i in range(n):
                    problem.slope[k, i] = phases[k].lnphi[i]
            _shift(iso, problem, tables, table, seeks_T, _DIFFERENCE)
        gibbs = evaluate_all(iso, problem, phases)
        for k in range(problem.count):
            if gibbs != gibbs or (phases[k].packing > CRITICAL_PACKING) != (k > 0):
                return False
            for i in range(n if is_moving else 0):
                problem.slope[k, i] = (phases[k].lnphi[i] - problem.slope[k, i]) / _DIFFERENCE
        if set_tangent(n, problem, phases) < _TOLERANCE and imbalance < _TOLERANCE:
            return True
        for k in range(problem.count):
            if not _invert(iso, problem, phases[k], problem.hessian[k], iteration < _IDEAL_STEPS):
                return False
        if not _newton_direction(n, problem, phases):
            return False
        length = _move(n, problem, phases, longest)
        step = length * problem.growth[0]
        for k in range(problem.count - 1, 0, -1):
            amount = phases[k].amount + length * problem.growth[k]
            if amount < 0.0 and phases[k].amount == 0.0 and problem.count > 2 and iteration > 0:  # it stays empty
                problem.count -= 1
                copy_phase(iso, phases[problem.count], phases[k])
                for i in range(n):
                    problem.slope[k, i] = problem.slope[problem.count, i]
            else:
                phases[k].amount = max(amount, 0.0)
        _shift(iso, problem, tables, table, seeks_T, step)
    return False


@kernel
def _start_again(iso: Record, problem: Record, phases: Records) -> bool:
    """From the stable phases at this T and P, with a gas or the last liquid beside them if they lack one."""
    for i in range(iso.n):
        problem.slope[0, i] = phases[problem.count - 1].ln_x[i]
    if not start_with_feed(iso, problem, phases) or stabilise(iso, problem, phases) < 0:
        return False
    gas, spare = problem.count, phases[problem.count]
    for k in range(problem.count):
        if phases[k].packing < CRITICAL_PACKING:
            gas = k
    lacks_gas = gas == problem.count
    if gas > 0:  # through the spare slot, to the front
        copy_phase(iso, phases[0], spare)
        if not lacks_gas:
            copy_phase(iso, phases[gas], phases[0])
            copy_phase(iso, spare, phases[gas])
    if lacks_gas or problem.count == 1:
        new = phases[0] if lacks_gas else spare
        new.root, new.packing, new.amount = VAPOUR if lacks_gas else LIQUID, 0.0, 0.0
        for i in range(iso.n):
            new.ln_x[i] = problem.tangent[i] if lacks_gas else problem.slope[0, i]
        problem.count += 1
    if problem.VF == 1.0:
        problem.count = 2
    return bool(problem.count <= MAX_PHASES)


@kernel
def meet_fraction(
    iso: Record,
    problem: Record,
    phases: Records,
    tables: Tables,
    table: Floats,
    criticals: Floats,
    T: float,
    seeks_T: bool,
) -> int:
    """Find the stable state with `problem.VF`, at this T or at `problem.P`. Negative if it is not an ordinary one."""
    T = _start(iso, problem, phases, criticals, T, seeks_T)
    set_state(iso, problem, tables, table, T, problem.P)
    restarts = 0
    for _ in range(_MAX_ROUNDS):
        if not _converge(iso, problem, phases, tables, table, seeks_T):
            restarts += 1
            if restarts > 2 or not _start_again(iso, problem, phases):
                break
            continue
        distance = find_unstable_phase(iso, problem, phases)
        if distance >= UNSTABLE_BELOW:
            is_ordinary = phases[0].packing < _DENSEST_GAS and LOWEST_PRESSURE < problem.P < HIGHEST_BOILING
            for k in range(1, problem.count):
                is_ordinary &= phases[k].packing > _LOOSEST_LIQUID and (phases[k].amount > 0.0 or problem.VF == 1.0)
            return 0 if is_ordinary and (COLDEST_OIL < iso.T < HOTTEST or not seeks_T) else UNCONVERGED
        if distance != distance or problem.count == MAX_PHASES:
            break
        phases[problem.count].amount = 0.0
        if problem.VF == 1.0:  # this drop comes first
            copy_phase(iso, phases[2], phases[1])
        else:
            problem.count += 1
    return UNCONVERGED
