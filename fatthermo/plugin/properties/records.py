"""All that is known of one component. Packages, phases, provenance and exports are built from these records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import thermo

from fatthermo._warnings import trial_values, warn
from fatthermo.correlations.jet import Number
from fatthermo.cpa.model import Pure
from fatthermo.errors import ModelWarning, UnsupportedError
from fatthermo.molecules import makeup
from fatthermo.molecules.substance import Substance
from fatthermo.parameters.cpa_derivation import Curves
from fatthermo.parameters.cpa_matching import solved
from fatthermo.parameters.cpa_pure import published_parameters, recommended_parameters
from fatthermo.parameters.cubic import cubic_parameters
from fatthermo.parameters.partners import Partner
from fatthermo.parameters.properties import DENSITY, GAS_HEAT_CAPACITY, HEAT_CAPACITY, PSAT, Property
from fatthermo.parameters.records import Constant, Method
from fatthermo.plugin.thermo_types import Curve

# The plural names under which thermo's package lists its objects, and their classes
CURVE_CLASSES = {
    name: name.replace("Conductivities", "Conductivity").replace("Gases", "Gass").removesuffix("s")
    for name in thermo.PropertyCorrelationsPackage.pure_correlations
}


@dataclass(frozen=True, eq=False)
class Record:
    """`constants` and `curves` go by the plural names of thermo's packages. `sources` has, in the singular, those
    constants that do not follow from others. `methods` has the recommended one of each curve, unless all are thermo's:
    reading it spares the building of the curve.
    """

    substance: Substance
    parameters: str
    constants: Mapping[str, Any]
    curves: Mapping[str, Curve]
    sources: dict[str, Constant]
    methods: Mapping[str, Method]

    @property
    def name(self) -> str:
        """As results print it."""
        return self.substance.name

    @cached_property
    def cpa(self) -> Pure:
        """In its parameter set."""
        return (published_parameters(self.substance) if self.parameters == "published" else None) or self.partner.pure

    @cached_property
    def partner(self) -> Partner:
        """With the recommended CPA parameters. Found when first asked for, since that loads the compiled core."""
        return partners_of([self])[0]

    @cached_property
    def _makeup(self) -> makeup.Makeup:
        one = self.substance
        own = one.makeup or makeup.SMALL.get(one.CAS or "") or (one.lipid and makeup.of_lipid(one.lipid))
        if not (own := own or makeup.of_smiles(one.smiles or "")):
            atoms = max(sum(count for element, count in self.constants["atomss"].items() if element != "H"), 1)
            own = makeup.Makeup(atoms, others=atoms)
        return own

    def _sampled_curves(self) -> Curves:
        def sampled(of: Property, Ts: Number) -> Number:
            if self.methods:
                return self.methods[of.thermo_list].equation(Ts)
            with trial_values():
                return np.reshape(
                    [*map(self.curves[of.thermo_list].T_dependent_property, np.ravel(Ts).tolist())], np.shape(Ts)
                )

        self.cubic("srk")  # refuses missing critical constants, and warns of implausible ones
        Tc, Pc, omega, Tm = (self.constants[name] for name in ("Tcs", "Pcs", "omegas", "Tms"))
        Psat, volume, liquid, gas = (partial(sampled, of) for of in (PSAT, DENSITY, HEAT_CAPACITY, GAS_HEAT_CAPACITY))
        checked = (liquid, gas) if self.methods else None  # thermo's own are not
        return Curves(Tc, Pc, omega, Tm or 0.0, Psat, volume, checked)

    def cubic(self, cubic: str) -> Pure:
        """Its parameters in "srk" or "pr"."""
        critical = {name: self.constants[name + "s"] for name in ("Tc", "Pc", "omega")}
        if missing := [label for label, value in critical.items() if value is None]:
            raise UnsupportedError(
                f"The database has no {' or '.join(missing)} for {self.name}. Use a similar compound instead."
            )
        # Where its estimates fail, the database has Tb above Tc, or a large molecule with argon's acentric factor.
        is_like_argon = self.constants["MWs"] > 150 and abs(critical["omega"]) < 1e-3
        if is_like_argon or (self.constants["Tbs"] or 0.0) >= critical["Tc"]:
            shown = ", ".join(f"{label} = {value:.4g}" for label, value in critical.items())
            message = f"The database's constants for {self.name} are implausible ({shown})"
            warn(f"{message}, and so will its results be.", ModelWarning)
        return cubic_parameters(cubic, **critical)


def partners_of(records: Sequence[Record]) -> list[Partner]:
    """Each one's `partner`. Those that are not known yet are solved together, which is several times as quick."""
    new = [one for one in records if "partner" not in vars(one)]
    pures = solved([recommended_parameters(one.substance, one._makeup, one._sampled_curves) for one in new])
    for one, pure in zip(new, pures, strict=True):
        groups = tuple(sorted((one.constants["UNIFAC_Dortmund_groups"] or {}).items()))
        vars(one)["partner"] = Partner(one.name, one._makeup, groups, pure)
    return [one.partner for one in records]
