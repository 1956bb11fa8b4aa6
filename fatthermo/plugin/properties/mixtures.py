"""thermo's mixture objects for viscosity, conductivity and surface tension, with our rules as their selected method.

thermo's own rules ask for each component's liquid property at the mixture's temperature, which dissolved hydrogen does
not have, and they weigh it by moles, which lets a little hydrogen thin an oil several times over.
"""

from collections.abc import Sequence
from copy import copy
from itertools import compress
from typing import Any, ClassVar, Self

import numpy as np
import thermo
from chemicals import interface, thermal_conductivity, viscosity

from fatthermo._warnings import trial_values
from fatthermo.correlations import liquid_mixing as rules
from fatthermo.errors import UnsupportedError
from fatthermo.parameters import fitted
from fatthermo.parameters.traits import traits
from fatthermo.plugin import inputs
from fatthermo.plugin.properties.records import CURVE_CLASSES, Record
from fatthermo.plugin.stored import Versioned, stored_as
from fatthermo.plugin.thermo_types import Constants, Correlations, Curve, Json

METHOD = "FATTHERMO"
_FORMAT_1 = "FATTHERMO_FORMAT_1"  # what the phases of a flasher stored in that format did
_SOLUTE_REDUCED_T = 0.98  # a component above this enters a liquid with its properties there
_GLASSY_REDUCED_T = 0.2  # likewise below this, where a supercooled liquid's curves run away
_DILUTE_VOLUME = 1e6  # m3/mol
_OF_EVERY_FLASH = ("VaporPressures", "HeatCapacityGases")


def traits_of(constants: Constants) -> list[rules.Traits]:
    """Of each component."""
    keys = [CAS or name for CAS, name in zip(constants.CASs, constants.names, strict=True)]
    known = (constants.MWs, constants.Tcs, constants.atomss, constants.UNIFAC_Dortmund_groups, constants.smiless)
    return list(map(traits, keys, *(column or [None] * constants.N for column in known)))


def value_in_liquid(curve: Curve, Tc: float, T: float, P: float, is_trace: bool = False) -> float:
    """A component's own value. Only our equations follow pressure: thermo's corrections are often worse than none."""
    if is_trace or T > _SOLUTE_REDUCED_T * Tc:  # so that any extrapolation is without effect, or by design
        with trial_values():
            return value_in_liquid(curve, Tc, min(T, _SOLUTE_REDUCED_T * Tc), P)
    if getattr(curve, "method_P", None) in getattr(curve, "equations", ()):
        return curve.TP_dependent_property(T, P)  # type: ignore[no-any-return]
    return curve.T_dependent_property(T)  # type: ignore[no-any-return]


