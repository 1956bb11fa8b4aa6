"""The residual Helmholtz energy F = A/RT, fugacity coefficients and their composition derivatives.

    F = -n ln(1 - B/V) - a f(V, B) + Q(w, T, n),    f = ln((V + delta1 B)/(V + delta2 B)) / ((delta1 - delta2) B)

Subscripts are partial derivatives. Volume translation is left to `departures`, since it cannot move an equilibrium.
"""

from math import log, log1p

from fatthermo._compiled import Record, inlined_kernel, kernel
from fatthermo.cpa.association import CONTACT, add_site_curvature, step_sites
from fatthermo.cpa.mixing import add_local_curvature, mix
from fatthermo.cpa.model import R
from fatthermo.cpa.volume import contact_density, side_of, solve_packing
from fatthermo.cpa.workspace import LIQUID, VAPOUR


@inlined_kernel
def attraction_function(iso: Record, phase: Record) -> tuple[float, float, float, float, float]:
    """f, f_B, f_V, f_VV and f_VVV."""
    B, V = phase.b, phase.b / phase.packing
    one, two = 1.0 / (V + iso.delta1 * B), 1.0 / (V + iso.delta2 * B)
    gap = (iso.delta1 - iso.delta2) * B
    excess = gap * two
    f, f_V = (log(1.0 + excess) if excess > 0.1 else log1p(excess)) / gap, -one * two  # log1p is slow
    return f, -(f + V * f_V) / B, f_V, -f_V * (one + two), 2.0 * f_V * (one * one + one * two + two * two)


@kernel
def set_lnphi(iso: Record, phase: Record, P: float) -> None:
    """Fugacity coefficients at the phase's packing and site fractions."""
    V = phase.b / phase.packing
    f, f_B, _, _, _ = attraction_function(iso, phase)
    common = -log((1.0 - phase.packing) * P * V / (R * iso.T))
    F_B = 1.0 / (V - phase.b) - phase.a * f_B + phase.Q_w * CONTACT * contact_density(phase, phase.packing)
    for i in range(iso.n):
        phase.lnphi[i] = common + F_B * phase.b_n[i] - f * phase.a_n[i]
    for k in range(iso.sites):
        phase.lnphi[iso.owner[k]] += iso.multiplicity[k] * log(phase.X[k])


@kernel
def evaluate(iso: Record, phase: Record, P: float) -> bool:
    """Packing and fugacity coefficients of `phase.x`, on the root that `phase.root` asks for."""
    mix(iso, phase)
    if not solve_packing(iso, phase, P):
        return False
    set_lnphi(iso, phase, P)
    return True


@kernel
def evaluate_stable_root(iso: Record, phase: Record, P: float, vapour_likely: bool) -> bool:
    """The same on the root of lowest Gibbs energy, which is recorded in `phase.root`."""
    first_gibbs = first_packing = 0.0
    for attempt in range(3):  # the unlikely root, the likely one, then the first again if it was the better
        phase.root = VAPOUR if (attempt == 1) == vapour_likely else LIQUID
        phase.packing = 0.0
        if not evaluate(iso, phase, P):
            return False
        gibbs = 0.0
        for i in range(iso.n):
            gibbs += phase.x[i] * phase.lnphi[i]
        if attempt == 0:
            first_gibbs, first_packing = gibbs, phase.packing
        elif gibbs <= first_gibbs or abs(phase.packing - first_packing) < 1e-9 * first_packing:
            break
    phase.root = side_of(phase.packing)
    return True


@kernel
def set_composition_derivatives(iso: Record, phase: Record) -> float:
    """Fill `iso.lnphi_n` and `iso.p_n` for an evaluated phase, and return d(P/RT)/dV."""
    B, V = phase.b, phase.b / phase.packing
    f, f_B, f_V, f_VV, _ = attraction_function(iso, phase)
    f_BV = -(2.0 * f_V + V * f_VV) / B
    f_BB = -(2.0 * f_B + V * f_BV) / B
    free, u = 1.0 / (V - B), contact_density(phase, phase.packing)

    step_sites(iso, phase, u)
    for i in range(iso.n):
        iso.Q_nw[i] = 0.0
    for k in range(iso.sites):
        iso.Q_nw[iso.owner[k]] += iso.multiplicity[k] * iso.lnX_w[k]

    Q_VV = (phase.Q_w + phase.Q_ww) * u * u
    p_V = phase.a * f_VV - free * free - Q_VV
    F_BV = -free * free - phase.a * f_BV - CONTACT * Q_VV
    F_BB = free * free - phase.a * f_BB + CONTACT * CONTACT * Q_VV
    for i in range(iso.n):
        iso.p_n[i] = free - F_BV * phase.b_n[i] + f_V * phase.a_n[i] + u * iso.Q_nw[i]
        iso.F_Bn[i] = free - f_B * phase.a_n[i] + CONTACT * u * iso.Q_nw[i] + 0.5 * F_BB * phase.b_n[i]
    for i in range(iso.n):
        F_Bi, b_i, p_i = iso.F_Bn[i], phase.b_n[i], iso.p_n[i] / p_V
        for j in range(i + 1):
            F_ij = F_Bi * phase.b_n[j] + iso.F_Bn[j] * b_i - 2.0 * f * iso.a[i, j]
            iso.lnphi_n[i, j] = iso.lnphi_n[j, i] = F_ij + 1.0 + p_i * iso.p_n[j]
    if iso.is_local:
        add_local_curvature(iso, phase, -f, free - phase.a * f_B + phase.Q_w * CONTACT * u)
    add_site_curvature(iso, phase, u)
    return p_V
