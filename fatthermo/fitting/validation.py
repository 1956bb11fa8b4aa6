"""The pure-compound fit against data left out of it, and the error bands that come of that."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from zlib import crc32

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.fitting import handbook, pure
from fatthermo.fitting.pure_data import Series
from fatthermo.molecules.lipid import Lipid
from fatthermo.parameters import expected_errors, published
from fatthermo.parameters.fitted import Coefficients

FOLDS = 5
COVERAGE = 0.9
_FEWEST_SERIES = 8  # for a band of a group's own
_FEWEST_FOR_A_PAPER = 4
LOWEST_PRESSURE = 0.01  # Pa
_SAME_BAND = {"nu_l": "mu_l", "Hfl": "Hfg"}


class Miss(NamedTuple):
    """One series, and how far a fit lies from each of its points: relative, or for Hfg in J/mol over its scale."""

    series: Series
    group: str
    sizes: Floats


def fold_of(label: str) -> int:
    """The same on every machine."""
    return crc32(label.encode()) % FOLDS


def misses(data: Sequence[Series], coefficients: Coefficients) -> Iterator[Miss]:
    """Of the direct measurements and handbook values of fatty compounds: chains from C6, and alkanes from C10."""
    for series, deviations in pure.deviations(data, coefficients):
        structure = series.case.structure
        direct = series.weight == 1.0 and series.source != handbook.ESTIMATE
        if structure is None or not (direct or series.source == handbook.SOURCE):
            continue
        carbons = sum(chain.carbons for chain in structure.acyls) or structure.atoms["C"]
        if series.quantity == "Psat":
            deviations = deviations[series.values >= LOWEST_PRESSURE]
        if len(deviations) and carbons >= (6 if "O" in structure.atoms else 10):
            scale = expected_errors.formation_scale(structure.atoms)
            sizes = np.abs(deviations / scale if series.quantity in ("Hfg", "Hfl") else np.expm1(deviations))
            yield Miss(series, expected_errors.group(Lipid.pure(structure)), sizes)


def left_out(data: Sequence[Series], by: str) -> list[Miss]:
    """Each series against a fit without its "paper", or without any value of its "compound".

    Each fit starts from the priors, since one started from the whole fit would remember which points that trusted.
    """

    def fold(series: Series) -> int:
        paper = series.source + series.case.name * (series.source == handbook.SOURCE)
        return fold_of(paper if by == "paper" else series.case.name)

    fits = [pure.fit_pure([series for series in data if fold(series) != out]) for out in range(FOLDS)]
    return [miss for out, fit in enumerate(fits) for miss in misses([s for s in data if fold(s) == out], fit)]


def error_table(fitted: Sequence[Miss], by_paper: Sequence[Miss], by_compound: Sequence[Miss]) -> Mapping[str, object]:
    """By group and property: the band, the series behind it, and mean deviations from the papers' series."""
    table: dict[str, dict[str, dict[str, object]]] = {group: {} for group in expected_errors.GROUPS}
    runs = {"fitted": _sorted(fitted), "by paper": _sorted(by_paper), "by compound": _sorted(by_compound)}
    theirs = _of_published_methods(fitted)
    for quantity in (name for name in pure.TARGETS if name not in _SAME_BAND):
        samples = {
            group: _sample(runs["by paper"][group, quantity] + runs["by compound"][group, quantity]) for group in table
        }
        own = {group: band(sample) for group, sample in samples.items() if len(sample) >= 2 * _FEWEST_SERIES}
        pooled = band([miss for sample in samples.values() for miss in sample])
        for group, sample in samples.items():
            # Thin data cannot show that a group is better than the rest, only that it is worse.
            width = own.get(group) or max(2.0 * pooled, band(sample) if sample else 0.0)
            entry = table[group][quantity] = {"band": float(f"{width:.2g}")}
            entry |= {"series": len(sample) // 2, "borrowed": group not in own}
            for run, found in runs.items():
                own_papers = [miss for miss in _papers(found[group, quantity]) if miss.series.quantity == quantity]
                if means := [min(miss.sizes.mean(), 1.0) for miss in own_papers]:
                    entry[run] = float(f"{np.mean(means):.3g}")
            if methods := [item for item in theirs[group, quantity].items() if len(item[1]) >= _FEWEST_FOR_A_PAPER]:
                entry["methods"] = {name: float(f"{band(found):.2g}") for name, found in methods}
    return table


def _of_published_methods(scored: Sequence[Miss]) -> dict[tuple[str, str], dict[str, list[Miss]]]:
    """On the same series, inside each method's range."""
    found: dict[tuple[str, str], dict[str, list[Miss]]] = defaultdict(dict)
    for series, group, _ in scored:
        if series.case.structure and series.quantity in expected_errors.QUANTITIES.values():
            lipid = Lipid.pure(series.case.structure)
            for name, quantity in expected_errors.QUANTITIES.items():
                for method in published.methods(lipid, name) if quantity == series.quantity else ():
                    inside = (method.Tmin <= series.T) & (series.T <= method.Tmax) & (series.P < 5e5)
                    if inside.any() and not method.caveat:
                        with np.errstate(invalid="ignore"):  # Eq. 15 has no value where Eq. 6 overshoots
                            values = method.equation(series.T[inside])
                        values = 1e-3 * series.case.counts["MW"] / values if series.quantity == "rho_l" else values
                        sizes = np.nan_to_num(np.abs(values / series.values[inside] - 1.0), nan=1.0)
                        found[group, series.quantity].setdefault(method.name, []).append(Miss(series, group, sizes))
    return found


def band(sample: Sequence[Miss]) -> float:
    """What holds nine in ten points, when each series counts once."""
    sizes = np.concatenate([miss.sizes for miss in sample])
    weights = np.concatenate([np.full(len(miss.sizes), 1.0 / len(miss.sizes)) for miss in sample])
    order = np.argsort(sizes)
    return float(sizes[order][np.searchsorted(np.cumsum(weights[order]), COVERAGE * weights.sum())])


def coverage(by_paper: Sequence[Miss]) -> float:
    """The share of each fold's points that falls within bands set by the other folds alone."""
    inside = []
    for sample in map(_papers, _sorted(by_paper).values()):
        for fold in range(FOLDS):
            others = [miss for miss in sample if fold_of(miss.series.source) != fold]
            if len(others) >= _FEWEST_SERIES:
                width = band(others)
                inside += [np.mean(miss.sizes <= width) for miss in sample if fold_of(miss.series.source) == fold]
    return float(np.mean(inside))


def _sorted(found: Sequence[Miss]) -> dict[tuple[str, str], list[Miss]]:
    table = defaultdict(list)
    for miss in found:
        table[miss.group, _SAME_BAND.get(miss.series.quantity, miss.series.quantity)].append(miss)
    return table


def _papers(sample: Sequence[Miss]) -> list[Miss]:
    return [miss for miss in sample if miss.series.source != handbook.SOURCE]


def _sample(both_runs: list[Miss]) -> list[Miss]:
    """The papers' series where there are enough of them; else the handbook's too."""
    return _papers(both_runs) if len(_papers(both_runs)) >= 2 * _FEWEST_SERIES else both_runs
