"""The features behind the melting point and the heat of fusion, of the stable crystal form.

Crystals pack by the whole molecule, so beside each series' trend a compound with measurements has a term of its own.
"""

from functools import lru_cache
from math import exp, log1p

import numpy as np

from fatthermo.correlations.jet import Number
from fatthermo.molecules.groups import count_parts
from fatthermo.molecules.names import write_name
from fatthermo.molecules.structure import GLYCERIDES, Kind, Structure
from fatthermo.parameters import fitted, polymorphs

OWN_TERM = "own: "
TRICLINIC = range(10, 21, 2)  # the carbons of the n-alkanes that melt straight from their ordered crystal
_SHORTEST = 5  # the trend along a series ends here: shorter chains pack by their head groups


def features(structure: Structure) -> dict[str, float]:
    """Each series climbs to polyethylene's melting point; odd chains and double bonds pack worse."""
    kind, counts = structure.kind, count_parts(structure)
    chains = len(structure.acyls) if kind in GLYCERIDES else 1
    length = max((counts.carbons - 3 * counts.backbones) / chains, _SHORTEST)
    short = 20.0 / (length + 2.0)
    main_chains = structure.acyls or structure.chains
    lengths = [chain.carbons for chain in main_chains]
    terminal = sum(at == chain.carbons - 1 for chain in structure.chains for at, _ in chain.double_bonds)
    cis, reach = (counts.cis - terminal) / chains, 28.0 / (length + 10.0)
    found = {
        "melting limit": 1.0,
        f"{kind} short": short,
        f"{kind} short^2": short**2,
        f"{kind} odd": sum(carbons % 2 for carbons in lengths) / len(lengths) * short,
        "kinks": log1p(3 * cis) * reach,
        f"{kind} kinks": log1p(3 * cis) * reach,
        "trans kinks": log1p(3 * (counts.trans + terminal) / chains) * reach / (1.0 + 3.0 * cis),
        "side hydroxyls": sum(bool(chain.hydroxyl) for chain in structure.chains) / chains * (1.0 - min(cis, 1.0)),
        "uneven chains": 1.0 - exp((min(lengths) - max(lengths)) / 6),
        OWN_TERM + write_name(structure): 1.0,
    }
    if kind is Kind.ESTER and structure.alkyl:
        alkyl, acyl = structure.alkyl.all_carbons, lengths[0]
        depth = min(alkyl, acyl + 1) - 1
        found |= {
            "ester off the end": (1.0 - exp(-depth / 1.5)) * short,
            "ester in the middle": (1.0 - exp(-depth / 6)) * short,
            "ethyl on the end": (alkyl == 2) * short,
            "ester branch": counts.branches * short,
        }
    return found


def melting_point(ln_Tm: Number) -> Number:
    """K, from the weighted sum of the features."""
    return 400.0 * np.exp(ln_Tm)


def heat_of_fusion(ln_Tm: Number, ln_Sfus: Number, carbons: Number) -> Number:
    """J/mol. The entropy of fusion grows by the carbon."""
    return carbons * np.exp(ln_Sfus) * melting_point(ln_Tm)


@lru_cache(maxsize=4096)
def stable_crystal(structure: Structure) -> dict[str, float]:
    """Its "Tm" and "Hfus". A triacylglycerol has those of its beta form, unless it is a well-measured simple one."""
    coefficients, acyls = fitted.load(fitted.PURE_FILE), structure.acyls
    if structure.kind is Kind.TAG and polymorphs.covers(acyls):
        is_common = len(set(acyls)) == 1 and acyls[0].carbons > polymorphs.SHORTEST and len(acyls[0].double_bonds) < 2
        if not (is_common and OWN_TERM + write_name(structure) in coefficients["ln Tm"]):
            Tms, heats = polymorphs.predict(polymorphs.describe([acyls]), polymorphs.shipped())
            return {"Tm": float(Tms[0, -1]), "Hfus": float(heats[0, -1])}
    packing = features(structure)
    ln_Tm, ln_Sfus = (fitted.weighted_sum(coefficients[name], packing) for name in ("ln Tm", "ln Sfus"))
    carbons = structure.atoms["C"]
    if structure.kind is Kind.ALKANE and carbons in TRICLINIC:
        # Broadhurst's values lie on a line to 0.5 %, from which the archive's few measurements stray by up to 7 %.
        line = fitted.load(fitted.CRYSTALS_FILE)["triclinic alkanes"]
        return {"Tm": melting_point(ln_Tm), "Hfus": line["heat"] + line["heat per carbon"] * carbons}
    return {"Tm": melting_point(ln_Tm), "Hfus": heat_of_fusion(ln_Tm, ln_Sfus, carbons)}
