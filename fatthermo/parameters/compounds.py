"""Constants and equations of an organic compound that is not a lipid: its own where it has data, else estimates."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from math import log10
from typing import NamedTuple

import chemicals

from fatthermo._constants import ATMOSPHERE
from fatthermo.errors import UnsupportedError
from fatthermo.molecules.fragments import POLAR, Fragments, fragments
from fatthermo.molecules.smiles import inchi_key, read_molecule
from fatthermo.parameters import fitted
from fatthermo.parameters.compound_estimates import CURVES, Estimator, numbers
from fatthermo.parameters.compound_features import of_fragments
from fatthermo.parameters.compound_model import CompoundModel
from fatthermo.parameters.recommended import COLDEST_LIQUID, GAS_RANGE, METHOD_NAME, of_elements
from fatthermo.parameters.records import DATABASE, Compression, Constant, Equation, Method, PureProperties
from fatthermo.parameters.structure_model import AtPressure

ESTIMATES_FILE, OWN_FILE = "fitted_estimates.json", "fitted_compounds.csv"
# For a compound without a row. The database's other sources are estimates or, for Hfg, values at 0 K.
_LISTED = {
    "Tm": ("CRC_ORG", "OPEN_NTBKM", "WEBBOOK", "COMMON_CHEMISTRY"),
    "Hfus": ("CRC",),
    "Hfg": ("CRC", "WEBBOOK"),
    "S0g": ("CRC", "WEBBOOK"),
}
COLUMNS = ("Tb", "Tc", "Pc", "omega", *_LISTED, *CURVES)
SOURCES = {
    "R": "its reference equation",
    "T": "the NIST ThermoML Archive",
    "A": "the Active Thermochemical Tables",
    "B": "thermo's fits of 2023",
    "C": "handbook values (CRC, Poling)",
    "D": "Perry's handbook (DIPPR)",
    "E": "DIPPR's critical constants, in part estimates (Pina-Martinez et al.)",
    "G": "the TRC and API tables",
    "I": "IUPAC's reviews",
    "J": "Jasper's and Somayajulu's tables",
    "L": "Landolt-Boernstein",
    "N": "Viswanath's tables",
    "O": "the Open Notebook melting points",
    "P": "Poling's and McGarry's tables",
    "S": "CAS Common Chemistry",
    "V": "the VDI Heat Atlas",
    "W": "the NIST WebBook",
    "Y": "Yaws' tables",
    "Z": "Zabransky's tables",
}
ESTIMATE = "fatthermo's estimate from structure"
_LONGEST, _MOST_POLAR = 40, 4  # heavy atoms and polar groups, beyond which the estimates have hardly any data
_LOWEST_PC = 1.5 * ATMOSPHERE


class Own(NamedTuple):
    """A compound's row. Only one with all of `COLUMNS` but omega has a `size`, and needs no estimate."""

    family: str
    size: float | None
    values: dict[str, list[float]]
    letters: dict[str, str]


@cache
def _lines() -> dict[str, str]:
    """Left as text, since a flasher needs a few of thousands."""
    lines = (fitted.FOLDER / OWN_FILE).read_text(encoding="utf-8").splitlines()
    return {line[: line.find(",")]: line for line in lines}


def own_values(key: str) -> Own:
    """By CAS number, or by InChIKey where there is none. A cell is its sources' letters, a colon, and numbers."""
    _, family, size, *cells = _lines().get(key, ",,").split(",")
    split = {name: cell.split(":") for name, cell in zip(COLUMNS, cells, strict=False) if cell}
    values = {name: numbers(text) for name, (_, text) in split.items()}
    return Own(family, float(size) if size else None, values, {name: letters for name, (letters, _) in split.items()})


@cache
def estimator() -> Estimator:
    table = fitted.load(ESTIMATES_FILE)
    return Estimator(table["alkanes"], table["weights"])


def _estimated(molecule: Fragments, own: Own) -> tuple[CompoundModel, dict[str, float]]:
    limits = fitted.load(ESTIMATES_FILE)["limits"]
    unseen = [name for name, value in of_fragments(molecule).items() if value > limits.get(name, value)]
    if unseen and not own.letters.get("Tb"):
        raise UnsupportedError(f"No compound with data is like it in: {', '.join(unseen)}.")
    model, others = estimator().complete(molecule, own.values)
    if model.Pc < _LOWEST_PC or not is_sound(model):
        raise UnsupportedError("Its structure is too far from those with data for the estimates to agree.")
    return model, others


def is_sound(model: CompoundModel) -> bool:
    """Whether the liquid expands and thins as it warms, and its heat of vaporization stays positive."""
    cold, warm, hot = (Tr * model.Tc for Tr in (0.3, 0.55, 0.9))
    return bool(
        model.Tb < model.Tc
        and model.volume(cold) < model.volume(warm) < model.volume(hot)
        and model.viscosity(cold) > model.viscosity(warm) > model.viscosity(hot)
        and model.vapour_pressure(0.5 * cold) < model.vapour_pressure(cold) < model.vapour_pressure(warm)
    )


