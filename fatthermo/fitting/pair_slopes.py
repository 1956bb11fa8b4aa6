"""One mixture's data as a few linear observations of its pairs' channels, near the present fit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.cpa.model import Pair, Tables, build_tables
from fatthermo.cpa.properties import solve_roots
from fatthermo.errors import FlashError
from fatthermo.fitting.pair_data import Kind, Series
from fatthermo.fitting.pair_residuals import MISSES, Miss, State
from fatthermo.parameters.pair_model import CHANNELS, SHARED, SWELLING, constant_names, locality, taught, terms_of
from fatthermo.parameters.pair_terms import with_terms
from fatthermo.parameters.partners import Partner, Sort

Ordered = tuple[Partner, Partner]
Unknown = tuple[Ordered, int] | str  # a channel of an ordered pair, or the name of a constant

_STEP, _FOR_THE_SURE = 1e-5, 5.0
_USUAL_MISS = 1.5  # in units of scatter; beyond it a point counts by its size, and then a series for less still


class Linear(NamedTuple):
    """Misses of unit variance and no correlation, and their slopes in the unknowns."""

    unknowns: list[Unknown]
    misses: Floats
    slopes: Floats


class Trial:
    """Values of all unknowns, and the pairs that they give."""

    def __init__(self, channels: Mapping[Ordered, Floats], constants: Mapping[str, float]) -> None:
        self.channels, self.constants = channels, constants
        self._variants: dict[Ordered, dict[Unknown | None, Pair]] = {}

    def variants(self, one: Partner, other: Partner) -> dict[Unknown | None, Pair]:
        """The pair as it is, under None, and with each unknown that bears on it moved a step."""
        if (one, other) not in self._variants:
            both = np.array([self.channels[one, other], self.channels[other, one]])
            swellings = both[:, SWELLING].tolist()
            present = taught(one, other, self.constants, swellings)

            def pair(lesson: tuple[Pair, Floats], channels: Floats) -> Pair:
                return with_terms(lesson[0], terms_of(one, other, lesson[1], *channels), locality(one, other))

            found: dict[Unknown | None, Pair] = {None: pair(present, both)}
            for side, ordered in enumerate(((one, other), (other, one))):
                for channel in range(side * SHARED, len(CHANNELS)):
                    moved = both.copy()
                    moved[side, channel] += _STEP
                    if (variant := pair(present, moved)) != found[None]:
                        found[ordered, channel] = variant
            for name in constant_names(one, other):
                found[name] = pair(
                    taught(one, other, {**self.constants, name: self.constants.get(name, 0.0) + _STEP}, swellings), both
                )
            self._variants[one, other] = found
        return self._variants[one, other]

    def tables(self, partners: Sequence[Partner], moved: Unknown | None = None) -> Tables:
        """Of these components."""
        matrix = [[Pair()] * len(partners) for _ in partners]
        for i, j in combinations(range(len(partners)), 2):
            variants = self.variants(partners[i], partners[j])
            matrix[i][j] = variants.get(moved, variants[None])
            matrix[j][i] = matrix[i][j].reversed()
        return build_tables([one.pure for one in partners], matrix)


def misses_of(tables: Tables, series: Series) -> list[Miss]:
    """A flash can fail right on a trial model's critical line; that point sits the round out."""
    found = []
    for point in series.points:
        with suppress(FlashError):
            found.append(MISSES[series.kind](tables, point))
    return found


def linearised(trial: Trial, group: Sequence[Series], tolerance: float) -> Linear:
    """For series of the same components. `tolerance` widens what counts as a usual miss."""
    partners = group[0].partners
    unknowns = list({name: None for both in combinations(partners, 2) for name in trial.variants(*both) if name})
    tables = trial.tables(partners)
    found = [(series, misses) for series in group if (misses := misses_of(tables, series))]
    states = [state for _, misses in found for miss in misses for state in miss.states]
    if not (states and unknowns):
        return Linear([], np.zeros(0), np.zeros((0, 0)))
    changes = _changes([tables, *(trial.tables(partners, name) for name in unknowns)], states)
    blocks, start = [], 0
    for series, misses in found:
        slopes = []
        for miss in misses:
            slopes.append(np.einsum("vsc,usc->vu", miss.weights, changes[:, start : start + len(miss.states)]))
            start += len(miss.states)
        values, biases = np.concatenate([miss.values for miss in misses]), np.vstack([miss.biases for miss in misses])
        rows = np.column_stack([values, np.vstack(slopes)]) / series.doubt
        if min(one.sort for one in partners) >= Sort.WATER:  # or the fit would buy energies with false volumes
            rows[:, 1:] *= [(name[1] == SWELLING) == (series.kind is Kind.VOLUME) for name in unknowns]
        blocks.append(
            _whitened(rows, biases, _USUAL_MISS * max(tolerance, 1.0 if series.may_be_wrong else _FOR_THE_SURE))
        )
    whole = np.vstack(blocks)
    return Linear(unknowns, whole[:, 0], whole[:, 1:])


def _changes(variants: Sequence[Tables], states: Sequence[State]) -> Floats:
    """The slopes of each ln phi and of the volume, by state, from the first model towards each of the others."""
    Ts, Ps, feeds, roots = map(np.array, zip(*states, strict=True))
    feeds = feeds / feeds.sum(axis=1, keepdims=True)
    found = np.empty((len(variants), len(states), feeds.shape[1] + 2))
    for root in np.unique(roots):
        own = roots == root
        found[:, own] = [solve_roots(tables, Ts[own], Ps[own], feeds[own], root) for tables in variants]
    return np.asarray(np.roll(found[1:, :, 1:] - found[0, :, 1:], -1, axis=2) / _STEP)


def _whitened(rows: Floats, biases: Floats, usual: float) -> Floats:
    """Some papers are wrong, so the scatter is taken to be as large as the misses show."""
    squares = (rows[:, 0] / usual) ** 2
    of_series = np.sqrt(1.0 + np.median(squares) / 4.0)
    scatters = np.sqrt(np.sqrt(1.0 + squares) * of_series)
    covariance = np.outer(scatters, scatters) * (np.eye(len(rows)) + biases @ biases.T)
    return np.asarray(np.linalg.solve(np.linalg.cholesky(covariance), rows))
