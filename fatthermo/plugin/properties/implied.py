"""The constants of thermo's package that no model of ours needs, and that follow from those that do."""

from math import log
from zlib import crc32

import chemicals
from fluids.numerics import secant
from thermo.unifac import Van_der_Waals_area, Van_der_Waals_volume

from fatthermo._constants import ATMOSPHERE, T_STANDARD
from fatthermo.parameters.records import Equation, PureProperties
from fatthermo.plugin.thermo_types import Json

_LAST_SHARED_SUBGROUP = 85  # up to here PSRK numbers its subgroups as original UNIFAC does
_FLASH_DIVISOR = (
    8.0  # Leslie and Geniesse (1927), recalled: at the flash point, P = 1 atm / (8 x moles of oxygen to burn)
)


def implied_constants(constants: Json, known: PureProperties) -> Json:
    """By the package's attribute names. `constants` has the derived ones and the UNIFAC groups."""
    Psat, Hvap = (known.methods[name][0].equation for name in ("VaporPressure", "EnthalpyVaporization"))
    MW, Tm, Tc, Vml, groups = (constants[name] for name in ("MWs", "Tms", "Tcs", "Vml_STPs", "UNIFAC_groups"))
    gas, solid = chemicals.ideal_gas(T_STANDARD, ATMOSPHERE), chemicals.Goodman(Tm, Tm, constants["Vml_Tms"])
    sublimation = float(Hvap(Tm)) + constants["Hfus_Tms"]
    found = {
        "CASis": chemicals.identifiers.CAS_to_int(constants["CASs"]),
        "Vmg_STPs": gas,
        "Vms_Tms": solid,
        "Hsub_Tts": sublimation,
        "Hsub_Tts_mass": 1e3 * sublimation / MW,
        "StielPolars": chemicals.Stiel_polar_factor(float(Psat(0.6 * Tc)), constants["Pcs"], constants["omegas"]),
        "solubility_parameters": chemicals.solubility_parameter(T_STANDARD, constants["Hvap_298s"], Vml),
        "Parachors": chemicals.Parachor(MW, 1e-3 * MW / Vml, 1e-3 * MW / gas, constants["sigma_STPs"]),
        "Van_der_Waals_volumes": Van_der_Waals_volume(constants["UNIFAC_Rs"]),
        "Van_der_Waals_areas": Van_der_Waals_area(constants["UNIFAC_Qs"]),
        "PSRK_groups": dict(groups) if max(groups, default=0) <= _LAST_SHARED_SUBGROUP else {},
        "Tflashs": _flash_point(Psat, constants["Tbs"], constants["atomss"]),
    }
    for name, volume in (("rhog_STPs", gas), ("rhos_Tms", solid)):
        found |= {name: 1.0 / volume, f"{name}_mass": 1e-3 * MW / volume}
    return found


def stand_in_CAS(text: str) -> str:
    """thermo's look-ups need a number's shape. A real one has at most ten digits, and this has thirteen."""
    digits = f"99{crc32(text.encode()):010d}"
    check = sum(place * int(digit) for place, digit in enumerate(reversed(digits), 1)) % 10
    return f"{digits[:-2]}-{digits[-2:]}-{check}"


def _flash_point(Psat: Equation, Tb: float, atoms: dict[str, float]) -> float | None:
    """Closed cup. The rule is for compounds of carbon, hydrogen and oxygen."""
    oxygen = atoms["C"] + atoms.get("H", 0) / 4 - atoms.get("O", 0) / 2
    if atoms.keys() - {"C", "H", "O"} or oxygen < 1.0:
        return None
    target = ATMOSPHERE / (_FLASH_DIVISOR * oxygen)
    return float(Tb / secant(lambda inverse: log(Psat(Tb / inverse) / target), 1.35, x1=1.45, xtol=1e-5))
