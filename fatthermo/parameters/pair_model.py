"""Any pair's terms from the pairs that have data: a Gaussian process over the likeness of molecules.

Each channel is a function of an ordered pair of molecules. It is a weighted sum, over the fitted pairs, of how alike
the first molecules are times how alike the second are. So it follows a pair's own data where there are any, a
family's trend nearby, and fades to the group method's answer, or to no correction, far from all data.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fatthermo._compiled import Floats
from fatthermo.cpa.model import Pair
from fatthermo.molecules.makeup import Makeup
from fatthermo.parameters import fitted
from fatthermo.parameters.pair_bonds import bond_names, bonded_pair
from fatthermo.parameters.pair_terms import ONE_PAIR, SWELLINGS, TERMS, Members, leverage, matched_terms, with_terms
from fatthermo.parameters.pair_trends import trends
from fatthermo.parameters.partners import ACROSS, ALONG, OWN, RELATED, Partner, Sort, contrast, likeness, place
from fatthermo.parameters.teachers import TEACHING_TS, Teachers, lesson

# The first four belong to the pair, and are summed over its two orders. The rest are for the first in the second.
CHANNELS = ("kij", "kij slope", "teachers' weight", "teachers' gap", "value", "slope", "bend", "swelling")
SHARED, SWELLING = 4, 7
# Which reach of `likeness` goes with the first molecule, and which with the second
KERNELS = ((ACROSS, ACROSS), (ALONG, ALONG), (OWN, ACROSS), (ACROSS, OWN))
_NEEDS_NO_LOCAL_TERMS = 0.1  # contrast
HYDROGEN_GAIN = 6.0  # it attracts so little that its kij must be this much larger to tell


def locality(one: Partner, other: Partner) -> float:
    """How far the pair has local terms. Two gases are seldom both dense enough to need them."""
    if max(one.sort, other.sort) < Sort.WATER:
        return 0.0
    return max(contrast(one, other) - _NEEDS_NO_LOCAL_TERMS, 0.0) / (1.0 - _NEEDS_NO_LOCAL_TERMS)


def _taught(
    teachers: Teachers, members: Members, constants: Mapping[str, float], swellings: Floats
) -> tuple[list[Pair], list[float], Floats]:
    """By pair: its association, its locality, and the terms of the trends, of a teacher, and of half the two's gap."""
    partners, weights = teachers.partners, teachers.weights[members[:, 0], members[:, 1]]
    bonded, localities, own = [], [], [[0.0] * TERMS for _ in range(len(members))]
    for (i, j), weight, terms in zip(members.tolist(), weights.tolist(), own, strict=True):
        one, other = partners[i], partners[j]
        bonded.append(bonded_pair((one.makeup, other.makeup), (one.pure, other.pure), constants))
        localities.append(local := locality(one, other))
        for name, at, factor in trends(one, other, 1.0 - weight) if local else ():
            terms[at] += local * factor * constants.get(name, 0.0)
    lessons = np.zeros((len(members), 3, TERMS))
    lessons[:, 0] = own
    if len(used := np.flatnonzero(weights)):
        pures, some = [one.pure for one in partners], [bonded[at] for at in used.tolist()]
        start, locals_ = np.zeros((len(used), TERMS)), np.array(localities)[used]
        start[:, SWELLINGS] = locals_[:, None] * swellings[used]
        earlier, later = weights[used, None] * matched_terms(
            pures, members[used], some, locals_, start, teachers.excess, TEACHING_TS
        )
        lessons[used, 1], lessons[used, 2] = earlier, 0.5 * (earlier - later)
    return bonded, localities, lessons


def taught(one: Partner, other: Partner, constants: Mapping[str, float], swellings: list[float]) -> tuple[Pair, Floats]:
    """One pair's association and lessons."""
    (bonded,), _, (lessons,) = _taught(Teachers((one, other)), ONE_PAIR, constants, np.array([swellings]))
    return bonded, lessons


def constant_names(one: Partner, other: Partner) -> list[str]:
    """Of the fitted numbers, shared among pairs, that `taught` reads."""
    used = dict.fromkeys(name for name, _, factor in trends(one, other, 1.0 - lesson(one, other)[0]) if factor)
    return [*bond_names((one.makeup, other.makeup), (one.pure, other.pure)).values(), *used]


def terms_of(one: Partner, other: Partner, lessons: Floats, forth: Floats, back: Floats) -> Floats:
    """From what was `taught`, and the channels in both orders."""
    return _terms(np.array(_gains(one, other, locality(one, other))), lessons, forth, back)


def _gains(one: Partner, other: Partner, local: float) -> list[float]:
    """What each term's channel is multiplied by. Two permanent gases meet far above their critical points."""
    size = 0.0 if one.sort == other.sort == Sort.PERMANENT_GAS else contrast(one, other)
    size *= HYDROGEN_GAIN if "H2" in (one.makeup.formula, other.makeup.formula) else 1.0
    return [size, size, *[local * leverage(one.pure)] * 3, local, *[local * leverage(other.pure)] * 3, local]


