"""One of our records as a `thermo.Chemical`, which `Mixture` and `Stream` are made of."""

from collections.abc import Callable
from math import log
from typing import Any, TypeAlias

from chemicals import combustion
from fluids.constants import R

from fatthermo._constants import ATMOSPHERE, T_STANDARD
from fatthermo._warnings import trial_values
from fatthermo.molecules.smiles import identifiers
from fatthermo.plugin.properties.records import CURVE_CLASSES, Record
from fatthermo.plugin.thermo_types import Json

Chemical: TypeAlias = Any  # thermo's

# The attributes of a Chemical, and their names in the singular in thermo's package
_SAME = "MW Tm Tb Tc Pc Vc Zc omega Tt Pt StielPolar Stockmayer molecular_diameter Psat_298 phase_STP atoms"
_SAME += " similarity_variable Vml_STP Vml_60F Vml_Tm Vms_Tm"
_ATTRIBUTES = {name: name + "s" for name in _SAME.split()} | {
    "rhocm": "rhocs",
    "rhoc": "rhocs_mass",
    "rhoml_STP": "rhol_STPs",
    "rhol_STP": "rhol_STPs_mass",
    "rhoml_60F": "rhol_60Fs",
    "rhol_60F": "rhol_60Fs_mass",
    "rhoms_Tm": "rhos_Tms",
    "rhos_Tm": "rhos_Tms_mass",
    "solubility_parameter_STP": "solubility_parameters",
    "Tflash": "Tflashs",
    **{f"_Chemical__{name}": name for name in ("UNIFAC_groups", "UNIFAC_Dortmund_groups", "PSRK_groups")},
}
# Those that it has by mole and by mass
_BOTH_WAYS = {
    ("Hfusm", "Hfus"): "Hfus_Tms",
    ("Hvap_Tbm", "Hvap_Tb"): "Hvap_Tbs",
    ("Hvapm_298", "Hvap_298"): "Hvap_298s",
    ("Hsubm", "Hsub"): "Hsub_Tts",
    ("Hsub_Ttm", "Hsub_Tt"): "Hsub_Tts",
    ("Hfm", "Hf"): "Hf_STPs",
    ("Hfgm", "Hfg"): "Hfgs",
    ("Gfgm", "Gfg"): "Gfgs",
    ("Sfgm", "Sfg"): "Sfgs",
    ("S0gm", "S0g"): "S0gs",
    ("Hcm", "Hc"): "Hcs",
    ("Hcm_lower", "Hc_lower"): "Hcs_lower",
}
_SOURCES = "Tm_source Tb_source Tc_method Pc_method Vc_method omega_method Hfus_method Hfg_source S0g_source Hf_source"


def fill_chemical(
    chemical: Chemical, thermos_init: Callable[..., None], record: Record, T: float, P: float, autocalc: bool
) -> None:
    """thermo makes every attribute and finds the hazards; all that we know then takes the place of what it found."""
    constants, smiles = record.constants, record.constants["smiless"]
    InChI, key = identifiers(smiles) if smiles else (None, None)
    identity = {"CASRN": constants["CASs"], "name": record.name, "formula": constants["formulas"], "smiles": smiles}
    thermos_init(chemical, identity | {"InChI": InChI, "InChI_Key": key, "synonyms": [record.name]}, T, P, False)
    fields = {name: constants[of] for name, of in _ATTRIBUTES.items() if constants.get(of) is not None}
    molar = {names: constants[of] for names, of in _BOTH_WAYS.items() if constants.get(of) is not None}
    if record.sources.keys() >= {"Hfg", "Sfg", "Hfus_Tm"} and constants.get("Hsub_Tts"):
        molar |= _thermochemistry(dict(constants))
        fields |= {"Svap_Tbm": constants["Hvap_Tbs"] / constants["Tbs"]}
        fields |= {
            "Sfusm": constants["Hfus_Tms"] / constants["Tms"],
            "Ssub_Ttm": constants["Hsub_Tts"] / constants["Tts"],
        }
    for (by_mole, by_mass), value in molar.items():
        fields |= {by_mole: value, by_mass: 1e3 * value / constants["MWs"]}
    fields |= {class_name: record.curves[name] for name, class_name in CURVE_CLASSES.items()}
    fields |= dict.fromkeys(_SOURCES.split(), "fatthermo")
    fields |= {"Permittivity": fields["PermittivityLiquid"], "IUPAC_name": record.name, "autocalc": autocalc}
    chemical.__dict__.update(fields)
    chemical.set_eos(T=T, P=P)
    with trial_values():  # of its reference states
        chemical.Vml_Tb = chemical.Tb and chemical.VolumeLiquid.T_dependent_property(chemical.Tb)
        if autocalc:
            chemical.set_ref()
    del chemical.T  # or it would take the state for done
    chemical.calculate(T, P)


def _thermochemistry(constants: Json) -> dict[tuple[str, str], float]:
    """Of the phase that is stable at 25 C, and the gas's heats of combustion; J/mol and J/(mol K)."""
    phase, products = constants["phase_STPs"], combustion.combustion_stoichiometry(constants["atomss"])
    loss = 0.0
    if phase != "g":
        loss = constants["Hvap_298s"] / T_STANDARD + R * log(constants["Psat_298s"] / ATMOSPHERE)
        loss += constants["Hfus_Tms"] / constants["Tms"] * (phase == "s")
    entropy, higher = constants["Sfgs"] - loss, combustion.HHV_stoichiometry(products, Hf=constants["Hfgs"])
    return {
        ("S0m", "S0"): constants["S0gs"] - loss,
        ("Sfm", "Sf"): entropy,
        ("Gfm", "Gf"): constants["Hf_STPs"] - T_STANDARD * entropy,
        ("Hcgm", "Hcg"): higher,
        ("Hcgm_lower", "Hcg_lower"): combustion.LHV_from_HHV(higher, products.get("H2O", 0.0)),
    }
