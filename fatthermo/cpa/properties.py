"""The properties of one phase, for Python callers."""

from math import isfinite
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fatthermo._compiled import Floats, Record, Records, entry_point, kernel
from fatthermo.cpa.departures import PARTIALS, SCALARS, set_departures, translated_volume
from fatthermo.cpa.fugacity import evaluate, evaluate_stable_root, set_lnphi
from fatthermo.cpa.isotherm import set_temperature
from fatthermo.cpa.mixing import mix
from fatthermo.cpa.model import R, Tables
from fatthermo.cpa.translation import translation
from fatthermo.cpa.volume import cold_reduced_pressure, gas_likeness
from fatthermo.cpa.workspace import STABLE, WORKSPACE
from fatthermo.errors import FlashError, InputError


class Root(NamedTuple):
    """A solution of the pressure equation."""

    packing: float  # b/V before translation; with T and the composition it fixes the state
    V: float
    lnphis: list[float]


class Derivatives(NamedTuple):
    """Departures are from the ideal gas at the same T and P; mole-number derivatives are for one mole."""

    H_dep: float
    S_dep: float
    Cv_dep: float
    dP_dT: float
    dP_dV: float
    d2P_dT2: float
    d2P_dV2: float
    d2P_dTdV: float
    gas_likeness: float  # positive where a closely packed phase is a gas
    lnphis: list[float]
    dlnphis_dT: list[float]
    partial_volumes: list[float]
    dlnphis_dns: list[list[float]]


def solve_root(tables: Tables, T: float, P: float, zs: list[float], root: np.int64) -> Root:
    """The phase at T and P. `zs` need not sum to one."""
    values = np.array(zs, np.float64)
    packing, V = _solve_root(*WORKSPACE.records, *tables, T, P, root, values)
    if not V > 0.0:
        message = f"The equation of state has no volume at {T:g} K and {P:g} Pa. Check that these are in K and Pa."
        raise FlashError(message, {"T": T, "P": P, "zs": zs})
    return tuple.__new__(Root, (packing, V, values.tolist()))  # a third of the cost of Root(...)


def solve_roots(
    tables: Tables, Ts: Floats, Ps: Floats, zs: Floats, root: np.int64, members: ArrayLike | None = None
) -> Floats:
    """Packing, volume and then each ln phi, all before translation, in a row for each state. `root` is a side.

    The states broadcast. The last axis of `zs` is over all components, or over the indices on that of `members`.
    """
    members = np.arange(zs.shape[-1]) if members is None else np.asarray(members)
    shape = np.broadcast(Ts, Ps, zs[..., 0], members[..., 0]).shape
    rows = np.empty((*shape, 2 + 2 * zs.shape[-1]))
    rows[..., 0], rows[..., 1], rows[..., 2::2], rows[..., 3::2] = Ts, Ps, zs, members
    if not _solve_roots(*WORKSPACE.records, *tables, root, rows.reshape(-1, rows.shape[-1])):
        message = f"The equation of state has no volume somewhere from {Ts.min():g} to {Ts.max():g} K."
        raise FlashError(message, {})
    return rows[..., : 2 + zs.shape[-1]]


def pure_roots(tables: Tables, indices: ArrayLike, Ts: Floats, Ps: Floats, root: np.int64) -> Floats:
    """The same for each of these components alone, but along the first axis."""
    rows = solve_roots(tables, Ts, Ps, np.ones(1), root, np.asarray(indices)[..., None])
    return rows.transpose(-1, *range(rows.ndim - 1))


def fractions(zs: list[float]) -> Floats:
    """Amounts as mole fractions."""
    return np.array(zs, np.float64) / sum(zs)


def covolume(tables: Tables, moles: Floats) -> float:
    """b of these amounts, m3."""
    shares = moles * tables.components["b"]
    return float(shares @ (1.0 + tables.pairs["swelling"] @ shares / (tables.pairs["affinity"] @ shares)))


def shift(tables: Tables, T: float, P: float, zs: list[float]) -> float:
    """What the translation adds to the volume, m3/mol. Under tension it stays as it is at zero pressure."""
    return _shift(tables.components, T, max(P, 0.0), fractions(zs))


def packing_at(tables: Tables, T: float, P: float, V: float, zs: list[float]) -> float:
    """The packing of a translated volume; between 0 and 1 if that volume is possible."""
    return covolume(tables, fractions(zs)) / (V - shift(tables, T, P, zs))


def packing_at_T(tables: Tables, T: float, V: float, zs: list[float]) -> float:
    """The same where the pressure, and with it the translation, is not known yet."""
    from scipy.optimize import brentq

    b = covolume(tables, fractions(zs))

    def excess(own_V: float) -> float:
        return own_V + shift(tables, T, pressure(tables, T, b / own_V, zs), zs) - V

    tightest, loosest = b * (1.0 + 1e-9), 2.0 * V + 10.0 * b
    if excess(tightest) > 0.0:
        raise InputError(f"V = {V:g} m3/mol is less than the molecules themselves take up. Check its unit.")
    return b / float(brentq(excess, tightest, loosest, xtol=1e-30, rtol=1e-15))


def pressure(tables: Tables, T: float, packing: float, zs: list[float]) -> float:
    """The pressure at a packing, Pa."""
    return _derivatives_or_pressure(tables, T, 0.0, packing, zs)[0]


