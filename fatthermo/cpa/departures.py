"""A phase's departures from the ideal gas, and its pressure derivatives.

Volume translation is applied here.
"""

from math import log

from fatthermo._compiled import Floats, Record, kernel
from fatthermo.cpa.fugacity import set_composition_derivatives
from fatthermo.cpa.model import R, Tables
from fatthermo.cpa.thermal import association_derivatives, cubic_derivatives
from fatthermo.cpa.translation import translation

SCALARS, PARTIALS = 9, 3


@kernel
def translated_volume(iso: Record, tables: Tables, phase: Record, P: float) -> float:
    """m3/mol."""
    V = phase.b / phase.packing
    for i in range(iso.n):
        V += phase.x[i] * translation(tables.components[iso.component[i]], iso.T, P).s
    return V


@kernel
def set_departures(iso: Record, tables: Tables, phase: Record, P: float, scalars: Floats, partials: Floats) -> None:
    """For an evaluated phase, in the order of `properties.Derivatives`, but for its `gas_likeness`."""
    T = iso.T
    RT, V = R * T, phase.b / phase.packing
    p_V = set_composition_derivatives(iso, phase)
    F_nT = partials[1]
    cubic = cubic_derivatives(iso, tables, phase, F_nT)
    bonding = association_derivatives(iso, tables, phase, F_nT)
    F, F_T, F_TT, F_VT = cubic[0] + bonding[0], cubic[1] + bonding[1], cubic[2] + bonding[2], cubic[3] + bonding[3]
    P_T, P_V = P / T - RT * F_VT, RT * p_V
    P_VV = RT * (2.0 / (V * V * V) - cubic[4] - bonding[4])
    P_VT = P_V / T - RT * (cubic[5] + bonding[5])
    P_TT = -2.0 * R * F_VT - RT * (cubic[6] + bonding[6])

    g = g_T = g_TT = s_T = s_TT = s_P = s_TP = s_PP = 0.0
    for i in range(iso.n):
        own, x = translation(tables.components[iso.component[i]], T, P), phase.x[i]
        g, g_T, g_TT = g + x * own.g, g_T + x * own.g_T, g_TT + x * own.g_TT
        s_T, s_TT = s_T + x * own.s_T, s_TT + x * own.s_TT
        s_P, s_TP, s_PP = s_P + x * own.s_P, s_TP + x * own.s_TP, s_PP + x * own.s_PP
        partial_volume = -iso.p_n[i] / p_V
        partials[0, i] = phase.lnphi[i] + own.g / RT
        partials[1, i] = F_nT[i] + 1.0 / T - partial_volume * P_T / RT + (own.g_T - own.g / T) / RT
        partials[2, i] = partial_volume + own.s

    # The pressure is now implicit: P = P(T, v), with v = V - s(T, P).
    v_V = 1.0 / (1.0 + s_P * P_V)
    dP_dT, dP_dV = (P_T - s_T * P_V) * v_V, P_V * v_V
    v_T = -s_T - s_P * dP_dT
    scalars[0] = -RT * T * F_T + P * V - RT + g - T * g_T
    scalars[1] = -R * (F + T * F_T - log(P * V / RT)) - g_T
    scalars[2] = -RT * (2.0 * F_T + T * F_TT) - T * (g_TT + v_V * (s_T * (2.0 * P_T - s_T * P_V) + s_P * P_T * P_T))
    scalars[3] = dP_dT
    scalars[4] = dP_dV
    scalars[5] = v_V * (P_TT + v_T * (2.0 * P_VT + v_T * P_VV)) - dP_dV * (s_TT + dP_dT * (2.0 * s_TP + s_PP * dP_dT))
    scalars[6] = v_V * v_V * v_V * P_VV - s_PP * dP_dV * dP_dV * dP_dV
    scalars[7] = v_V * v_V * (P_VT + v_T * P_VV) - dP_dV * dP_dV * (s_TP + s_PP * dP_dT)
