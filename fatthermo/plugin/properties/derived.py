"""thermo's constants and correlation objects, from a few constants and equations of ours."""

from collections.abc import Iterable, Mapping
from functools import cached_property

import thermo
from chemicals import combustion, elements, lennard_jones
from thermo.unifac import UFSG, UNIFAC_RQ

from fatthermo._constants import T_60F, T_STANDARD
from fatthermo._warnings import trial_values
from fatthermo.correlations.forms import R
from fatthermo.molecules.structure import formula
from fatthermo.molecules.substance import Substance
from fatthermo.parameters.recommended import METHOD_NAME, of_elements
from fatthermo.parameters.records import Method, PureProperties
from fatthermo.plugin.properties.curves import from_methods
from fatthermo.plugin.properties.deferred import Deferred
from fatthermo.plugin.properties.gases import DILUTE_GAS_METHODS, gas_curve
from fatthermo.plugin.properties.implied import implied_constants, stand_in_CAS
from fatthermo.plugin.properties.records import CURVE_CLASSES, Record
from fatthermo.plugin.thermo_types import Curve, Json

_ALSO_BY_MASS = ("Hfus_Tms", "Hvap_Tbs", "Hvap_298s", "Hfgs", "Gfgs", "Sfgs", "S0gs", "Hf_STPs", "Hcs", "Hcs_lower")
# The constant that each argument of a curve takes
_INPUTS = {name: name + "s" for name in ("MW", "Tm", "Tt", "Pt", "Tb", "Tc", "Pc", "Vc", "Zc", "omega", "dipole")}
_INPUTS |= {"similarity_variable": "similarity_variables", "Vml_Tt": "Vml_Tms", "Hfus": "Hfus_Tms"}
_INPUTS |= {"Hsub_t": "Hsub_Tts", "Hvap_Tb": "Hvap_Tbs"}
_SHARED_AS = {"Cpgm": "HeatCapacityGases", "Psat": "VaporPressures", "mug": "ViscosityGases"}
_SHARED_WITH_TABLES = _SHARED_AS | {"Vml": "VolumeLiquids", "Vmg": "VolumeGases", "Cpl": "HeatCapacityLiquids"}
_SHARED_WITH_TABLES |= {"Cpg": "HeatCapacityGases", "Cps": "HeatCapacitySolids", "Hvap": "EnthalpyVaporizations"}


