"""python -m benchmarks.compounds [DATA_FOLDER]: the figures of docs/compounds.md.

It sweeps the database for absurd values, and times `from_IDs`. With the folder it also scores the estimates on
left-out compounds, which takes five refits and some minutes.
"""

import argparse
import random
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import thermo
from chemicals.identifiers import get_pubchem_db

import fatthermo as ft
from fatthermo.fitting import compound_data, compound_tables
from fatthermo.molecules.fragments import FAMILIES
from fatthermo.parameters import compounds
from fatthermo.plugin.thermo_types import Constants, Correlations

_SHOWN = ("Tb", "Tc", "Pc", "Tm", "Psat", "rho_l", "Cp_l", "Cp_ig", "mu_l", "k_l", "sigma")
_TRENDS = {"VaporPressures": 1, "VolumeLiquids": 1, "ViscosityLiquids": -1, "SurfaceTensions": -1, "ViscosityGases": 1}


def faults(constants: Constants, correlations: Correlations) -> Iterator[str]:
    """Of the first component: curves that run the wrong way, and values that no organic liquid has at its Tb."""
    Tb, Tc = constants.Tbs[0], constants.Tcs[0]

    def value(list_name: str, T: float) -> float:
        return float(getattr(correlations, list_name)[0].T_dependent_property(T))

    for name, sign in _TRENDS.items():
        if np.any(sign * np.diff([value(name, Tr * Tc) for Tr in np.linspace(0.35, 0.95, 13)]) <= 0.0):
            yield f"trend of {name}"
    ranges = {
        "Tb/Tc": (Tb / Tc, 0.5, 0.97),
        "Zc": (constants.Zcs[0], 0.1, 0.36),
        "entropy of boiling": (constants.Hvap_Tbs[0] / Tb, 45.0, 150.0),
        "viscosity": (value("ViscosityLiquids", Tb), 5e-5, 2e-3),
        "conductivity": (value("ThermalConductivityLiquids", Tb), 0.02, 0.4),
        "gas conductivity": (value("ThermalConductivityGases", 500.0), 0.003, 0.1),
        "heat capacity": (value("HeatCapacityLiquids", Tb) / value("HeatCapacityGases", Tb), 1.0, 3.0),
    }
    yield from (name for name, (found, low, high) in ranges.items() if not low < found < high)


def sweep(label: str, numbers: list[str]) -> None:
    """Counts what became of each compound, and names those with faults."""
    outcomes, faulty = Counter[str](), defaultdict(list)
    for CAS in numbers:
        try:
            constants, correlations = ft.from_IDs([CAS])
        except ft.FatthermoError:
            outcomes["refused"] += 1
            continue
        found = list(faults(constants, correlations)) if correlations.VaporPressures[0].equations else None
        outcomes["as thermo has it" if found is None else "faulty" if found else "sound"] += 1
        for fault in found or ():
            faulty[fault].append(constants.names[0])
    print(label, dict(outcomes), dict(faulty), sep="\n  ")


def build_time(numbers: list[str]) -> float:
    """Ours over thermo's, in CPU time, for tens that neither has seen. Each goes first in turn."""
    spent = {ft.from_IDs: [], thermo.ChemicalConstantsPackage.from_IDs: []}
    for start in range(0, len(numbers) - 9, 10):
        for build in list(spent)[:: 1 if start % 20 else -1]:
            began = time.process_time()
            _, correlations = build(numbers[start : start + 10])
            correlations.ViscosityLiquidMixture.pure_objs()  # which makes ours build all that it had put off
            spent[build].append(time.process_time() - began)
    ours, theirs = (np.median(times) for times in spent.values())
    return float(ours / theirs)


def left_out(folder: Path) -> None:
    """The median compound's deviation, and the band that holds nine in ten, in %."""
    sizes = defaultdict(list)
    for miss in compound_tables.left_out(compound_data.gather(folder)):
        sizes[miss.quantity, miss.compound.molecule.family].append(100.0 * miss.size)
    print("| Property |", " | ".join(FAMILIES), "|")
    for quantity in _SHOWN:
        cells = ("{:.2g}, {:.2g}".format(*np.quantile(sizes[quantity, family], [0.5, 0.9])) for family in FAMILIES)
        print(f"| {quantity} |", " | ".join(cells), "|")


def main() -> None:
    """Prints the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    folder = parser.parse_args().folder
    warnings.simplefilter("ignore", ft.FatthermoWarning)
    database, generator = get_pubchem_db(), random.Random(1)
    database.autoload_main_db()
    numbers = sorted({entry.CASs for entry in database.CAS_index.values()})
    measured = [CAS for CAS in numbers if compounds.own_values(CAS).size]
    print(f"from_IDs takes {build_time(generator.sample(measured, 400)):.2f} times thermo's time.")
    sweep("With a measured vapour pressure, density and viscosity:", measured)
    sweep("Drawn at random:", generator.sample(numbers, 600))
    if folder:
        left_out(folder)


if __name__ == "__main__":
    main()
