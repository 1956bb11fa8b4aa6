"""Which features each quantity of the structure model may use, and what is plausible before seeing data."""

from collections.abc import Iterable

from fatthermo.fitting.robust_fit import Prior, Priors
from fatthermo.molecules.structure import Kind
from fatthermo.parameters.features import BUMPS, CROWDED, DETAILS, HEADS, SIZE_TERMS
from fatthermo.parameters.melting import OWN_TERM
from fatthermo.parameters.structure_model import VIBRATIONS

_Terms = dict[str, Prior]
# How much less than a functional group a detail can matter
_SLIGHT = {"trans": 0.05, "further double bond": 0.07, "terminal bond": 0.1, "ethyl ester": 0.1, "methyl ester": 0.3}
_SLIGHT |= {"branch": 0.3, "inner ester": 0.3, "double bond": 0.5, "backbone hydroxyl": 0.3, "chain hydroxyl": 0.3}
_SLIGHT |= {"backbone double bond": 0.07, "carboxyl double bond": 0.07}
_ALCOHOL_BUMPS = [name for name in BUMPS if name.startswith("alcohol")]
_ACID_BUMPS = [name for name in BUMPS if name.startswith("acid")]


def _constant(value: float, spread: float) -> _Terms:
    return {"one": Prior(value, spread)}


def _terms(names: Iterable[str], spread: float, **centres: float) -> _Terms:
    return {name: Prior(centres.get(name.replace(" ", "_"), 0.0), spread * _SLIGHT.get(name, 1.0)) for name in names}


def _main(spread: float, **centres: float) -> _Terms:
    return _terms(("one", "small", *HEADS, "double bond"), spread, **centres)


def _additive(spread: float, **centres: float) -> _Terms:
    """Groups that simply add."""
    return _terms(("one", "small", *HEADS, *DETAILS), spread, **centres)


def _full(spread: float, bump: float, **centres: float) -> _Terms:
    return _terms(SIZE_TERMS + HEADS + DETAILS + CROWDED, spread, **centres) | _terms(BUMPS, bump)


def _length(spread: float, bump: float, **centres: float) -> _Terms:
    """What groups add to the length of the equivalent alkane."""
    return _terms(HEADS + DETAILS + CROWDED, spread, **centres) | _terms(BUMPS, bump)


def _by_size(power: float, spread: float = 0.2) -> _Terms:
    return {"ln carbons": Prior(power, spread)}


