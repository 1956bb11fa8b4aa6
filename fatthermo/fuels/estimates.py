"""Each of a fuel's values with its expected error, its source, and the measurements that stand behind it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fatthermo._constants import ICE_POINT
from fatthermo.errors import FatthermoError, UnsupportedError
from fatthermo.fuels import volatility
from fatthermo.fuels.composition import is_cut, is_isomers
from fatthermo.fuels.properties import Properties
from fatthermo.parameters import fitted

SHEET = (
    *("density", "kinematic_viscosity", "cetane_number", "lower_heating_value", "flash_point"),
    *("cloud_point", "freezing_point", "D86_T10", "D86_T50", "D86_T90"),
)
UNCHECKED = "unchecked"
_MOST_UNCHECKED = 0.1  # by mass: with more of what no measurement covers, a value counts as unchecked
_HOTTEST_D86 = 673.15  # K: the sample cracks, and the test ends
# These errors are assumed, since the data are too few to give them.
_CURVE_ERRORS = {"VolumeLiquids": 0.01, "ViscosityLiquids": 0.25}  # relative, where a component states none
_HEATING_VALUE_ERROR = 0.005  # relative
_D86_ERROR, _D86_END_ERROR, _TBP_ERROR, _CLOUD_ERROR = 8.0, 15.0, 6.0, 4.0  # K
_SURROGATE_ERROR = 0.5  # relative, of what a petroleum cut holds
# A composition that lacks one of these does not show that the fuel is free of it.
_IMPURITIES = {"water", "methanol", "acid value", "sulfur", "nitrogen", "free glycerol", "total glycerol"}
_IMPURITIES |= {"monoglycerides", "diglycerides", "triglycerides"}


class Estimate(NamedTuple):
    """In SI units."""

    value: float
    unit: str
    error: float
    source: str
    evidence: str


class Sources:
    """A fuel's estimates, by the names in `SHEET` and in the table of limits."""

    def __init__(self, fuel: Properties) -> None:
        self._fuel, self._bands = fuel, fitted.load(fitted.FUELS_FILE)["bands"]
        self._ways: dict[str, Callable[[], Estimate]] = {
            "density": self._density,
            "cetane_number": self._cetane,
            "lower_heating_value": self._heating_value,
            "flash_point": self._flash_point,
            "cloud_point": self._crystals,
            "freezing_point": self._crystals,
            "kinematic_viscosity": partial(self._viscosity, 40),
            "TBP_T90": self._true_boiling,
            "D86_spread": self._spread,
        }
        self._ways |= {f"viscosity at {C}": partial(self._viscosity, C) for C in (-20, -40)}
        self._ways |= {f"D86_T{100 * x:.0f}": partial(self._d86, x) for x in volatility.FRACTIONS}
        self._ways |= {f"recovered at {C}": partial(self._recovered, C + ICE_POINT) for C in (250, 350)}

    def attempt(self, name: str) -> Estimate | str:
        """The estimate, or the reason why there is none."""
        try:
            return self._ways.get(name, partial(self._content, name))()
        except FatthermoError as error:
            return str(error)

    def _share(self, *classes: str) -> float:
        fuel = self._fuel
        rows = zip(fuel._contents, fuel._dry.values(), strict=True)
        return sum(mass * held.get(name, 0.0) for held, mass in rows for name in classes)

    def _evidence(self, what: str, *classes: str) -> str:
        cuts = sum(mass for part, mass in self._fuel._dry.items() if is_cut(part))
        return what if self._share(*classes) - cuts >= 1.0 - _MOST_UNCHECKED else UNCHECKED

    def _relative_error(self, curves: str, of_isomers: float) -> float:
        """The components' own, by mass. The lumped isomers have that of the jet fuels, which they mostly make up."""
        fuel = self._fuel
        own = [curve.provenance().get("error") for curve in getattr(fuel.flasher.correlations, curves)]
        return float(
            sum(
                mass * (of_isomers if is_isomers(part) else error or _CURVE_ERRORS[curves])
                for (part, mass), error in zip(fuel._dry.items(), own, strict=True)
            )
        )

    def _density(self) -> Estimate:
        value, error = self._fuel.density, self._relative_error("VolumeLiquids", self._bands["density"])
        evidence = self._evidence("pure liquids and HEFA jet fuels", "hydrocarbons", "fatty esters", "triglycerides")
        return Estimate(value, "kg/m3", error * value, "the equation of state, for the liquid at 15 C", evidence)

    def _viscosity(self, C: float) -> Estimate:
        fuel = self._fuel
        if C < 0 and not fuel._has_cuts and C + ICE_POINT < fuel.cloud_point - _CLOUD_ERROR:
            raise UnsupportedError(f"The fuel has crystals at {C} C.")
        value = fuel.kinematic_viscosity_at(C + ICE_POINT)
        error = self._relative_error("ViscosityLiquids", self._bands["viscosity"])
        error = max(error, self._bands["viscosity"]) if C < 0 else error
        evidence = self._evidence("pure liquids and HEFA jet fuels", "hydrocarbons", "fatty esters", "triglycerides")
        return Estimate(value, "m2/s", error * value, f"the components' curves and mixing rule, at {C} C", evidence)

    def _cetane(self) -> Estimate:
        value, error, unmeasured = self._fuel._cetane
        source = "a fit to structure" + ", and the cetane index of ASTM D976 (recalled)" * self._fuel._has_cuts
        evidence = "pure compounds and biodiesels" if unmeasured <= _MOST_UNCHECKED else UNCHECKED
        return Estimate(value, "", error, source, evidence)

    def _heating_value(self) -> Estimate:
        value, evidence = self._fuel.lower_heating_value, self._evidence("pure liquids", "hydrocarbons", "fatty esters")
        error = _HEATING_VALUE_ERROR * value * (1 + (evidence == UNCHECKED))
        return Estimate(value, "J/kg", error, "enthalpies of formation and the equation of state", evidence)

    def _flash_point(self) -> Estimate:
        value, evidence = self._fuel.flash_point, self._evidence("pure alkanes and a HEFA jet fuel", "hydrocarbons")
        error = self._bands["flash point"] * value * (1 + (self._share("hydrocarbons") < 0.5))
        return Estimate(value, "K", error, "the liquid's fugacities and Le Chatelier's rule", evidence)

    def _crystals(self) -> Estimate:
        evidence = self._evidence("waxes and three HEFA jet fuels", "hydrocarbons")
        isomers = sum(mass for part, mass in self._fuel._dry.items() if is_isomers(part))
        error = max(isomers * self._bands["freezing point"], _CLOUD_ERROR * (1 + (evidence == UNCHECKED)))
        if self._fuel._has_cuts:
            raise UnsupportedError("A petroleum cut does not say how much wax it holds. Give its n-alkanes by name.")
        return Estimate(self._fuel.cloud_point, "K", error, "solid solutions, corrected in isomerised fuels", evidence)

    def _d86(self, fraction: float) -> Estimate:
        error = _D86_ERROR if 0.1 <= fraction <= 0.9 else _D86_END_ERROR
        T = self._fuel.distillation()[fraction]
        evidence = self._evidence("one HEFA jet fuel", "hydrocarbons") if T < _HOTTEST_D86 else UNCHECKED
        source = "the boiling points, and Daubert's conversion"
        return Estimate(T, "K", error, source, evidence)

    def _spread(self) -> Estimate:
        low, high = self._d86(0.1), self._d86(0.9)
        return high._replace(value=high.value - low.value)

    def _recovered(self, T: float) -> Estimate:
        curve = self._fuel.distillation()
        low, value, high = np.interp([T - _D86_ERROR, T, T + _D86_ERROR], list(curve.values()), list(curve)).tolist()
        return self._d86(0.5)._replace(value=value, unit="m3/m3", error=max(high - value, value - low))

    def _true_boiling(self) -> Estimate:
        return Estimate(self._fuel.distillation("TBP")[0.9], "K", _TBP_ERROR, "the boiling points", UNCHECKED)

    def _content(self, name: str) -> Estimate:
        fuel, what = self._fuel, name.removesuffix(" by volume")
        shares = fuel._dry.values() if what == name else fuel._volumes
        amounts = [share * held.get(what, 0.0) for held, share in zip(fuel._contents, shares, strict=True)]
        value = fuel.composition.get(what, 0.0) if what == "water" else float(sum(amounts))
        if what in _IMPURITIES and not value:
            raise UnsupportedError("The composition names none, which does not show that the fuel has none.")
        guessed = sum(amount for amount, part in zip(amounts, fuel._dry, strict=True) if is_cut(part))
        error = _SURROGATE_ERROR * guessed * (what in ("aromatics", "cycloparaffins"))
        return Estimate(value, "kg/kg" if what == name else "m3/m3", error, "the composition", "as given")
