"""The components' ideal gases, tabulated for the compiled flash and for columns."""

from collections.abc import Sequence

import numpy as np

from fatthermo._compiled import Floats
from fatthermo._warnings import trial_values
from fatthermo.correlations.forms import heat_capacity_integral
from fatthermo.equilibrium.caloric import TABLE_NODES, TABLE_START, TABLE_STEP
from fatthermo.errors import UnsupportedError
from fatthermo.plugin.thermo_types import Curve

T_REFERENCE = 298.15  # thermo's, where the ideal gas has H = S = 0
_CHECKED_NODE = 97


def tabulate(curves: Sequence[Curve]) -> Floats:
    """Cp, H and S by component and node. Where a curve has no value the compiled flash finds NaN, and gives up."""
    with trial_values():
        return np.array([[_node(curve, node) for node in range(TABLE_NODES)] for curve in curves])


def is_current(table: Floats, curves: Sequence[Curve]) -> bool:
    """False once a user has switched a heat capacity's method."""
    T = TABLE_START + TABLE_STEP * _CHECKED_NODE
    with trial_values():
        return bool(table[:, _CHECKED_NODE, 0].tolist() == [curve.T_dependent_property(T) for curve in curves])


def exact(curves: Sequence[Curve], zs: Sequence[float], T: float, is_entropy: bool) -> float:
    """H or S of the unmixed ideal gases at 1 atm, from the curves themselves."""
    name = "T_dependent_property_integral" + "_over_T" * is_entropy
    return float(sum(z * getattr(curve, name)(T_REFERENCE, T) for z, curve in zip(zs, curves, strict=True) if z))


def enthalpies(curves: Sequence[Curve], Ts: Floats) -> Floats:
    """Each ideal gas's exact H, by temperature and component."""
    return np.array([_enthalpies(curve, Ts) for curve in curves]).T


def _enthalpies(curve: Curve, Ts: Floats) -> Floats:
    entry = getattr(curve, "equations", {}).get(getattr(curve, "method", None), {})
    if entry.get("form") not in ("series", "heat_capacity"):
        return np.array([curve.T_dependent_property_integral(T_REFERENCE, T) for T in Ts.tolist()])
    values = heat_capacity_integral(np.append(Ts, T_REFERENCE), **entry["coefficients"])
    return np.asarray(values[:-1] - values[-1])


def _node(curve: Curve, node: int) -> tuple[float, float, float]:
    T = TABLE_START + TABLE_STEP * node
    try:
        H = curve.T_dependent_property_integral(T_REFERENCE, T)
        return curve.T_dependent_property(T), H, curve.T_dependent_property_integral_over_T(T_REFERENCE, T)
    except UnsupportedError:  # a flash that needs this temperature meets the same error, and reports it
        return np.nan, np.nan, np.nan