class _Rule(Versioned, thermo.utils.MixtureProperty):
    """Holds all its numbers, so that a stored one gives what it gave."""

    RAISE_PROPERTY_CALCULATION_ERROR = skip_prop_validity_check = True  # our curves raise and warn for themselves
    _NEEDS: ClassVar[tuple[str, ...]]

    @classmethod
    def adopt(cls, plain: Curve, constants: Constants, method: str = METHOD) -> Self:
        """A copy of thermo's object, with that method selected."""
        new: Self = copy(plain)
        new.__class__, new.all_methods, new.method = cls, plain.all_methods | {method}, method
        new.known = {name: getattr(constants, name) for name in ("names", *cls._NEEDS)}
        return new

    def calculate(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> float:
        if method not in (METHOD, _FORMAT_1):
            return super().calculate(T, P, zs, ws, method)  # type: ignore[no-any-return]
        return self._mixed(T, P, inputs.amounts(zs, len(self.MWs)), method)

    def test_method_validity(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> bool:
        return method in (METHOD, _FORMAT_1) or bool(super().test_method_validity(T, P, zs, ws, method))

    def _mixed(self, T: float, P: float, zs: list[float], method: str) -> float:
        raise NotImplementedError

    def _present(self, values: Sequence[float | None], zs: list[float]) -> list[float]:
        named = compress(zip(self.known["names"], values, strict=True), zs)
        if names := [name for name, value in named if value is None]:
            raise UnsupportedError(
                f"The database lacks a transport property, or a constant for one, of {', '.join(names)}."
            )
        return [value for value in compress(values, zs) if value is not None]


class _LiquidRule(_Rule):
    _NEEDS = ("Tcs",)
    QUANTITY: ClassVar[str]
    traits: Sequence[Json]
    weights: dict[str, float]

    def _values(self, curves: Sequence[Curve], T: float, P: float, zs: list[float], floor: float) -> list[float]:
        self._present(self.known["Tcs"], zs)
        own = zip(curves, self.known["Tcs"], zs, strict=True)
        values = [value_in_liquid(curve, Tc, max(T, floor * Tc), P, z < 1e-3) if z else None for curve, Tc, z in own]
        return self._present(values, zs)

    def _mixed(self, T: float, P: float, zs: list[float], method: str) -> float:
        T, floor = inputs.within("T", T, inputs.T_LIMITS, " K"), _GLASSY_REDUCED_T * (method == METHOD)
        values, present = self._values(self.pure_objs(), T, P, zs, floor), self._present(zs, zs)
        if len(values) == 1:
            return values[0]
        if method == _FORMAT_1:
            return self._in_format_1(T, P, zs, values)
        own = [rules.Traits(**one) for one in compress(self.traits, zs)]
        return rules.RULES[self.QUANTITY](rules.Liquid(T, np.array(present), np.array(values), own), self.weights)

    def _in_format_1(self, T: float, P: float, zs: list[float], values: list[float]) -> float:
        raise NotImplementedError

    def _shares(self, zs: list[float], power: float) -> list[float]:
        weights = [z * MW**power for z, MW in zip(zs, self.MWs, strict=True) if z]
        return [weight / sum(weights) for weight in weights]


@stored_as("ViscosityLiquidMixture")
class ViscosityLiquidMixture(_LiquidRule, thermo.ViscosityLiquidMixture):
    """Pa s."""

    QUANTITY = "mu_l"

    def _in_format_1(self, T: float, P: float, zs: list[float], values: list[float]) -> float:
        return float(np.exp(np.dot(self._shares(zs, rules.SURFACE), np.log(values))))


@stored_as("ThermalConductivityLiquidMixture")
class ThermalConductivityLiquidMixture(_LiquidRule, thermo.ThermalConductivityLiquidMixture):
    """W/(m K)."""

    QUANTITY = "k_l"

    def _in_format_1(self, T: float, P: float, zs: list[float], values: list[float]) -> float:
        return float(thermal_conductivity.DIPPR9H(self._shares(zs, rules.MASS), values))


@stored_as("SurfaceTensionMixture")
class SurfaceTensionMixture(_LiquidRule, thermo.SurfaceTensionMixture):
    """N/m."""

    QUANTITY = "sigma"

    def _in_format_1(self, T: float, P: float, zs: list[float], values: list[float]) -> float:
        densities = [1.0 / V for V in self._values(self.VolumeLiquids, T, P, zs, 0.0)]
        return float(interface.Winterfeld_Scriven_Davis(self._present(zs, zs), values, densities))


class _GasRule(_Rule):
    """The dilute gas's value, and a term for its density."""

    _NEEDS = ("Tcs", "Pcs", "Vcs", "Zcs", "omegas")

    def at_volume(self, T: float, P: float, zs: list[float], V: float) -> float:
        """For a phase, which knows its volume."""
        if self.method not in (METHOD, _FORMAT_1):
            return float(self.mixture_property(T, P, zs))
        return self._dense(T, P, V, zs)

    def _mixed(self, T: float, P: float, zs: list[float], method: str) -> float:
        """With only T and P to go by, the volume is Peng and Robinson's."""
        eos = thermo.PRMIX(*self._constants(zs, "Tcs", "Pcs", "omegas"), zs=self._present(zs, zs), T=T, P=P)
        return self._dense(T, P, eos.V_l if eos.phase == "l" else eos.V_g, zs)

    def _values(self, T: float, zs: list[float]) -> list[float]:
        own = zip(self.pure_objs(), zs, strict=True)
        return self._present([curve.T_dependent_property(T) if z else None for curve, z in own], zs)

    def _constants(self, zs: list[float], *names: str) -> list[list[float]]:
        return [self._present(self.known[name], zs) for name in names]

    def _dense(self, T: float, P: float, V: float, zs: list[float]) -> float:
        raise NotImplementedError


@stored_as("ViscosityGasMixture")
class ViscosityGasMixture(_GasRule, thermo.ViscosityGasMixture):
    """Pa s."""

    def _dense(self, T: float, P: float, V: float, zs: list[float]) -> float:
        ys, MWs, critical = self._present(zs, zs), self._present(self.MWs, zs), self._constants(zs, "Tcs", "Pcs", "Vcs")
        dense, dilute = (viscosity.Lorentz_Bray_Clarke(T, P, at, ys, MWs, *critical) for at in (V, _DILUTE_VOLUME))
        return float(viscosity.Herning_Zipperer(ys, self._values(T, zs), MWs) + dense - dilute)


@stored_as("ThermalConductivityGasMixture")
class ThermalConductivityGasMixture(_GasRule, thermo.ThermalConductivityGasMixture):
    """W/(m K)."""

    def _dense(self, T: float, P: float, V: float, zs: list[float]) -> float:
        ys, MWs = self._present(zs, zs), self._present(self.MWs, zs)
        dilute = thermal_conductivity.Wassiljewa_Herning_Zipperer(ys, self._values(T, zs), MWs)
        means = [float(np.dot(ys, own)) for own in (MWs, *self._constants(zs, "Tcs", "Pcs", "Vcs", "Zcs"))]
        return float(thermal_conductivity.Stiel_Thodos_dense(T, *means, V, dilute))


_LIQUID_RULES = (ViscosityLiquidMixture, ThermalConductivityLiquidMixture, SurfaceTensionMixture)
_RULES = {cls.__name__: cls for cls in (*_LIQUID_RULES, ViscosityGasMixture, ThermalConductivityGasMixture)}


def rule_of(correlations: Correlations, name: str) -> Curve:
    """The package's object of that name. A package of format 1 has thermo's own, which its phases did not use."""
    found = getattr(correlations, name)
    return found if isinstance(found, _Rule) else _RULES[name].adopt(found, correlations.constants, _FORMAT_1)


@stored_as("PropertyCorrelationsPackage")
class Package(Versioned, thermo.PropertyCorrelationsPackage):
    """Keeps our rules where thermo would set its own up again."""

    @classmethod
    def deferring(cls, constants: Constants, records: Sequence[Record]) -> Self:
        """It takes each list of curves from the records, and sets up the mixing rules, when they are first read."""
        new = cls.__new__(cls)
        new.constants, new.skip_missing, new._records = constants, False, records
        for name in _OF_EVERY_FLASH:
            getattr(new, name)
        return new

    def __getattr__(self, name: str) -> Any:
        if name not in self.correlations or not (records := self.__dict__.get("_records")):
            return object.__getattribute__(self, name)
        if name in CURVE_CLASSES:
            return self.__dict__.setdefault(name, [one.curves[name] for one in records])
        return getattr(self._whole(), name)

    def _whole(self) -> Self:
        if "_records" in self.__dict__:
            curves = {name: getattr(self, name) for name in CURVE_CLASSES}
            with trial_values():  # the mixture rules sample each curve as they are set up
                self.__dict__.update(
                    vars(with_rules(thermo.PropertyCorrelationsPackage(self.constants, **curves))) | self.__dict__
                )
            self.__dict__.pop("_records", None)
        return self

    def __getstate__(self) -> Json:
        return self._whole().__dict__

    def as_json(self, *arguments: object, **keywords: object) -> Json:
        """A stored package is whole."""
        return dict(thermo.PropertyCorrelationsPackage.as_json(self._whole(), *arguments, **keywords))

    def subset(self, idxs: Sequence[int] | slice) -> Correlations:
        """Of these components."""
        with trial_values():
            return with_rules(super().subset(idxs))

    def __add__(self, other: Correlations) -> Correlations:
        with trial_values():
            return with_rules(thermo.PropertyCorrelationsPackage.__add__(self._whole(), _as_whole(other)))

    def __radd__(self, other: Correlations) -> Correlations:
        with trial_values():
            return with_rules(thermo.PropertyCorrelationsPackage.__add__(_as_whole(other), self._whole()))


def _as_whole(package: Correlations) -> Correlations:
    return package._whole() if isinstance(package, Package) else package


def with_rules(package: Correlations) -> Correlations:
    """A new package of thermo's, changed in place."""
    package.__class__, own = Package, traits_of(package.constants)
    keys = {one.key for one in own}
    # For a salt or a mineral acid in water, thermo has rules that were made for them.
    formulas = zip(own, package.constants.atomss, strict=True)
    has_salt = any(atoms and "C" not in atoms and not one.water + one.gas for one, atoms in formulas)
    for name, cls in _RULES.items():
        plain = getattr(package, name)
        setattr(package, name, rule := cls.adopt(plain, package.constants))
        if isinstance(rule, _LiquidRule):
            weights = fitted.load(fitted.MIXING_FILE)[rule.QUANTITY]
            rule.traits, rule.weights = [one._asdict() for one in own], rules.weights_among(weights, keys)
            if has_salt and plain.method in ("Laliberte", "MAGOMEDOV"):
                rule.method = plain.method
    return package
