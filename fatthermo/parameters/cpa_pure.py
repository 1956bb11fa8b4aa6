"""Which CPA parameters each component gets."""

from collections.abc import Callable, Mapping
from typing import Any

from fatthermo._shipped import numbers, rows
from fatthermo.cpa.model import SCHEMES, Pure, Sites
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.makeup import Makeup
from fatthermo.molecules.substance import Substance
from fatthermo.parameters import fitted, published, recommended
from fatthermo.parameters.cpa_derivation import Curves, derive_from, derive_gas, derive_liquid
from fatthermo.parameters.cpa_matching import Unsolved
from fatthermo.parameters.cubic import cubic_parameters
from fatthermo.parameters.partners import GAS_BELOW
from fatthermo.parameters.sets import is_modelled

WATER = "7732-18-5"


def modelled_lipid(substance: Substance) -> Lipid | None:
    """Its lipid, unless its properties come from the database."""
    return substance.lipid if substance.lipid and is_modelled(substance.lipid.species[0][0]) else None


def recommended_parameters(substance: Substance, own: Makeup, curves: Callable[[], Curves]) -> Pure | Unsolved:
    """From its structure, from a fit to its reference equation, or else from its `curves`."""
    if lipid := modelled_lipid(substance):
        return derive_from(recommended.structure_model(lipid), lipid)
    if fields := fitted.load(fitted.SOLVENTS_FILE).get(substance.CAS or ""):
        return from_fields(fields)
    if (found := curves()).Tc < GAS_BELOW:
        return derive_gas(own, found)
    # The first acids pair up in the vapour too, by a far stronger bond than a chain's.
    return derive_liquid(
        own, found, (literature_parameters(substance.CAS) or from_table_4(substance)) if own.carboxyls else None
    )


def from_fields(fields: Mapping[str, Any]) -> Pure:
    """A `Pure` that has been through JSON."""
    sequences = {"alpha": tuple(fields["alpha"]), "shift": tuple(fields["shift"]), "sites": Sites(*fields["sites"])}
    return Pure(**{**fields, **sequences, "fading": tuple(map(tuple, fields.get("fading", ())))})


def literature_parameters(CAS: str | None) -> Pure | None:
    """Of a small molecule, as others have published them."""
    for row in rows("parameters/tables/cpa_light.csv"):
        if row["CAS"] == CAS:
            return _from_row(numbers("parameters/tables/cpa_light.csv")[row["compound"]], row["scheme"], row["source"])
    return None


def published_parameters(substance: Substance) -> Pure | None:
    """None where the papers have none."""
    if substance.lipid and (critical := published.annex_constants(substance.lipid)):
        return cubic_parameters("srk", critical.Tc, critical.Pc, critical.omega)
    return from_table_4(substance)


def from_table_4(substance: Substance) -> Pure | None:
    """Water and the acids of Oliveira et al."""
    source = f"{published.OLIVEIRA}, Table 4"
    if substance.CAS == WATER:
        return _from_row(numbers("parameters/tables/oliveira2009.csv")["water"], "4C", source)
    row = published.oliveira_row(substance.lipid) if substance.lipid else None
    return _from_row(row, "1A", source) if row else None


def _from_row(row: dict[str, float], scheme: str, source: str) -> Pure:
    bond = (row["energy"], row["volume"])
    energy, volume, carboxyl_energy, carboxyl_volume = (0.0, 0.0, *bond) if scheme == "1A" else (*bond, 0.0, 0.0)
    sites = Sites(solvating=1) if scheme == "solvating" else SCHEMES[scheme]
    cubic = row["a0"], row["b"], row["Tc"], (row["c1"],)
    return Pure(*cubic, (), sites, energy, volume, carboxyl_energy, carboxyl_volume, source)
