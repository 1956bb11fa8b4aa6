"""The fit of the triacylglycerols' crystal forms."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import isotonic_regression, minimize

from fatthermo.parameters import polymorphs
from fatthermo.parameters.polymorphs import FORMS, Floats

FILE = "tag_melting_measured.csv"
# Spreads in K: the trend's coefficients, shared and by form; likewise the process of straight molecules, and of bent
# ones; the scatter of any value and that of a single measurement
_START = np.log([12.0, 4.0, 2.0, 2.0, 4.0, 4.0, 0.5, 1.0])
_DOUBTED = 3.0  # spreads from what the others predict, beyond which a value counts less
_CONFIRMED = 4  # measurements, from which a value is not doubted
_OWN_WEIGHT = 4.0  # of a molecule's measurement, against what the others say of it
_HEAT_SCATTER, _HEAT_BY_FORM = 0.08, 0.06


class Measured(NamedTuple):
    """A row for each molecule and form. A value that was not measured is NaN."""

    chains: Floats
    forms: NDArray[np.intp]
    Tms: Floats
    heats: Floats
    repeats: Floats
    molecules: NDArray[np.intp]
    flagged: NDArray[np.bool_]  # by the table, as far from its neighbours

    def where(self, chosen: NDArray[np.bool_]) -> "Measured":
        """Some of the rows."""
        return Measured._make(column[chosen] for column in self)


def measured(folder: Path) -> Measured:
    """From the table of fats."""
    table = pd.read_csv(folder / FILE)

    def counts(name: str) -> tuple[int, int, int]:
        carbons, bonds = map(int, name.strip("Ct").split(":"))
        return (carbons, 0, bonds) if name.endswith("t") else (carbons, bonds, 0)

    rows = [[counts(name) for name in names] for names in table[["sn1", "sn2", "sn3"]].to_numpy()]
    chains = np.array([min(row, row[::-1]) for row in rows], dtype=float)
    molecules = np.unique(chains.reshape(-1, 9), axis=0, return_inverse=True)[1].ravel()
    forms, heats = table.polymorph.map(FORMS.index).to_numpy(), 1e3 * table.Hfus_kJ_per_mol.to_numpy()
    repeats, flagged = table.Tm_FOM.fillna(0).to_numpy(), table.flag.notna().to_numpy()
    return Measured(chains, forms, table.Tm_K.to_numpy(), heats, repeats, molecules, flagged)


def fit(data: Measured) -> dict[str, Floats]:
    """The spreads are the likeliest ones. Values far from what the others predict count less."""
    heat, data = _fit_heats(data.where(np.isfinite(data.heats))), data.where(np.isfinite(data.Tms))
    terms, same, y = polymorphs.trend_terms(data.chains), data.forms[:, None] == data.forms, data.Tms - 300.0
    products, doubt = terms @ terms.T, np.zeros(len(y))
    known, at = np.unique(data.chains.reshape(-1, 9), axis=0, return_inverse=True)
    known, at = known.reshape(-1, 3, 3), at.ravel()
    near, is_bent = polymorphs.likeness(data.chains, data.chains)[0], polymorphs.has_bend(data.chains)[:, None]

    def process(p: Floats, is_same_form: NDArray[np.bool_]) -> Floats:
        straight, bent = (p[at] ** 2 + p[at + 1] ** 2 * is_same_form for at in (2, 4))
        return np.asarray(np.where(is_bent, bent, straight))

    def covariance(logs: Floats) -> Floats:
        p = np.exp(logs)
        scatter = p[6] ** 2 + p[7] ** 2 / np.maximum(data.repeats, 1.0) + doubt
        shared = products * (p[0] ** 2 + p[1] ** 2 * same) + near * process(p, same)
        return np.asarray(shared + np.diag(scatter))

    def surprise(logs: Floats) -> float:
        factor = cho_factor(covariance(logs))
        return float(y @ cho_solve(factor, y) / 2 + np.log(factor[0].diagonal()).sum() + ((logs - _START) ** 2).sum())

    logs = _START
    for _ in range(2):
        for _ in range(3):
            inverse = np.linalg.inv(covariance(logs))
            left_out, variance = inverse @ y / inverse.diagonal(), 1.0 / inverse.diagonal() - doubt
            doubt = 0.5 * np.maximum(left_out**2 - _DOUBTED**2 * variance, 0.0) * (data.repeats < _CONFIRMED)
        logs = minimize(surprise, logs, method="L-BFGS-B", options={"maxiter": 15, "eps": 1e-4}).x
    p, pulls = np.exp(logs), np.linalg.solve(covariance(logs), y)[:, None]
    is_form, weights = data.forms[:, None] == np.arange(3), np.zeros((len(known), 3))
    np.add.at(weights, at, pulls * process(p, is_form))
    trend = terms.T @ (pulls * (p[0] ** 2 + p[1] ** 2 * is_form))
    model = {"trend": trend, "heat": heat, "molecules": known.reshape(-1, 9), "weights": weights}
    smooth = polymorphs.unordered(known, model | {"own": 0.0 * weights})
    trust, values = np.ones(smooth.shape), smooth.copy()
    trust[at, data.forms] += _OWN_WEIGHT * np.maximum(data.repeats, 1.0) * ~data.flagged
    values[at, data.forms] += (1.0 - 1.0 / trust[at, data.forms]) * (data.Tms - smooth[at, data.forms])
    gaps = polymorphs.LEAST_GAP * np.arange(3)
    ordered = [isotonic_regression(row - gaps, weights=by**2).x + gaps for row, by in zip(values, trust, strict=True)]
    return model | {"own": np.array(ordered) - smooth}


def _fit_heats(data: Measured) -> Floats:
    terms, y = polymorphs.heat_terms(data.chains), np.log(data.heats / 1e5)
    is_form, scatter = data.forms[:, None] == np.arange(3), np.full(len(y), _HEAT_SCATTER)
    by_form = np.array([1.0, 0.3, *[_HEAT_BY_FORM] * (terms.shape[1] - 2)]) ** 2
    prior = terms @ terms.T + (terms * by_form) @ terms.T * (data.forms[:, None] == data.forms)
    for _ in range(5):
        pulls = np.linalg.solve(prior + np.diag(scatter**2), y)
        scatter = np.hypot(_HEAT_SCATTER, 0.5 * (y - prior @ pulls))
    return np.asarray((terms.T @ pulls)[:, None] + by_form[:, None] * (terms.T @ (pulls[:, None] * is_form)))


def misses(data: Measured, model: dict[str, Floats]) -> tuple[Floats, Floats]:
    """Of each row: in K, and as a share of the heat."""
    Tms, heats = (values[np.arange(len(data.forms)), data.forms] for values in polymorphs.predict(data.chains, model))
    return Tms - data.Tms, heats / data.heats - 1.0


def left_out(data: Measured, folds: int = 10) -> tuple[Floats, Floats]:
    """The misses of fits that saw no form of the molecule."""
    fold = np.random.default_rng(0).permutation(data.molecules.max() + 1)[data.molecules] % folds
    found = np.zeros((2, len(fold)))
    for one in range(folds):
        found[:, fold == one] = misses(data.where(fold == one), fit(data.where(fold != one)))
    return found[0], found[1]
