"""thermo's correlation objects, taught our equations and made to warn or raise where thermo would return None."""

import pickle
from collections.abc import Callable
from math import inf, isfinite
from typing import Any

import thermo
from thermo.utils import NEGLECT_P

from fatthermo._warnings import warn_extrapolation_once
from fatthermo.correlations.forms import PRESSURE_FORMS, heat_capacity_integral, vapour_pressure
from fatthermo.correlations.jet import derivative
from fatthermo.errors import InputError, UnsupportedError
from fatthermo.parameters.records import DATABASE, Equation, Method
from fatthermo.plugin.properties.deferred import DeferredTables
from fatthermo.plugin.stored import Versioned, stored_as
from fatthermo.plugin.thermo_types import Curve, Json

_HIGHEST_PRESSURE = 500e5  # of the data behind the pressure corrections


class _Guarded(DeferredTables, Versioned, thermo.utils.TDependentProperty):
    """`equations` holds, by method name: form, coefficients, Tmin, Tmax, source, caveat, error and pressure.

    Outside its range one of our methods still gives its own equation, where thermo would put an extrapolation.
    """

    hash_ignore_props = thermo.utils.TDependentProperty.hash_ignore_props | {"_warned"}
    non_json_attributes = (*thermo.utils.TDependentProperty.non_json_attributes, "_warned")

    def __init__(self, equations: dict[str, Json] | None = None, compound: str = "", **arguments: Any) -> None:
        self.equations, self.compound = equations or {}, compound
        super().__init__(**{"load_data": False, "method": next(iter(self.equations), None), **arguments})

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.custom_args = (*getattr(cls, "custom_args", ()), "equations")

    def load_all_methods(self, load_data: bool = True) -> None:
        super().load_all_methods(load_data)
        for name, entry in self.equations.items():
            self.all_methods.add(name)
            self.T_limits[name] = (entry["Tmin"], entry["Tmax"])

    def valid_methods(self, T: float | None = None) -> list[str]:
        ours = sorted(self.equations, key=lambda name: name != self._method)
        return [name for name in ours if T is None or self.test_method_validity(T, name)] + list(
            super().valid_methods(T)
        )

    def provenance(self) -> Json:
        """The selected `method`, its `source`, `Tmin`, `Tmax`, any `caveat`, and its relative `error`.

        That band holds nine in ten left-out measurements. It is None where it was not assessed.
        """
        unlisted = "thermo's estimate, or the user's own method" if self.equations else DATABASE
        unlisted = DATABASE if self.CASRN and self._method not in self.local_methods else unlisted
        entry = self.equations.get(self._method, {})
        described = {"source": entry.get("source", unlisted), "caveat": entry.get("caveat", "")}
        return {"method": self._method, "Tmin": self.Tmin, "Tmax": self.Tmax, "error": entry.get("error")} | described

    def _limits(self) -> tuple[float, float] | None:
        """Of the selected method, without reading thermo's tables if it is ours."""
        entry = self.equations.get(self._method) if "_unread" in vars(self) else None
        return (entry["Tmin"], entry["Tmax"]) if entry else self.T_limits.get(self._method)

    @property
    def Tmin(self) -> float | None:
        """Of the selected method, K."""
        return (self._limits() or (None, None))[0]

    @property
    def Tmax(self) -> float | None:
        """Of the selected method, K."""
        return (self._limits() or (None, None))[1]

    def _select_new(self, method: str, entry: Json) -> None:
        """Add one of our equations, likewise without reading the tables."""
        self.equations[method], self._method, self.T_cached = entry, method, None
        if "_unread" not in vars(self):
            self.all_methods.add(method)
            self.T_limits[method] = (entry["Tmin"], entry["Tmax"])

    def _equation(self, method: str) -> Equation:
        return Equation(self.equations[method]["form"], self.equations[method]["coefficients"])

    def calculate(self, T: float, method: str) -> Any:
        if method not in self.equations:
            return super().calculate(T, method)
        return self._real(lambda: self._equation(method)(float(T)), T, method)

    def calculate_derivative(self, T: float, method: str, order: int = 1) -> Any:
        if method not in self.equations:
            return super().calculate_derivative(T, method, order)
        return self._real(lambda: derivative(self._equation(method).__call__, float(T), order), T, method)

    def calculate_integral(self, T1: float, T2: float, method: str) -> Any:
        return (
            self._integral(T1, T2, method, 0)
            if method in self.equations
            else super().calculate_integral(T1, T2, method)
        )

    def calculate_integral_over_T(self, T1: float, T2: float, method: str) -> Any:
        if method not in self.equations:
            return super().calculate_integral_over_T(T1, T2, method)
        return self._integral(T1, T2, method, -1)

    def _integral(self, T1: float, T2: float, method: str, power: int) -> float:
        """In closed form where there is one, which is for every heat capacity."""
        form, coefficients = self._equation(method)
        if form not in ("series", "heat_capacity"):
            from scipy.integrate import quad  # slow to import, and no flash needs it

            return float(quad(lambda T: self.calculate(T, method) * T**power, T1, T2, epsabs=0.0, epsrel=1e-11)[0])
        high = heat_capacity_integral(T2, **coefficients, extra_power=power)  # type: ignore[arg-type]
        return float(high - heat_capacity_integral(T1, **coefficients, extra_power=power))  # type: ignore[arg-type]

    def T_dependent_property(self, T: float) -> float:
        self._check_range(T)
        value = self.calculate(T, self._method) if self._method in self.equations else super().T_dependent_property(T)
        if value is not None and value < 0:
            raise self._no_value(T, self._method)
        return self._real(lambda: value, T, self._method)

    def T_dependent_property_derivative(self, T: float, order: int = 1) -> float:
        self._check_range(T)
        if self._method in self.equations:
            return float(self.calculate_derivative(T, self._method, order))
        value = super().T_dependent_property_derivative(T, order)
        return self._real(lambda: value, T, self._method)

    def T_dependent_property_integral(self, T1: float, T2: float) -> float:
        return self._checked_integral(T1, T2, 0, super().T_dependent_property_integral)

    def T_dependent_property_integral_over_T(self, T1: float, T2: float) -> float:
        return self._checked_integral(T1, T2, -1, super().T_dependent_property_integral_over_T)

    def _checked_integral(self, T1: float, T2: float, power: int, inherited: Callable[[float, float], Any]) -> float:
        self._check_range(T1)
        self._check_range(T2)
        if self._method in self.equations:
            return self._integral(T1, T2, self._method, power)
        return self._real(lambda: inherited(T1, T2), T2, self._method)

    def _check_range(self, T: float) -> None:
        if not 0.0 < T < inf:
            raise InputError(f"T = {T} is not a temperature. Give it in K, above zero.")
        method = self._method
        Tmin, Tmax = self._limits() or (0.0, inf)
        caveat = self.equations[method]["caveat"] if method in self.equations else ""
        if caveat or not Tmin <= T <= Tmax:
            cause = caveat or f"{T:.5g} K is outside its range of {Tmin:.5g} to {Tmax:.5g} K"
            message = f"{self.name.capitalize()} of {self.compound} by {method} is extrapolated: {cause}."
            warn_extrapolation_once(self.__dict__.setdefault("_warned", set()), method, message)

    def _real(self, compute: Callable[[], Any], T: float, method: str) -> float:
        try:
            value = compute()
        except (ArithmeticError, ValueError) as error:
            raise self._no_value(T, method) from error
        if value is None or isinstance(value, complex) or not isfinite(value):
            raise self._no_value(T, method)
        return float(value)

    def _no_value(self, T: float, method: str | None) -> UnsupportedError:
        cure = f"Set its `method` to another of {sorted(self.all_methods)}" if method else "Add one with `add_method`"
        return UnsupportedError(
            f"{self.name.capitalize()} of {self.compound} has no value at {T:.5g} K by {method}. {cure}."
        )


