"""The record of a compound that is not a lipid, whether or not the database of `thermo` and `chemicals` has it."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property

import chemicals
import thermo
from chemicals.identifiers import get_pubchem_db
from thermo.chemical_package import _from_IDs as thermos_from_IDs  # which `register` leaves alone
from thermo.unifac import DOUFSG, UFSG, UNIFAC_group_assignment_DDBST

from fatthermo._constants import T_STANDARD
from fatthermo.errors import UnsupportedError
from fatthermo.molecules import makeup, unifac
from fatthermo.molecules.fragments import fragments
from fatthermo.molecules.substance import Substance
from fatthermo.parameters import compounds, minor_lipids
from fatthermo.parameters.properties import CONSTANTS
from fatthermo.parameters.records import DATABASE, Constant, PureProperties
from fatthermo.plugin.properties.curves import guard
from fatthermo.plugin.properties.derived import Derivation
from fatthermo.plugin.properties.lipids import mean_subgroups
from fatthermo.plugin.properties.records import CURVE_CLASSES, Record
from fatthermo.plugin.thermo_types import Curve, Json

_REACTOR_T = 1000.0
_OXIDES_OF_CARBON = ("CO", "CO2")
_ASSOCIATED_VAPOUR = 0.85  # its heat of vaporization over what Clapeyron's equation gives for single molecules
_LOOK_UPS = {"Tflashs": "T_flash", "Tautoignitions": "T_autoignition", "GWPs": "GWP", "ODPs": "ODP", "logPs": "logP"}


def organic_record(substance: Substance, parameters: str) -> Record | None:
    """By our fits and estimates. None for a compound of the database if it is inorganic or they are unsound."""
    entry = get_pubchem_db().search_CAS(substance.CAS) if substance.CAS else None
    smiles = entry.smiles if entry else substance.smiles or ""
    try:
        atoms = chemicals.simple_formula_parser(entry.formula) if entry else dict(fragments(smiles).atoms)
        is_organic = "C" in atoms and not (entry and entry.formula in _OXIDES_OF_CARBON)  # spares RDKit's import
        known = minor_lipids.properties(substance.CAS, atoms)
        known = known or (compounds.properties(substance.CAS, smiles, atoms) if is_organic else None)
    except UnsupportedError as error:
        if not entry:
            cure = "Use a similar compound instead."
            raise UnsupportedError(f"{substance.name} has no data and no sound estimate. {error} {cure}") from error
        known = None
    return _Organic(substance, parameters, atoms, known).record() if known else None


class _Organic(Derivation):
    def __init__(self, substance: Substance, parameters: str, atoms: Json, known: PureProperties) -> None:
        self.CAS = substance.CAS
        self._of_other_vaporization: Json = {}
        super().__init__(substance, parameters, atoms, chemicals.molecular_weight(atoms), known)

    def groups(self, dortmund: bool) -> dict[int, float]:
        """The Dortmund Data Bank's assignment, or else ours."""
        if self.substance.lipid:
            return mean_subgroups(self.substance.lipid, dortmund)
        smiles, model = self.substance.smiles or "", "MODIFIED_UNIFAC" if dortmund else "UNIFAC"
        is_plain = set(smiles).isdisjoint("NnSsFlBI")
        listed: dict[int, int] = UNIFAC_group_assignment_DDBST(self.CAS, model) if self.CAS else {}
        return {
            **(listed or unifac.subgroups(smiles, dortmund, () if is_plain else _groups_of_other_elements(dortmund)))
        }

    @cached_property
    def constants(self) -> Json:
        found = super().constants
        if not (self.CAS and get_pubchem_db().search_CAS(self.CAS)):
            return found
        return found | {name: value for name, value in _listed(self.CAS, found).items() if value not in (None, {})}

    def constant(self, name: str) -> object:
        if name.startswith("Hvap_") and self.curves["EnthalpyVaporizations"] and name in self._of_other_vaporization:
            return self._of_other_vaporization[name]
        return super().constant(name)

    def curve(self, name: str) -> Curve:
        curve = super().curve(name)
        if name == "EnthalpyVaporizations":
            self._of_other_vaporization = _choose_vaporization(curve, self.constants)
        return curve


