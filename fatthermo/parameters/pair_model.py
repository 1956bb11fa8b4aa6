"""Any pair's terms from the pairs that have data: a Gaussian process over the likeness of molecules.

Each channel is a function of an ordered pair of molecules. It is a weighted sum, over the fitted pairs, of how alike
the first molecules are times how alike the second are. So it follows a pair's own data where there are any, a
family's trend nearby, and fades to the group method's answer, or to no correction, far from all data.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fatthermo._compiled import Floats
from fatthermo.cpa.model import Pair
from fatthermo.molecules.makeup import Makeup
from fatthermo.parameters import fitted
from fatthermo.parameters.pair_bonds import bond_names, bonded_pair
from fatthermo.parameters.pair_terms import TERMS, leverage, matched_terms, with_terms
from fatthermo.parameters.pair_trends import trends
from fatthermo.parameters.partners import ACROSS, ALONG, OWN, RELATED, Partner, Sort, contrast, likeness, place
from fatthermo.parameters.teachers import TEACHING_TS, doubt, lesson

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


def taught(one: Partner, other: Partner, constants: Mapping[str, float], swellings: list[float]) -> tuple[Pair, Floats]:
    """The pair's association; and on top of that the terms of the trends, the teachers' mean, and half their gap."""
    pures, local, lessons = (one.pure, other.pure), locality(one, other), np.zeros((3, TERMS))
    bonded = bonded_pair((one.makeup, other.makeup), pures, constants)
    weight, models = lesson(one, other)
    if models:
        earlier, later = matched_terms(pures, bonded, local, models, TEACHING_TS, np.multiply(local, swellings))
        lessons[1:] = weight * np.array([earlier, 0.5 * (earlier - later)])
    if local:
        lessons[0] = local * sum(
            constants.get(name, 0.0) * terms for name, terms in trends(one, other, 1.0 - weight).items()
        )
    return bonded, lessons


def constant_names(one: Partner, other: Partner) -> list[str]:
    """Of the fitted numbers, shared among pairs, that `taught` reads."""
    used = (name for name, terms in trends(one, other, 1.0 - lesson(one, other)[0]).items() if terms.any())
    return [*bond_names((one.makeup, other.makeup), (one.pure, other.pure)).values(), *used]


def terms_of(one: Partner, other: Partner, lessons: Floats, forth: Floats, back: Floats) -> Floats:
    """From what was `taught`, and the channels in both orders."""
    if one.sort == other.sort == Sort.PERMANENT_GAS:  # they meet far above their critical points
        return np.zeros(TERMS)
    k, slope, weight, gap = (forth[:SHARED] + back[:SHARED]).tolist()
    size, local = contrast(one, other), locality(one, other)
    size *= HYDROGEN_GAIN if "H2" in (one.makeup.formula, other.makeup.formula) else 1.0
    first, second = (local * np.array([*[leverage(each.pure)] * 3, 1.0]) for each in (one, other))
    own = np.concatenate([(size * k, size * slope), first * forth[SHARED:], second * back[SHARED:]])
    return np.asarray(own + (1.0, 1.0 + weight, gap) @ lessons)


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
        """For each i < j; and how like each is to the nearest fitted pair, as a relative and along its family."""
        (known, scaled), places = self._prepared, np.array([place(one.makeup) for one in partners])
        alike = likeness(places, [one.sort for one in partners], known, self.sorts)
        first, second = alike[:, :, self.ordered[:, 0]], alike[:, :, self.ordered[:, 1]]
        first, second = np.ascontiguousarray(first), np.ascontiguousarray(second)
        channels = np.sum([first[a] * scaled[:, k, None] @ second[b].T for k, (a, b) in enumerate(KERNELS)], axis=0)
        channels[:SWELLING] *= [[doubt(one, other) for other in partners] for one in partners]
        channels += first[OWN] * self.quirks[:, None] @ second[OWN].T
        found = {}
        for j, other in enumerate(partners):
            for i, one in enumerate(partners[:j]):
                bonded, lessons = taught(one, other, self.constants, channels[SWELLING, (i, j), (j, i)].tolist())
                terms = terms_of(one, other, lessons, channels[:, i, j], channels[:, j, i])
                found[i, j] = with_terms(bonded, terms, locality(one, other))
        first, second = first[[RELATED, ALONG]], second[[RELATED, ALONG]]
        return found, np.array([(row[:, None] * second).max(axis=2).T for row in first.transpose(1, 0, 2)])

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