class _GuardedAtPressure(_Guarded):
    """A method's `pressure` entry is a pressure-dependent method of the same name, on whichever method is selected."""

    def load_all_methods(self, load_data: bool = True) -> None:
        super().load_all_methods(load_data)
        self.all_methods_P.update(name for name, entry in self.equations.items() if entry.get("pressure"))

    def test_method_validity_P(self, T: float, P: float, method: str) -> Any:
        return method in self.equations or super().test_method_validity_P(T, P, method)

    def calculate_P(self, T: float, P: float, method: str) -> Any:
        if method not in self.equations:
            return super().calculate_P(T, P, method)
        if not 0.0 <= P < inf:
            raise InputError(f"P = {P} is not a pressure. Give it in Pa, zero or more.")
        if P > _HIGHEST_PRESSURE:
            message = (
                f"{self.name.capitalize()} of {self.compound} is extrapolated above {_HIGHEST_PRESSURE / 1e5:g} bar."
            )
            warn_extrapolation_once(self.__dict__.setdefault("_warned", set()), "P", message)
        saturated, entry = self.T_dependent_property(T), self.equations[method]["pressure"]
        overpressure = max(P - vapour_pressure(T, **entry["Psat"]), 0.0)
        return saturated * float(PRESSURE_FORMS[entry["form"]](T, overpressure, **entry["coefficients"]))

    def TP_dependent_property(self, T: float, P: float) -> float:
        """The saturated liquid's value wherever the pressure correction has none, as for a solute above its Tb."""
        if self._method_P in self.equations:
            return float(self.calculate_P(T, P, self._method_P))
        low_pressure = self.T_dependent_property(T)
        corrected = None if self._method_P == NEGLECT_P else super().TP_dependent_property(T, P)
        return low_pressure if corrected is None else float(corrected)


