"""What takes a CPA liquid to a component's own curves, and moves no equilibrium."""

from collections.abc import Sequence
from math import exp

import numpy as np
from chemicals.iapws import iapws97_region1_rho

from fatthermo._compiled import Floats
from fatthermo._warnings import warn
from fatthermo.correlations.forms import PRESSURE_FORMS, heat_capacity, tait
from fatthermo.correlations.jet import Number
from fatthermo.cpa.model import Pure, build_tables
from fatthermo.cpa.properties import solve_root
from fatthermo.cpa.workspace import LIQUID
from fatthermo.errors import FlashError, ModelWarning
from fatthermo.parameters.cpa_derivation import heat_capacity_departure
from fatthermo.parameters.cpa_pure import WATER, modelled_lipid
from fatthermo.parameters.cpa_translation import OVERPRESSURES, Liquid, translate
from fatthermo.parameters.partners import GAS_BELOW
from fatthermo.parameters.properties import DENSITY, GAS_HEAT_CAPACITY, HEAT_CAPACITY, PSAT
from fatthermo.parameters.recommended import METHOD_NAME
from fatthermo.plugin.fitted_parameters import HEAT_CAPACITY_METHOD, USER_SOURCE
from fatthermo.plugin.properties.deferred import Deferred
from fatthermo.plugin.properties.records import Record
from fatthermo.plugin.thermo_types import Curve

GAS_METHOD = "MATCHED_TO_LIQUID"
_PSAT, _VOLUME, _LIQUID_CP, _GAS_CP = (of.thermo_list for of in (PSAT, DENSITY, HEAT_CAPACITY, GAS_HEAT_CAPACITY))
_CHECKED_REDUCED_TS, _HEAT_CAPACITY_TOLERANCE = (0.52, 0.66), 0.04
_LARGEST_MISS = 0.3
_QUANTUM_TC = 60.0  # K. Hydrogen's and helium's liquids say nothing of their gases.
_COLDEST, _HOTTEST = 0.3, 0.9  # T/Tc; but a curve is followed down to `_WINTER` in any case
_WINTER, _SUPERCOOLED_WATER = 250.0, 268.0  # K
_LIQUID_NODES, _FROZEN_NODES = 14, np.array([0.3, 0.3, 0.5, 0.65, 0.8, 0.9])
_BUMPS, _SHARPNESS = 12, 8.0  # of the added heat capacity: how many, and each one's spacing over its peak's T


def corrected(pures: Sequence[Pure], records: Sequence[Record]) -> list[Pure]:
    """A user's own parameters were fitted to the user's densities, and keep them. Changes the records' gas curves."""
    pures = _translated(pures, records)
    for pure, record in zip(pures, records, strict=True):
        if modelled_lipid(record.substance):
            is_papers = record.parameters == "published" and pure.fading
            is_needed = is_papers or _selected(record, _LIQUID_CP) == HEAT_CAPACITY_METHOD
        else:
            is_needed = pure.source != USER_SOURCE and _misses_heat_capacity(pure, record)
        if is_needed:
            _match_heat_capacity(pure, record)
    return pures


def _translated(pures: Sequence[Pure], records: Sequence[Record]) -> list[Pure]:
    """With the volume and the compressibility of their liquids, where there are curves for them."""
    found, both = list(pures), enumerate(zip(pures, records, strict=True))
    liquids = {at: one for at, (pure, record) in both if pure.source != USER_SOURCE and (one := _liquid(pure, record))}
    for at, pure in zip(liquids, translate([pures[at] for at in liquids], [*liquids.values()]), strict=True):
        if records[at].methods or _follows(pure, liquids[at]):
            found[at] = pure
        else:
            warn(
                f"The database's curves for {records[at].name} do not fit its critical constants, so its liquid's "
                "density is the equation of state's own, and may be far off. Check it against a measurement.",
                ModelWarning,
            )
    return found


