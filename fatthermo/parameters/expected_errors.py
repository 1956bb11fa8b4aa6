"""The bands that hold nine in ten left-out measurements, from the left-out fits that come with each refit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.structure import Kind
from fatthermo.parameters import fitted
from fatthermo.parameters.properties import DENSITY, HEAT_CAPACITY, PSAT, VAPORIZATION
from fatthermo.parameters.records import Method

GROUPS = ("alkanes", "alcohols", "acids", "esters", "triacylglycerols", "other glycerides")
_SMALLEST_FAT = 21  # carbons: tricaproin. Smaller triacylglycerols go with the mono- and diacylglycerols.
# Of the properties that the papers cover, by thermo's class names
QUANTITIES = {of.thermo_list.removesuffix("s"): of.key for of in (PSAT, VAPORIZATION, DENSITY, HEAT_CAPACITY)}


def group(lipid: Lipid) -> str:
    """One of `GROUPS`."""
    is_small = lipid.kind is Kind.TAG and lipid.counts.carbons < _SMALLEST_FAT
    return "other glycerides" if is_small or lipid.kind in (Kind.MAG, Kind.DAG) else f"{lipid.kind}s"


def bands(lipid: Lipid) -> Mapping[str, float]:
    """Relative, by property; that of the formation enthalpy is in J/mol, times `formation_scale`."""
    return {name: entry["band"] for name, entry in fitted.load(fitted.ERRORS_FILE)[group(lipid)].items()}


def formation_scale(atoms: Mapping[str, float]) -> float:
    """How the error of a formation enthalpy grows with the molecule: far faster by functional group than by CH2."""
    return atoms["C"] / 10 + atoms.get("O", 0.0) / 2


def assessed(methods: Iterable[Method], lipid: Lipid, class_name: str) -> list[Method]:
    """The papers' methods, with the bands that measurements inside their ranges give them."""
    table = fitted.load(fitted.ERRORS_FILE)[group(lipid)]
    return [replace(one, error=table[QUANTITIES[class_name]].get("methods", {}).get(one.name)) for one in methods]
