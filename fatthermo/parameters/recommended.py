"""The recommended parameter set for a lipid."""

from collections.abc import Mapping
from functools import lru_cache
from math import hypot, log

from chemicals.elements import periodic_table
from fluids.numerics import secant

from fatthermo._constants import ATMOSPHERE
from fatthermo.correlations.forms import R
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.structure import Kind
from fatthermo.parameters import expected_errors, features, fitted, melting
from fatthermo.parameters.records import Compression, Constant, Equation, Method, PureProperties
from fatthermo.parameters.structure_model import AtPressure, StructureModel

METHOD_NAME = "FATTHERMO"
_FIT = "fatthermo's structure model, fitted to the NIST ThermoML Archive and handbook data"
COLDEST_LIQUID = 273.15  # a liquid's curves also serve it as a solute below its melting point
GAS_RANGE = (200.0, 1500.0)
# Beyond these the fit has no data at all: most carbons in one chain, and most in the molecule.
_FITTED_SIZE = {Kind.ALKANE: (100, 100), Kind.ALCOHOL: (30, 30), Kind.ACID: (30, 30), Kind.ESTER: (26, 32)}
_FITTED_GLYCERIDE_SIZE = (24, 69)


@lru_cache(maxsize=1024)
def structure_model(lipid: Lipid) -> StructureModel:
    """With the shipped coefficients."""
    return model_from(fitted.load(fitted.PURE_FILE), lipid)


def model_from(coefficients: fitted.Coefficients, lipid: Lipid) -> StructureModel:
    """With any others."""
    counts = {"carbons": lipid.counts.carbons, "hydroxyls": lipid.counts.hydroxyls}
    return StructureModel(counts | fitted.quantities(coefficients, features.of_lipid(lipid)))


@lru_cache(maxsize=1024)
def properties(lipid: Lipid) -> PureProperties:
    """Constants and equations, from its structure alone."""
    model = structure_model(lipid)
    constants = _constants(lipid, model)
    Tmin, Tc = min(constants["Tm"].value, COLDEST_LIQUID), constants["Tc"].value
    caveat, bands = _size_caveat(lipid), expected_errors.bands(lipid)

    def method(quantity: str, equation: Equation, at_pressure: AtPressure | None = None) -> list[Method]:
        pressure = None
        if at_pressure:
            form, terms = at_pressure
            pressure = Compression(form=form, coefficients=terms, Psat=model.vapour_pressure.coefficients)
        if quantity == "Cp_ig":
            return [Method(METHOD_NAME, equation, min(Tmin, GAS_RANGE[0]), GAS_RANGE[1], _FIT, "", bands[quantity])]
        return [Method(METHOD_NAME, equation, Tmin, Tc, _FIT, caveat, bands[quantity], pressure)]

    return PureProperties(
        constants,
        {
            "VaporPressure": method("Psat", model.vapour_pressure),
            "EnthalpyVaporization": method("Hvap", model.vaporization),
            "VolumeLiquid": method("rho_l", model.volume, model.volume_at_pressure),
            "HeatCapacityLiquid": method("Cp_l", model.liquid_heat_capacity),
            "ViscosityLiquid": method("mu_l", model.viscosity, model.viscosity_at_pressure),
            "ThermalConductivityLiquid": method("k_l", model.conductivity, model.conductivity_at_pressure),
            "SurfaceTension": method("sigma", model.surface_tension),
            "HeatCapacityGas": method("Cp_ig", model.gas_heat_capacity),
        },
    )


def _constants(lipid: Lipid, model: StructureModel) -> dict[str, Constant]:
    """Each with its band. Those of Tb and omega follow from the vapour pressure's."""
    bands, Tb = expected_errors.bands(lipid), _boiling_point(model)
    crystal = lipid.mean_table(lambda structure: melting.stable_crystal(structure))
    scaled = {"Tm": crystal["Tm"], "Hfus": crystal["Hfus"], "Tc": model.Tc, "Pc": model.Pc, "Vc": model.Vc}
    found = {name: (value, value * bands[name]) for name, value in scaled.items()}
    found["Hfus_Tm"] = found.pop("Hfus")
    found |= {
        "Tb": (Tb, bands["Psat"] * R * Tb**2 / model.vaporization(Tb)),
        "omega": (model.omega, hypot(bands["Psat"], bands["Pc"]) / log(10)),
        "Hfg": (model.formation_enthalpy, bands["Hfg"] * expected_errors.formation_scale(lipid.atoms)),
        "Sfg": (model.entropy - of_elements(lipid.atoms), bands["S0g"] * model.entropy),
    }
    return {name: Constant(float(value), _FIT, float(error)) for name, (value, error) in found.items()}


def of_elements(atoms: Mapping[str, float]) -> float:
    """The standard entropy of the elements that make one mole, J/K."""
    return float(sum(count * periodic_table[name].S0 / (1 if name in "CS" else 2) for name, count in atoms.items()))


def _boiling_point(model: StructureModel) -> float:
    """In Tc/T, where ln P is nearly straight. Importing scipy's solvers would add 0.12 s to a start-up of 1.1 s."""

    def excess(inverse: float) -> float:
        return log(model.vapour_pressure(model.Tc / inverse) / ATMOSPHERE)

    return float(model.Tc / secant(excess, 1.0 / 0.7, x1=1.0, xtol=1e-13))


def _size_caveat(lipid: Lipid) -> str:
    chain_limit, limit = _FITTED_SIZE.get(lipid.kind, _FITTED_GLYCERIDE_SIZE)
    longest = lipid.mean(lambda structure: max(chain.all_carbons for chain in structure.chains))
    if longest <= chain_limit and lipid.counts.carbons <= limit:
        return ""
    return f"it is larger than any {lipid.kind} with data"