@cache
def _groups_of_other_elements(dortmund: bool) -> list[tuple[str, int]]:
    """thermo's patterns, in its order. Its own search of them can take longer than a whole flasher."""
    groups = [one for one in (DOUFSG if dortmund else UFSG).values() if one.smarts and one.atoms.keys() - {*"CHO"}]
    return [
        (smarts, one.group_id)
        for one in sorted(groups, key=lambda one: -one.priority)
        for smarts in ([one.smarts] if isinstance(one.smarts, str) else one.smarts)
    ]


def _listed(CAS: str, constants: Json) -> Json:
    """What thermo's package has beyond thermodynamics: identifiers, hazards and the like."""
    entry, burning = get_pubchem_db().search_CAS(CAS), {"Hc": constants["Hcs"], "atoms": constants["atomss"]}
    found = {name: getattr(chemicals, look_up)(CAS) for name, look_up in _LOOK_UPS.items()}
    found |= {"CASis": entry.CAS, "PubChems": entry.pubchemid, "InChIs": entry.InChI, "InChI_Keys": entry.InChI_key}
    found |= {"formulas": entry.formula, "smiless": entry.smiles, "aliases": CAS}
    found |= {"dipoles": chemicals.dipole_moment(CAS), "PSRK_groups": UNIFAC_group_assignment_DDBST(CAS, "PSRK")}
    found |= {"LFLs": chemicals.LFL(**burning, CASRN=CAS), "UFLs": chemicals.UFL(**burning, CASRN=CAS)}
    found["RIs"], found["RI_Ts"] = chemicals.RI(CAS)
    found["conductivities"], found["conductivity_Ts"] = thermo.electrochem.conductivity(CAS)
    return found


def _choose_vaporization(curve: Curve, constants: Json) -> Json:
    """Ours follows from the vapour pressure. That is poorer near Tc than a reference, and wrong where an acid pairs up.

    Selects the better method, and returns the constants that change with it.
    """
    Tb, changed = constants["Tbs"], dict[str, float]()
    own = makeup.of_smiles(constants["smiless"] or "")
    for method in ("HEOS_FIT", *(("DIPPR_PERRY_8E", "VDI_PPDS") if own and own.carboxyls else ())):
        if method in curve.all_methods and curve.test_method_validity(Tb, method):
            if method == "HEOS_FIT" or curve.calculate(Tb, method) < _ASSOCIATED_VAPOUR * constants["Hvap_Tbs"]:
                curve.method = method
                for name, T in (("Hvap_Tbs", Tb), ("Hvap_298s", min(max(T_STANDARD, curve.Tmin), curve.Tmax))):
                    value = constants[name] and curve.calculate(T, method)
                    changed |= {name: value, f"{name}_mass": 1e3 * value / constants["MWs"]}
            break
    return changed


def thermos_records(IDs: Sequence[object]) -> Iterator[Record]:
    """thermo's own constants and curves, untouched. It finds them sooner for a list than one by one."""
    package, correlations = thermos_from_IDs(list(IDs), True)
    for at in range(package.N):
        constants = {name: getattr(package, name)[at] for name in package.properties}
        curves = {name: getattr(correlations, name)[at] for name in CURVE_CLASSES}
        yield Record(Substance(package.names[at], package.CASs[at], None), "", constants, curves, {}, {})


def guarded_record(plain: Record, substance: Substance, parameters: str) -> Record:
    """One of `thermos_records`, with our name, warnings and errors."""
    constants, curves = {**plain.constants, "names": substance.name}, plain.curves
    values = {one.key: constants[one.key + "s"] for one in CONSTANTS}
    sources = {name: Constant(value, DATABASE) for name, value in values.items() if value is not None}
    for curve in curves.values():
        guard(curve, substance.name)
    gas = curves["HeatCapacityGases"]
    # thermo favours reference fits, some of which end at 500 K.
    if gas.method and gas.T_limits[gas.method][1] < _REACTOR_T <= gas.T_limits.get("TRCIG", (0, 0))[1]:
        gas.method = "TRCIG"
    return Record(substance, parameters, constants, curves, sources, {})
