"""What stands behind a pair's parameters, and how far off they may be."""

from fatthermo._compiled import Floats
from fatthermo.cpa.model import Pair
from fatthermo.parameters import fitted
from fatthermo.parameters.partners import Partner, Sort, contrast

_RELATED, _CLOSE, _SAME = 0.6, 0.9, 0.9999  # likeness to the nearest fitted pair: across families, and within one
_ALIKE = 0.1  # contrast
_LIPID_ATOMS = 9


def pair_key(one: str, other: str) -> str:
    """The same in either order."""
    return " + ".join(sorted((one, other)))


def family(one: Partner, other: Partner) -> str:
    """What a pair's error is filed under."""
    sorts = one.sort, other.sort
    if min(sorts) < Sort.WATER:
        return "with a gas"
    if Sort.WATER in sorts:
        return "with water"
    return "with a large molecule" if max(one.makeup.atoms, other.makeup.atoms) >= _LIPID_ATOMS else "two solvents"


def nearness(support: Floats) -> str:
    """What a prediction's error is filed under."""
    return "close to a fitted pair" if support[1] > _CLOSE else "far from any"


def with_evidence(pair: Pair, one: Partner, other: Partner, support: Floats) -> Pair:
    """With its source, basis and error. `support` is as `PairModel.pairs` gives it."""
    evidence = fitted.load(fitted.EVIDENCE_FILE)
    key = pair_key(one.name, other.name) if support[1] > _SAME else ""  # a user may give anything a known name
    series, Tmin, Tmax, *models = evidence["pairs"].get(key, (0, 0, 0))
    if one == other:
        return pair._replace(source="the same compound", basis="predicted", error=0.0)
    if series:
        basis, source = "measured", f"fitted to {series} measured series at {Tmin:.0f} to {Tmax:.0f} K"
    elif one.sort == other.sort == Sort.PERMANENT_GAS:
        basis, source = "predicted", "two gases far above their critical points: kij = 0"
    else:
        models += ["modified UNIFAC"] * bool(support[2])
        models += ["the pairs like it"] * bool(support[0] > _RELATED or contrast(one, other) < _ALIKE)
        if not models:
            return pair._replace(source="no evidence: nothing like this pair was fitted, and no group method covers it")
        basis, source = "predicted", f"predicted from {' and '.join(dict.fromkeys(models))}"
    return pair._replace(
        source=source, basis=basis, error=evidence["errors"][family(one, other)][basis if series else nearness(support)]
    )
