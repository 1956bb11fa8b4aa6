"""The methods that the papers measure themselves against. They can be selected by name, and are never a default."""

from collections.abc import Iterator
from functools import lru_cache

from fatthermo.correlations import corresponding_states, joback, kolska
from fatthermo.correlations.corresponding_states import Estimate
from fatthermo.molecules.lipid import Lipid
from fatthermo.parameters.records import Equation, Method

CLASS_NAMES = ("HeatCapacityLiquid", "EnthalpyVaporization", "VolumeLiquid")  # thermo's, of the curves that have rivals
_COLDEST = 293.15  # K, as in Table 3 of Ceriani et al.
_HIGHEST_REDUCED_T = 0.99
# Method name, then the form and its source
_HEAT_CAPACITY = {
    "ROWLINSON_POLING": ("rowlinson_poling", "Rowlinson-Bondi as in Poling et al. (Eq. 3 of Ceriani et al. 2009)"),
    "ROWLINSON_BONDI": ("rowlinson_bondi", "Rowlinson-Bondi as in Morad et al. (Eq. 4 of Ceriani et al. 2009)"),
}
_VAPORIZATION = {
    "CARRUTH_KOBAYASHI": ("carruth_kobayashi", "Carruth and Kobayashi 1972"),
    "SIVARAMAN": ("sivaraman", "Sivaraman, Magee and Kobayashi 1984"),
    "MORGAN_KOBAYASHI": ("morgan_kobayashi", "Morgan and Kobayashi 1994"),
}


@lru_cache(maxsize=1024)
def methods(lipid: Lipid, Tb: float, Tc: float) -> dict[str, list[Method]]:
    """By thermo's class names. `Tb` and `Tc` serve the methods that need one and do not estimate it."""
    atom_count = sum(lipid.atoms.values())
    bases = [
        ("MG", "Marrero and Gani's", corresponding_states.by_marrero_gani(lipid.groups), ""),
        ("FEDORS", "Fedors' and Joback's", corresponding_states.by_fedors(lipid.groups, atom_count), ""),
    ]
    if estimate := corresponding_states.by_joback(lipid.groups, atom_count, Tb):
        sound = corresponding_states.group_sum(lipid.groups, "joback_Tc") < corresponding_states.JOBACK_TURNING_SUM
        caveat = "" if sound else "Joback's critical temperature runs away for a molecule this large"
        bases.append(("JOBACK", "Joback's", estimate, caveat))
    found = _kolska(lipid, Tb, Tc)
    ideal_gas, tu_liu = joback.heat_capacity_terms(lipid.groups), corresponding_states.tu_liu_factors(lipid.groups)
    for suffix, whose, estimate, caveat in bases:
        limits = (_COLDEST, _HIGHEST_REDUCED_T * estimate.Tc)
        for class_name, name, source, equation in _equations(estimate, ideal_gas, tu_liu):
            label = f"{name}_{suffix}".replace("TU_LIU_FEDORS", "TU_LIU")  # it needs a Tc and no more
            method = Method(label, equation, *limits, f"{source}, on {whose} constants", caveat)
            found.setdefault(class_name, []).append(method)
    return found


def _kolska(lipid: Lipid, Tb: float, Tc: float) -> dict[str, list[Method]]:
    complete = lipid.groups | lipid.mean_table(kolska.second_order_groups)
    heat_capacities = []
    for suffix, column, set_name in (("", "NH", "non-hierarchic"), ("_HIERARCHIC", "H", "hierarchic")):
        for ending, groups, order in (("", complete, "all"), ("_FIRST_ORDER", lipid.groups, "first-order")):
            equation = Equation("series", {"powers": [0, 1, 2], "factors": kolska.heat_capacity_terms(groups, column)})
            source = f"Kolska et al. 2008, {set_name}, with {order} groups"
            heat_capacities.append(Method(f"KOLSKA_2008{suffix}{ending}", equation, _COLDEST, Tb, source))
    factor, power = kolska.vaporization_terms(complete, Tb, Tc)
    watson = Equation("critical_series", {"Tc": Tc, "powers": [power], "factors": [factor]})
    source = "Kolska et al. 2005 at 298.15 K and at the boiling point, joined by Watson's equation"
    return {
        "HeatCapacityLiquid": heat_capacities,
        "EnthalpyVaporization": [Method("KOLSKA_2005", watson, _COLDEST, Tb, source)],
    }


def _equations(
    estimate: Estimate, ideal_gas: list[float], tu_liu: list[float]
) -> Iterator[tuple[str, str, str, Equation]]:
    scales = {"Tc": estimate.Tc, "omega": estimate.omega}
    for name, (form, source) in _HEAT_CAPACITY.items():
        yield "HeatCapacityLiquid", name, source, Equation(form, scales | {"ideal_gas": ideal_gas})
    for name, (form, source) in _VAPORIZATION.items():
        yield "EnthalpyVaporization", name, source, Equation(form, dict(scales))
    thirds = Equation("critical_series", {"Tc": estimate.Tc, "powers": [1 / 3, 2 / 3, 1], "factors": list(tu_liu)})
    yield "EnthalpyVaporization", "TU_LIU", "Tu and Liu 1996", thirds
    rackett = Equation("rackett_1970", {"Tc": estimate.Tc, "Pc": estimate.Pc, "Zc": estimate.Zc})
    yield "VolumeLiquid", "RACKETT", "Rackett 1970, with Zc for Z_RA", rackett