def _liquid(pure: Pure, record: Record) -> Liquid | None:
    Tc, is_water = min(pure.Tc, record.constants["Tcs"]), record.substance.CAS == WATER
    if Tc < _QUANTUM_TC or not all(_selected(record, name) for name in (_VOLUME, _PSAT, _GAS_CP)):
        return None
    (low, high), (Psat_low, Psat_high) = _limits(record, _VOLUME), _limits(record, _PSAT)
    coldest = _SUPERCOOLED_WATER if is_water else max(low, min(_COLDEST * Tc, _WINTER))
    hottest = min(high, Psat_high, _HOTTEST * Tc)
    if hottest <= coldest:
        return None
    warm, frozen = _between(coldest, hottest, _LIQUID_NODES), coldest * _FROZEN_NODES
    Vs = _followed(record, _VOLUME, warm)
    expansion = max(np.log(Vs[3] / Vs[0]) / (warm[3] - warm[0]), 0.0)
    Ts, Vs = np.concatenate([frozen, warm]), np.concatenate([Vs[0] * np.exp(expansion * (frozen - coldest)), Vs])
    Ps = _ours(record, _PSAT, np.maximum(Ts, max(coldest, Psat_low)))[:, None] + 1.0 + OVERPRESSURES
    squeezes = _water_squeezes(np.maximum(Ts, coldest), Ps) if is_water else _squeezes(record, Ts)
    gas_low, gas_high = _limits(record, _GAS_CP)
    Cp = float(_ours(record, _GAS_CP, min(max(0.7 * Tc, gas_low), gas_high)))
    return Liquid(Ts, Ps, Vs[:, None] * squeezes, coldest, Cp)


def _follows(pure: Pure, liquid: Liquid) -> bool:
    """An inorganic liquid's curves are thermo's, which nobody has checked against each other."""
    tables, some = build_tables([pure]), slice(len(_FROZEN_NODES), None, 4)
    states = zip(liquid.Ts[some].tolist(), liquid.Ps[some, 0].tolist(), strict=True)
    try:
        found = [solve_root(tables, T, P, [1.0], LIQUID).V for T, P in states]
    except FlashError:
        return False
    return bool(np.abs(found / liquid.Vs[some, 0] - 1.0).max() < _LARGEST_MISS)


def _misses_heat_capacity(pure: Pure, record: Record) -> bool:
    """As where the real vapour pairs up otherwise than the model's, so that no alpha function suits both curves."""
    if pure.Tc < GAS_BELOW or not record.methods:
        return False
    Ts = [pure.Tc * Tr for Tr in _CHECKED_REDUCED_TS]  # so few that floats are quicker than an array
    Psats, gas, liquid = np.array([[_ours(record, name, T) for T in Ts] for name in (_PSAT, _GAS_CP, _LIQUID_CP)])
    return bool(np.abs((_departures(pure, np.array(Ts), Psats) + gas) / liquid - 1.0).max() > _HEAT_CAPACITY_TOLERANCE)


def _departures(pure: Pure, Ts: Floats, Psats: Floats) -> Floats:
    """Of the liquid's heat capacity from the ideal gas's."""
    tables, states = build_tables([pure]), list(zip(Ts.tolist(), (1e5 + Psats).tolist(), strict=True))
    return np.array(
        [heat_capacity_departure(tables, T, P, solve_root(tables, T, P, [1.0], LIQUID).packing) for T, P in states]
    )


