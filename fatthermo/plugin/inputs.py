"""Checks on the numbers that users pass to phases and flashers."""

from math import inf, isfinite
from numbers import Real
from typing import cast

import numpy as np
from numpy.typing import NDArray

from fatthermo._compiled import Floats
from fatthermo.errors import InputError

T_LIMITS = (1.0, 3000.0)
P_LIMITS = (1e-100, 1e10)
_SUM_TOLERANCE = 1e-6
_NOT_LISTS = (str, bytes, dict, set)


def number(name: str, value: object) -> float:
    """A finite float."""
    try:
        converted = float("nan") if isinstance(value, str | bytes) else float(cast(float, value))
    except (TypeError, ValueError):
        converted = float("nan")
    if not isfinite(converted):
        raise InputError(f"{name} = {value!r:.60} is not a finite number. Give one number, in SI units.")
    return converted


def within(name: str, value: object, limits: tuple[float, float], unit: str) -> float:
    """A float between the limits."""
    if type(value) is float and limits[0] <= value <= limits[1] < inf:
        return value
    converted = number(name, value)
    if not limits[0] <= converted <= limits[1]:
        raise InputError(
            f"{name} = {converted:g}{unit} is outside {limits[0]:g} to {limits[1]:g}{unit}. Check its unit."
        )
    return converted


def _floats(zs: object) -> list[float]:
    return [] if isinstance(zs, _NOT_LISTS) else [*map(float, cast("list[float]", zs))]


def amounts(zs: object, count: int) -> list[float]:
    """One non-negative number per component, not all zero."""
    try:
        values = [*map(float, zs)] if type(zs) is list else _floats(zs)
    except (TypeError, ValueError):
        values = []
    if len(values) != count:
        raise InputError(f"zs must be a list of {count} mole fractions, one per component, not {zs!r:.80}.")
    if not (min(values) >= 0.0 and 0.0 < sum(values) < inf):
        raise InputError(f"zs = {values!r:.80} must be finite, none negative, and not all zero.")
    return values


def mole_fractions(zs: object, count: int) -> list[float]:
    """Amounts that sum to one, but for rounding, which is taken out."""
    values = [1.0] if zs is None and count == 1 else amounts(zs, count)
    total = sum(values)
    if -1e-14 < total - 1.0 < 1e-14:
        return values
    if abs(total - 1.0) > _SUM_TOLERANCE:
        raise InputError(f"zs sums to {total:.8g}, not 1. Divide each entry by the sum.")
    return [value / total for value in values]


def check_earlier_state(state: object) -> None:
    """That a `hot_start` has a temperature and a pressure."""
    if not all(isinstance(value := getattr(state, name, None), Real) and 0 < float(value) < inf for name in "TP"):
        raise InputError(f"hot_start={state!r:.60} is not a state. Give the result of an earlier flash.")


def are_states(Ts: Floats | float, Ps: Floats, zs: Floats) -> NDArray[np.bool_]:
    """Which rows of these arrays the checks above would pass."""
    sound: NDArray[np.bool_] = (zs >= 0.0).all(axis=1) & (np.abs(zs.sum(axis=1) - 1.0) <= _SUM_TOLERANCE)
    return sound & (Ts >= T_LIMITS[0]) & (Ts <= T_LIMITS[1]) & (Ps >= P_LIMITS[0]) & (Ps <= P_LIMITS[1])
