"""Everything in the model that depends on temperature alone."""

from math import exp, expm1, sqrt

from fatthermo._compiled import Floats, Record, kernel
from fatthermo.cpa.association import pool_sites
from fatthermo.cpa.model import ALPHA_TERMS, BEND_LIMIT, T_PAIRS, R, Tables

_FADE = 20.0  # how quickly the alpha function's curvature dies away above Tc


@kernel
def _root_alpha(component: Record, tau: float) -> tuple[float, float, float]:
    """sqrt(a/a0) and its first two derivatives in tau."""
    if tau < 0.0:
        # The higher terms would run away. Fading the quadratic one keeps Cp continuous at Tc.
        linear, quadratic = component.alpha[0], component.alpha[1] * exp(_FADE * tau)
        z = _FADE * tau
        return (
            1.0 + tau * (linear + quadratic * tau),
            linear + quadratic * tau * (2.0 + z),
            quadratic * (2.0 + z * (4.0 + z)),
        )
    value = slope = curvature = 0.0
    for power in range(ALPHA_TERMS, -1, -1):
        curvature = curvature * tau + 2.0 * slope
        slope = slope * tau + value
        value = value * tau + (component.alpha[power - 1] if power else 1.0)
    return value, slope, curvature


@kernel
def set_local_energies(iso: Record, tables: Tables, order: int, matrix: Floats) -> None:
    """The energies of the local terms, or a derivative of theirs in T, and their transpose."""
    s = T_PAIRS / iso.T - 1.0
    s_T, flattening = -T_PAIRS / (iso.T * iso.T), (s * s / (BEND_LIMIT * BEND_LIMIT)) ** 2
    damping = 1.0 / sqrt(1.0 + flattening)
    cubed = damping * damping * damping
    if order == 0:
        constant, linear, bent = 1.0, s, s * s * damping
    elif order == 1:
        constant, linear, bent = 0.0, s_T, 2.0 * s * cubed * s_T
    else:
        constant, linear = 0.0, -2.0 * s_T / iso.T
        bent = cubed * (2.0 * s * linear + (2.0 - 12.0 * flattening * damping * damping) * s_T * s_T)
    for i in range(iso.n):
        for j in range(iso.n):
            energy = tables.pairs[iso.component[i], iso.component[j]].energy
            matrix[0, i, j] = matrix[1, j, i] = constant * energy[0] + linear * energy[1] + bent * energy[2]


@kernel
def set_temperature(iso: Record, tables: Tables, T: float) -> None:
    """Fill the isotherm for the components listed in `iso.component`."""
    iso.T, iso.delta1, iso.delta2 = T, tables.deltas[0], tables.deltas[1]
    RT, iso.is_local = R * T, False
    for i in range(iso.n):
        component = tables.components[iso.component[i]]
        root_Tr = sqrt(T / component.Tc)
        value, slope, curvature = _root_alpha(component, 1.0 - root_Tr)
        scale = component.root_a0 / sqrt(RT) * (1.0 if value >= 0.0 else -1.0)
        iso.b[i] = component.b
        iso.root_a[i] = scale * value
        iso.root_a_T[i] = -0.5 * scale * (value + slope * root_Tr) / T
        iso.root_a_TT[i] = 0.25 * scale * (3.0 * (value + slope * root_Tr) + curvature * root_Tr * root_Tr) / (T * T)
        for j in range(i + 1):
            pair = tables.pairs[iso.component[i], iso.component[j]]
            iso.a[i, j] = iso.a[j, i] = iso.root_a[i] * iso.root_a[j] * (1.0 - pair.k - pair.k_over_T / T)
            iso.is_local |= pair.is_local
    if iso.is_local:
        set_local_energies(iso, tables, 0, iso.energy)
        for i in range(iso.n):
            for j in range(iso.n):
                pair = tables.pairs[iso.component[i], iso.component[j]]
                iso.affinity[i, j] = pair.affinity
                iso.swelling[0, i, j] = iso.swelling[1, j, i] = pair.swelling

    count = 0
    for site in range(len(tables.sites)):
        for i in range(iso.n):
            if iso.component[i] == tables.sites[site].owner:
                iso.site[count], iso.owner[count], iso.multiplicity[count] = site, i, tables.sites[site].multiplicity
                count += 1
    iso.sites = count
    for k in range(count):
        for m in range(k + 1):
            bond = tables.bonds[iso.site[k], iso.site[m]]
            boltzmann = expm1(bond.energy1 / RT) if bond.volume else 0.0
            if bond.energy2 != bond.energy1:
                boltzmann = sqrt(boltzmann * expm1(bond.energy2 / RT))
            iso.strength[k, m] = iso.strength[m, k] = bond.volume * boltzmann
    pool_sites(iso)


@kernel
def strength_slopes(iso: Record, tables: Tables, k: int, m: int) -> tuple[float, float]:
    """First and second temperature derivatives of the strength between two sites that bond."""
    bond = tables.bonds[iso.site[k], iso.site[m]]
    ln_T = ln_TT = 0.0
    for energy in (bond.energy1, bond.energy2):
        reduced = energy / (R * iso.T)
        ratio = -reduced / expm1(-reduced)
        ln_T -= 0.5 * ratio / iso.T
        ln_TT += 0.5 * ratio * (2.0 + reduced - ratio) / (iso.T * iso.T)
    return iso.strength[k, m] * ln_T, iso.strength[k, m] * (ln_TT + ln_T * ln_T)
