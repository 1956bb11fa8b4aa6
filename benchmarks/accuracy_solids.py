"""python -m benchmarks.accuracy_solids DATA_FOLDER WAX_FOLDER: the tables of docs/solids.md."""

import argparse
import warnings
from pathlib import Path

import numpy as np

from fatthermo._shipped import rows
from fatthermo.crystals.solution import Floats
from fatthermo.fitting import crystals, polymorphs
from fatthermo.parameters.polymorphs import FORMS, shipped


def _line(label: str, fit: Floats, left_out: Floats) -> None:
    sizes = np.nanmean(np.abs(fit)), np.nanmean(np.abs(left_out)), np.nanmedian(np.abs(left_out))
    print(f"| {label} | {np.isfinite(fit).sum()} |", *(f"{size:.2f} |" for size in sizes), flush=True)


def _mixtures(name: str, cases: list[crystals.Case]) -> None:
    fit, left_out = crystals.left_out(name, cases)
    quantities = np.array([case.quantity for case in cases])
    for quantity in dict.fromkeys(quantities):
        _line(f"{name}: {quantity}", fit[quantities == quantity], left_out[quantities == quantity])


def _polymorphs(folder: Path) -> None:
    data = polymorphs.measured(folder)
    (fit, fit_heats), (left_out, left_heats) = polymorphs.misses(data, shipped()), polymorphs.left_out(data)
    is_sound = ~data.flagged & (data.chains[..., 1].max(axis=1) < 2)
    for label, chosen in (("", True), (", sound", is_sound), (", polyunsaturated or flagged", ~is_sound)):
        for at, form in enumerate(FORMS):
            _line(form + label, fit[chosen & (data.forms == at)], left_out[chosen & (data.forms == at)])
    _line("all forms", fit, left_out)
    _line("heats of fusion, %", 100 * fit_heats, 100 * left_heats)


def _fats() -> None:
    """By how far each lies outside its range."""
    ranges = rows("fitting/fat_melting.csv")
    halves = np.array([float(row["high"]) - float(row["low"]) for row in ranges]) / 2
    fit, left_out = (
        misses - misses.clip(-halves, halves) for misses in crystals.left_out("fats", crystals.fat_cases())
    )
    _line("fats: outside their ranges", fit, left_out)
    print(", ".join(f"{row['oil']} {a:+.1f} ({b:+.1f})" for row, a, b in zip(ranges, fit, left_out, strict=True)))


def main() -> None:
    """Mean absolute deviations, as fitted and with each paper, molecule or oil left out; and the latter's median."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("waxes", type=Path)
    parts = {
        "wax": lambda given: _mixtures("wax", crystals.wax_cases(given.waxes)),
        "esters": lambda given: _mixtures("esters", crystals.ester_cases(given.data)),
        "polymorphs": lambda given: _polymorphs(given.waxes),
        "fats": lambda given: _fats(),
    }
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in arguments.only:
        parts[name](arguments)


if __name__ == "__main__":
    main()
