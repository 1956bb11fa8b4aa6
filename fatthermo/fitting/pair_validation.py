"""Fits that leave out whole papers, pairs or compounds, and the evidence table that comes of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from zlib import crc32

import numpy as np

from fatthermo.cpa.model import Pair, build_tables
from fatthermo.fitting import pairs
from fatthermo.fitting.pair_data import Kind, Series
from fatthermo.fitting.pair_slopes import misses_of
from fatthermo.parameters.pair_evidence import family, nearness, pair_key
from fatthermo.parameters.pair_model import PairModel
from fatthermo.parameters.partners import Partner, Sort

FOLDS = 5
_HELD = 2 / 3  # a wider band would measure the wrong papers, and not the model
_BASES = ("measured", "close to a fitted pair", "far from any")
_OF_MIXING = (Kind.VOLUME, Kind.HEAT_CAPACITY, Kind.ONE_LIQUID)  # these tell little of an equilibrium


def _labels(series: Series, by: str) -> list[str]:
    """What it is left out with. Water and the gases are sorts of their own, which nothing else could predict."""
    if by == "paper":
        return [series.source] * series.measured
    if by == "pair":
        return [pair_key(one.name, other.name) for one, other in combinations(series.partners, 2)]
    return [one.name for one in series.partners if one.sort == Sort.LIQUID]


def left_out(data: Sequence[Series], by: str) -> Iterator[tuple[Series, PairModel]]:
    """Each series with a fit that saw nothing of its "paper", its "pair" or its "compound", from any source.

    Of several pairs or compounds, that is the one with the fewest data. Each fit estimates its own variances.
    """
    counts = Counter(label for series in data for label in _labels(series, by))
    fold_of = {label: crc32(label.encode()) % FOLDS for label in counts}
    for fold in range(FOLDS):
        model = pairs.fit_pairs([series for series in data if fold not in map(fold_of.get, _labels(series, by))])
        for series in data:
            if (labels := _labels(series, by)) and fold_of[min(labels, key=counts.__getitem__)] == fold:
                yield series, model


def matrix_of(model: PairModel, partners: Sequence[Partner]) -> list[list[Pair]]:
    """By this fit."""
    matrix = [[Pair()] * len(partners) for _ in partners]
    for (i, j), pair in model.pairs(partners)[0].items():
        matrix[i][j], matrix[j][i] = pair, pair.reversed()
    return matrix


def evidence(data: Sequence[Series]) -> dict[str, object]:
    """Each pair's data; and by family the miss in ln fugacity that holds two in three left-out series."""
    by_pair: dict[str, list[Series]] = defaultdict(list)
    for series in data:
        if series.kind not in _OF_MIXING or not series.measured:
            for key in _labels(series, "pair"):
                by_pair[key].append(series)
    sizes: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for by in ("paper", "pair"):
        for series, model in left_out(data, by):
            if series.measured and len(series.partners) == 2 and (size := _size(series, model)) is not None:
                if by == "pair":
                    sizes[family(*series.partners)][nearness(model.pairs(series.partners)[1][0, 1])].append(size)
                elif any(one.measured and one.source != series.source for one in by_pair[_labels(series, "pair")[0]]):
                    sizes[family(*series.partners)]["measured"].append(size)
    errors = {name: _errors(by_basis) for name, by_basis in sorted(sizes.items())}
    return {"errors": errors, "pairs": {key: _entry(own) for key, own in sorted(by_pair.items())}}


def _errors(sizes: dict[str, list[float]]) -> dict[str, float]:
    """A weaker basis never gets a smaller error: few series are far from any pair, and they may be easy ones."""
    held = [np.quantile(sizes[basis], _HELD) if sizes[basis] else 0.0 for basis in _BASES]
    return {basis: float(f"{error:.2g}") for basis, error in zip(_BASES, np.maximum.accumulate(held), strict=True)}


def _size(series: Series, model: PairModel) -> float | None:
    tables = build_tables([one.pure for one in series.partners], matrix_of(model, series.partners))
    if series.kind in _OF_MIXING:
        return None
    found = [miss.size for miss in misses_of(tables, series)]
    if len(found) < len(series.points):
        return np.inf  # a failed flash is a miss, not a point to drop
    return float(np.mean(told)) if (told := [size for size in found if size is not None]) else None


def _entry(own: Sequence[Series]) -> list[object]:
    """The number of measured series, their temperatures, and the other sources."""
    measured = [series for series in own if series.measured]
    Ts = [point.T for series in measured or own for point in series.points]
    return [len(measured), round(min(Ts)), round(max(Ts)), *sorted({one.source for one in own if not one.measured})]
