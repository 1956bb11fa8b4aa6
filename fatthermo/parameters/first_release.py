"""The pure CPA parameters of the first release. A kij stored in format 1 rests on them, but does not hold them."""

import chemicals

from fatthermo.correlations import ambrose, mixture_critical
from fatthermo.cpa.model import Pure
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.structure import Structure
from fatthermo.molecules.substance import Substance
from fatthermo.parameters import cpa_pure, fitted, published, recommended
from fatthermo.parameters.cpa_derivation import derive_from
from fatthermo.parameters.cpa_matching import solved
from fatthermo.parameters.cubic import cubic_parameters

_FILE = "first_release.json"


def first_pure(substance: Substance, parameters: str) -> Pure | None:
    """Without its volume translation. None for a component that the release could not take."""
    frozen, CAS = fitted.load(_FILE), substance.CAS
    if parameters == "published":
        if substance.lipid and published.annex_covers(substance.lipid):
            return _by_the_annex(substance.lipid)
        if found := cpa_pure.from_table_4(substance):
            return found
    if lipid := cpa_pure.modelled_lipid(substance):
        return solved([derive_from(recommended.model_from(frozen["lipids"], lipid), lipid)])[0]
    if CAS in frozen["solvents"]:
        return cpa_pure.from_fields(frozen["solvents"][CAS])
    if found := cpa_pure.literature_parameters(CAS) or cpa_pure.from_table_4(substance):
        return found
    critical = [constant(CAS) if CAS else None for constant in (chemicals.Tc, chemicals.Pc, chemicals.omega)]
    return None if None in critical else cubic_parameters("srk", *critical)  # type: ignore[arg-type]


def _by_the_annex(lipid: Lipid) -> Pure:
    """A molecule that it does not cover entered with the release's own constants."""

    def constants(structure: Structure) -> ambrose.Critical:
        if ambrose.covers(structure):
            return ambrose.critical_constants(structure, ambrose.boiling_point(structure))
        model = recommended.model_from(fitted.load(_FILE)["lipids"], Lipid.pure(structure))
        unused_Tb = 0.0
        return ambrose.Critical(unused_Tb, *map(float, (model.Tc, model.Pc, model.Vc, model.omega)))

    parts = [constants(structure) for structure, _ in lipid.species]
    mixed = parts[0] if len(parts) == 1 else mixture_critical.chueh_prausnitz([x for _, x in lipid.species], parts)
    return cubic_parameters("srk", mixed.Tc, mixed.Pc, mixed.omega)
