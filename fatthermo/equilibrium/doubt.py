"""Whether a result rests on a pair of which too little is known.

The compiled flash judges this, since it has the isotherm and the tangent plane at hand. A doubt is a number: zero for
none, or 1 + i N + j for the components i < j of N, which is negative if that pair has no basis at all.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import inf, log, sqrt
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats, Record, Records, kernel
from fatthermo.cpa.model import Pair
from fatthermo.cpa.workspace import LIQUID
from fatthermo.equilibrium.fluid import evaluate

_SOLVENT = 0.05  # the mass fraction in a liquid from which a component sets how the others dissolve


class Evidence(NamedTuple):
    """Empty if no pair can be in doubt."""

    MWs: Floats = np.zeros(0)
    errors: Floats = np.zeros((0, 0))  # in ln fugacity per gram of a molecule between the two; infinite without a basis


def weigh_evidence(pair_of: Callable[[int, int], Pair], MWs: Sequence[float]) -> Evidence:
    """A measured pair counts as certain."""
    errors = np.zeros((len(MWs), len(MWs)))
    for i, j in combinations(range(len(MWs)), 2):
        pair = pair_of(i, j)
        error = inf if pair.basis == "none" else (pair.error or 0.0) if pair.basis == "predicted" else 0.0
        errors[i, j] = errors[j, i] = error / sqrt(MWs[i] * MWs[j])
    return Evidence(np.array(MWs, float), errors) if errors.any() else Evidence()


@kernel
def _doubtful_split(iso: Record, problem: Record, phases: Records, errors: Floats, k: int, m: int) -> int:
    """Whether equal masses of two liquids would stay mixed, were the predicted pairs friendlier by their errors."""
    mixed, fractions = phases[problem.count], problem.weight
    total = largest = 0.0
    doubt = 0
    for i in range(iso.n):
        gain = 0.5 * (fractions[k, i] - fractions[m, i])
        for j in range(iso.n if gain > 0.0 else 0):
            one, other = iso.component[i], iso.component[j]
            term = gain * errors[one, other] * 0.5 * (fractions[m, j] - fractions[k, j])
            if 0.0 < term < inf:
                total += term
                if term > largest:
                    largest, doubt = term, 1 + min(one, other) * len(errors) + max(one, other)
    if not doubt:
        return 0
    first, second = 0.5 / problem.x_sum[k], 0.5 / problem.x_sum[m]  # moles per gram
    for i in range(iso.n):
        mixed.x[i] = (first * phases[k].x[i] + second * phases[m].x[i]) / (first + second)
        mixed.ln_x[i] = log(mixed.x[i] + 1e-300)
    mixed.root, mixed.packing = LIQUID, 0.0
    return 0 if (first + second) * evaluate(iso, problem, mixed) >= total else doubt


@kernel
def find_doubt(iso: Record, problem: Record, phases: Records, gas: int, MWs: Floats, errors: Floats) -> int:
    """Of a stable state, whose gas has that index if there is one."""
    fractions, MW = problem.weight, problem.x_sum  # of each phase, by mass
    for k in range(problem.count):
        MW[k] = 0.0
        for i in range(iso.n):
            MW[k] += phases[k].x[i] * MWs[iso.component[i]]
        for i in range(iso.n):
            fractions[k, i] = phases[k].x[i] * MWs[iso.component[i]] / MW[k]
    for i in range(iso.n):
        for j in range(i + 1, iso.n):
            for k in range(problem.count if errors[iso.component[i], iso.component[j]] == inf else 0):
                if k != gas and fractions[k, i] * fractions[k, j] and max(fractions[k, i], fractions[k, j]) > _SOLVENT:
                    return int(-1 - iso.component[i] * len(errors) - iso.component[j])
    doubt = 0
    for k in range(problem.count):
        for m in range(k):
            if not doubt and gas != k and gas != m:
                doubt = _doubtful_split(iso, problem, phases, errors, k, m)
    return doubt