def _terms(gains: Floats, lessons: Floats, forth: Floats, back: Floats) -> Floats:
    """Of one pair, or of many along a first axis."""
    shared, (trend, teacher, gap) = forth[..., :SHARED] + back[..., :SHARED], lessons.swapaxes(0, -2)
    own = gains * np.concatenate([shared[..., :2], forth[..., SHARED:], back[..., SHARED:]], axis=-1)
    return np.asarray(own + trend + (1.0 + shared[..., 2:3]) * teacher + shared[..., 3:] * gap)


@dataclass(frozen=True)
class PairModel:
    """What the fit finds."""

    makeups: list[Makeup]
    sorts: list[int]
    ordered: NDArray[np.intp]  # by fitted pair, in both orders: its two molecules
    weights: Floats  # by channel and ordered pair
    quirks: Floats  # the same, of what a pair shares only with its near twins
    variances: Floats  # by channel, kernel, and the sorts of the first and the second
    constants: dict[str, float]

    @cached_property
    def _prepared(self) -> tuple[Floats, Floats]:
        """The fitted molecules' places, and the weights times their variances."""
        sorts = np.array(self.sorts)[self.ordered]
        scaled = self.variances[:, :, sorts[:, 0], sorts[:, 1]] * self.weights[:, None]
        return np.array([*map(place, self.makeups)]), np.ascontiguousarray(scaled)

    def pairs(self, partners: Sequence[Partner]) -> tuple[dict[tuple[int, int], Pair], Floats]:
        """For each i < j; and their support.

        That is the likeness to the nearest fitted pair, as a relative and along its family, and the teachers' weight.
        """
        (known, scaled), teachers = self._prepared, Teachers(partners)
        alike = likeness(
            np.array([place(one.makeup) for one in partners]), [one.sort for one in partners], known, self.sorts
        )
        first, second = (alike.take(molecules, axis=2) for molecules in self.ordered.T)
        channels = np.sum([first[a] * scaled[:, k, None] @ second[b].T for k, (a, b) in enumerate(KERNELS)], axis=0)
        channels[:SWELLING] *= teachers.doubts()
        channels += first[OWN] * self.quirks[:, None] @ second[OWN].T
        every = [*combinations(range(len(partners)), 2)]
        members = np.array(every)
        forth, back = (channels[:, i, j].T for i, j in (members.T, members.T[::-1]))
        swellings = np.column_stack([forth[:, SWELLING], back[:, SWELLING]])
        bonded, localities, lessons = _taught(teachers, members, self.constants, swellings)
        gains = [_gains(partners[i], partners[j], local) for (i, j), local in zip(every, localities, strict=True)]
        found = map(with_terms, bonded, _terms(np.array(gains), lessons, forth, back), localities)
        support, first, second = np.dstack([teachers.weights] * 3), first[[RELATED, ALONG]], second[[RELATED, ALONG]]
        for i in range(len(partners) - 1):
            support[i, i + 1 :, :2] = (first[:, i, None] * second[:, i + 1 :]).max(axis=2).T
        return dict(zip(every, found, strict=True)), support

    def as_fields(self) -> dict[str, object]:
        """For JSON. The weights nearly cancel, and so need many digits."""

        def rounded(values: Floats, digits: int) -> list[float]:
            return [float(f"{value:.{digits}g}") for value in values.ravel()]

        return {
            "molecules": [[sort, *makeup] for sort, makeup in zip(self.sorts, self.makeups, strict=True)],
            "pairs": [
                [*both, *rounded(weights, 7), *rounded(quirks, 4)]
                for both, weights, quirks in zip(self.ordered.tolist(), self.weights.T, self.quirks.T, strict=True)
            ],
            "variances": [rounded(row, 7) for row in self.variances.reshape(len(CHANNELS) * len(KERNELS), -1)],
            "constants": {name: round(value, 6) for name, value in sorted(self.constants.items())},
        }

    @classmethod
    @cache
    def shipped(cls) -> Self:
        """The one that the package's fit wrote."""
        fields = fitted.load(fitted.PAIRS_FILE)
        rows, molecules = np.array(fields["pairs"]), fields["molecules"]
        variances = np.array(fields["variances"]).reshape(len(CHANNELS), len(KERNELS), len(Sort), len(Sort))
        makeups, sorts = [Makeup(*row[1:]) for row in molecules], [row[0] for row in molecules]
        weights, quirks = np.split(rows[:, 2:].T, 2)
        return cls(makeups, sorts, rows[:, :2].astype(np.intp), weights, quirks, variances, dict(fields["constants"]))
