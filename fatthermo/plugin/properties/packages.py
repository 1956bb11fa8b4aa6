"""From a user's list to records, and from those to thermo's two packages."""

from collections.abc import Iterable, Sequence
from typing import Any

import thermo

from fatthermo.molecules.smiles import identifiers
from fatthermo.molecules.substance import Substance
from fatthermo.parameters.cpa_pure import modelled_lipid
from fatthermo.parameters.sets import check_parameter_set
from fatthermo.plugin import coolprop_index
from fatthermo.plugin.properties.database import guarded_record, organic_record, thermos_records
from fatthermo.plugin.properties.identities import Component, resolve
from fatthermo.plugin.properties.lipids import OfLipid
from fatthermo.plugin.properties.mixtures import Package
from fatthermo.plugin.properties.pseudocomponents import OfPseudocomponent
from fatthermo.plugin.properties.records import Record
from fatthermo.plugin.thermo_types import Constants, Correlations

_IDENTIFIERS = ("InChIs", "InChI_Keys")


class _Constants(thermo.ChemicalConstantsPackage):
    """Takes each list from the records when it is first read. It is stored as thermo's."""

    __slots__ = ("_records",)
    non_json_attributes = (*thermo.ChemicalConstantsPackage.non_json_attributes, "_records")

    def __init__(self, records: Sequence[Record]) -> None:
        self._records = records
        first = ("MWs", "CASs", "atomss")  # from which thermo works out more
        super().__init__(**{name: [one.constants[name] for one in records] for name in first})
        for name in self.properties:
            if name not in first:
                delattr(self, name)

    def __getattr__(self, name: str) -> Any:
        if name not in self.properties:
            raise AttributeError(f"'ChemicalConstantsPackage' object has no attribute {name!r}")
        values = [one.constants[name] for one in self._records]
        if name in _IDENTIFIERS:  # no record has them from a SMILES, as that imports RDKit
            both = zip(values, self.smiless, strict=True)
            values = [own or (identifiers(text)[_IDENTIFIERS.index(name)] if text else None) for own, text in both]
        setattr(self, name, values)
        return values

    def __getstate__(self) -> tuple[None, dict[str, object]]:
        slots = thermo.ChemicalConstantsPackage.__slots__
        return None, {name: getattr(self, name) for name in slots if name in self.properties or hasattr(self, name)}


def from_IDs(IDs: Iterable[Component], parameters: str = "recommended") -> tuple[Constants, Correlations]:
    """The constants and correlations of these components, as thermo's two packages.

    Parameters
    ----------
    IDs : iterable
        Each is a name, a `Compound`, an `Oil` or a `Pseudocomponent`.
    parameters : str
        "recommended", or "published" for the source papers' equations wherever they cover a property.

    Returns
    -------
    constants : thermo.ChemicalConstantsPackage
        In SI units, with molar masses in g/mol.
    correlations : thermo.PropertyCorrelationsPackage
        Each curve also has a `provenance()`.

    Examples
    --------
    >>> import fatthermo as ft
    >>> constants, correlations = ft.from_IDs(["methyl palmitate"], parameters="published")
    >>> round(correlations.HeatCapacityLiquids[0](340.0), 1)  # J/(mol K)
    589.4

    References
    ----------
    Ceriani, Gani and Meirelles, Fluid Phase Equilib. 2009, 283, 49.

    Sirimongkolgal et al., "Gibbs energy additivity approaches in estimation of density of fatty [acids]".
    """
    return build_packages(records_of(IDs, parameters))


def records_of(IDs: Iterable[Component], parameters: str) -> list[Record]:
    """One for each entry."""
    check_parameter_set(parameters)
    return _records(resolve(IDs), parameters)


def record_of(substance: Substance, parameters: str) -> Record:
    """From the source that serves it."""
    return _records([substance], parameters)[0]


def _records(substances: Sequence[Substance], parameters: str) -> list[Record]:
    coolprop_index.load()
    both = [(one, _ours(one, parameters)) for one in substances]
    plain = thermos_records([one.CAS for one, record in both if not record])
    return [record or guarded_record(next(plain), one, parameters) for one, record in both]


def _ours(substance: Substance, parameters: str) -> Record | None:
    if substance.pseudo:
        return OfPseudocomponent(substance, substance.pseudo, parameters).record()
    lipid = modelled_lipid(substance)
    return OfLipid(substance, lipid, parameters).record() if lipid else organic_record(substance, parameters)


def build_packages(records: Sequence[Record]) -> tuple[Constants, Correlations]:
    """They share the records' correlation objects."""
    constants = _Constants(records)
    return constants, Package.deferring(constants, records)