def properties(CAS: str | None, smiles: str, atoms: Mapping[str, float]) -> PureProperties:
    """Raises UnsupportedError, with the reason, where no estimate is sound."""
    own, caveat = own_values(CAS or inchi_key(read_molecule(smiles))), ""
    if own.size:
        Tb, Tc, Pc = (own.values[name][0] for name in ("Tb", "Tc", "Pc"))
        family, model, others = own.family, CompoundModel(own.size, Tb, Tc, Pc, own.values), dict[str, float]()
    else:
        molecule = fragments(smiles)
        family, (model, others) = molecule.family, _estimated(molecule, own)
        if molecule.length > _LONGEST or molecule.total(POLAR) - molecule.counts.get("fluorine", 0) > _MOST_POLAR:
            caveat = "it is larger, or has more polar groups, than the compounds with data"
    bands = fitted.load(ESTIMATES_FILE)["errors"].get(family, {})
    constants = _constants(model, own, others, bands)
    if CAS and not own.values:
        constants |= _listed(CAS, model.Tc)
    if constants["Tm"].value >= model.Tc:
        raise UnsupportedError("It would melt above its critical temperature.")
    entropy, source, error = constants.pop("S0g")
    constants |= {"Sfg": Constant(entropy - of_elements(atoms), source, error), "Hfus_Tm": constants.pop("Hfus")}
    Tmin = min(constants["Tm"].value, COLDEST_LIQUID, model.Tb)
    return PureProperties(constants, _methods(model, own, bands, Tmin, caveat))


def from_model(
    model: CompoundModel, others: dict[str, float], atoms: Mapping[str, float], source: str, caveat: str
) -> PureProperties:
    """Of a component without data, whose errors are not known. `others` is as `Estimator.complete` gives it."""
    own = Own("", None, {}, {})
    values = {name: constant.value for name, constant in _constants(model, own, others, {}).items()}
    values |= {"Sfg": values.pop("S0g") - of_elements(atoms), "Hfus_Tm": values.pop("Hfus")}
    methods = _methods(model, own, {}, min(values["Tm"], COLDEST_LIQUID, model.Tb), caveat)
    cited = {name: [replace(method, source=source) for method in found] for name, found in methods.items()}
    return PureProperties({name: Constant(value, source) for name, value in values.items()}, cited)


@cache
def _cited(letters: str) -> str:
    return "fitted to " + ", ".join(name for letter, name in SOURCES.items() if letter in letters)


def _source(own: Own, quantity: str) -> str:
    if letters := own.letters.get(quantity):
        return _cited(letters)
    return ESTIMATE + (
        " and its boiling point" if own.letters.get("Tb") and quantity not in ("Cp_ig", "Hfg", "S0g") else ""
    )


def _constants(
    model: CompoundModel, own: Own, others: dict[str, float], bands: Mapping[str, float]
) -> dict[str, Constant]:
    values = others | {"Tb": model.Tb, "Tc": model.Tc, "Pc": model.Pc, "Vc": model.volume(model.Tc)}
    values |= {"omega": -1.0 - log10(model.vapour_pressure(0.7 * model.Tc) / model.Pc)}
    values |= {name: numbers[0] for name, numbers in own.values.items() if name not in CURVES}
    found = {}
    for name, value in values.items():
        rests_on = {"Vc": "rho_l", "omega": "Psat"}.get(name, name)
        band = None if own.letters.get(rests_on) else bands.get(name)
        found[name] = Constant(
            float(value), _source(own, rests_on), band and float(band * (1.0 if name == "Hfg" else value))
        )
    return found


def _listed(CAS: str, Tc: float) -> dict[str, Constant]:
    found = {}
    for name, methods in _LISTED.items():
        values = (getattr(chemicals, name)(CAS, method=method) for method in methods)
        if (value := next(filter(None, values), None)) and (name != "Tm" or value < Tc):
            found[name] = Constant(value, DATABASE)
    return found


def _methods(
    model: CompoundModel, own: Own, bands: Mapping[str, float], Tmin: float, caveat: str
) -> dict[str, list[Method]]:
    def method(quantity: str, equation: Equation, at_pressure: AtPressure | None = None) -> list[Method]:
        low, high = (min(Tmin, GAS_RANGE[0]), GAS_RANGE[1]) if quantity == "Cp_ig" else (Tmin, model.Tc)
        error, doubt = (
            (None, "") if own.letters.get(quantity) else (bands.get(quantity), caveat * (quantity != "Cp_ig"))
        )
        Psat = model.vapour_pressure.coefficients
        pressure: Compression | None = None
        if at_pressure:
            pressure = {"form": at_pressure[0], "coefficients": at_pressure[1], "Psat": Psat}
        return [Method(METHOD_NAME, equation, low, high, _source(own, quantity), doubt, error, pressure)]

    gain = fitted.load(fitted.PURE_FILE)["conductivity gain"]["one"]
    return {
        "VaporPressure": method("Psat", model.vapour_pressure),
        "EnthalpyVaporization": method("Psat", model.vaporization),
        "VolumeLiquid": method("rho_l", model.volume, model.volume_at_pressure),
        "HeatCapacityLiquid": method("Cp_l", model.liquid_heat_capacity),
        "ViscosityLiquid": method("mu_l", model.viscosity, model.viscosity_at_pressure),
        "ThermalConductivityLiquid": method("k_l", model.conductivity, model.conductivity_at_pressure(gain)),
        "SurfaceTension": method("sigma", model.surface_tension),
        "HeatCapacityGas": method("Cp_ig", model.gas_heat_capacity),
    }
