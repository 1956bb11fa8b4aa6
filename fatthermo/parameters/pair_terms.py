"""The numbers in which a pair is fitted and predicted, each of the size of a kij, and their matching to a model."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import exp, sqrt

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.cpa.model import BEND_LIMIT, T_PAIRS, Local, Pair, Pure, R, Tables, build_tables, two_components
from fatthermo.cpa.properties import solve_roots
from fatthermo.cpa.workspace import LIQUID

# kij at T_PAIRS and its slope; then value, slope, bend and swelling for the first where it is dilute in the second,
# and for the second in the first. Each of these leaves the other dilute end as it is.
TERMS = 10
_MATCHED, _SWELLINGS = [0, 1, 2, 3, 4, 6, 7, 8], [5, 9]
_COHESION = 1.5e5  # mol/m3: twice an alkane's a / (b^2 R T)
_LN_LEAST_AFFINITY = -1.3
_HEXANE_B = 1.2e-4  # m3/mol
_GRID = np.array([0.015, 0.13, 0.3, 0.5, 0.7, 0.87, 0.985])  # between mole and volume fractions
_PRESSURE = 50e5
_DENSE = 0.5
_SPREADS = np.array([0.2, 0.1, 0.1, 0.1, 0.3, 0.1, 0.1, 0.3])  # of the matched terms
_PRIOR = np.eye(len(_MATCHED))
_CLOSE = 0.015  # in ln activity coefficient

Excess = Callable[[Sequence[float], Floats], Floats]  # G/RT by temperature and by mole fraction of the first


def leverage(pure: Pure) -> float:
    """How large a local term must be to tell on this component where it is dilute, against hexane."""
    ratio = _HEXANE_B / pure.b
    return max(ratio, sqrt(ratio))  # a large molecule's errors do grow with it


def with_terms(pair: Pair, terms: Floats, locality: float) -> Pair:
    """`locality` is 0 for a pair without local terms, and 1 for the most unlike."""
    k, slope, *rest = terms.tolist()
    pair = pair._replace(k=k - slope, k_over_T=slope * T_PAIRS)
    if not locality:
        return pair
    affinity = exp(_LN_LEAST_AFFINITY * locality)

    def around(own: list[float], other: list[float]) -> Local:
        value, slope, bend, swelling = (mine - affinity * theirs for mine, theirs in zip(own, other, strict=True))
        return Local(-_COHESION * value, -_COHESION * (value + slope), -_COHESION * bend, swelling)

    first, second = rest[:4], rest[4:]
    return pair._replace(affinity=affinity, around_first=around(first, second), around_second=around(second, first))


def liquid_excess(tables: Tables, Ts: Sequence[float], xs: Floats) -> tuple[Floats, Floats]:
    """A binary's excess G/RT and its packing, by temperature and mole fraction."""
    feeds = np.empty((len(Ts), len(xs) + 2, 2))
    feeds[:, :, 0] = 1.0, 0.0, *xs.tolist()
    feeds[:, :, 1] = 1.0 - feeds[:, :, 0]
    roots = solve_roots(tables, np.array(Ts).repeat(len(xs) + 2), np.array(_PRESSURE), feeds.reshape(-1, 2), LIQUID)
    packings, _, first, second = roots.T.reshape(4, len(Ts), -1)
    return xs * (first[:, 2:] - first[:, :1]) + (1.0 - xs) * (second[:, 2:] - second[:, 1:2]), packings[:, 2:]


@lru_cache(maxsize=1024)
def _root_a(a0: float, Tc: float, alpha: tuple[float, ...], Ts: tuple[float, ...]) -> Floats:
    """As a column."""
    taus = [max(1.0 - sqrt(T / Tc), 0.0) for T in Ts]
    return np.array([[sqrt(a0) * sum(term * tau**power for power, term in enumerate((1.0, *alpha)))] for tau in taus])


def matched_terms(
    pures: tuple[Pure, Pure],
    bonded: Pair,
    locality: float,
    models: Sequence[Excess],
    Ts: Sequence[float],
    swellings: Floats | float = 0.0,
    steps: int = 1,
) -> Floats:
    """For each model, the terms that give a liquid its excess Gibbs energy. That is all but linear in them."""
    bs, hot = np.array([pure.b for pure in pures]), np.array(Ts)[:, None]
    xs = 1.0 / (1.0 + (1.0 - _GRID) / _GRID * np.sqrt(bs[0] / bs[1]))
    shares, affinity = (xs * bs[0], (1.0 - xs) * bs[1]), exp(_LN_LEAST_AFFINITY * locality)
    first, second = (
        affinity * shares[0] * shares[1] / (own + affinity * other) for own, other in (shares, shares[::-1])
    )
    root_as = [_root_a(pure.a0, pure.Tc, tuple(pure.alpha), tuple(Ts)) for pure in pures]
    classical, s = 2.0 * xs * (1.0 - xs) * root_as[0] * root_as[1] / (R * hot * sum(shares)), T_PAIRS / hot - 1.0
    shapes = np.empty((*classical.shape, len(_MATCHED)))
    shapes[..., 0], shapes[..., 1] = classical, classical * s
    for column, end in ((2, _COHESION * (first - affinity * second)), (5, _COHESION * (second - affinity * first))):
        shapes[..., column], shapes[..., column + 1] = end * (1.0 + s), end * s
        shapes[..., column + 2] = end * s * s / np.sqrt(1.0 + (s / BEND_LIMIT) ** 4)
    spreads = _SPREADS * np.array([1.0, 1.0, *(locality * leverage(pure) for pure in pures for _ in range(3))])
    targets, terms = [model(Ts, xs) for model in models], np.zeros((len(models), TERMS))
    swollen = np.zeros(TERMS)
    swollen[_SWELLINGS] = swellings
    for step in range(steps):
        for index, target in enumerate(targets):
            if step or not index:
                pair = with_terms(bonded, terms[index] + swollen, locality)
                own, packings = liquid_excess(build_tables(pures, two_components(pair)), Ts, xs)
            weights = (packings > _DENSE) / (_CLOSE * (xs * (1.0 - xs) + 0.3 * np.abs(target)))
            rows = ((weights * np.log1p(packings))[..., None] * shapes).reshape(-1, len(_MATCHED))
            misses, rows = (weights * (target - own)).ravel() + rows @ terms[index, _MATCHED], rows * spreads
            terms[index, _MATCHED] = spreads * np.linalg.solve(rows.T @ rows + _PRIOR, rows.T @ misses)
    return terms
