"""What a parameter set knows about one lipid or other compound."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from fatthermo.correlations.forms import FORMS
from fatthermo.correlations.jet import Number

DATABASE = "database of thermo and chemicals"


class Equation(NamedTuple):
    """One of `FORMS`, with its coefficients."""

    form: str
    coefficients: Mapping[str, object]

    def __call__(self, T: Number) -> Number:
        return FORMS[self.form](T, **self.coefficients)


class Compression(TypedDict):
    """One of `PRESSURE_FORMS`, its coefficients, and those of the vapour pressure from which it counts."""

    form: str
    coefficients: Mapping[str, object]
    Psat: Mapping[str, object]


@dataclass(frozen=True)
class Method:
    """A named equation for one property. `caveat` says how the compound lies outside what it was made for.

    `error` is the relative band that holds nine in ten measurements.
    """

    name: str
    equation: Equation
    Tmin: float
    Tmax: float
    source: str
    caveat: str = ""
    error: float | None = None
    pressure: Compression | None = None


class Constant(NamedTuple):
    """A value in SI units, where it came from, and the band, in its own unit, that holds nine in ten measurements."""

    value: float
    source: str
    error: float | None = None


@dataclass(frozen=True)
class PureProperties:
    """Constants by thermo's names in the singular; methods by thermo's class names, the one to use first."""

    constants: dict[str, Constant]
    methods: dict[str, list[Method]]

    def __getitem__(self, name: str) -> float:
        return self.constants[name].value