IDEAL_GAS: Priors = {"classical modes": _additive(0.2, one=1.0)} | {
    f"modes at {spacing:g} K": _additive(0.3, one=1.8) for spacing in VIBRATIONS
}
CRITICAL: Priors = {
    "Tc length": _length(0.2, 0.005, carboxyl=0.4, hydroxyl=0.3, ester=0.1),
    "Tc limit": _constant(1150, 100),
    "Tc half length": _constant(9.5, 2),
    "Tc offset": _constant(1.0, 1.0),
    "Tc power": _constant(0.9, 0.1),
    "Pc length": _length(0.1, 0.005),
    "ln Pc": _constant(14.15, 0.2),
    "Pc power": _constant(1.2, 0.1),
}
SATURATION: Priors = {
    "omega length": _length(0.25, 0.01, carboxyl=0.5, hydroxyl=0.4, ester=0.2),
    "omega slope": _constant(0.052, 0.005),
    "omega power": _constant(0.65, 0.2),
    "vapour departure": _main(0.15, one=0.3),
    "Cp": _full(1.0, 0.1, one=6.0),
    "Cp cold": _main(0.7, one=2.0) | _terms(CROWDED, 0.7),
    "Cp slope": _main(0.5),
    "ln Cp rise": _constant(4.0, 0.7) | _by_size(0.3),
    "bond spacing": _terms(["one", "small"], 600.0, one=2800.0),
    "ln bond half T": _terms(["one", "small"], 0.2, one=0.1)
    | _terms(["ester", "carboxyl"], 0.05)
    | _terms(_ALCOHOL_BUMPS, 0.02),
    "ln bonds": _terms(["one", "small"], 0.4) | _terms(_ALCOHOL_BUMPS, 0.05),
}
FORMATION: Priors = {
    "Hf": _additive(15.0, one=-20.6, small=6.0, carboxyl=-34.5, ester=-32.0, hydroxyl=-15.0)
    | _terms(("ethyl ester", "inner ester", "short acyl"), 1.0)
    | _terms(("further double bond", "backbone double bond", "carboxyl double bond"), 1.0)
    | {"double bond": Prior(11.8, 0.5), "backbone hydroxyl": Prior(0.0, 0.3), "chain hydroxyl": Prior(-1.8, 0.2)},
    "S0": _additive(2.0, one=39.2, small=-4.4, carboxyl=6.0, ester=6.0, hydroxyl=5.0),
}
VOLUME: Priors = {
    "volume": _full(2.0, 0.015, one=17.2, small=-6.0),
    "ln expansion": _full(0.3, 0.015, one=-0.3, small=0.5),
    "density bend": _main(0.05),
    "ln Vc ratio": _main(0.1, one=1.3) | _by_size(0.1, 0.05),
    "ln stiffness": _main(0.3, one=18.6, small=-0.8)
    | _terms(("small^2", *CROWDED), 1.5)
    | {"backbone hydroxyl": Prior(0.4, 0.1)},  # no data: as in an alcohol of a monoacylglycerol's size
    "ln stiffness power": _main(0.15, one=0.8),
}
VISCOSITY: Priors = {
    "ln viscosity": _full(1.5, 0.03, one=-6.0, carboxyl=1.5, hydroxyl=2.0, chain_hydroxyl=-1.6)
    | _by_size(1.4)
    | {"any carboxyl": Prior(1.0, 0.4), "any hydroxyl": Prior(0.7, 0.15), "backbone hydroxyl": Prior(0.0, 0.05)},
    "ln viscosity at Tc": _constant(-9.7, 0.3) | _by_size(0.2),
    "viscosity bend": _full(0.7, 0.1, one=-1.3),
    "viscosity drop": _main(0.7, one=-1.2),
    "ln thickening": _main(0.3, one=-0.3),
    "thickening power": _constant(-2.5, 0.7),
}
CONDUCTIVITY: Priors = {
    "ln conductivity": _full(0.3, 0.015, one=-1.8),
    "conductivity fall": _main(0.4),
    "conductivity gain": _constant(0.27, 0.05),
}
SURFACE: Priors = {
    # The acids' series leaves the common trend by some per cent, and left-out acids are predicted better if it may.
    "ln surface tension": _full(0.3, 0.007, one=-3.6) | _terms(_ACID_BUMPS, 0.05),
    "ln surface power": _main(0.1, one=0.2),
}


def melting(own_spreads: dict[str, float]) -> Priors:
    """`own_spreads` says how far each named compound may lie from its series, in ln Tm."""
    kinds = [kind for kind in Kind if kind is not Kind.GLYCEROL]
    Tm = {
        "melting limit": Prior(0.04, 0.01),
        "kinks": Prior(-0.13, 0.03),
        "trans kinks": Prior(-0.06, 0.02),
        "side hydroxyls": Prior(0.04, 0.02),
        "uneven chains": Prior(-0.05, 0.02),
        "ester off the end": Prior(-0.05, 0.05),
        "ester branch": Prior(-0.04, 0.02),
    } | _terms(("ester in the middle", "ethyl on the end"), 0.05)
    entropy = {"melting limit": Prior(2.25, 0.1), "kinks": Prior(-0.2, 0.1), "trans kinks": Prior(0.0, 0.05)}
    for kind in kinds:
        Tm |= {f"{kind} short": Prior(-0.2, 0.1), f"{kind} short^2": Prior(0.015, 0.015)}
        Tm |= {f"{kind} odd": Prior(-0.012, 0.01), f"{kind} kinks": Prior(0.0, 0.03)}
        entropy |= {f"{kind} short": Prior(0.0, 0.15), f"{kind} short^2": Prior(0.0, 0.04)}
        entropy |= {f"{kind} odd": Prior(0.0, 0.1)}
    return {
        "ln Tm": Tm | {OWN_TERM + name: Prior(0.0, spread) for name, spread in own_spreads.items()},
        "ln Sfus": entropy | {OWN_TERM + name: Prior(0.0, 0.07 + spread) for name, spread in own_spreads.items()},
    }
