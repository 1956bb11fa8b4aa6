"""The numbers in which a pair is fitted and predicted, each of the size of a kij, and their matching to a model."""

from collections.abc import Callable, Sequence
from math import exp, sqrt

import numpy as np
from numpy.typing import NDArray

from fatthermo._compiled import Floats
from fatthermo.cpa.model import BEND_LIMIT, T_PAIRS, Local, Pair, Pure, R, Tables, build_tables
from fatthermo.cpa.properties import solve_roots
from fatthermo.cpa.workspace import LIQUID
from fatthermo.parameters.cpa_matching import root_as

# kij at T_PAIRS and its slope; then value, slope, bend and swelling for the first where it is dilute in the second,
# and for the second in the first. Each of these leaves the other dilute end as it is.
TERMS = 10
_MATCHED, SWELLINGS = [0, 1, 2, 3, 4, 6, 7, 8], [5, 9]
_COHESION = 1.5e5  # mol/m3: twice an alkane's a / (b^2 R T)
_LN_LEAST_AFFINITY = -1.3
_HEXANE_B = 1.2e-4  # m3/mol
_GRID = np.array([0.015, 0.13, 0.3, 0.5, 0.7, 0.87, 0.985])  # between mole and volume fractions
_PRESSURE = 50e5
_DENSE = 0.5
_SPREADS = np.array([0.2, 0.1, 0.1, 0.1, 0.3, 0.1, 0.1, 0.3])  # of the matched terms
_PRIOR = np.eye(len(_MATCHED))
_CLOSE = 0.015  # in ln activity coefficient

Members = NDArray[np.intp]  # by pair: the indices of its two components
ONE_PAIR = np.array([(0, 1)])
# From the temperatures, and by pair the mole fractions of the first: G/RT by model, pair, temperature and fraction
Excess = Callable[[Members, Floats, Floats], Floats]


def leverage(pure: Pure) -> float:
    """How large a local term must be to tell on this component where it is dilute, against hexane."""
    ratio = _HEXANE_B / pure.b
    return max(ratio, sqrt(ratio))  # a large molecule's errors do grow with it


def with_terms(pair: Pair, terms: Floats, locality: float) -> Pair:
    """`locality` is 0 for a pair without local terms, and 1 for the most unlike."""
    k, slope, *rest = terms.tolist()
    if not locality:
        return pair._replace(k=k - slope, k_over_T=slope * T_PAIRS)
    affinity = exp(_LN_LEAST_AFFINITY * locality)

    def around(own: list[float], other: list[float]) -> Local:
        value, slope, bend, swelling = (own[at] - affinity * other[at] for at in range(4))
        return Local(-_COHESION * value, -_COHESION * (value + slope), -_COHESION * bend, swelling)

    first, second = around(rest[:4], rest[4:]), around(rest[4:], rest[:4])
    return pair._replace(
        k=k - slope, k_over_T=slope * T_PAIRS, affinity=affinity, around_first=first, around_second=second
    )


def as_matrix(count: int, members: Members, pairs: Sequence[Pair]) -> list[list[Pair]]:
    """Of that many components, whose other pairs are blank."""
    matrix = [[Pair()] * count for _ in range(count)]
    for (i, j), pair in zip(members.tolist(), pairs, strict=True):
        matrix[i][j], matrix[j][i] = pair, pair.reversed()
    return matrix


def with_ends(xs: Floats) -> Floats:
    """Both mole fractions, along a last axis: of each pure component first, and then at these of the first."""
    feeds = np.empty((len(xs), xs.shape[1] + 2, 2))
    feeds[:, :2, 0], feeds[:, 2:, 0] = (1.0, 0.0), xs
    feeds[..., 1] = 1.0 - feeds[..., 0]
    return feeds


def liquid_excess(tables: Tables, members: Members, Ts: Floats, xs: Floats) -> tuple[Floats, Floats]:
    """The binaries' excess G/RT and their packing, by pair, temperature and mole fraction."""
    roots = solve_roots(
        tables, Ts[:, None], np.array(_PRESSURE), with_ends(xs)[:, None], LIQUID, members[:, None, None]
    )
    (packings, _, first, second), xs = roots.transpose(3, 0, 1, 2), xs[:, None]
    excess = xs * (first[..., 2:] - first[..., :1]) + (1.0 - xs) * (second[..., 2:] - second[..., 1:2])
    return excess, packings[..., 2:]


def matched_terms(
    pures: Sequence[Pure],
    members: Members,
    bonded: Sequence[Pair],
    localities: Floats,
    start: Floats,
    models: Excess,
    Ts: Floats,
) -> Floats:
    """By model and pair, the terms that give a liquid the model's excess Gibbs energy, but for the swellings.

    It is one step from `start`, since that energy is all but linear in them.
    """
    pairs = [*map(with_terms, bonded, start, localities.tolist())]
    tables = build_tables(pures, as_matrix(len(pures), members, pairs))
    bs = tables.components["b"][members]
    xs = 1.0 / (1.0 + (1.0 - _GRID) / _GRID * np.sqrt(bs[:, :1] / bs[:, 1:]))
    found, packings = liquid_excess(tables, members, Ts, xs)
    targets, x = models(members, Ts, xs), xs[:, None]

    # The slopes of the excess in the matched terms, by pair, temperature and fraction, but for ln(1 + packing)
    shares = x * bs[:, :1, None], (1.0 - x) * bs[:, 1:, None]
    affinity, s = np.exp(_LN_LEAST_AFFINITY * localities)[:, None, None], T_PAIRS / Ts[:, None] - 1.0
    first, second = (
        affinity * shares[0] * shares[1] / (one + affinity * other) for one, other in (shares, shares[::-1])
    )
    classical = (
        2.0
        * x
        * (1.0 - x)
        * (root_as(tables, Ts)[members].prod(axis=1) / (R * Ts))[..., None]
        / (shares[0] + shares[1])
    )
    in_T = np.hstack([1.0 + s, s, s * s / np.sqrt(1.0 + (s / BEND_LIMIT) ** 4)])[:, None] * _COHESION
    ends = [(one - affinity * other)[..., None] * in_T for one, other in ((first, second), (second, first))]
    shapes = np.concatenate([classical[..., None], (classical * s)[..., None], *ends], axis=-1)

    spreads = np.ones((len(members), len(_MATCHED))) * _SPREADS
    spreads[:, 2:] *= localities[:, None] * np.array([*map(leverage, pures)])[members].repeat(3, axis=1)
    flat = *targets.shape[:2], -1, 1
    rows = (np.log1p(packings)[..., None] * shapes).reshape(len(members), -1, len(_MATCHED))
    weights = ((packings > _DENSE) / (_CLOSE * (x * (1.0 - x) + 0.3 * np.abs(targets)))).reshape(flat)
    misses = weights * ((targets - found).reshape(flat) + rows @ start[:, _MATCHED, None])
    rows = weights * (rows * spreads[:, None])
    terms, columns = np.zeros((*flat[:2], TERMS)), rows.swapaxes(-1, -2)
    terms[..., _MATCHED] = spreads * np.linalg.solve(columns @ rows + _PRIOR, columns @ misses)[..., 0]
    return terms