def derivatives(tables: Tables, T: float, P: float, packing: float, zs: list[float]) -> Derivatives:
    """Everything else about a phase whose pressure and packing are known."""
    _, scalars, rows = _derivatives_or_pressure(tables, T, P, packing, zs)
    lnphis, dlnphis_dT, partial_volumes, *dlnphis_dns = rows.tolist()
    return Derivatives._make((*scalars.tolist(), lnphis, dlnphis_dT, partial_volumes, dlnphis_dns))


def derivative_arrays(tables: Tables, Ts: Floats, Ps: Floats, zs: Floats, root: np.int64) -> tuple[Floats, Floats]:
    """The same for many states on one side: by state, the fields that are numbers, and the rows of the others."""
    scalars, rows = np.empty((len(Ts), SCALARS)), np.empty((len(Ts), PARTIALS + zs.shape[1], zs.shape[1]))
    packings = solve_roots(tables, Ts, Ps, zs, root)[:, 0]
    for T, *state in zip(Ts.tolist(), Ps.tolist(), packings.tolist(), zs.copy(), scalars, rows, strict=True):
        _check_sites(_differentiate(*WORKSPACE.records, *tables, T, *state), T, state[2])
    return scalars, rows


def _check_sites(pressure: float, T: float, zs: object) -> None:
    if not isfinite(pressure):
        raise FlashError(f"The site fractions do not converge at {T:g} K. Check that it is in K.", {"T": T, "zs": zs})


def _derivatives_or_pressure(
    tables: Tables, T: float, P: float, packing: float, zs: list[float]
) -> tuple[float, Floats, Floats]:
    scalars, rows = np.empty(SCALARS), np.empty((PARTIALS + len(zs), len(zs)))
    x = np.array(zs, np.float64)
    found = _differentiate(*WORKSPACE.records, *tables, T, P, packing, x, scalars, rows)
    _check_sites(found, T, zs)
    return found, scalars, rows


@kernel
def _load(iso: Record, phase: Record, zs: Floats) -> None:
    iso.n = len(zs)
    total = 0.0
    for i in range(iso.n):
        iso.component[i] = i
        total += zs[i]
    for i in range(iso.n):
        phase.x[i] = zs[i] / total


@entry_point
def _shift(components: Records, T: float, P: float, zs: Floats) -> float:
    total = 0.0
    for i in range(len(zs)):
        total += zs[i] * translation(components[i], T, P).s
    return total


@entry_point
def _solve_roots(
    isotherms: Records,
    phases: Records,
    deltas: Floats,
    components: Records,
    pairs: Records,
    sites: Records,
    bonds: Records,
    root: np.int64,
    rows: Floats,
) -> bool:
    """Each row brings T, P, and each component's mole fraction and index."""
    iso, phase, tables = isotherms[0], phases[0], Tables(deltas, components, pairs, sites, bonds)
    for number in range(len(rows)):
        row, is_new = rows[number], number == 0
        iso.n = len(row) // 2 - 1
        for i in range(iso.n):
            is_new |= iso.component[i] != row[3 + 2 * i]
            phase.x[i], iso.component[i] = row[2 + 2 * i], int(row[3 + 2 * i])
        if is_new or row[0] != iso.T:
            set_temperature(iso, tables, row[0])
        phase.root, phase.packing = root, 0.0
        if not evaluate(iso, phase, row[1]):
            return False
        row[0], row[1] = phase.packing, phase.b / phase.packing
        for i in range(iso.n):
            row[2 + i] = phase.lnphi[i]
    return True


@entry_point
def _solve_root(
    isotherms: Records,
    phases: Records,
    deltas: Floats,
    components: Records,
    pairs: Records,
    sites: Records,
    bonds: Records,
    T: float,
    P: float,
    root: np.int64,
    values: Floats,
) -> tuple[float, float]:
    """Packing and volume, or zeros. `values` brings the composition and takes away ln phi."""
    iso, phase, tables = isotherms[0], phases[0], Tables(deltas, components, pairs, sites, bonds)
    _load(iso, phase, values)
    set_temperature(iso, tables, T)
    phase.root, phase.packing = root, 0.0
    if not (evaluate_stable_root(iso, phase, P, root != STABLE) if root >= STABLE else evaluate(iso, phase, P)):
        return 0.0, 0.0
    for i in range(iso.n):
        values[i] = phase.lnphi[i] + translation(components[i], T, P).g / (R * T)
    return phase.packing, translated_volume(iso, tables, phase, P)


@entry_point
def _differentiate(
    isotherms: Records,
    phases: Records,
    deltas: Floats,
    components: Records,
    pairs: Records,
    sites: Records,
    bonds: Records,
    T: float,
    P: float,
    packing: float,
    zs: Floats,
    scalars: Floats,
    rows: Floats,
) -> float:
    """The pressure at this packing and, given a positive P, the fields of `Derivatives`.

    P is passed in because a liquid's packing cannot resolve a small pressure.
    """
    iso, phase, tables = isotherms[0], phases[0], Tables(deltas, components, pairs, sites, bonds)
    _load(iso, phase, zs)
    set_temperature(iso, tables, T)
    mix(iso, phase)
    phase.packing = packing
    scalars[8] = gas_likeness(iso, tables, phase)
    found: float = cold_reduced_pressure(iso, phase, packing)[0] * R * T / phase.b
    if not P > 0.0:
        return found
    set_lnphi(iso, phase, P)
    set_departures(iso, tables, phase, P, scalars, rows)
    for i in range(iso.n):
        for j in range(iso.n):
            rows[PARTIALS + i, j] = iso.lnphi_n[i, j]
    return found
