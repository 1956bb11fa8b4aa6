"""Three things that the equation of state lacks by its form, as terms with one fitted number each.

Its free volume does not grow with a chain, so it misses the entropy that helps a small molecule into a large one.
It knows nothing of the cage that water builds around a solute. And a dense gas and a molecule the size of an oil's
need terms that no smaller molecule does.
"""

from collections.abc import Iterator
from math import log

from fatthermo.parameters.pair_terms import leverage
from fatthermo.parameters.partners import Partner, Sort, polar_share

_SIZE_SCALE, _OIL_SCALE, _OIL_ATOMS = 0.1, 0.2, 55.0
_WITH_OIL = ("kij", "kij slope", "value", "swelling", "the oil's value", "the oil's swelling")
_IN_WATER = ("value", "slope", "bend")
_IN_WORDS = {sort: sort.name.lower().replace("_", " ") for sort in Sort}


def trends(one: Partner, other: Partner, untaught: float) -> Iterator[tuple[str, int, float]]:
    """The name of a number of about 1, a term, and its factor there. `untaught` is what the group methods leave."""
    for solute, solvent, start in ((one, other, 2), (other, one, 6)):
        sort, around = solute.sort, solvent.sort
        name = _IN_WORDS[sort]
        if around == Sort.WATER and sort != Sort.WATER:
            yield f"{name} in water: bend, if not polar", start + 2, untaught * (1.0 - polar_share(solute.makeup))
            yield from ((f"{name} in water: {part}", at, untaught) for at, part in enumerate(_IN_WATER, start))
        if around != Sort.LIQUID:
            continue
        if (ratio := solvent.pure.b / solute.pure.b) > 1.0:
            size = _SIZE_SCALE * untaught * leverage(solute.pure) * (log(ratio) - 1.0 + 1.0 / ratio)
            yield f"{name} in a larger molecule: entropy", start, size
            yield f"{name} in a larger molecule: entropy", start + 1, -size
            yield f"{name} in a larger molecule: energy", start, size
        if solute.makeup.formula == "CO2":
            bulk = _OIL_SCALE * min(solvent.makeup.atoms / _OIL_ATOMS, 1.0) ** 4
            places = (0, 1, start, start + 3, 8 - start, 11 - start)
            yield from ((f"CO2 with an oil: {part}", at, bulk) for part, at in zip(_WITH_OIL, places, strict=True))
        if sort == Sort.WATER:
            yield from ((f"water in a liquid: {part}", at, untaught) for at, part in enumerate(_IN_WATER[:2], start))
