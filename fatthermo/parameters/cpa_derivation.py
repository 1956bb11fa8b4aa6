"""CPA parameters for any compound, solved so that the equation of state reproduces its own correlations.

The co-volume is a fixed multiple of the liquid's volume, and does not follow the critical point. That keeps a/b^2, and
with it the heat of mixing, alike along and across families; the price is a model Tc some per cent above the real one.
Gases are the exception: they are used near their critical points, which they keep.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats
from fatthermo._shipped import numbers
from fatthermo.correlations.jet import Number
from fatthermo.cpa.model import Pure, R, Sites, Tables, build_tables
from fatthermo.cpa.properties import derivatives
from fatthermo.molecules import makeup
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.makeup import Makeup
from fatthermo.parameters.cpa_matching import Saturation, Unsolved, both_roots, tau_powers
from fatthermo.parameters.cubic import cubic_parameters
from fatthermo.parameters.structure_model import StructureModel

_NODES = np.sin(np.linspace(0.0, np.pi / 2, 16)) ** 2
_COLDEST, _HIGHEST_REDUCED_T = 230.0, 0.95
_FROZEN, _FROZEN_WEIGHT = 0.6, 0.02  # one far colder point keeps the alpha function from running away below the rest
# Untranslated over real liquid volume. 1 gives the alkanes' published co-volumes, but critical pressures 40 % too high,
# and with them too wide a two-phase region in dense propane. More makes the hot liquid too compressible.
_SWELLING = 1.12
_SOURCE = "derived from the recommended vapour pressure and liquid volume"
_HIGHEST_REDUCED_T_OF_CP, _SUPERCRITICAL_BELOW = 0.75, 220.0
_PRESSURE_TOLERANCE, _CP_TOLERANCE = 0.001, 0.015
_WELL_MEASURED = 300.0  # Pa; a vapour pressure below it counts for less
_RING_ATOMS_PER_SITE = 24.0


class Curves(NamedTuple):
    """A compound's critical constants, and its properties as functions of an array of temperatures."""

    Tc: float
    Pc: float
    omega: float
    Tm: float
    vapour_pressure: Callable[[Floats], Floats]
    volume: Callable[[Number], Number]
    heat_capacities: tuple[Callable[[Floats], Floats], Callable[[Floats], Floats]] | None  # liquid and ideal gas


def nodes(coldest: float, hottest: float) -> Floats:
    """Closer together at the ends, which keeps a fitted curve's slope and bend right there too."""
    return np.asarray(coldest + (hottest - coldest) * _NODES)


@cache
def _hydrogen_bond() -> tuple[float, float]:
    """Energy, and b times bonding volume, which carry over between molecules.

    A carboxyl's one site gets it too. The far stronger dimer of Oliveira et al. puts a false hump in the heat capacity,
    and needs a quarter too much pressure to dissolve an acid in dense propane.
    """
    heptanol = numbers("parameters/tables/cpa_light.csv")["1-heptanol"]
    return heptanol["energy"], heptanol["b"] * heptanol["volume"]


def derive_from(model: StructureModel, lipid: Lipid) -> Unsolved:
    """The heat capacity follows too, since the recommended vapour pressure is its integral.

    Stored fits of format 1 rest on this recipe: to change it, leave the old one in `first_release`.
    """
    Tc = float(model.Tc)
    coldest = min(0.4 * Tc, _COLDEST)
    Ts = np.append(_FROZEN * coldest, nodes(coldest, _HIGHEST_REDUCED_T * Tc))
    line = Saturation(Ts, model.vapour_pressure(Ts), np.where(Ts < coldest, _FROZEN_WEIGHT, 1.0))
    critical = Tc, float(model.Pc), float(model.omega)
    return _liquid(makeup.of_lipid(lipid), critical, line, model.volume(_covolume_T(Tc)))


