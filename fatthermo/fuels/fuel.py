"""`fatthermo.fuel`, and the `Fuel` that it returns."""

from collections.abc import Mapping
from functools import cached_property
from math import inf
from typing import TypeAlias

from fatthermo._notebook import shares, summary
from fatthermo._warnings import warn
from fatthermo.errors import ModelWarning
from fatthermo.fuels import standards
from fatthermo.fuels.composition import masses_of
from fatthermo.fuels.estimates import SHEET, Estimate, Sources
from fatthermo.fuels.properties import Properties
from fatthermo.molecules.groups import mean_groups
from fatthermo.parameters.user_fits import Parameters
from fatthermo.plugin import inputs
from fatthermo.plugin.thermo_types import Json, Stream
from fatthermo.process.blends import BlendSource, Part
from fatthermo.process.hydrotreating import Hydrotreating

FuelSource: TypeAlias = "BlendSource | Stream | Hydrotreating | Fuel | Mapping[Fuel, float]"


class Fuel(Properties):
    """A liquid fuel, as `fatthermo.fuel` returns it. The properties are those of the dry fuel.

    Attributes
    ----------
    composition : dict
        Its mass fractions by name, water included, [-]
    flasher : Flasher
        The model of the dry fuel.
    zs : list of float
        The dry fuel's mole fractions in that flasher, [-]

    Examples
    --------
    >>> import fatthermo as ft
    >>> biodiesel = ft.fuel(ft.oil("soybean").biodiesel())
    >>> round(biodiesel.density, -1), round(1e6 * biodiesel.kinematic_viscosity)
    (880.0, 4)
    """

    def __repr__(self) -> str:
        main = sorted(self.composition.items(), key=lambda entry: -entry[1])
        listed = ", ".join(f"{100 * share:.3g} % {name}" for name, share in main[:3])
        return f"<Fuel: {listed}{f' and {len(main) - 3} more' * (len(main) > 3)}>"

    def _repr_html_(self) -> str:
        found = {name.replace("_", " "): self._sources.attempt(name) for name in SHEET}
        rows = [("", "value", "unit")]
        for name, one in found.items():
            if isinstance(one, Estimate):
                value, error, unit = standards.as_on_a_sheet(one.value, one.error, one.unit)
                rows.append((name, standards.with_error(value, error), unit))
        left_out = " ".join(f"The {name} is left out. {why}" for name, why in found.items() if isinstance(why, str))
        note = f"The density is at 15 C, and the viscosity at 40 C. {left_out}"
        return summary("Fuel", rows, shares("component", self.composition), note=note)

    @cached_property
    def _sources(self) -> Sources:
        return Sources(self)

    def provenance(self) -> dict[str, Json]:
        """Its specification sheet. A property that cannot be estimated is left out, with a warning.

        Returns
        -------
        dict
            By property: its `value` and `error` in its SI `unit`, its `source`, and the `evidence` for it, which may be
            "unchecked". The error is meant to hold nine in ten measurements.

        Examples
        --------
        >>> import fatthermo as ft
        >>> sorted(ft.fuel({"hexadecane": 1}).provenance()["density"])
        ['error', 'evidence', 'source', 'unit', 'value']
        """
        found = {name: self._sources.attempt(name) for name in SHEET}
        for name, why in found.items():
            if isinstance(why, str):
                warn(f"The {name.replace('_', ' ')} is left out. {why}", ModelWarning)
        return {name: one._asdict() for name, one in found.items() if isinstance(one, Estimate)}

    def check(self, standard: str) -> standards.Check:
        """How it stands against a standard. This is no certification.

        Parameters
        ----------
        standard : str
            "EN 14214", "ASTM D6751", "EN 15940" or "ASTM D7566". "EN 15940" is class A unless "class B" follows, and
            "ASTM D7566" is neat HEFA unless "blend" follows.

        Returns
        -------
        Check
            It prints as a table.

        Examples
        --------
        >>> import fatthermo as ft
        >>> ft.fuel(ft.oil("soybean").biodiesel()).check("EN 14214").failed
        ['iodine value']
        """
        return standards.check(standard, self._sources.attempt)


def fuel(source: FuelSource, *, cut: str | None = None, parameters: Parameters = "recommended") -> Fuel:
    """A liquid fuel, whose properties are estimated from its composition.

    Parameters
    ----------
    source : dict, Oil, stream or Hydrotreating
        A dict has the masses, on any scale, of compounds, oils, pseudocomponents, tables of cuts or other fuels. An
        oil, such as `oil.biodiesel()`, gives its species. A stream gives all but its gases up to butane, and warns if
        those are over 0.01 %. A hydrotreater's result gives its whole liquid, without water and gases.
    cut : str, optional
        "naphtha", "jet" or "diesel" takes that cut of a hydrotreater instead.
    parameters : str, path or Fit
        As for `fatthermo.flasher`.

    Returns
    -------
    Fuel
        Each of its properties is found when it is first read.

    Examples
    --------
    >>> import fatthermo as ft
    >>> round(ft.fuel({"hexadecane": 1}).density)
    777
    """
    if isinstance(source, Fuel):
        source = source._masses
    elif isinstance(source, Mapping) and any(isinstance(key, Fuel) for key in source):
        source = mean_groups(
            (_entries(key), inputs.within("A mass", mass, (0.0, inf), "")) for key, mass in source.items()
        )
    return Fuel(masses_of(source, cut), parameters)


def _entries(key: object) -> Mapping[Part, float]:
    return key._masses if isinstance(key, Fuel) else masses_of(key, None)
