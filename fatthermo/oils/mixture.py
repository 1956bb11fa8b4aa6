"""The `Oil` class."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral

from fatthermo._notebook import shares, summary
from fatthermo.errors import InputError
from fatthermo.files.grid import FilePath
from fatthermo.molecules.compound import Compound, from_structure, identify
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.names import write_name
from fatthermo.molecules.structure import Chain, Kind, formula
from fatthermo.oils import stored
from fatthermo.oils.means import Means
from fatthermo.oils.minor import PPM, Minor, diluted, lipid_share
from fatthermo.oils.populations import (
    Population,
    chain_moles,
    mean_molecule,
    pool_of,
    scaled,
)
from fatthermo.oils.species import Census


@dataclass(frozen=True)
class Oil:
    """A mixture of acylglycerols, fatty acids or their esters, as `fatthermo.oil` returns it.

    It enters a flash as one component, its mean molecule; `split` gives several.

    Attributes
    ----------
    name : str
        The name that results use.

    Examples
    --------
    >>> import fatthermo as ft
    >>> oil = ft.oil({"C18:1": 100})
    >>> oil.formula, round(oil.MW, 1), round(oil.iodine_value)
    ('C57H104O6', 885.4, 86)
    """

    name: str
    _populations: tuple[Population, ...] = field(repr=False)  # one mole in all
    _minor: Minor = field(default=(), repr=False)

    def __repr__(self) -> str:
        return f"<Oil {self.name!r}: {self.formula}, {self.MW:.1f} g/mol, iodine value {self.iodine_value:.0f}>"

    def _repr_html_(self) -> str:
        indices = [
            ("", "value", "unit"),
            ("molar mass", f"{self.MW:.1f}", "g/mol"),
            ("iodine value", f"{self.iodine_value:.1f}", "g/100 g"),
            ("saponification value", f"{self.saponification_value:.1f}", "mg KOH/g"),
            ("acid value", f"{self.acid_value:.1f}", "mg KOH/g"),
            *((name, ppm, "mg/kg") for name, ppm in self._minor),
        ]
        kinds, acids = shares("kind of molecule", self.kinds), shares("fatty acid", self.fatty_acids)
        return summary(f"{self.name}: {self.formula}", indices, kinds, acids)

    @cached_property
    def _lipid(self) -> Lipid:
        return mean_molecule(self._populations)

    @cached_property
    def _means(self) -> Means:
        return Means([self._populations])

    @property
    def MW(self) -> float:
        """Mean molar mass, [g/mol]"""
        return self._lipid.MW

    @property
    def formula(self) -> str:
        """The formula of the mean molecule."""
        return formula(self._lipid.atoms)

    @property
    def atoms(self) -> dict[str, float]:
        """The count of each element in the mean molecule."""
        return dict(self._lipid.atoms)

    @property
    def double_bonds(self) -> float:
        """The count of double bonds between carbons in the mean molecule, [-]"""
        return self._lipid.counts.double_bonds

    @property
    def iodine_value(self) -> float:
        """The iodine that its double bonds take up, [g/100 g]"""
        return self._means.iodine_value[0]

    @property
    def saponification_value(self) -> float:
        """The KOH that its esters and free acids take up together, [mg/g]"""
        return self._means.saponification_value[0]

    @property
    def acid_value(self) -> float:
        """The KOH that its free acids take up, [mg/g]"""
        return self._means.acid_value[0]

    @property
    def higher_heating_value(self) -> float:
        """Heat of combustion of the liquid at 25 C, with the water condensed, [J/kg]"""
        return self._means.higher_heating_value[0]

    @property
    def lower_heating_value(self) -> float:
        """Heat of combustion of the liquid at 25 C, with the water as vapour, [J/kg]"""
        return self._means.lower_heating_value[0]

    @cached_property
    def melting_point(self) -> float:
        """The melting point as a lab's slip point would find it, where 2 to 4 % of the oil is solid, [K]

        Examples
        --------
        >>> import fatthermo as ft
        >>> 30 < ft.oil("cocoa butter").melting_point - 273.15 < 37
        True
        """
        from fatthermo.crystals.mixture import Crystals, slip_point  # which builds on this package

        return slip_point(Crystals([stored.to_text(self._populations)]))

    @property
    def fatty_acids(self) -> dict[str, float]:
        """Mass fractions of all its acids, free or bound."""
        return self._means.fatty_acids[0]

    @property
    def kinds(self) -> dict[str, float]:
        """Mass fractions of its kinds of molecule, named as in `Compound.kind`."""
        return self._means.kinds[0]

    @property
    def minor_ppm(self) -> dict[str, float]:
        """Each sterol, tocopherol and the like by name. They reach a flash through `split` alone, [mg/kg]"""
        return dict(self._minor)

    @property
    def _without_minor(self) -> "Oil":
        return replace(self, _minor=()) if self._minor else self

    def species(self, n: int | None = None) -> dict[str, float]:
        """Its molecules by name, the largest share first.

        Parameters
        ----------
        n : int, optional
            How many to list; by default all.

        Returns
        -------
        dict
            Their mass fractions in the oil, [-]

        Examples
        --------
        >>> import fatthermo as ft
        >>> list(ft.oil("cocoa butter", distribution="1,3-random-2-random").species(3))
        ['POS', 'SOS', 'POP']
        """
        main = Census(self._populations).main(None if n is None else _count(n))
        total = self.MW
        return {write_name(structure): mass / total for structure, mass in main}

    def split(self, n: int | None = None) -> "dict[Compound | Oil, float]":
        """Components for a flash, which together hold exactly the oil's mass, atoms and acids.

        The main species come as compounds, each at its true amount. The remaining molecules of each kind make one
        smaller oil.

        Parameters
        ----------
        n : int, optional
            The most components to give; by default one for each kind. Each of `minor_ppm` adds one more.

        Returns
        -------
        dict
            The mass fraction of each `Compound` or `Oil`, [-]

        Examples
        --------
        >>> import fatthermo as ft
        >>> [part.name for part in ft.oil("sunflower").split(4)]
        ['trilinolein', 'OLL', 'PLL', 'other triacylglycerols of sunflower oil']
        """
        if self._minor:
            own = {part: share * lipid_share(self._minor) for part, share in self._without_minor.split(n).items()}
            return own | {identify(name): PPM * ppm for name, ppm in self._minor}
        kinds = len(self.kinds)
        n = kinds if n is None else _count(n)
        if n == 1 and len(self._lipid.species) > 1:
            return {self: 1.0}
        if n < kinds:
            raise InputError(f"{self.name} has {kinds} kinds of molecule. Split it into {kinds} or more components.")
        census = Census(self._populations)
        count = next(count for count in range(n, -1, -1) if count + census.kinds_left(count) <= n)
        main = census.main(count)
        parts: dict[Compound | Oil, float] = {from_structure(structure): mass / self.MW for structure, mass in main}
        for kind, rest in census.rest(count).items():
            other = "other " * any(structure.kind is kind for structure, _ in main)
            parts[oil_of(f"{other}{kind}s of {self.name}", rest)] = sum(one.mass for one in rest) / self.MW
        return parts

    def biodiesel(self, alcohol: str = "methanol") -> "Oil":
        """The esters that all its acids make with an alcohol.

        Parameters
        ----------
        alcohol : str
            "methanol", "ethanol" or another straight primary alcohol.

        Returns
        -------
        Oil
            The esters, without the glycerol.

        Examples
        --------
        >>> import fatthermo as ft
        >>> ft.oil("triolein").biodiesel("ethanol").species()
        {'ethyl oleate': 1.0}
        """
        short = {"methyl": "methanol", "ethyl": "ethanol"}
        found = identify(short.get(alcohol, alcohol) if isinstance(alcohol, str) else alcohol)
        if not found._structure or found._structure.kind is not Kind.ALCOHOL:
            raise InputError(f"{found.name} is not a straight primary alcohol. Use 'methanol', 'ethanol' or the like.")
        prefix = found.name.removeprefix("1-").removesuffix("ol").removesuffix("an").removesuffix("-1-")
        return self._single_chains(f"{prefix}yl esters", found._structure.alkyl)

    def split_acids(self) -> "Oil":
        """The free acids that complete hydrolysis gives.

        Returns
        -------
        Oil
            The acids, without the glycerol.

        Examples
        --------
        >>> import fatthermo as ft
        >>> ft.oil("triolein").split_acids().species()
        {'oleic acid': 1.0}
        """
        return self._single_chains("acids", None)

    def _single_chains(self, what: str, alkyl: Chain | None) -> "Oil":
        chains = chain_moles(self._populations)
        return self._reacted(
            oil_of(f"{self.name} {what}", [Population(1.0, (pool_of(chains),), alkyl)]), chains.values()
        )

    def _reacted(self, product: "Oil", moles: Iterable[float]) -> "Oil":
        """With this oil's minor lipids, of which none is lost. One mole of this oil gave those `moles` of it."""
        return (
            replace(product, _minor=diluted(self._minor, sum(moles) * product.MW / self.MW)) if self._minor else product
        )

    def hydrogenated(self) -> "Oil":
        """The same molecules with every double bond of their acids saturated.

        Returns
        -------
        Oil
            The fully hardened fat.

        Examples
        --------
        >>> import fatthermo as ft
        >>> ft.oil("triolein").hydrogenated().species()
        {'tristearin': 1.0}
        """
        populations = tuple(population.hydrogenated() for population in self._populations)
        return self._reacted(Oil(f"hydrogenated {self.name}", populations), [1.0])

    def save(self, path: FilePath, *, overwrite: bool = False) -> None:
        """Write it to a file, whose path then serves wherever an oil's name does.

        Parameters
        ----------
        path : str or path
            Its name ends in .json.
        overwrite : bool
            Whether an existing file may be replaced.

        Examples
        --------
        >>> import fatthermo as ft
        >>> blend = ft.oil({"palm": 70, "tallow": 30}, name="tank 7")
        >>> blend.save("tank7.json")
        >>> ft.oil("tank7.json") == blend
        True
        """
        stored.save(path, self.name, self._populations, self._minor, overwrite)


def oil_of(name: str, populations: Sequence[Population]) -> Oil:
    """From any amount of molecules."""
    present = [population for population in populations if population.moles > 0]
    return Oil(name, tuple(scaled(present, 1 / sum(population.moles for population in present))))


def _count(n: object) -> int:
    if isinstance(n, bool) or not isinstance(n, Integral) or int(n) < 1:
        raise InputError(f"The number of species is {n!r}. Give a whole number from 1 up.")
    return int(n)