def _match_heat_capacity(pure: Pure, record: Record) -> None:
    """Give the ideal gas what the liquid lacks of its curve, in bumps that die away above the critical point.

    The equilibria fix the heat of vaporization, and so the difference between the two phases' heat capacities.
    """
    followed, gas = _selected(record, _LIQUID_CP), record.curves[_GAS_CP]
    low, high = _limits(record, _LIQUID_CP) if followed == METHOD_NAME else record.curves[_LIQUID_CP]._limits()
    hottest = _HOTTEST * min(pure.Tc, record.constants["Tcs"])
    Ts = _between(min(_WINTER, low, 0.6 * hottest), hottest, 2 * _BUMPS)
    Ts = np.array(sorted({*Ts.tolist(), min(low, hottest), min(high, hottest)}))
    departures = _departures(pure, Ts, _ours(record, _PSAT, Ts))
    wanted, degeneracy = _followed(record, _LIQUID_CP, Ts), exp(_SHARPNESS)
    spacings = _SHARPNESS * _between(0.8 * Ts[0], 1.1 * hottest, _BUMPS)
    frozen = Ts[0] * np.array([0.55, 0.65, 0.75, 0.85])  # where nothing is to be added
    bumps = heat_capacity(np.append(Ts, frozen)[:, None], [], [], [(degeneracy, spacings, degeneracy)])  # type: ignore[list-item]
    weights = np.append(np.where((Ts >= low) & (Ts <= high), 1.0, 0.2) / wanted, np.full(len(frozen), 0.1 / wanted[0]))
    rows = np.vstack([weights[:, None] * bumps, 0.1 * np.eye(_BUMPS) / wanted.mean()])  # the last keep it gentle
    misses = np.zeros(len(rows))
    misses[: len(Ts)] = weights[: len(Ts)] * (wanted - departures - _ours(record, _GAS_CP, Ts))
    heights = np.linalg.lstsq(rows, misses, rcond=None)[0]
    own = gas.equations[METHOD_NAME]
    added = np.column_stack([degeneracy * heights, spacings, np.full(_BUMPS, degeneracy)]).tolist()
    coefficients = own["coefficients"] | {"levels": own["coefficients"]["levels"] + added}
    source = f"{own['source']}; then changed so that the CPA liquid's heat capacity follows {followed}"
    gas._select_new(GAS_METHOD, own | {"coefficients": coefficients, "source": source, "error": None})


def _between(low: float, high: float, count: int) -> Floats:
    """As `np.geomspace`, in a tenth of its time."""
    return np.array([*(low * (high / low) ** (step / (count - 1)) for step in range(count - 1)), high])


def _selected(record: Record, name: str) -> str | None:
    """A curve's method. One that has not been built is not built for this, where only ours can come first."""
    is_unbuilt = isinstance(record.curves, Deferred) and name not in record.curves.found
    return METHOD_NAME if is_unbuilt and record.parameters == "recommended" else record.curves[name].method


def _limits(record: Record, name: str) -> tuple[float, float]:
    """Of `_ours`."""
    own = record.methods.get(name) or record.curves[name]
    return own.Tmin, own.Tmax


def _ours(record: Record, name: str, Ts: Number) -> Number:
    """By the recommended method, which is smooth up to the critical point, or else by the database's."""
    return record.methods[name].equation(Ts) if record.methods else _by_selected(record.curves[name], Ts)


def _by_selected(curve: Curve, Ts: Number) -> Floats:
    return np.reshape([curve.calculate(T, curve.method) for T in np.ravel(Ts).tolist()], np.shape(Ts))


def _followed(record: Record, name: str, Ts: Floats) -> Floats:
    """By the selected method in its range, and from its ends in proportion to the recommended one."""
    own: Floats = _ours(record, name, Ts)
    if not record.methods or _selected(record, name) == METHOD_NAME:
        return own
    curve = record.curves[name]
    inside = np.clip(Ts, curve.Tmin, curve.Tmax)
    return np.asarray(_by_selected(curve, inside) * own / _ours(record, name, inside))


def _squeezes(record: Record, Ts: Floats) -> Floats:
    """Volumes at `OVERPRESSURES` over the saturated one. An inorganic liquid's follow from corresponding states."""
    if record.methods and (own := record.methods[_VOLUME].pressure):
        form, coefficients = own["form"], own["coefficients"]
        return np.asarray(PRESSURE_FORMS[form](Ts[:, None], OVERPRESSURES, **coefficients))
    Tc, Pc, omega = (record.constants[name] for name in ("Tcs", "Pcs", "omegas"))
    return np.asarray(tait(Ts[:, None], OVERPRESSURES, Tc, (0.0, 45.0 * Pc * exp(1.3 * omega), 1.75)))


def _water_squeezes(Ts: Floats, Ps: Floats) -> Floats:
    rhos = np.array([[iapws97_region1_rho(T, P) for P in row] for T, row in zip(Ts.tolist(), Ps.tolist(), strict=True)])
    return np.asarray(rhos[:, :1] / rhos)
