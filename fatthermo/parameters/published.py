"""What the four source papers give for a lipid: their equations and numbers exactly, with their ranges."""

from math import log

from fatthermo._shipped import numbers
from fatthermo.correlations import ambrose, ceriani, marrero_gani, mixture_critical, sirimongkolgal
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.shorthand import write_shorthand
from fatthermo.molecules.structure import Kind, Structure
from fatthermo.parameters import recommended
from fatthermo.parameters.records import Constant, Equation, Method

OLIVEIRA = "Oliveira et al. 2009"
_CERIANI = "Ceriani, Gani and Meirelles 2009"
_CERIANI_2004 = "; parameters of Ceriani and Meirelles 2004, read second-hand or recalled"
_SIRIMONGKOLGAL = "Sirimongkolgal et al."

# Carbons of the compounds behind each correlation (Tables 1 and 3 of Ceriani et al.)
_HEAT_CAPACITY_SIZES = {Kind.ACID: (5, 26), Kind.ESTER: (8, 21), Kind.ALCOHOL: (5, 22), Kind.ALKANE: (6, 50)}
_VAPORIZATION_SIZES = {Kind.ACID: (5, 20), Kind.ESTER: (7, 23), Kind.ALCOHOL: (5, 22)}
DENSITY_TEMPERATURES = (297.05, 394.25)
_DENSITY_SIZES = (8, 22)  # the paper gives no limits; these are the common fatty acids


def methods(lipid: Lipid, class_name: str) -> list[Method]:
    """The papers' methods for thermo's class of that name; the one that a paper itself favours comes first."""
    if not all(ceriani.has_groups(structure) for structure, _ in lipid.species):
        return []
    if class_name == "HeatCapacityLiquid":
        return [_heat_capacity(lipid)]
    if class_name in ("VaporPressure", "EnthalpyVaporization") and lipid.kind is not Kind.ALKANE:
        return _vapour_pressure_or_vaporization(lipid, class_name)
    return _volumes(lipid) if class_name == "VolumeLiquid" and _is_all(lipid, Kind.ACID) else []


def constants(lipid: Lipid) -> dict[str, Constant]:
    """The annex's constants for triacylglycerols and oils, and Table 6's for saturated acids."""
    if critical := annex_constants(lipid):
        source = "Annex E, " + ("Ambrose's method" if len(lipid.species) == 1 else "Chueh and Prausnitz's rules")
        return {name: Constant(value, source) for name, value in critical._asdict().items()}
    row = oliveira_row(lipid)
    names = {"Tm": "Tm", "Hfus": "Hfus_Tm"}
    return {name: Constant(row[column], f"{OLIVEIRA}, Table 6") for column, name in names.items() if column in row}


def _is_all(lipid: Lipid, kind: Kind) -> bool:
    return all(structure.kind is kind for structure, _ in lipid.species)


def oliveira_row(lipid: Lipid) -> dict[str, float]:
    """An acid's entries in Tables 4 to 6; empty for anything that they do not list, such as a mixture."""
    if len(lipid.species) > 1 or lipid.kind is not Kind.ACID:
        return {}
    return numbers("parameters/tables/oliveira2009.csv").get(write_shorthand(lipid.species[0][0].acyls[0]), {})


def acid_water_kij(lipid: Lipid, rule: str) -> float | None:
    """Table 5, else Eq. 14 or 15. The paper fits no kij for `arithmetic` or `geometric`; they borrow CR-2's."""
    if not _is_all(lipid, Kind.ACID):
        return None
    row, carbons = oliveira_row(lipid), lipid.counts.carbons
    if rule == "elliott":
        return row.get("kij_CR4", 0.0020 - 0.0142 * carbons)
    return row.get("kij_CR2", 0.0070 - 0.0140 * carbons)


def annex_constants(lipid: Lipid) -> ambrose.Critical | None:
    """As the annex computes them, or None where it does not cover the lipid."""
    if not annex_covers(lipid):
        return None
    parts = annex_parts(lipid)
    return parts[0] if len(parts) == 1 else mixture_critical.chueh_prausnitz([x for _, x in lipid.species], parts)