class Derivation:
    """Makes a record whose curves, and whose constants beyond a flash's, are found when they are first read.

    `known` has the recommended methods. With a `CAS` number, thermo's tables are on offer too.
    """

    CAS: str | None = None

    def __init__(
        self, substance: Substance, parameters: str, atoms: dict[str, float], MW: float, known: PureProperties
    ) -> None:
        self.substance, self.parameters, self.atoms, self.MW, self.known = substance, parameters, atoms, MW, known
        self.basics: Json = {f"{name}s": constant.value for name, constant in known.constants.items()}
        self.basics |= {
            "names": substance.name,
            "CASs": substance.CAS or stand_in_CAS(substance.name + formula(atoms)),
            "atomss": atoms,
            "MWs": MW,
            "similarity_variables": elements.similarity_variable(atoms, MW),
            "Gfgs": known["Hfg"] - T_STANDARD * known["Sfg"],
            "Vml_STPs": self._value("VolumeLiquid", T_STANDARD),
            "UNIFAC_Dortmund_groups": self.groups(dortmund=True),
        }
        self.curves = Deferred(CURVE_CLASSES, self.curve, {})

    def record(self) -> Record:
        """It keeps this object."""
        constants = Deferred(thermo.ChemicalConstantsPackage.properties, self.constant, dict(self.basics))
        ours = {name: self.known.methods[of][0] for name, of in CURVE_CLASSES.items() if of in self.known.methods}
        return Record(self.substance, self.parameters, constants, self.curves, self.known.constants, ours)

    def groups(self, dortmund: bool) -> Mapping[int, float]:
        """Its subgroups in UNIFAC."""
        raise NotImplementedError

    def methods(self, class_name: str) -> Iterable[Method]:
        """All that a curve offers, the selected one first."""
        return self.known.methods[class_name]

    def constant(self, name: str) -> object:
        """By the package's attribute name; None if it is not known."""
        return self.constants.get(name)

    @cached_property
    def constants(self) -> Json:
        """All of them."""
        known, atoms, MW, curve = self.known, self.atoms, self.MW, self._value
        Tm, Tb, Tc, Pc, Vc = (known[name] for name in ("Tm", "Tb", "Tc", "Pc", "Vc"))
        entries: Json = self.basics | {
            "aliases": self.substance.name,
            "smiless": self.substance.smiles,
            "formulas": formula(atoms),
            "atom_fractions": elements.atom_fractions(atoms),
            "charges": 0,
            "Zcs": Pc * Vc / (R * Tc),
            "Tts": Tm,
            "Pts": curve("VaporPressure", Tm),
            "phase_STPs": "g" if Tb < T_STANDARD else "s" if Tm > T_STANDARD else "l",
            "Psat_298s": curve("VaporPressure", T_STANDARD),
            "Hvap_298s": curve("EnthalpyVaporization", T_STANDARD),
            "Hvap_Tbs": curve("EnthalpyVaporization", Tb),
            "Vml_60Fs": curve("VolumeLiquid", T_60F),
            "Vml_Tms": curve("VolumeLiquid", Tm),
            "sigma_STPs": curve("SurfaceTension", T_STANDARD),
            "sigma_Tms": curve("SurfaceTension", Tm),
            "sigma_Tbs": curve("SurfaceTension", Tb),
            "Stockmayers": lennard_jones.epsilon_Bird_Stewart_Lightfoot_critical(Tc),
            "molecular_diameters": lennard_jones.sigma_Bird_Stewart_Lightfoot_critical_1(Vc),
            "UNIFAC_groups": self.groups(dortmund=False),
        }
        entries["UNIFAC_Rs"], entries["UNIFAC_Qs"] = UNIFAC_RQ(entries["UNIFAC_groups"], subgroup_data=UFSG)
        entries |= _thermochemistry(known, atoms, entries["phase_STPs"], entries["Hvap_298s"])
        for density, volume in (("rhocs", Vc), ("rhol_STPs", entries["Vml_STPs"]), ("rhol_60Fs", entries["Vml_60Fs"])):
            entries |= {density: 1 / volume, f"{density}_mass": 1e-3 * MW / volume}
        entries |= {f"{name}_mass": 1e3 * entries[name] / MW for name in _ALSO_BY_MASS}
        return entries | implied_constants(entries, known)

    def _value(self, class_name: str, T: float) -> float:
        """By the selected method, unless that is a paper's and this lies outside its range."""
        fits = (
            m for m in self.methods(class_name) if m.name == METHOD_NAME or (m.Tmin <= T <= m.Tmax and not m.caveat)
        )
        return float(next(fits).equation(T))

    def curve(self, name: str) -> Curve:
        """By the name of the package's list. What we have no method for is thermo's, from our constants."""
        class_name, shared = CURVE_CLASSES[name], _SHARED_WITH_TABLES if self.CAS else _SHARED_AS
        cls = getattr(thermo, class_name)
        inputs = {key: _INPUTS[key] for key in cls.custom_args if key in _INPUTS}
        usable = {key: self.basics[of] if of in self.basics else self.constants.get(of) for key, of in inputs.items()}
        # thermo cannot store an object that holds a correlation beyond its `obj_references`.
        usable |= {key: self.curves[shared[key]] for key in cls.obj_references if key in shared}
        arguments = {key: value for key, value in usable.items() if value is not None}
        arguments |= {"CASRN": self.CAS, "load_data": True} if self.CAS else {"load_data": False}
        if self.CAS and class_name == "VolumeGas":
            critical = {key: arguments[key] for key in ("Tc", "Pc", "omega")}
            arguments["eos"] = [thermo.PR(**critical, T=2.0 * arguments["Tc"], P=1e5)]  # any state will do
        with trial_values():  # thermo samples other curves to find its own methods' ranges
            if class_name in self.known.methods:
                return from_methods(class_name, self.substance.name, [*self.methods(class_name)], arguments)
            return gas_curve(class_name, arguments) if class_name in DILUTE_GAS_METHODS else cls(**arguments)


def _thermochemistry(known: PureProperties, atoms: dict[str, float], phase: str, Hvap: float) -> dict[str, float]:
    standard = known["Hfg"] - {"g": 0.0, "l": Hvap, "s": Hvap + known["Hfus_Tm"]}[phase]
    products = combustion.combustion_stoichiometry(atoms)
    higher = combustion.HHV_stoichiometry(products, Hf=standard)
    return {
        "S0gs": known["Sfg"] + of_elements(atoms),
        "Hf_STPs": standard,
        "Hcs": higher,
        "Hcs_lower": combustion.LHV_from_HHV(higher, products.get("H2O", 0.0)),
    }
