"""Solving for the alpha function and the co-volume that put an equation of state on a saturation line.

All of a flasher's components are solved in one set of arrays, and none affects another's result.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fatthermo._compiled import Floats
from fatthermo.cpa.model import ALPHA_TERMS, Pure, R, Tables, build_tables
from fatthermo.cpa.properties import pure_roots
from fatthermo.cpa.workspace import LIQUID, VAPOUR
from fatthermo.errors import UnsupportedError

_POWERS = np.arange(ALPHA_TERMS + 1.0)
_TOLERANCE, _DAMPING = 1e-7, 1e-18 * np.eye(ALPHA_TERMS + 1)
_NEAR, _CURVATURE = np.array([-1.0, 0.0, 1.0]), np.array([1.0, -2.0, 1.0])  # K, and per K^2
_FINE = 0.1  # of those steps, for the heat capacity itself


class Saturation(NamedTuple):
    """Points on a saturation line: K, Pa, and how much each counts."""

    Ts: Floats
    Ps: Floats
    weights: Floats | float = 1.0
    Cp_departures: Floats | float = 0.0  # from the ideal gas, J/(mol K)
    Cp_weights: Floats | float = 0.0


class Unsolved(NamedTuple):
    """With an `anchor`, a temperature and an untranslated volume, the co-volume moves too until it is met."""

    start: Pure
    line: Saturation
    anchor: tuple[float, float] | None = None


def solved(pures: Sequence[Pure | Unsolved]) -> list[Pure]:
    """Each in its place. The lines have as many points each."""
    problems = [one for one in pures if isinstance(one, Unsolved)]
    found = iter(_match(problems) if problems else ())
    return [next(found) if isinstance(one, Unsolved) else one for one in pures]


def _match(problems: Sequence[Unsolved]) -> list[Pure]:
    """Gauss-Newton on the alpha function for equal fugacities. Arrays are by component, point and power of tau."""
    points = np.arange(len(problems[0].line.Ts))
    lines, (Vs, places) = np.empty((len(Saturation._fields), len(problems), len(points))), np.zeros((2, len(problems)))
    for index, (_, line, anchor) in enumerate(problems):
        for column, values in zip(lines, line, strict=True):
            column[index] = values
        if anchor:
            places[index], Vs[index] = np.interp(anchor[0], line.Ts, points), anchor[1]
    Ts, Ps, weights, Cp_departures, Cp_weights = lines
    at_anchor, indices = np.maximum(1.0 - np.abs(points - places[:, None]), 0.0), np.arange(len(problems))[:, None]
    tables = build_tables([one.start for one in problems])  # b times each bonding volume stays as it is
    own = tables.components
    root_a, b = own["root_a0"][:, None] * np.insert(own["alpha"], 0, 1.0, axis=1), own["b"]
    powers, scale = tau_powers(Ts, own["Tc"][:, None]), -2.0 * weights / (R * Ts)
    heat_capacity_rows = _heat_capacity_rows(tables, Ts, Ps, Cp_departures, Cp_weights) if Cp_weights.any() else None
    for _ in range(80):
        liquid, vapour = both_roots(tables, indices, Ts, Ps)
        filling = np.log1p(liquid[0])
        rows = (scale * (filling - np.log1p(vapour[0])))[..., None] * (powers @ root_a[..., None]) * powers
        misses = weights * (vapour[2] - liquid[2])
        if heat_capacity_rows:
            Cp_rows, Cp_misses = heat_capacity_rows(root_a, filling, liquid[2])
            rows, misses = np.concatenate([rows, Cp_rows], axis=1), np.concatenate([misses, Cp_misses], axis=1)
        rows /= b[:, None, None]
        columns = rows.transpose(0, 2, 1)
        step = np.linalg.solve(columns @ rows + _DAMPING, columns @ misses[..., None])
        growth = np.where(Vs > 0.0, Vs / (at_anchor * liquid[1]).sum(axis=1), 1.0)
        change = np.maximum(np.abs(growth - 1.0), np.abs(powers @ step).max(axis=(1, 2)) / np.abs(root_a[:, 0]))
        moves = ~(change < _TOLERANCE)
        if not moves.any():
            return [*map(_with, (one.start for one in problems), root_a.tolist(), b.tolist())]
        growth **= moves
        root_a = (root_a + moves[:, None] * step[..., 0]) * np.sqrt(growth)[:, None]
        own["root_a0"], own["alpha"], own["b"] = np.abs(root_a[:, 0]), root_a[:, 1:] / root_a[:, :1], b * growth
    raise UnsupportedError("No CPA parameters reproduce this compound's vapour pressure. Use model='srk' or 'pr'.")


def _with(pure: Pure, root_a: list[float], b: float) -> Pure:
    volume, carboxyl_volume = pure.volume * pure.b / b, pure.carboxyl_volume * pure.b / b
    alpha = tuple(term / root_a[0] for term in root_a[1:])
    return replace(pure, a0=root_a[0] ** 2, b=b, alpha=alpha, volume=volume, carboxyl_volume=carboxyl_volume)


def _heat_capacity_rows(
    tables: Tables, Ts: Floats, Ps: Floats, wanted: Floats, weights: Floats
) -> Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]:
    """A change in a moves G by -ln(1 + packing) / b times as much, and Cp by -T times that's curvature.

    The function gives the rows times b and the misses, from the roots of a, and the liquid's
    ln(1 + packing) and ln phi.
    """
    used = np.nonzero(weights)
    T, P, weight, wanted = Ts[used][:, None], Ps[used][:, None], weights[used], wanted[used]
    indices, near, close = used[0][:, None], T + _NEAR, T + _FINE * _NEAR
    parabolas = (weights > 0.0)[..., None] * Ts[..., None] ** _POWERS[:3]  # which smooth ln(1 + packing)
    norms = np.maximum(np.sqrt((parabolas**2).sum(axis=1, keepdims=True)), 1.0)
    smoothed = near[..., None] ** _POWERS[:3] @ (np.linalg.pinv(parabolas / norms) / norms.transpose(0, 2, 1))[used[0]]
    powers = tau_powers(near, tables.components["Tc"][indices])
    of_rows, of_lnphis = 2.0 * (weight[:, None] * T * _CURVATURE)[..., None], -R * T * close * _CURVATURE / _FINE**2

    def rows(root_a: Floats, filling: Floats, lnphis: Floats) -> tuple[Floats, Floats]:
        found, misses = np.zeros((*Ts.shape, len(_POWERS))), np.zeros(Ts.shape)
        bends = of_rows * (smoothed @ filling[used[0], :, None]) * (powers @ root_a[used[0], :, None])
        found[used] = (bends.transpose(0, 2, 1) @ powers)[:, 0]
        beside = (of_lnphis[:, ::2] * pure_roots(tables, indices, close[:, ::2], P, LIQUID)[2]).sum(axis=1)
        misses[used] = weight * (wanted - beside - of_lnphis[:, 1] * lnphis[used])
        return found, misses

    return rows


def tau_powers(Ts: Floats, Tc: Floats | float) -> Floats:
    """What the terms of the root of a multiply, along a last axis."""
    return np.asarray((1.0 - np.sqrt(Ts / Tc))[..., None] ** _POWERS)


def root_as(tables: Tables, Ts: Floats) -> Floats:
    """The roots of a, by component and temperature. Above Tc they stay as they are there."""
    own = tables.components
    powers = tau_powers(Ts, np.maximum(own["Tc"][:, None], Ts))[..., 1:]
    return np.asarray(own["root_a0"][:, None] * (1.0 + (powers @ own["alpha"][..., None])[..., 0]))


def both_roots(tables: Tables, indices: ArrayLike, Ts: Floats, Ps: Floats) -> tuple[Floats, Floats]:
    """Packing, volume and ln phi at each point, for the liquid and for the vapour."""
    return pure_roots(tables, indices, Ts, Ps, LIQUID), pure_roots(tables, indices, Ts, Ps, VAPOUR)
