"""One step of successive substitution for any number of phases.

At fixed fugacity coefficients the phase amounts minimise a convex function, sum(amount) - sum(z ln E), with
E_i = sum_k amount_k / phi_ik (Michelsen, Comput. Chem. Eng. 1994, 18, 545). A phase that should vanish gets zero.
"""

from math import exp, log

from fatthermo._compiled import Record, Records, kernel
from fatthermo.cpa.linear import factor, solve

_SMALLEST_WEIGHT = 1e-140  # keeps squares of ratios finite
_MAX_ITERATIONS = 100


@kernel
def _update_sums(n: int, problem: Record, phases: Records) -> None:
    """E for each component, and each phase's sum of mole fractions, which is 1 at the solution."""
    for i in range(n):
        total = 0.0
        for k in range(problem.count):
            total += phases[k].amount * problem.weight[k, i]
        problem.weight_sum[i] = total
    for k in range(problem.count):
        total = 0.0
        for i in range(n):
            total += problem.z[i] * problem.weight[k, i] / problem.weight_sum[i]
        problem.x_sum[k] = total


@kernel
def _curvature(n: int, problem: Record, k: int, m: int) -> float:
    total = 0.0
    for i in range(n):
        inverse = 1.0 / problem.weight_sum[i]
        total += problem.z[i] * (problem.weight[k, i] * inverse) * (problem.weight[m, i] * inverse)
    return total


@kernel
def _newton_step(n: int, problem: Record, phases: Records) -> None:
    """Step the amounts of the phases that are present, stopping where the first one runs out."""
    size = 0
    for k in range(problem.count):
        if phases[k].amount > 0.0:
            problem.free[size] = k
            size += 1
    for row in range(size):
        problem.step[row] = problem.x_sum[problem.free[row]] - 1.0
        for column in range(row + 1):
            curvature = _curvature(n, problem, problem.free[row], problem.free[column])
            problem.matrix[row, column] = problem.matrix[column, row] = curvature
        problem.matrix[row, row] *= 1.0 + 1e-13  # singular with more phases than components
    if not factor(problem.matrix, size):
        return
    solve(problem.matrix, size, problem.step)
    length, emptied = 1.0, -1
    for row in range(size):
        if phases[problem.free[row]].amount + length * problem.step[row] < 0.0:
            length, emptied = -phases[problem.free[row]].amount / problem.step[row], row
    for row in range(size):
        phase = phases[problem.free[row]]
        phase.amount = 0.0 if row == emptied else max(0.0, phase.amount + length * problem.step[row])


@kernel
def substitute(n: int, problem: Record, phases: Records) -> bool:
    """Set each phase's amount and unnormalised ln x from its fugacity coefficients."""
    for i in range(n):
        lowest = phases[0].lnphi[i]
        for k in range(1, problem.count):
            lowest = min(lowest, phases[k].lnphi[i])
        for k in range(problem.count):
            phases[k].ln_x[i] = lowest - phases[k].lnphi[i]
            problem.weight[k, i] = max(exp(phases[k].ln_x[i]), _SMALLEST_WEIGHT)
    for _ in range(_MAX_ITERATIONS):
        _update_sums(n, problem, phases)
        error, hungriest = 0.0, 0
        for k in range(problem.count):
            if phases[k].amount > 0.0:
                error = max(error, abs(problem.x_sum[k] - 1.0))
            if problem.x_sum[k] > problem.x_sum[hungriest]:
                hungriest = k
        excess = problem.x_sum[hungriest] - 1.0
        if excess > 1.0 or (phases[hungriest].amount == 0.0 and excess > 1e-12 and excess > 2.0 * error):
            # Newton on 1/sum for this phase alone cannot overshoot, and crosses any number of decades at once.
            phases[hungriest].amount += excess * (1.0 + excess) / _curvature(n, problem, hungriest, hungriest)
        elif error > 1e-13:
            _newton_step(n, problem, phases)
        else:
            for i in range(n):
                scale = problem.ln_z[i] - log(problem.weight_sum[i])
                for k in range(problem.count):
                    phases[k].ln_x[i] += scale
            return excess == excess
    return False