@stored_as("VaporPressure")
class VaporPressure(_Guarded, thermo.VaporPressure):
    """Pa."""


@stored_as("EnthalpyVaporization")
class EnthalpyVaporization(_Guarded, thermo.EnthalpyVaporization):
    """J/mol."""

    def extrapolate(self, T: float, method: str, *arguments: object, **keywords: object) -> Any:
        """thermo's Watson equation has no value beyond a table that ends above our Tc."""
        return 0.0 if self.Tc and T >= self.Tc else super().extrapolate(T, method, *arguments, **keywords)


@stored_as("HeatCapacityGas")
class HeatCapacityGas(_Guarded, thermo.HeatCapacityGas):
    """J/(mol K)."""


@stored_as("HeatCapacityLiquid")
class HeatCapacityLiquid(_Guarded, thermo.HeatCapacityLiquid):
    """J/(mol K)."""


@stored_as("SurfaceTension")
class SurfaceTension(_Guarded, thermo.SurfaceTension):
    """N/m."""


@stored_as("VolumeLiquid")
class VolumeLiquid(_GuardedAtPressure, thermo.VolumeLiquid):
    """m3/mol."""

    property_max = 0.02  # thermo's limit would turn a large triacylglycerol's volume into None


@stored_as("ViscosityLiquid")
class ViscosityLiquid(_GuardedAtPressure, thermo.ViscosityLiquid):
    """Pa s."""


@stored_as("ThermalConductivityLiquid")
class ThermalConductivityLiquid(_GuardedAtPressure, thermo.ThermalConductivityLiquid):
    """W/(m K)."""


CLASSES: dict[str, type[_Guarded]] = {
    cls.__name__: cls
    for cls in (
        VaporPressure,
        EnthalpyVaporization,
        HeatCapacityGas,
        HeatCapacityLiquid,
        SurfaceTension,
        VolumeLiquid,
        ViscosityLiquid,
        ThermalConductivityLiquid,
    )
}


def from_methods(class_name: str, compound: str, methods: list[Method], arguments: Json) -> Curve:
    """An object with these methods, the first selected. `arguments` are for thermo's own methods."""
    equations = {
        method.name: {
            "form": method.equation.form,
            "coefficients": method.equation.coefficients,
            "Tmin": method.Tmin,
            "Tmax": method.Tmax,
            "source": method.source,
            "caveat": method.caveat,
            "error": method.error,
            "pressure": method.pressure,
        }
        for method in methods
    }
    cls = CLASSES[class_name]
    if cls.P_dependent:
        arguments = arguments | {"method_P": methods[0].name if methods[0].pressure else NEGLECT_P}
    # A copy, since the object is the user's to edit. deepcopy takes ten times as long.
    arguments = arguments | {"equations": pickle.loads(pickle.dumps(equations)), "compound": compound}
    return cls.deferring(arguments) if arguments.get("load_data") else cls(**arguments)


def guard(database_object: Curve, compound: str) -> None:
    """Give one of thermo's own objects the same warnings and errors. It keeps its methods."""
    if cls := CLASSES.get(type(database_object).__name__):
        database_object.__class__ = cls
        database_object.equations, database_object.compound = {}, compound
        # thermo's refit of this equation turns up or goes negative near Tc for methanol, ethanol and propane.
        if (
            cls is SurfaceTension
            and database_object.method == "REFPROP_FIT"
            and "REFPROP" in database_object.all_methods
        ):
            database_object.method = "REFPROP"
