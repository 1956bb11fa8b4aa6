"""Temperature and volume derivatives of the residual Helmholtz energy, for caloric and mechanical properties."""

from math import log, log1p

from fatthermo._compiled import Floats, Record, kernel
from fatthermo.cpa.association import CONTACT, relax_sites
from fatthermo.cpa.fugacity import attraction_function
from fatthermo.cpa.isotherm import set_local_energies, strength_slopes
from fatthermo.cpa.mixing import local_slope
from fatthermo.cpa.model import Tables
from fatthermo.cpa.volume import contact_density

# F, F_T, F_TT, F_VT, F_VVV, F_VVT and F_VTT of one contribution
Derivatives = tuple[float, float, float, float, float, float, float]


@kernel
def cubic_derivatives(iso: Record, tables: Tables, phase: Record, F_nT: Floats) -> Derivatives:
    """The cubic's contribution. Also sets F_nT."""
    f, f_B, f_V, f_VV, f_VVV = attraction_function(iso, phase)
    T, root, root_T, root_TT = iso.T, iso.root_a, iso.root_a_T, iso.root_a_TT
    a_T = a_TT = 0.0
    for i in range(iso.n):
        row_T = 0.0
        for j in range(iso.n):
            pair = tables.pairs[iso.component[i], iso.component[j]]
            kept, kept_T = 1.0 - pair.k - pair.k_over_T / T, pair.k_over_T / (T * T)
            mean, mean_T = root[i] * root[j], root_T[i] * root[j] + root[i] * root_T[j]
            mean_TT = root_TT[i] * root[j] + 2.0 * root_T[i] * root_T[j] + root[i] * root_TT[j]
            row_T += phase.x[j] * (mean_T * kept + mean * kept_T)
            a_TT += phase.x[i] * phase.x[j] * (mean_TT * kept + 2.0 * (mean_T - mean / T) * kept_T)
        F_nT[i] = 2.0 * row_T
        a_T += phase.x[i] * row_T
    if iso.is_local:
        set_local_energies(iso, tables, 2, iso.local_matrix)
        a_TT = local_slope(iso, phase, a_TT, iso.F_Bn[:])
        set_local_energies(iso, tables, 1, iso.local_matrix)
        a_T = local_slope(iso, phase, a_T, F_nT)
    for i in range(iso.n):
        F_nT[i] = -f * F_nT[i] - a_T * f_B * phase.b_n[i]
    inverse_V = phase.packing / phase.b
    free = inverse_V / (1.0 - phase.packing)
    F_VVV = 2.0 * (inverse_V * inverse_V * inverse_V - free * free * free) - phase.a * f_VVV
    return -log1p(-phase.packing) - phase.a * f, -a_T * f, -a_TT * f, -a_T * f_V, F_VVV, -a_T * f_VV, -a_TT * f_V


@kernel
def association_derivatives(iso: Record, tables: Tables, phase: Record, F_nT: Floats) -> Derivatives:
    """The association's contribution, after `set_composition_derivatives`. Adds its share to F_nT."""
    u = contact_density(phase, phase.packing)
    y_w, y_T = iso.lnX_w, iso.site_step  # derivatives of ln X
    for k in range(iso.sites):
        y_T[k] = 0.0
        for m in range(iso.sites):
            if iso.strength[k, m]:
                y_T[k] -= u * phase.X[k] * strength_slopes(iso, tables, k, m)[0] * phase.site_moles[m] * phase.X[m]
    relax_sites(iso, phase, u, y_T)

    Q = Q_T = Q_TT = Q_wT = Q_www = Q_wwT = Q_wTT = 0.0
    for k in range(iso.sites):
        moles = phase.site_moles[k]
        Q += moles * (log(phase.X[k]) + 0.5 * (1.0 - phase.X[k]))
        Q_wT += 0.5 * moles * phase.X[k] * y_T[k]
        Q_www += 2.0 * moles * y_w[k] * y_w[k] * y_w[k]
        Q_wwT += 2.0 * moles * y_w[k] * y_w[k] * y_T[k]
        Q_wTT += 2.0 * moles * y_w[k] * y_T[k] * y_T[k]
        F_nT[iso.owner[k]] += iso.multiplicity[k] * y_T[k]
        for m in range(iso.sites):
            K = iso.strength[k, m]
            if not K:
                continue
            meeting = u * moles * phase.X[k] * phase.site_moles[m] * phase.X[m]
            K_T, K_TT = strength_slopes(iso, tables, k, m)
            Q_T -= meeting * 0.5 * K_T
            Q_TT -= meeting * (0.5 * K_TT + K_T * y_T[k])
            Q_www -= meeting * K * (0.5 + 3.0 * y_w[k] * (1.0 + y_w[m]))
            Q_wwT -= meeting * (K_T * (0.5 + y_w[k] * (2.0 + y_w[m])) + K * y_T[k] * (1.0 + 2.0 * y_w[m]))
            Q_wTT -= meeting * (K_TT * (0.5 + y_w[k]) + y_T[k] * (2.0 * K_T * (1.0 + y_w[m]) + K * y_T[m]))
    for i in range(iso.n):
        F_nT[i] += Q_wT * CONTACT * u * phase.b_n[i]
    F_VVV = -u * u * u * (Q_www + 3.0 * phase.Q_ww + 2.0 * phase.Q_w)
    return Q, Q_T, Q_TT, -u * Q_wT, F_VVV, u * u * (Q_wwT + Q_wT), -u * Q_wTT
