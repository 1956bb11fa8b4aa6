"""The fit of all pairs at once: Gauss-Newton steps on the Gaussian process of `parameters.pair_model`.

The variances of the process are estimated from the same data, by MacKay's rule (Neural Comput. 1992, 4, 415). So the
data decide how much each sort of pair follows the group methods, its family, or only its own measurements.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

import numpy as np
from scipy import linalg, sparse

from fatthermo._compiled import Floats
from fatthermo.fitting.pair_data import Series
from fatthermo.fitting.pair_slopes import Linear, Ordered, Trial, linearised
from fatthermo.parameters.pair_bonds import BONDING, GAIN, VOLUME
from fatthermo.parameters.pair_model import CHANNELS, KERNELS, SHARED, SWELLING, PairModel
from fatthermo.parameters.partners import OWN, Partner, Sort, contrast, likeness, place
from fatthermo.parameters.teachers import doubt

# Before any data: each channel's spread, and each kernel's share in it
_SPREADS = np.array([0.012, 0.012, 0.2, 0.4, 0.02, 0.03, 0.06, 0.03])
_KERNEL_SHARES = np.array([1.0, 0.7, 0.25, 0.25, 0.25])  # the last is the quirks'
_WIDER_WITH = {Sort.PERMANENT_GAS: 4.0, Sort.GAS: 2.5, Sort.WATER: 5.0, Sort.LIQUID: 1.0}
_WIDENED = np.array([1.0, 1.0, 0.0, 0.0, 0.7, 0.7, 0.0, 0.3])  # the power of that, by channel
_CONSTANT_SPREADS = {BONDING: 0.5, VOLUME: 0.5, GAIN: 0.2}  # the trends have 1
_BEND_IN_WATER = 4.0
_MOST_GROWTH = 3.0  # of a spread; more would be a misfit of the form, bought with terms that cancel
_TRUST_IN_SPREADS, _TRUST_IN_A_PAIR = 3.0, 0.5  # as much as this many well-determined numbers
_MOST_ODDNESS = np.array([3.0, 3.0, 20.0, 50.0])  # by the lower sort; with more, a gas's fit chases wrong papers
_LEAST_CONTRAST, _NO_TWIN = 0.1, 1e-6
_FAINTEST = 0.3  # signal over noise of an observation worth keeping
# By round: how much wider a usual miss is, the share of the step taken, and whether the variances move
_ROUNDS = (
    *((tolerance, 0.6, False) for tolerance in (8.0, 5.0, 3.0)),
    *((tolerance, 0.6, True) for tolerance in (2.0, 1.5, 1.0, 1.0, 1.0, 1.0)),
    *((1.0, step, False) for step in (0.7, 0.6, 0.5, 0.5, 0.4, 0.3)),
)


def _first_variances() -> Floats:
    wider = np.array([[max(_WIDER_WITH[one], _WIDER_WITH[other]) for other in Sort] for one in Sort])
    by_channel = wider ** _WIDENED[:, None, None] * _SPREADS[:, None, None]
    by_channel[CHANNELS.index("bend"), Sort.WATER] *= _BEND_IN_WATER
    by_channel[CHANNELS.index("bend"), :, Sort.WATER] *= 2.0 * _BEND_IN_WATER
    return np.asarray((by_channel[:, None] * _KERNEL_SHARES[:, None, None]) ** 2)


def _constant_variance(name: str) -> float:
    return _CONSTANT_SPREADS.get(name.rpartition(": ")[2], 1.0) ** 2


class _Fit:
    """The state between rounds."""

    def __init__(self, data: Sequence[Series]) -> None:
        self.groups: dict[tuple[Partner, ...], list[Series]] = defaultdict(list)
        for series in data:
            self.groups[series.partners].append(series)
        self.partners = sorted({one for group in self.groups for one in group}, key=lambda one: one.name)
        number = {one: index for index, one in enumerate(self.partners)}
        self.ordered = np.array(
            sorted({(number[a], number[b]) for own in self.groups for a, b in permutations(own, 2)})
        )
        self.index: dict[Ordered, int] = {
            (self.partners[a], self.partners[b]): p for p, (a, b) in enumerate(self.ordered)
        }
        self.sorts, places = (
            [int(one.sort) for one in self.partners],
            np.array([place(one.makeup) for one in self.partners]),
        )
        alike, (first, second) = likeness(places, self.sorts, places, self.sorts), self.ordered.T
        self.kernels = [alike[a][np.ix_(first, first)] * alike[b][np.ix_(second, second)] for a, b in KERNELS]
        twins = alike[OWN][np.ix_(first, first)] * alike[OWN][np.ix_(second, second)]
        self.twins = sparse.csr_array(twins * (twins > _NO_TWIN * twins.diagonal()))
        self.reversed = [self.index[other, one] for one, other in self.index]
        self.doubts, self.oddness = np.ones((len(CHANNELS), len(self.index))), np.ones((len(CHANNELS), len(self.index)))
        self.doubts[:SWELLING] = [doubt(*both) for both in self.index]
        self.contrasts = np.array([max(contrast(*both), _LEAST_CONTRAST) for both in self.index])
        self.regimes = tuple(np.array(self.sorts)[self.ordered].T)
        self.variances, self.constants = _first_variances(), dict[str, float]()
        self.values, self.weights, self.quirks = np.zeros((3, len(CHANNELS), len(self.index)))

    def covariance(self, channel: int) -> Floats:
        """Between the ordered pairs, in units of their doubts and without their quirks."""
        own = zip(self.variances[channel, :-1], self.kernels, strict=True)
        return np.asarray(sum(variances[self.regimes][:, None] * kernel for variances, kernel in own))

    def quirk_variances(self) -> Floats:
        """By channel and ordered pair."""
        return np.asarray(
            self.variances[:, -1, self.regimes[0], self.regimes[1]]
            * self.oddness
            / self.twins.diagonal()
            / self.contrasts
        )

    def observe(self, tolerance: float) -> tuple[Floats, sparse.csc_array, list[str]]:
        """The observations, their matrix by channel and pair and then by constant, and the constants' names."""
        trial = Trial({both: self.values[:, p] for both, p in self.index.items()}, self.constants)
        names: dict[str, int] = {}
        blocks = [self._compressed(linearised(trial, group, tolerance), names) for group in self.groups.values()]
        size = self.values.size + len(names)
        rows = [
            sparse.csr_array(
                (slopes.ravel(), np.tile(columns, len(slopes)), np.arange(len(slopes) + 1) * len(columns)),
                (len(slopes), size),
            )
            for _, slopes, columns in blocks
            if len(slopes)
        ]
        matrix = sparse.vstack(rows).tocsc()
        present = np.append(self.values, [self.constants.get(name, 0.0) for name in names])
        return matrix @ present - np.concatenate([misses for misses, _, _ in blocks]), matrix, list(names)

    def _compressed(self, linear: Linear, names: dict[str, int]) -> tuple[Floats, Floats, list[int]]:
        """Only the directions that these data can tell, with the columns of their slopes."""
        places, spreads = [], []
        for own, unknown in enumerate(linear.unknowns):
            if isinstance(unknown, str):
                places.append((own, self.values.size + names.setdefault(unknown, len(names))))
                spreads.append(0.1 * _constant_variance(unknown))
            else:
                both, channel = unknown
                orders = (both, both[::-1]) if channel < SHARED else (both,)
                places += [(own, channel * len(self.index) + self.index[order]) for order in orders]
                spreads.append(self.variances[channel, :, both[0].sort, both[1].sort].sum())
        if not places:
            return linear.misses, linear.slopes, []
        directions, signals, _ = np.linalg.svd(linear.slopes * np.sqrt(spreads), full_matrices=False)
        kept, (owns, columns) = directions[:, signals > _FAINTEST].T, map(list, zip(*places, strict=True))
        return kept @ linear.misses, (kept @ linear.slopes)[:, owns], columns

    def advance(self, tolerance: float, step: float, learns: bool) -> None:
        """One round."""
        observed, matrix, names = self.observe(tolerance)
        count, of_constants = len(self.index), matrix[:, self.values.size :].toarray()
        of_values = [matrix[:, start : start + count].tocsr() for start in range(0, self.values.size, count)]
        of_trends = [(slopes * doubts).tocsr() for slopes, doubts in zip(of_values, self.doubts, strict=True)]
        of_quirks = sparse.hstack([slopes @ self.twins for slopes in of_values]).tocsr()
        bond_variances, quirk_variances = np.array([*map(_constant_variance, names)]), self.quirk_variances()
        covariance = np.eye(len(observed)) + of_constants * bond_variances @ of_constants.T
        covariance += ((of_quirks * quirk_variances.ravel()) @ of_quirks.T).toarray()
        priors = [*map(self.covariance, range(len(CHANNELS)))]
        for slopes, prior in zip(of_trends, priors, strict=True):
            covariance += slopes @ np.ascontiguousarray((slopes @ prior).T)
        factor = linalg.cho_factor(covariance, lower=True, overwrite_a=True, check_finite=False)
        pulls = linalg.cho_solve(factor, observed)
        weights = np.array([slopes.T @ pulls for slopes in of_trends])
        quirks = quirk_variances * (of_quirks.T @ pulls).reshape(quirk_variances.shape)
        values = self.doubts * [prior @ own for prior, own in zip(priors, weights, strict=True)] + quirks @ self.twins.T
        for old, new in ((self.weights, weights), (self.quirks, quirks), (self.values, values)):
            old += step * (new - old)
        for name, value in zip(names, (bond_variances * (pulls @ of_constants)).tolist(), strict=True):
            self.constants[name] = (1.0 - step) * self.constants.get(name, 0.0) + step * value
        if learns:
            inverse = np.tril(linalg.lapack.dpotri(factor[0], lower=True, overwrite_c=True)[0])
            inverse += np.tril(inverse, -1).T
            parts = (of_quirks[:, start : start + count].T.tocsr() for start in range(0, self.values.size, count))
            seen = np.array([(slopes * (slopes @ inverse)).sum(axis=1) for slopes in parts])
            self._learn_variances(inverse, of_trends, weights, quirks**2 / quirk_variances, quirk_variances * seen)

    def _learn_variances(
        self, inverse: Floats, of_trends: Sequence[sparse.csr_array], weights: Floats, squares: Floats, known: Floats
    ) -> None:
        """Each becomes the mean square of what it explains, over the numbers that the data determine of it.

        `squares` and `known` are those two for the quirks. Each pair's have a factor of their own, so that an odd
        pair, or one with a wrong paper, does not bend the trends.
        """
        explained, determined = np.zeros((2, *self.variances.shape))
        for channel, slopes in enumerate(of_trends):
            seen = slopes.T @ np.ascontiguousarray((slopes.T @ inverse).T)
            for k, kernel in enumerate(self.kernels):
                np.add.at(explained[channel, k], self.regimes, weights[channel] * (kernel @ weights[channel]))
                np.add.at(determined[channel, k], self.regimes, np.einsum("pq,pq->p", kernel, seen))
        old, first = self.variances, _TRUST_IN_SPREADS * _first_variances()
        explained, determined = old * explained, old * determined
        for channel in range(len(CHANNELS)):
            np.add.at(explained[channel, -1], self.regimes, squares[channel])
            np.add.at(determined[channel, -1], self.regimes, known[channel])
        new = (old * explained + first) / (determined + _TRUST_IN_SPREADS)
        self.variances = np.minimum(new, _MOST_GROWTH**2 * _first_variances())
        odd, told = (own[:SWELLING].sum(axis=0) for own in (self.oddness * squares, known))
        oddness = (odd + odd[self.reversed] + _TRUST_IN_A_PAIR) / (told + told[self.reversed] + _TRUST_IN_A_PAIR)
        self.oddness[:SWELLING] = np.minimum(oddness, _MOST_ODDNESS[np.minimum(*self.regimes)])


def fit_pairs(data: Sequence[Series]) -> PairModel:
    """From a start that knows no data."""
    fit = _Fit(data)
    for tolerance, step, learns in _ROUNDS:
        fit.advance(tolerance, step, learns)
    makeups, weights = [one.makeup for one in fit.partners], fit.weights
    return PairModel(makeups, fit.sorts, fit.ordered, weights, fit.quirks, fit.variances[:, :-1], fit.constants)
