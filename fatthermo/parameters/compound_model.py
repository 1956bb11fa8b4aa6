"""The equations of a compound that is not a lipid: short series in T/Tc, each with factors of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import e

from fatthermo._constants import ATMOSPHERE
from fatthermo.correlations.forms import R
from fatthermo.correlations.jet import Number, log
from fatthermo.parameters.records import Equation
from fatthermo.parameters.structure_model import AtPressure

VIBRATIONS = (180.0, 450.0, 1100.0, 2000.0, 4200.0)  # K
PSAT_POWERS = (-1, 1, 2, 3, 4, 7, 16)  # of T/Tc; the factor of its logarithm comes last
CP_POWERS = (0, 1, 2, 3, 4, 6, 14)
VISCOSITY_POWERS = (0, -1, -3, 3, -2, 10)
VOLUME_POWERS = (0, 1, 0.35, 2, 4, 0.7)  # of 1 - T/Tc, like the next two
CONDUCTIVITY_POWERS = (0, 1, 2, 3)
SURFACE_POWERS = (0, 1, 2)  # the exponent comes last


def steepness(Tb: Number, Tc: Number, Pc: Number) -> Number:
    """The mean slope of ln P against Tc/T from the boiling point up: about 5.4 (1 + omega)."""
    return log(Pc / ATMOSPHERE) * Tb / (Tc - Tb)


@dataclass(frozen=True)
class CompoundModel:
    """For one compound or, where the numbers are arrays, for many at once. `size` is its heavy atoms plus five."""

    size: Number
    Tb: Number
    Tc: Number
    Pc: Number
    factors: Mapping[str, Sequence[Number]]

    @cached_property
    def gas_heat_capacity(self) -> Equation:
        """Of the ideal gas, J/(mol K)."""
        return self._heat_capacity({})

    @property
    def liquid_heat_capacity(self) -> Equation:
        """J/(mol K): the ideal gas's, and an excess."""
        terms = zip(CP_POWERS, self.factors["Cp_l"], strict=True)
        return self._heat_capacity({power: R * self.size * factor / self.Tc**power for power, factor in terms})

    def _heat_capacity(self, excess: dict[int, Number]) -> Equation:
        classical, *modes = (R * self.size * factor for factor in self.factors["Cp_ig"])
        levels = [[weight, spacing, -1.0] for weight, spacing in zip(modes, VIBRATIONS, strict=True)]
        terms = excess | {0: excess.get(0, 0.0) + classical}
        return Equation("heat_capacity", {"powers": list(terms), "factors": list(terms.values()), "levels": levels})

    @cached_property
    def _saturation(self) -> dict[str, object]:
        """Two of its terms take the curve through the critical point and the boiling point."""
        scale, Tbr = steepness(self.Tb, self.Tc, self.Pc), self.Tb / self.Tc
        _, *factors, log_factor = (scale * factor for factor in self.factors["Psat"])
        bend = sum(factor * (Tbr**power - 1.0) for power, factor in zip(PSAT_POWERS[1:], factors, strict=True))
        factors.insert(0, -scale - (bend + log_factor * log(Tbr)) / (1.0 / Tbr - 1.0))
        terms = {"powers": [0, *PSAT_POWERS], "factors": [-sum(factors), *factors], "log_factor": log_factor}
        return {"Tc": self.Tc, "Pc": self.Pc, "levels": []} | terms

    @property
    def vapour_pressure(self) -> Equation:
        """Pa."""
        return Equation("vapour_pressure", self._saturation)

    @property
    def vaporization(self) -> Equation:
        """J/mol."""
        return Equation("vaporization", self._saturation)

    @property
    def volume(self) -> Equation:
        """Of the saturated liquid, m3/mol."""
        return self._series("exp_critical_series", VOLUME_POWERS, self.factors["rho_l"])

    @property
    def viscosity(self) -> Equation:
        """Of the liquid, Pa s."""
        return self._series("bounded_exp_series", VISCOSITY_POWERS, self.factors["mu_l"])

    @property
    def conductivity(self) -> Equation:
        """Of the liquid, W/(m K)."""
        return self._series("exp_critical_series", CONDUCTIVITY_POWERS, self.factors["k_l"])

    @property
    def surface_tension(self) -> Equation:
        """N/m."""
        *factors, exponent = self.factors["sigma"]
        return self._series("exp_critical_series", SURFACE_POWERS, factors, exponent=exponent)

    def _series(self, form: str, powers: Sequence[float], factors: Sequence[Number], **more: Number) -> Equation:
        return Equation(form, {"Tc": self.Tc, "powers": list(powers), "factors": list(factors), **more})

    @cached_property
    def volume_at_pressure(self) -> AtPressure:
        """The factor on the volume."""
        ln_factor, power = self.factors["stiffness"]
        return "tait", {"Tc": self.Tc, "stiffness": [self.Pc, self.Pc * e**ln_factor, power]}

    @property
    def viscosity_at_pressure(self) -> AtPressure:
        """The same for the viscosity."""
        ln_factor, power = self.factors["thickening"]
        return "tait_power", self.volume_at_pressure[1] | {"factor": e**ln_factor / self.Tc**power, "power": power}

    def conductivity_at_pressure(self, gain: float) -> AtPressure:
        """The same for the conductivity."""
        return "tait_power", self.volume_at_pressure[1] | {"factor": gain, "power": 0.0}