def annex_covers(lipid: Lipid) -> bool:
    """Whether it is all triacylglycerols, and mostly of the annex's kind."""
    return _is_all(lipid, Kind.TAG) and lipid.mean(ambrose.covers) > 0.5


def annex_parts(lipid: Lipid, double_bond_count: int = 2) -> list[ambrose.Critical]:
    """The constants of each species. One that the annex does not cover enters as recommended."""
    return [_triacylglycerol_constants(structure, double_bond_count) for structure, _ in lipid.species]


def _triacylglycerol_constants(structure: Structure, double_bond_count: int) -> ambrose.Critical:
    if ambrose.covers(structure):
        return ambrose.critical_constants(structure, ambrose.boiling_point(structure), double_bond_count)
    fallback = recommended.properties(Lipid.pure(structure))
    return ambrose.Critical(*(fallback[name] for name in ambrose.Critical._fields))


def _size_caveat(lipid: Lipid, sizes: tuple[int, int]) -> str:
    inside = sizes[0] <= round(lipid.counts.carbons) <= sizes[1]
    return "" if inside else f"it was fitted to compounds of {sizes[0]} to {sizes[1]} carbons"


def _heat_capacity(lipid: Lipid) -> Method:
    terms = lipid.mean_table(ceriani.heat_capacity_terms)
    equation = Equation("series", {"powers": [0, 1], "factors": [terms["A"], terms["B"]]})
    Tmax = 453.15 if lipid.counts.double_bonds else 523.15
    caveat = _size_caveat(lipid, _HEAT_CAPACITY_SIZES.get(lipid.kind, (21, 57)))
    return Method("CERIANI_2009", equation, 298.15, Tmax, f"{_CERIANI}, Eq. 1", caveat)


def _vapour_pressure_or_vaporization(lipid: Lipid, class_name: str) -> list[Method]:
    terms = lipid.mean_table(ceriani.vapour_pressure_terms)
    # Table 3 has acids up to 572 K. For the others the vapour pressure falls away from measurements above 523 K.
    Tmax = 572.15 if lipid.kind is Kind.ACID else 523.15
    caveat = _size_caveat(lipid, _VAPORIZATION_SIZES.get(lipid.kind, (12, 57)))

    def method(name: str, number: int, equation: Equation) -> Method:
        return Method(name, equation, 293.15, Tmax, f"{_CERIANI}, Eq. {number}{_CERIANI_2004}", caveat)

    if class_name == "VaporPressure":
        return [method("CERIANI_2004", 6, Equation("ceriani_vapour_pressure", terms))]
    factors = ceriani.vaporization_factors(terms["B"], terms["C"], terms["D"])
    critical = {
        "Tc": marrero_gani.critical_temperature(lipid.groups),
        "Pc": marrero_gani.critical_pressure(lipid.groups),
    }
    return [
        method(
            "CERIANI_2009", 14, Equation("series", {"powers": list(ceriani.VAPORIZATION_POWERS), "factors": factors})
        ),
        method("CERIANI_2009_CORRECTED", 15, Equation("ceriani_corrected_vaporization", terms | critical)),
    ]


def _volumes(lipid: Lipid) -> list[Method]:
    double_bonds, caveat = lipid.counts.double_bonds, _size_caveat(lipid, _DENSITY_SIZES)

    def method(name: str, number: int, ln_density: tuple[float, float]) -> Method:
        factors = [log(1e-6 * lipid.MW) - ln_density[0], -ln_density[1]]
        equation = Equation("exp_series", {"powers": [0, -1], "factors": factors})
        return Method(name, equation, *DENSITY_TEMPERATURES, f"{_SIRIMONGKOLGAL}, Eq. {number}", caveat)

    by_chain = sirimongkolgal.from_chain(lipid.counts.carbons, double_bonds)
    by_indices = sirimongkolgal.from_indices(*sirimongkolgal.indices(lipid.MW, double_bonds))
    return [method("SIRIMONGKOLGAL", 8, by_chain), method("SIRIMONGKOLGAL_SN_IV", 17, by_indices)]
