"""The fit of all pairs at once: Gauss-Newton steps on the Gaussian process of `pair_process`."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

import numpy as np
from scipy import linalg, sparse

from fatthermo._compiled import Floats
from fatthermo.fitting.pair_data import Series
from fatthermo.fitting.pair_process import Process
from fatthermo.fitting.pair_slopes import Linear, Ordered, Trial, linearised
from fatthermo.parameters.pair_bonds import BONDING, GAIN, VOLUME
from fatthermo.parameters.pair_model import CHANNELS, SHARED, PairModel
from fatthermo.parameters.partners import Partner

_CONSTANT_SPREADS = {BONDING: 0.5, VOLUME: 0.5, GAIN: 0.2}  # the trends have 1
_FAINTEST = 0.3  # signal over noise of an observation worth keeping
# By round: how much wider a usual miss is, the share of the step taken, and whether the variances move
_ROUNDS = (
    *((tolerance, 0.6, False) for tolerance in (8.0, 5.0, 3.0)),
    *((tolerance, 0.6, True) for tolerance in (2.0, 1.5, 1.0, 1.0, 1.0, 1.0)),
    *((1.0, step, False) for step in (0.7, 0.6, 0.5, 0.5, 0.4, 0.3)),
)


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
        self.process, self.constants = Process(self.partners, self.ordered), dict[str, float]()
        self.values, self.weights, self.quirks = np.zeros((3, len(CHANNELS), len(self.index)))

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
                spreads.append(self.process.variances[channel, :, both[0].sort, both[1].sort].sum())
        if not places:
            return linear.misses, linear.slopes, []
        directions, signals, _ = np.linalg.svd(linear.slopes * np.sqrt(spreads), full_matrices=False)
        kept, (owns, columns) = directions[:, signals > _FAINTEST].T, map(list, zip(*places, strict=True))
        return kept @ linear.misses, (kept @ linear.slopes)[:, owns], columns

    def advance(self, tolerance: float, step: float, learns: bool) -> None:
        """One round."""
        observed, matrix, names = self.observe(tolerance)
        doubts, twins = self.process.doubts, self.process.twins
        count, of_constants = len(self.index), matrix[:, self.values.size :].toarray()
        of_values = [matrix[:, start : start + count].tocsr() for start in range(0, self.values.size, count)]
        of_trends = [(slopes * own).tocsr() for slopes, own in zip(of_values, doubts, strict=True)]
        of_quirks = sparse.hstack([slopes @ twins for slopes in of_values]).tocsr()
        bond_variances = np.array([*map(_constant_variance, names)])
        quirk_variances = self.process.quirk_variances()
        covariance = np.eye(len(observed)) + of_constants * bond_variances @ of_constants.T
        covariance += ((of_quirks * quirk_variances.ravel()) @ of_quirks.T).toarray()
        priors = [*map(self.process.covariance, range(len(CHANNELS)))]
        for slopes, prior in zip(of_trends, priors, strict=True):
            covariance += slopes @ np.ascontiguousarray((slopes @ prior).T)
        factor = linalg.cho_factor(covariance, lower=True, overwrite_a=True, check_finite=False)
        pulls = linalg.cho_solve(factor, observed)
        weights = np.array([slopes.T @ pulls for slopes in of_trends])
        quirks = quirk_variances * (of_quirks.T @ pulls).reshape(quirk_variances.shape)
        values = doubts * [prior @ own for prior, own in zip(priors, weights, strict=True)] + quirks @ twins.T
        for old, new in ((self.weights, weights), (self.quirks, quirks), (self.values, values)):
            old += step * (new - old)
        for name, value in zip(names, (bond_variances * (pulls @ of_constants)).tolist(), strict=True):
            self.constants[name] = (1.0 - step) * self.constants.get(name, 0.0) + step * value
        if learns:
            inverse = np.tril(linalg.lapack.dpotri(factor[0], lower=True, overwrite_c=True)[0])
            self.process.learn(inverse + np.tril(inverse, -1).T, of_values, weights, quirks)


def fit_pairs(data: Sequence[Series]) -> PairModel:
    """From a start that knows no data."""
    fit = _Fit(data)
    for tolerance, step, learns in _ROUNDS:
        fit.advance(tolerance, step, learns)
    makeups, sorts = [one.makeup for one in fit.partners], [int(one.sort) for one in fit.partners]
    return PairModel(makeups, sorts, fit.ordered, fit.weights, fit.quirks, fit.process.variances[:, :-1], fit.constants)
