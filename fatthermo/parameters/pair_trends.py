"""Three things that the equation of state lacks by its form, as terms with one fitted number each.

Its free volume does not grow with a chain, so it misses the entropy that helps a small molecule into a large one.
It knows nothing of the cage that water builds around a solute. And a dense gas and a molecule the size of an oil's
need terms that no smaller molecule does.
"""

from math import log

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.parameters.pair_terms import TERMS, leverage
from fatthermo.parameters.partners import Partner, Sort, polar_share

_SIZE_SCALE, _OIL_SCALE, _OIL_ATOMS = 0.1, 0.2, 55.0
_WITH_OIL = ("kij", "kij slope", "value", "swelling", "the oil's value", "the oil's swelling")
_UNITS = np.eye(TERMS)
_IN_WATER = ("value", "slope", "bend")


def trends(one: Partner, other: Partner, untaught: float) -> dict[str, Floats]:
    """The terms that each number of about 1 multiplies. `untaught` is the share that the group methods leave."""
    found = {}
    for solute, solvent, start in ((one, other, 2), (other, one, 6)):
        own, sort = _UNITS[start : start + 3], solute.sort.name.lower().replace("_", " ")
        if solvent.sort == Sort.WATER and solute.sort != Sort.WATER:
            shares = zip(_IN_WATER, (untaught, untaught, untaught), own, strict=True)
            found[f"{sort} in water: bend, if not polar"] = untaught * (1.0 - polar_share(solute.makeup)) * own[2]
            found |= {f"{sort} in water: {part}": share * terms for part, share, terms in shares}
        if solvent.sort == Sort.LIQUID and (ratio := solvent.pure.b / solute.pure.b) > 1.0:
            size = _SIZE_SCALE * untaught * leverage(solute.pure) * (log(ratio) - 1.0 + 1.0 / ratio)
            found |= {f"{sort} in a larger molecule: entropy": size * (own[0] - own[1])}
            found |= {f"{sort} in a larger molecule: energy": size * own[0]}
        if solvent.sort == Sort.LIQUID and solute.makeup.formula == "CO2":
            bulk = _OIL_SCALE * min(solvent.makeup.atoms / _OIL_ATOMS, 1.0) ** 4
            places = (0, 1, start, start + 3, 8 - start, 11 - start)
            found |= {f"CO2 with an oil: {part}": bulk * _UNITS[at] for part, at in zip(_WITH_OIL, places, strict=True)}
        if solute.sort == Sort.WATER and solvent.sort == Sort.LIQUID:
            found |= {
                f"water in a liquid: {part}": untaught * terms for part, terms in zip(_IN_WATER[:2], own, strict=False)
            }
    return found
