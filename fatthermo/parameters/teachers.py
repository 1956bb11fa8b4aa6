"""The group methods from which a pair's prediction starts: Dortmund UNIFAC's matrix of 2016, and its version 2.0.

thermo's own class takes ten times as long for the few values needed here.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from thermo import unifac

from fatthermo._compiled import Floats
from fatthermo.parameters.pair_terms import ONE_PAIR, Members, with_ends
from fatthermo.parameters.partners import Partner, Sort, polar_share, polarity

TEACHING_TS = np.array([290.0, 325.0, 380.0])
_SMALL, _LARGE, _LARGEST_PLAIN, _LARGEST_IN_WATER = 8.0, 14.0, 18.0, 30.0  # atoms
_OF_PLAIN_SOLVENTS, _WHOLLY_TRUSTED = 0.4, 0.9


class Teachers:
    """For all pairs of these partners. `weights` is their trust, and 0 if a group or an interaction is unknown."""

    def __init__(self, partners: Sequence[Partner]) -> None:
        groups = [[(unifac.DOUFSG[number], count) for number, count in one.groups] for one in partners]
        mains = sorted({group.main_group_id for own in groups for group, _ in own})
        self.partners, self._areas = partners, np.zeros((len(partners), len(mains)))
        self._r = np.array([sum(count * group.R for group, count in own) for own in groups])
        has = np.zeros(self._areas.shape)
        for index, own in enumerate(groups):
            for group, count in own:
                place = index, mains.index(group.main_group_id)
                self._areas[place] += count * group.Q
                has[place] = 1.0
        matrices = np.reshape([_interactions(i, j) for i in mains for j in mains], (len(mains), len(mains), 2, 3))
        unknown = np.isnan(matrices[..., 0, 0])
        gaps = has @ (unknown | unknown.T) @ has.T
        is_known = has.any(axis=1) & (gaps.diagonal() == 0.0)
        self._matrices = np.where(unknown[..., None, None], 0.0, matrices).transpose(2, 0, 1, 3)
        self.weights: Floats = _trusts(partners) * (gaps == 0.0) * np.outer(is_known, is_known)

    def excess(self, members: Members, Ts: Floats, xs: Floats) -> Floats:
        """An `Excess`, of the earlier matrix and of the later."""
        moles, own = with_ends(xs), self._areas[members]
        r, q, areas = self._r[members][..., None], own.sum(axis=2, keepdims=True), moles @ own
        packed, mean_q, mean_r = r**0.75, moles @ q, moles @ r
        combinatorial = moles @ (np.log(packed) - 5.0 * q * np.log(r / q)) - np.log(moles @ packed)
        combinatorial -= 5.0 * mean_q * np.log(mean_q / mean_r)
        psis = np.exp(-self._matrices @ np.array([1.0 / Ts, np.ones(len(Ts)), Ts])).transpose(0, 3, 1, 2)
        logs = np.log((areas / mean_q).reshape(-1, areas.shape[2]) @ psis).reshape(2, len(Ts), *areas.shape)
        residual = -np.einsum("pxg,mtpxg->mptx", areas, logs)
        return np.asarray((combinatorial.swapaxes(1, 2) + residual - residual[..., :2] @ moles.swapaxes(1, 2))[..., 2:])

    def doubts(self) -> Floats:
        """How large a correction the first needs in the second, against the usual for their sorts.

        UNIFAC is at its best on the plain solvents that it was fitted to, and its misses grow with what it predicts.
        """
        own = [(one.sort, one.makeup.atoms, _plainness(one), polar_share(one.makeup)) for one in self.partners]
        sorts, atoms, plainness, polar = np.array(own).T
        is_liquid, strengths = sorts == Sort.LIQUID, np.zeros(self.weights.shape)
        weights = self.weights * np.outer(is_liquid, is_liquid)
        if len(members := np.argwhere(np.triu(weights, 1))):
            halves = self.excess(members, TEACHING_TS[1:2], np.full((len(members), 1), 0.5))[0].ravel()
            strengths[members[:, 0], members[:, 1]] = 4.0 * np.abs(halves)
        found = (
            (0.4 + strengths + strengths.T) ** 0.4 * _OF_PLAIN_SOLVENTS ** np.outer(plainness, plainness)
        ) ** weights
        is_water, with_water = sorts == Sort.WATER, _OF_PLAIN_SOLVENTS ** (plainness * np.minimum(3.0 * polar, 2.0))
        found[np.ix_(is_water, is_liquid)] = with_water[is_liquid]
        found[np.ix_(is_liquid, is_water)] = (with_water * (np.minimum(atoms, _LARGEST_IN_WATER) / _SMALL) ** 0.7)[
            is_liquid, None
        ]
        return np.asarray(found)


def lesson(one: Partner, other: Partner) -> tuple[float, list[Callable[[Sequence[float], Floats], Floats]]]:
    """For one pair: the teachers' weight, and each one's G/RT by temperature and mole fraction; or zero and none."""
    teachers = Teachers((one, other))

    def excess(which: int, Ts: Sequence[float], xs: Floats) -> Floats:
        return np.asarray(teachers.excess(ONE_PAIR, np.array(Ts), xs[None])[which, 0])

    weight = float(teachers.weights[0, 1])
    return weight, [partial(excess, which) for which in range(2) if weight]


def doubt(one: Partner, other: Partner) -> float:
    """One pair's entry in `Teachers.doubts`."""
    return float(Teachers((one, other)).doubts()[0, 1])


def _plainness(one: Partner) -> float:
    """1 for a small molecule with at most two polar groups, and 0 for an acid, a polyol or a lipid."""
    own = one.makeup
    heads = own.hydroxyls + own.esters + own.carbonyls + own.ethers + own.amines + own.dipoles
    limits = (_LARGEST_PLAIN - own.atoms) / _SMALL, 2.0 - own.hydroxyls, 1.0 - own.carboxyls, 3.0 - heads
    return max(min(1.0, *limits), 0.0)


def _trusts(partners: Sequence[Partner]) -> Floats:
    """From 0 to 1. UNIFAC is poor for water with anything oily, and for two lipids, which data cover better."""
    sorts, watery, unlike = np.array([(one.sort, _trust_in_water(one), _unlike_lipids(one)) for one in partners]).T
    is_liquid = sorts == Sort.LIQUID
    in_water = np.outer(is_liquid * watery, sorts == Sort.WATER)
    return np.asarray(in_water + in_water.T + np.outer(is_liquid, is_liquid) * np.maximum.outer(unlike, unlike))


def _trust_in_water(solute: Partner) -> float:
    aromatic = (solute.makeup.aromatic / solute.makeup.atoms) ** 2 * _plainness(solute)
    return min(max(polarity(solute.makeup), aromatic) / _WHOLLY_TRUSTED, 1.0)


def _unlike_lipids(one: Partner) -> float:
    own = one.makeup
    foreign = own.carbonyls + own.ethers + own.amines + own.dipoles + own.halogens + own.others
    return min(
        1.0, max((_LARGE - own.atoms) / (_LARGE - _SMALL), 3.0 * (foreign + own.aromatic + own.cyclic) / own.atoms)
    )


def _interactions(first: int, second: int) -> tuple[float, ...]:
    """Of two main groups: the earlier matrix's three terms and the later's. Each fills the other's gaps; else NaN."""
    if first == second:
        return (0.0,) * 6
    earlier, later = (matrix.get(first, {}).get(second) for matrix in (unifac.DOUFIP2016, unifac.DOUF2IP))
    return (*(earlier or later), *(later or earlier)) if earlier or later else (np.nan,) * 6
