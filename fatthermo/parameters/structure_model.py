"""The recommended equations of a lipid, from quantities that are weighted sums of its features.

Critical constants are those of an n-alkane of equivalent length, and liquid properties are anchored at 350 K. The
vapour pressure is the integral of the liquid's excess heat capacity, so it agrees with both heat capacities.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from fatthermo.correlations import forms
from fatthermo.correlations.forms import R
from fatthermo.correlations.jet import Number, exp, log
from fatthermo.parameters.features import SIZE_OFFSET
from fatthermo.parameters.records import Equation

T_ANCHOR = 350.0
VIBRATIONS = (450.0, 1100.0, 2000.0, 4200.0)  # K: torsions and bends, skeletal and C-H bends, C-H stretches
_CRITICAL_RISE = 8  # power of T/Tc that lifts the liquid's heat capacity on the way to the critical point
_DENSITY_POWERS = (0.35, 1.0, 3.0)
AtPressure = tuple[str, dict[str, object]]  # one of `PRESSURE_FORMS`, and its coefficients


class StructureModel:
    """The equations for one lipid or, where the quantities are arrays, for many at once, which is how they are fitted.

    Beside the weighted sums, `quantities` holds the counts of "carbons" and "hydroxyls".
    """

    def __init__(self, quantities: Mapping[str, Number]) -> None:
        self._of = quantities
        self._size = quantities["carbons"] + SIZE_OFFSET

    def _alkane_length(self, quantity: str) -> Number:
        return self._of["carbons"] + self._size * self._of[f"{quantity} length"]

    @cached_property
    def Tc(self) -> Number:
        """K."""
        length = self._alkane_length("Tc") + self._of["Tc offset"]
        return self._of["Tc limit"] / (1.0 + (self._of["Tc half length"] / length) ** self._of["Tc power"])

    @cached_property
    def Pc(self) -> Number:
        """Pa."""
        return exp(self._of["ln Pc"]) * ((self._alkane_length("Pc") + 4.0) / 20.0) ** -self._of["Pc power"]

    @cached_property
    def Vc(self) -> Number:
        """m3/mol."""
        return self._anchored_volume * exp(self._of["ln Vc ratio"])

    @cached_property
    def omega(self) -> Number:
        """The acentric factor, which the vapour pressure reproduces exactly."""
        length = self._alkane_length("omega")
        return self._of["omega slope"] * length / (1.0 + length / 60.0) ** self._of["omega power"]

    @property
    def formation_enthalpy(self) -> Number:
        """Of the ideal gas at 298.15 K, J/mol."""
        return 1e3 * self._size * self._of["Hf"]

    @property
    def entropy(self) -> Number:
        """Of the ideal gas at 298.15 K and 1 bar, J/(mol K)."""
        return self._size * self._of["S0"]

    @cached_property
    def gas_heat_capacity(self) -> Equation:
        """Of the ideal gas, J/(mol K). Vibrations keep it sound at any temperature."""
        return self._heat_capacity({}, [])

    def _heat_capacity(self, excess: dict[int, Number], bonds: list[list[Number]]) -> Equation:
        """The ideal gas's, plus these factors by power of T and these levels."""
        levels = [[R * self._size * self._of[f"modes at {spacing:g} K"], spacing, -1.0] for spacing in VIBRATIONS]
        terms = excess | {0: excess.get(0, 0.0) + R * self._size * self._of["classical modes"]}
        series = {"powers": list(terms), "factors": list(terms.values())}
        return Equation("heat_capacity", {**series, "levels": levels + bonds})

    @cached_property
    def _excess_terms(self) -> dict[int, Number]:
        """The liquid's heat capacity less the ideal gas's, as factors by power of T/Tc."""
        cold, slope, ratio = self._of["Cp cold"], self._of["Cp slope"], self.Tc / T_ANCHOR
        terms = {0: self._of["Cp"] - cold - slope, -2: cold / ratio**2, 1: slope * ratio}
        rise = exp(self._of["ln Cp rise"])
        return {power: self._size * factor for power, factor in terms.items()} | {_CRITICAL_RISE: rise}

    @cached_property
    def _hydrogen_bonds(self) -> list[list[Number]]:
        """They break as the liquid warms, and put a hump in its heat capacity."""
        if not np.count_nonzero(self._of["hydroxyls"]):
            return []
        spacing = self._of["bond spacing"]
        degeneracy = exp(spacing / (T_ANCHOR * exp(self._of["ln bond half T"])))
        return [[R * self._of["hydroxyls"] * exp(self._of["ln bonds"]) * degeneracy, spacing, degeneracy]]

    @cached_property
    def liquid_heat_capacity(self) -> Equation:
        """J/(mol K)."""
        terms = {power: factor / self.Tc**power for power, factor in self._excess_terms.items()}
        return self._heat_capacity(terms, self._hydrogen_bonds)

    @cached_property
    def _saturation(self) -> dict[str, object]:
        """Two constants of integration take the curve through the critical point and the acentric factor."""
        excess = self._excess_terms
        powers = [power for power in excess if power]
        factors = [-excess[power] / (R * power * (power + 1)) for power in powers]
        # The last term is the vapour's departure from the ideal gas.
        powers, factors = [*powers, 8.0 + 4.0 * self.omega], [*factors, self._of["vapour departure"]]
        slope, levels = -excess[0] / R, self._hydrogen_bonds
        critical, lower = (forms.ln_reduced_pressure(Tr, self.Tc, slope, powers, factors, levels) for Tr in (1.0, 0.7))
        inverse = (critical - lower - log(10.0) * (1.0 + self.omega)) / (1.0 / 0.7 - 1.0)
        series = {"powers": [0, -1, *powers], "factors": [-critical - inverse, inverse, *factors]}
        return {"Tc": self.Tc, "log_factor": slope, **series, "levels": levels, "Pc": self.Pc}

    @property
    def vapour_pressure(self) -> Equation:
        """Pa."""
        return Equation("vapour_pressure", self._saturation)

    @property
    def vaporization(self) -> Equation:
        """J/mol."""
        return Equation("vaporization", self._saturation)

    @cached_property
    def volume(self) -> Equation:
        """Of the saturated liquid, m3/mol. The density has its anchored value and slope, and 1/Vc at Tc."""
        anchored, critical = 1.0 / self._anchored_volume, 1.0 / self.Vc
        slope = 1e-3 * exp(self._of["ln expansion"]) * (self.Tc - T_ANCHOR) * anchored / (anchored - critical)
        cubic = self._of["density bend"]
        steep = (1.0 + 2.0 * cubic - slope) / (1.0 - _DENSITY_POWERS[0])
        shares = zip((steep, 1.0 - steep - cubic, cubic), _DENSITY_POWERS, strict=True)
        factors = [share * (anchored - critical) / self._anchor_gap**power for share, power in shares]
        terms = {"Tc": self.Tc, "powers": [0, *_DENSITY_POWERS], "factors": [critical, *factors]}
        return Equation("inverse_critical_series", terms)

    @cached_property
    def viscosity(self) -> Equation:
        """Of the liquid, Pa s. It falls from its value at 350 K to that at Tc by a blend of three powers of T."""
        ln_critical = self._of["ln viscosity at Tc"]
        fall = self._of["ln viscosity"] - ln_critical
        weights = {-1: 1.0, -4: exp(self._of["viscosity bend"]), 3: exp(self._of["viscosity drop"])}
        factors = {p: fall * w / sum(weights.values()) / (T_ANCHOR**p - self.Tc**p) for p, w in weights.items()}
        factors[0] = ln_critical - sum(factor * self.Tc**power for power, factor in factors.items())
        return Equation("exp_series", {"powers": list(factors), "factors": list(factors.values())})

    @cached_property
    def conductivity(self) -> Equation:
        """Of the liquid, W/(m K)."""
        anchored, left_at_Tc = exp(self._of["ln conductivity"]), 1.0 / (1.0 + exp(self._of["conductivity fall"]))
        factors = [anchored * left_at_Tc, anchored * (1.0 - left_at_Tc) / self._anchor_gap]
        return Equation("critical_series", {"Tc": self.Tc, "powers": [0, 1], "factors": factors})

    @cached_property
    def surface_tension(self) -> Equation:
        """N/m."""
        power = exp(self._of["ln surface power"])
        factor = exp(self._of["ln surface tension"]) / self._anchor_gap**power
        return Equation("critical_series", {"Tc": self.Tc, "powers": [power], "factors": [factor]})

    @property
    def volume_at_pressure(self) -> AtPressure:
        """The factor on the volume."""
        power = exp(self._of["ln stiffness power"])
        stiffness = [self.Pc, exp(self._of["ln stiffness"]) / self._anchor_gap**power, power]
        return "tait", {"Tc": self.Tc, "stiffness": stiffness}

    @property
    def viscosity_at_pressure(self) -> AtPressure:
        """The same for the viscosity."""
        power = self._of["thickening power"]
        factor = exp(self._of["ln thickening"]) / T_ANCHOR**power
        return "tait_power", self.volume_at_pressure[1] | {"factor": factor, "power": power}

    @property
    def conductivity_at_pressure(self) -> AtPressure:
        """The same for the conductivity."""
        return "tait_power", self.volume_at_pressure[1] | {"factor": self._of["conductivity gain"], "power": 0.0}

    @cached_property
    def _anchored_volume(self) -> Number:
        return 1e-6 * self._size * self._of["volume"]

    @cached_property
    def _anchor_gap(self) -> Number:
        return 1.0 - T_ANCHOR / self.Tc
