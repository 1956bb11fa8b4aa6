"""The group methods from which a pair's prediction starts: Dortmund UNIFAC's matrix of 2016, and its version 2.0.

thermo's own class takes ten times as long for the few values needed here.
"""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np
from thermo import unifac

from fatthermo._compiled import Floats
from fatthermo.parameters.pair_terms import Excess
from fatthermo.parameters.partners import Partner, Sort, polar_share, polarity

TEACHING_TS = (290.0, 325.0, 380.0)
_SMALL, _LARGE, _LARGEST_PLAIN, _LARGEST_IN_WATER = 8.0, 14.0, 18.0, 30.0  # atoms
_OF_PLAIN_SOLVENTS, _WHOLLY_TRUSTED = 0.4, 0.9


def lesson(one: Partner, other: Partner) -> tuple[float, list[Excess]]:
    """How far they are trusted for this pair, and the teachers; or zero and none."""
    models = teachers(one, other) if (weight := _trust(one, other)) else []
    return weight * bool(models), models


def doubt(one: Partner, other: Partner) -> float:
    """How large a correction the first needs in the second, against the usual for their sorts.

    UNIFAC is at its best on the plain solvents that it was fitted to, and its misses grow with what it predicts.
    """
    if min(one.sort, other.sort) < Sort.WATER or one.sort == other.sort == Sort.WATER:
        return 1.0
    if Sort.WATER in (one.sort, other.sort):
        solute = other if one.sort == Sort.WATER else one
        size = (min(one.makeup.atoms, _LARGEST_IN_WATER) / _SMALL) ** 0.7 if one is solute else 1.0
        return float(size * _OF_PLAIN_SOLVENTS ** (_plainness(solute) * min(3.0 * polar_share(solute.makeup), 2.0)))
    weight, models = lesson(one, other)
    strength = 4.0 * abs(models[0](TEACHING_TS[1:2], np.array([0.5])).item()) if models else 0.0
    return float(((0.4 + strength) ** 0.4 * _OF_PLAIN_SOLVENTS ** (_plainness(one) * _plainness(other))) ** weight)


def _plainness(one: Partner) -> float:
    """1 for a small molecule with at most two polar groups, and 0 for an acid, a polyol or a lipid."""
    own = one.makeup
    heads = own.hydroxyls + own.esters + own.carbonyls + own.ethers + own.amines + own.dipoles
    limits = (_LARGEST_PLAIN - own.atoms) / _SMALL, 2.0 - own.hydroxyls, 1.0 - own.carboxyls, 3.0 - heads
    return max(min(1.0, *limits), 0.0)


def _trust(one: Partner, other: Partner) -> float:
    """From 0 to 1. UNIFAC is poor for water with anything oily, and for two lipids, which data cover better."""
    if min(one.sort, other.sort) < Sort.WATER or one.sort == other.sort == Sort.WATER:
        return 0.0
    if Sort.WATER in (one.sort, other.sort):
        solute = other if one.sort == Sort.WATER else one
        aromatic = (solute.makeup.aromatic / solute.makeup.atoms) ** 2 * _plainness(solute)
        return min(max(polarity(solute.makeup), aromatic) / _WHOLLY_TRUSTED, 1.0)
    return max(_unlike_lipids(one), _unlike_lipids(other))


def _unlike_lipids(one: Partner) -> float:
    own = one.makeup
    foreign = own.carbonyls + own.ethers + own.amines + own.dipoles + own.halogens + own.others
    return min(
        1.0, max((_LARGE - own.atoms) / (_LARGE - _SMALL), 3.0 * (foreign + own.aromatic + own.cyclic) / own.atoms)
    )


def teachers(one: Partner, other: Partner) -> list[Excess]:
    """Both, or none if a group or an interaction is unknown."""
    numbers = tuple(sorted({number for number, _ in (*one.groups, *other.groups)}))
    if not (one.groups and other.groups and (tables := _tables(numbers))):
        return []
    counts = np.array([[own.get(number, 0.0) for number in numbers] for own in (dict(one.groups), dict(other.groups))])
    sizes, *matrices = tables
    return [partial(_excess, counts, sizes, matrix) for matrix in matrices]


@lru_cache(maxsize=1024)
def _tables(numbers: tuple[int, ...]) -> tuple[Floats, ...]:
    """Volumes and areas, and then each matrix. The later one fills the earlier's gaps."""
    groups = [unifac.DOUFSG[number] for number in numbers]
    mains, blank = [group.main_group_id for group in groups], (0.0, 0.0, 0.0)
    later = [[blank if i == j else unifac.DOUF2IP.get(i, {}).get(j) for j in mains] for i in mains]
    earlier = [[unifac.DOUFIP2016.get(i, {}).get(j) for j in mains] for i in mains]
    filled = [
        [[own or other for own, other in zip(*rows, strict=True)] for rows in zip(*order, strict=True)]
        for order in ((earlier, later), (later, earlier))
    ]
    if any(None in row for row in filled[0]):
        return ()
    return np.array([(group.R, group.Q) for group in groups]).T, *map(np.array, filled)


def _excess(counts: Floats, sizes: Floats, matrix: Floats, Ts: Sequence[float], xs: Floats) -> Floats:
    moles = np.array([(1.0, 0.0), (0.0, 1.0), *zip(xs, 1.0 - xs, strict=True)])
    (r, q), areas = sizes @ counts.T, moles @ counts * sizes[1]
    packed, shape = r**0.75 / (moles @ r**0.75)[:, None], r / q * (moles @ q / (moles @ r))[:, None]
    psis = np.exp(-matrix @ np.array([(1.0 / T, 1.0, T) for T in Ts]).T).transpose(2, 0, 1)
    residual = -(areas * np.log(areas / areas.sum(axis=1, keepdims=True) @ psis)).sum(axis=2)
    combinatorial = (moles * (np.log(packed) - 5.0 * q * np.log(shape))).sum(axis=1)
    return np.asarray((combinatorial + residual - residual[:, :2] @ moles.T)[:, 2:])
