"""A fuel's properties, from its composition."""

from collections.abc import Mapping
from functools import cached_property

import chemicals
import numpy as np

from fatthermo._constants import ATMOSPHERE, T_STANDARD
from fatthermo._warnings import trial_values, warn
from fatthermo.errors import InputError, ModelWarning
from fatthermo.fuels import cetane, cold_flow, volatility
from fatthermo.fuels.composition import contents, is_cut
from fatthermo.molecules.groups import mean_groups
from fatthermo.parameters import fitted
from fatthermo.parameters.user_fits import Parameters
from fatthermo.petroleum.cuts import checked_method
from fatthermo.plugin import factory, inputs
from fatthermo.plugin.thermo_types import Phase
from fatthermo.process.blends import Part
from fatthermo.process.streams import element_flows, formation_flow

T_DENSITY, T_VISCOSITY = 288.15, 313.15
_LIQUID_RANGE = (180.0, 450.0)  # K
_LIGHTEST_PART = 225.0  # K: a boiling point just below that of propane
_MOST_DISSOLVED_WATER = 0.002  # by mass; biodiesel holds about this much, and hydrocarbons far less


class Properties:
    """Part of `Fuel`."""

    def __init__(self, masses: Mapping[Part, float], parameters: Parameters) -> None:
        self._masses = dict(masses)
        self.composition = mean_groups(({part.name: mass}, 1.0) for part, mass in masses.items())
        water = self.composition.get("water", 0.0)
        if water > 0.5:
            raise InputError(f"This is {100 * water:.3g} % water, and no fuel. Give the organic liquid.")
        if water > _MOST_DISSOLVED_WATER:
            warn(f"The fuel has {100 * water:.2g} % of water. Its properties are those of the dry fuel.", ModelWarning)
        self._dry = {part: mass / (1.0 - water) for part, mass in masses.items() if part.name != "water"}
        self.flasher = factory.flasher(list(self._dry), parameters)
        moles = [mass / part.MW for part, mass in self._dry.items()]
        self.zs = [n / sum(moles) for n in moles]
        self._has_cuts = any(map(is_cut, masses))
        self._check_is_one_liquid()

    def _check_is_one_liquid(self) -> None:
        constants = self.flasher.constants
        for name, Tb, atoms in zip(constants.names, constants.Tbs, constants.atomss, strict=True):
            if "C" not in atoms or atoms.keys() - set("CHONS") or Tb is None or Tb < _LIGHTEST_PART:
                raise InputError(f"{name} is no part of a liquid fuel. Leave it out.")
        with trial_values():
            state = self.flasher._flash(self.zs, {"T": T_DENSITY, "P": ATMOSPHERE})
        if state.gas is not None:
            raise InputError("This boils below 15 C, so it is no liquid fuel. Leave out its propane and butane.")
        if (minor := 1.0 - max(state.betas_mass)) > _MOST_DISSOLVED_WATER:
            message = f"At 15 C, {100 * minor:.2g} % of this fuel separates as a second liquid."
            warn(f"{message} Its properties are those of one liquid.", ModelWarning)

    def _liquid(self, T: float) -> Phase:
        return self.flasher.liquid.to(zs=self.zs, T=inputs.within("T", T, _LIQUID_RANGE, " K"), P=ATMOSPHERE)

    def density_at(self, T: float) -> float:
        """The liquid's density at 1 atm, even where it would freeze.

        Parameters
        ----------
        T : float
            Temperature, from 180 to 450, [K]

        Returns
        -------
        float
            Density, [kg/m3]

        Examples
        --------
        >>> import fatthermo as ft
        >>> round(ft.fuel({"hexadecane": 1}).density_at(298.15))
        770
        """
        with trial_values():  # in a solution, components are liquid below their own melting points
            return float(self._liquid(T).rho_mass())

    def kinematic_viscosity_at(self, T: float) -> float:
        """The liquid's kinematic viscosity at 1 atm, even where it would freeze.

        Parameters
        ----------
        T : float
            Temperature, from 180 to 450, [K]

        Returns
        -------
        float
            Kinematic viscosity, [m2/s]

        Examples
        --------
        >>> import fatthermo as ft
        >>> round(1e6 * ft.fuel({"hexadecane": 1}).kinematic_viscosity_at(298.15))
        4
        """
        with trial_values():
            return float(self._liquid(T).mu()) / self.density_at(T)

    @property
    def density(self) -> float:
        """Density at 15 C, [kg/m3]"""
        return self.density_at(T_DENSITY)

    @property
    def kinematic_viscosity(self) -> float:
        """Kinematic viscosity at 40 C, [m2/s]"""
        return self.kinematic_viscosity_at(T_VISCOSITY)

    @cached_property
    def _cetane(self) -> tuple[float, float, float]:
        table = fitted.load(fitted.FUELS_FILE)
        return cetane.blended(self._dry, table["cetane"], table["cetane bands"])

    @property
    def cetane_number(self) -> float:
        """Cetane number, from the structures of its molecules, [-]"""
        return self._cetane[0]

    @property
    def lower_heating_value(self) -> float:
        """Heat of combustion of the liquid at 25 C, with the water as vapour, [J/kg]"""
        constants = self.flasher.constants
        with trial_values():
            liquid = self._liquid(T_STANDARD)
            formation = formation_flow(constants, self.zs) + liquid.H()
        burnt = chemicals.combustion_data(element_flows(constants, self.zs), Hf=formation, MW=liquid.MW())
        return float(-1e3 * burnt.LHV / liquid.MW())

    @cached_property
    def flash_point(self) -> float:
        """Flash point in a closed cup, [K]"""
        with trial_values():
            return volatility.flash_point(self.flasher, self.zs)

    @cached_property
    def cloud_point(self) -> float:
        """Where crystals can be seen, which in an isomerised fuel is well below `flasher.cloud_point(zs)`, [K]"""
        with trial_values():
            T = cold_flow.visible_crystals(self.flasher, self._dry, fitted.load(fitted.FUELS_FILE)["cold"]["hiding"])
        if self._has_cuts:
            warn("The petroleum cuts' own wax is not known, so the fuel may well cloud above this.", ModelWarning)
        return T

    @property
    def freezing_point(self) -> float:
        """Where a jet fuel's last visible crystals melt, which at equilibrium is the cloud point, [K]"""
        return self.cloud_point

    @cached_property
    def _volumes(self) -> list[float]:
        """Fractions, of the unmixed liquids at 15 C."""
        with trial_values():
            molar = [curve.T_dependent_property(T_DENSITY) for curve in self.flasher.correlations.VolumeLiquids]
        return list(np.multiply(self.zs, molar) / np.dot(self.zs, molar))

    def distillation(self, method: str = "D86") -> dict[float, float]:
        """Its distillation curve at 1 atm.

        Parameters
        ----------
        method : str
            "D86" or "TBP", whose fractions are by volume, or "D2887", whose fractions are by mass.

        Returns
        -------
        dict
            Temperatures by the fraction distilled: 0, 0.05, 0.1, 0.2 and so on to 0.9, 0.95 and 1, [K]

        Examples
        --------
        >>> import fatthermo as ft
        >>> round(ft.fuel({"hexadecane": 1}).distillation("TBP")[0.5])
        560

        References
        ----------
        Daubert, Hydrocarbon Processing 1994, 73 (9), 75, for the conversion to a D86 curve.
        """
        test = checked_method(method)
        Tbs, amounts = self.flasher.constants.Tbs, list(self._dry.values()) if test == "D2887" else self._volumes
        if test == "D86":
            return volatility.d86(Tbs, amounts)
        Ts = volatility.true_boiling(Tbs, amounts, volatility.FRACTIONS)
        return dict(zip(volatility.FRACTIONS, Ts.tolist(), strict=True))

    @cached_property
    def _contents(self) -> list[dict[str, float]]:
        return [contents(part) for part in self._dry]
