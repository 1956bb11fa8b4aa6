"""CPA parameters of the small partners of lipids, from their reference equations."""

from dataclasses import asdict, replace
from functools import partial

import numpy as np
import thermo
from CoolProp.CoolProp import PropsSI
from scipy.optimize import least_squares

from fatthermo._compiled import Floats
from fatthermo.cpa.model import Pure, R, Sites, build_tables
from fatthermo.molecules.makeup import Makeup
from fatthermo.parameters.cpa_derivation import (
    Curves,
    derive_gas,
    heat_capacity_departure,
    nodes,
)
from fatthermo.parameters.cpa_matching import Saturation, Unsolved, both_roots, solved
from fatthermo.parameters.cpa_pure import WATER, literature_parameters

_REFERENCE = "fitted to CoolProp's reference equation"
_ALCOHOLS = {"67-56-1": "Methanol", "64-17-5": "Ethanol"}
_GASES = {
    "124-38-9": "CarbonDioxide",
    "74-84-0": "Ethane",
    "74-98-6": "Propane",
    "106-97-8": "n-Butane",
    "115-10-6": "DimethylEther",
}
_GLYCEROL = "56-81-5"


def fit_solvents() -> dict[str, dict[str, object]]:
    """The fields of each `Pure`, by CAS number."""
    found = {CAS: _gas(fluid) for CAS, fluid in _GASES.items()} | {_GLYCEROL: _glycerol()}
    found[WATER] = _water()
    for CAS, fluid in _ALCOHOLS.items():
        start = _literature(CAS)
        source = f"association of {start.source}; the rest {_REFERENCE}"
        found[CAS] = _match(replace(start, sites=Sites(1, 1, solvating=1), source=source), _line(fluid, 240.0, 490.0))
    return {CAS: asdict(pure) for CAS, pure in found.items()}


def _match(start: Pure, line: Saturation, anchor: tuple[float, float] | None = None) -> Pure:
    return solved([Unsolved(start, line, anchor)])[0]


def _literature(CAS: str) -> Pure:
    pure = literature_parameters(CAS)
    assert pure, f"cpa_light.csv has no row for {CAS}"
    return pure


def _line(fluid: str, coldest: float, hottest: float) -> Saturation:
    Ts = nodes(coldest, hottest)
    return Saturation(Ts, PropsSI("P", "T", Ts, "Q", 0, fluid))


def _gas(fluid: str) -> Pure:
    """These meet lipids near their own critical points, which CPA's usual parameters overshoot and SRK's do not."""
    Tc, Pc, omega, triple = (PropsSI(name, fluid) for name in ("Tcrit", "pcrit", "acentric", "Ttriple"))

    def saturated(name: str, Ts: Floats) -> Floats:
        return np.asarray(PropsSI(name, "T", Ts, "Q", 0, fluid))

    curves = Curves(Tc, Pc, omega, triple, partial(saturated, "P"), lambda Ts: 1.0 / saturated("Dmolar", Ts), None)
    own = Makeup(3, ethers=fluid == "DimethylEther")
    pure = replace(derive_gas(own, curves), source=f"SRK through the critical point, {_REFERENCE}")
    # Its oxygens take hydrogen bonds, and its carbon binds an ester's carbonyl with half this energy.
    return replace(pure, sites=Sites(donors=1, solvating=1), energy=16000.0) if fluid == "CarbonDioxide" else pure


def _water() -> Pure:
    """Four sites that bond the liquid enough bond the vapour too much, and make steam's heat capacity 15 % high.

    Five weaker sites stand in for the way that water's bonds strengthen one another in the liquid. Their strength is
    chosen for steam and for the mutual solubility with octane; the alpha function is fitted, to the liquid's Cp too.
    """
    line = _line("Water", 274.0, 600.0)
    start = _match(replace(_literature(WATER), b=1.47e-5, sites=Sites(2.5, 2.5), energy=12200.0, volume=0.12), line)
    Cp, ideal = (PropsSI(name, "T", line.Ts, "Q", 0, "Water") for name in ("Cpmolar", "Cp0molar"))
    Cp_tolerance = np.where(line.Ts < 520.0, 0.005, 0.1)

    def trial(terms: Floats) -> Pure:
        return replace(start, a0=float(terms[0]), alpha=tuple(terms[1:].tolist()), source=_REFERENCE)

    def residuals(terms: Floats) -> Floats:
        tables = build_tables([trial(terms)])
        liquid, vapour = both_roots(tables, 0, line.Ts, line.Ps)
        departures = np.array(
            [heat_capacity_departure(tables, *at) for at in zip(line.Ts, line.Ps, liquid[0], strict=True)]
        )
        return np.concatenate([(liquid[2] - vapour[2]) / 0.003, ((ideal + departures) / Cp - 1.0) / Cp_tolerance])

    return trial(least_squares(residuals, [start.a0, *start.alpha], x_scale="jac").x)


def _glycerol() -> Pure:
    """Three hydroxyls that bond as ethanol's does, on a vapour pressure curved as the heat capacities demand."""
    liquid, gas = thermo.HeatCapacityLiquid(CASRN=_GLYCEROL), thermo.HeatCapacityGas(CASRN=_GLYCEROL)
    pressure, volume = thermo.VaporPressure(CASRN=_GLYCEROL), thermo.VolumeLiquid(CASRN=_GLYCEROL)
    warm, boiling, Ts = np.linspace(295.0, 380.0, 6), np.linspace(380.0, 560.0, 6), nodes(250.0, 700.0)
    cold, offset = np.polyfit(warm**-2, [liquid(T) - gas(T) for T in warm.tolist()], 1)

    def bend(T: Floats) -> Floats:
        return np.asarray(-(offset * np.log(T) + 0.5 * cold / T**2) / R)

    straight = np.polyfit(1.0 / boiling, np.log([pressure(T) for T in boiling.tolist()]) - bend(boiling), 1)
    line = Saturation(Ts, np.exp(np.polyval(straight, 1.0 / Ts) + bend(Ts)))
    ethanol, b = _literature("64-17-5"), _literature(_GLYCEROL).b
    source = "three hydroxyls like ethanol's; the rest matched to thermo's handbook correlations"
    start = Pure(1.5, b, 730.0, (0.8,), (), Sites(3, 3), ethanol.energy, ethanol.volume * ethanol.b / b, source=source)
    return _match(start, line, (400.0, volume.T_dependent_property(400.0)))
