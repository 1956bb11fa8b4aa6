"""The fit of the solids: polymorphs, the even alkanes' transition, the mixing of waxes, and the packing of fats."""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from fatthermo._constants import ICE_POINT
from fatthermo._shipped import rows
from fatthermo.crystals import mixture
from fatthermo.crystals.solution import Floats
from fatthermo.fitting import polymorphs
from fatthermo.fitting.mixture_tables import smiles_of
from fatthermo.oils import stored
from fatthermo.oils.oil import oil
from fatthermo.parameters import fitted, melting
from fatthermo.plugin.factory import flasher

FILES = (polymorphs.FILE, "n_alkane_transitions.csv", "wax_disappearance.csv", "wax_solid_curves.csv")
# Where each fit starts, and how far from there a term is expected to lie
STARTS = {
    "wax": {"rotator": (0.5, 0.3), "ordered": (1.0, 0.2), "fading": (1.0, 0.7)},
    "esters": {"strength": (2.0, 1.0)},
    "fats": {"bent": (15.0, 10.0), "short": (8.0, 10.0), "crowded": (3.0, 5.0), "gelling %": (2.0, 1.5)},
}


class Case(NamedTuple):
    """One measurement: its paper or oil, what it is, the model's miss, and the miss that is to be expected."""

    group: str
    quantity: str
    miss: Callable[[], float]
    scatter: float


def fit_pure(folder: Path) -> dict[str, object]:
    """What follows from single compounds."""
    table = pd.read_csv(folder / FILES[1]).query("n_C % 2 == 0 and n_C >= 10")
    slope, heat = np.polyfit(table.n_C, 1e3 * (table.Hm_kJ_per_mol + table.Htr_kJ_per_mol.fillna(0.0)), 1)
    plain = table[table.n_C.isin(melting.TRICLINIC)]
    plain_slope, plain_heat = np.polyfit(plain.n_C, 1e3 * plain.Hm_kJ_per_mol, 1)
    model = polymorphs.fit(polymorphs.measured(folder))
    return {
        "polymorphs": {name: values.round(5).tolist() for name, values in model.items()},
        "even alkanes": {"heat": heat, "heat per carbon": slope, "gap": (table.Tm_K - table.Ttr_K).mean()},
        "triclinic alkanes": {"heat": plain_heat, "heat per carbon": plain_slope},
    }


def wax_cases(folder: Path) -> list[Case]:
    """Wax disappearance in K, and the amount of wax in % of the mixture's mass."""
    flasher_of = cache(lambda carbons: flasher(["C" * count for count in carbons]))
    curves, cases = pd.read_csv(folder / FILES[3]), []
    for row in pd.read_csv(folder / FILES[2]).itertuples():
        given = {int(name[1:]): float(x) for name, x in (entry.split("=") for entry in row.n_alkane_fractions.split())}
        one, paper = flasher_of(tuple(given)), row.source.split()[0]
        moles = np.array([*given.values()]) / (one.constants.MWs if row.basis == "mass" else 1.0)
        zs = moles / moles.sum()
        cases.append(Case(paper, "wax disappearance", _less(partial(one.cloud_point, zs), row.WDT_K), 1.5))
        for point in curves[curves.mixture == row.mixture].itertuples():
            miss = _less(partial(one.solid_fraction, point.T_K, zs), point.solid_mass_percent_of_mixture, 100.0)
            cases.append(Case(paper, "amount of wax", miss, 1.5))
    return cases