def derive_liquid(own: Makeup, curves: Curves, bond: Pure | None) -> Unsolved:
    """As a lipid's, with the heat capacity as a second guide. `bond` has its association, if that is known."""
    Tc = curves.Tc
    coldest = min(max(0.4 * Tc, min(curves.Tm, 0.5 * Tc)), 270.0)
    Ts = np.append(_FROZEN * coldest, nodes(coldest, _HIGHEST_REDUCED_T * Tc))
    Ps = curves.vapour_pressure(Ts)
    weights = np.clip((Ps / _WELL_MEASURED) ** 0.3, _FROZEN_WEIGHT, 1.0) * np.where(Ts > 0.85 * Tc, 0.5, 1.0)
    weights[0] *= 0.1
    line = Saturation(Ts, Ps, weights)
    if curves.heat_capacities:
        used = (Ts >= max(coldest, min(curves.Tm, 0.6 * Tc))) & (Ts < _HIGHEST_REDUCED_T_OF_CP * Tc)
        liquid, gas = (curve(np.where(used, Ts, Ts[used][0])) for curve in curves.heat_capacities)
        line = line._replace(
            Cp_departures=liquid - gas, Cp_weights=used * _PRESSURE_TOLERANCE / (_CP_TOLERANCE * liquid)
        )
    return _liquid(own, curves[:3], line, curves.volume(_covolume_T(Tc)), bond)


def _covolume_T(Tc: float) -> float:
    return 130.0 + 0.35 * Tc


def sites_of(own: Makeup) -> Sites:
    """The solvating sites are the lone pairs that its own bonds leave free."""
    lone_pairs = (
        own.esters + own.hydroxyls + 2.0 * own.carboxyls + own.carbonyls + own.ethers + own.amines + own.dipoles
    )
    others = own.aromatic / _RING_ATOMS_PER_SITE + (own.formula in ("NH3", "H2S"))
    return Sites(own.hydroxyls, own.hydroxyls, own.carboxyls, lone_pairs + others)


def _liquid(
    own: Makeup, critical: tuple[float, float, float], line: Saturation, V: Floats | float, bond: Pure | None = None
) -> Unsolved:
    Tc, V_of_b = critical[0], _SWELLING * float(V)
    b, cubic = 0.88 * V_of_b, cubic_parameters("srk", *critical)
    energy, bonding_volume = _hydrogen_bond()
    bonds = (energy, bonding_volume / b, energy, bonding_volume / b)
    if bond:
        bonds = (bond.energy, bond.volume * bond.b / b, bond.carboxyl_energy, bond.carboxyl_volume * bond.b / b)
    start = Pure(cubic.a0 * b / cubic.b, b, Tc, cubic.alpha, (), sites_of(own), *bonds, _SOURCE)
    return Unsolved(start, line, (_covolume_T(Tc), V_of_b))


def derive_gas(own: Makeup, curves: Curves) -> Pure:
    """Through the critical point, which CPA's usual parameters overshoot, with alpha from the vapour pressure.

    A permanent gas keeps Soave's slope, which is all that counts far above its critical point.
    """
    Tc, pure = curves.Tc, cubic_parameters("srk", *curves[:3])
    Ts = nodes(min(max(curves.Tm, 0.45 * Tc), 0.8 * Tc), 0.97 * Tc)
    Ps, powers, alpha = curves.vapour_pressure(Ts), tau_powers(Ts, Tc)[:, 1:4], np.array([*pure.alpha, 0.0, 0.0])
    free = slice(int(Tc < _SUPERCRITICAL_BELOW), None)
    tables = build_tables([pure])
    for _ in range(10):  # Gauss-Newton, which settles in four steps
        tables.components["alpha"][0, :3] = alpha
        liquid, vapour = both_roots(tables, 0, Ts, Ps)
        attraction = pure.a0 * (np.log1p(liquid[0]) - np.log1p(vapour[0])) / (pure.b * R * Ts)
        slope = -2.0 * (1.0 + powers @ alpha) * attraction
        step = np.linalg.lstsq(slope[:, None] * powers[:, free], vapour[2] - liquid[2], rcond=None)[0]
        alpha[free] += step
        if np.abs(step).max() < 1e-9:
            break
    source = "through the critical point, and derived from the vapour pressure"
    return replace(pure, alpha=tuple(alpha.tolist()), sites=Sites(solvating=sites_of(own).solvating), source=source)


def heat_capacity_departure(tables: Tables, T: float, P: float, packing: float) -> float:
    """Of a pure fluid, J/(mol K)."""
    found = derivatives(tables, T, P, packing, [1.0])
    return found.Cv_dep - T * found.dP_dT**2 / found.dP_dV - R