def ester_cases(folder: Path) -> list[Case]:
    """The liquidus of mixtures that hold two or more saturated esters of one alcohol, in K."""
    table, cases = pd.read_csv(folder / "mixtures.csv", low_memory=False), []
    table = table[table.flag.isna() & (table.kind == "SLE") & table.phase.str.startswith("L") & ~(table.P_Pa > 5e5)]
    for (_, paper), points in table.groupby(["system", "source"]):
        smiles = smiles_of(points)
        if not all(re.fullmatch(r"[C=/\\]+C\(=O\)OCC?", one) for one in smiles):
            continue
        if sum("C=C" not in one for one in smiles) > 1:
            mixed, feeds = flasher(smiles), points[["x1", "x2", "x3"][: len(smiles)]].to_numpy()
            for xs, T in zip(feeds, points.T_K, strict=True):
                if xs.min() > 1e-4:
                    cases.append(Case(paper, "liquidus", _less(partial(mixed.cloud_point, xs / xs.sum()), T), 2.0))
    return cases


def fat_cases() -> list[Case]:
    """Each built-in oil's slip point against the middle of its range. The scatter is 2 K more than half the range."""
    cases = []
    for row in rows("fitting/fat_melting.csv"):
        crystals, low, high = (
            mixture.Crystals([stored.to_text(oil(row["oil"])._populations)]),
            *map(float, (row["low"], row["high"])),
        )
        miss = _less(partial(mixture.slip_point, crystals), ICE_POINT + (low + high) / 2)
        cases.append(Case(row["oil"], "melting point", miss, 2.0 + (high - low) / 2))
    return cases


def _less(function: Callable[[], float], measured: float, factor: float = 1.0) -> Callable[[], float]:
    return lambda: factor * function() - measured


def misses(name: str, cases: Sequence[Case], values: Floats) -> Floats:
    """With these values in place of the shipped ones."""
    terms = fitted.load(fitted.CRYSTALS_FILE)[name]
    assert isinstance(terms, dict)
    shipped = dict(terms)
    try:
        terms.update(zip(STARTS[name], values.tolist(), strict=True))
        mixture.crystals_of.cache_clear()
        return np.array([case.miss() for case in cases])
    finally:
        terms.update(shipped)
        mixture.crystals_of.cache_clear()


def fit_terms(name: str, cases: Sequence[Case]) -> dict[str, float]:
    """Two Gauss-Newton steps on one set of slopes, as the misses are nearly linear in the terms."""
    values, scatter = np.array([start for start, _ in STARTS[name].values()]), np.array([one.scatter for one in cases])
    now, slopes = _linearised(name, cases, values)
    values = values + _step(name, values, now, slopes, scatter)
    values = values + _step(name, values, misses(name, cases, values), slopes, scatter)
    return dict(zip(STARTS[name], values.round(3).tolist(), strict=True))


def left_out(name: str, cases: Sequence[Case]) -> tuple[Floats, Floats]:
    """The shipped terms' misses; and each group's once it is taken out of the fit, by one step from there."""
    values = np.array([fitted.load(fitted.CRYSTALS_FILE)[name][term] for term in STARTS[name]])
    now, slopes = _linearised(name, cases, values)
    groups, scatter, found = (
        np.array([one.group for one in cases]),
        np.array([one.scatter for one in cases]),
        now.copy(),
    )
    for group in set(groups):
        kept = groups != group
        without = values + _step(name, values, now[kept], slopes[kept], scatter[kept])
        # Solved anew, not read off the slopes, since another crystal may then be the first
        found[~kept] = misses(name, [one for one in cases if one.group == group], without)
    return now, found


def _linearised(name: str, cases: Sequence[Case], values: Floats) -> tuple[Floats, Floats]:
    nudges, now = np.array([0.1 * spread for _, spread in STARTS[name].values()]), misses(name, cases, values)
    return now, np.column_stack([misses(name, cases, values + nudge) - now for nudge in np.diag(nudges)]) / nudges


def _step(name: str, values: Floats, now: Floats, slopes: Floats, scatter: Floats) -> Floats:
    """A far miss counts less."""
    start, spread = np.array([*STARTS[name].values()]).T
    weights = (scatter**2 + 0.25 * now**2) ** -0.5
    system = np.vstack([slopes * weights[:, None], np.diag(1.0 / spread)])
    return np.asarray(-np.linalg.lstsq(system, np.r_[now * weights, (values - start) / spread], rcond=None)[0])
