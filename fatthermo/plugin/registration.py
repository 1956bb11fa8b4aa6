"""`fatthermo.register`: our components at thermo's own entry points.

The hooks of `thermo` and `chemicals` do not reach far enough. Their user databases hold correlations in a few forms but
no constants, and an added name cannot be removed, loses to formulas such as OOO, and reverts when the large database
loads. So two functions are replaced, through which every entry point goes, and nothing else is touched.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import wraps
from typing import Self

import thermo
from chemicals.identifiers import search_chemical
from thermo.chemical_package import _from_IDs as thermos_from_IDs

from fatthermo.errors import InputError
from fatthermo.molecules.compound import Compound
from fatthermo.molecules.names import tidy
from fatthermo.molecules.pseudocomponent import Pseudocomponent
from fatthermo.molecules.structure import GLYCERIDES
from fatthermo.molecules.substance import Substance
from fatthermo.oils.oil import Oil
from fatthermo.parameters.cpa_pure import modelled_lipid
from fatthermo.parameters.sets import check_parameter_set
from fatthermo.petroleum.tables import find_pseudocomponents
from fatthermo.plugin.chemical import fill_chemical
from fatthermo.plugin.properties.database import thermos_records
from fatthermo.plugin.properties.identities import Component, resolve
from fatthermo.plugin.properties.packages import build_packages, record_of
from fatthermo.plugin.properties.records import Record
from fatthermo.plugin.thermo_types import Constants, Correlations

# Below these it is a solvent, for which thermo has measurements or a reference equation.
_SHORTEST_ACYL, _SHORTEST_ALKYL = 6, 13


class Registration:
    """One call of `register`. Leaving its `with` block undoes that call alone."""

    def __init__(self, named: dict[str, Substance], parameters: str) -> None:
        self._named, self._parameters = named, parameters

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self in _active:
            _active.remove(self)
        if not _active:
            unregister()


_active: list[Registration] = []
_replaced: list[tuple[type, str, object]] = []


def register(*components: Component | Iterable[Component], parameters: str = "recommended") -> Registration:
    """Make `thermo.Chemical`, `Mixture`, `Stream` and `ChemicalConstantsPackage.from_IDs` use our lipids and oils.

    They then take our names, shorthand and built-in oils, and our objects. Other compounds stay as thermo has them.
    It holds for the whole process, until `unregister` or the end of its `with` block.

    Parameters
    ----------
    *components : Oil, Pseudocomponent, Compound, str, or collections of them
        To be known by their names as well.
    parameters : str
        "recommended" or "published".

    Returns
    -------
    context manager
        The end of its `with` block undoes this call alone.

    Examples
    --------
    >>> import thermo
    >>> import fatthermo as ft
    >>> with ft.register():
    ...     round(thermo.Chemical("triolein").rhol, -1)
    910.0
    """
    check_parameter_set(parameters)
    named: dict[str, Substance] = {}
    for entry in (one for given in components for one in _entries(given)):
        (substance,) = resolve([entry])
        if named.setdefault(tidy(substance.name), substance) != substance:
            raise InputError(f"Two different components are named {substance.name!r}. Give each a name of its own.")
        if isinstance(entry, str):
            named[tidy(entry)] = substance
        if substance.CAS:
            named[substance.CAS] = substance
    if not _replaced:
        _replace()
    _active.append(Registration(named, parameters))
    return _active[-1]


def unregister() -> None:
    """Undo every `register`, so that thermo is as it was. Objects made meanwhile keep working.

    Examples
    --------
    >>> import fatthermo as ft
    >>> import thermo
    >>> _ = ft.register()
    >>> oil = thermo.Chemical("sunflower oil")
    >>> ft.unregister()
    >>> round(oil.rhol, -1)
    920.0
    """
    _active.clear()
    while _replaced:
        setattr(*_replaced.pop())


def _entries(given: Component | Iterable[Component]) -> list[Component]:
    if table := find_pseudocomponents(given):
        return list(table)
    is_profile = isinstance(given, Mapping) and any(isinstance(key, str) for key in given)
    if isinstance(given, str | os.PathLike | Oil) or is_profile or not isinstance(given, Iterable):
        return [given]  # type: ignore[list-item]
    return list(given)


def _replace() -> None:
    thermos_init = thermo.Chemical.__init__

    @wraps(thermos_init)
    def init(self: object, ID: object, T: float = 298.15, P: float = 101325, autocalc: bool = True) -> None:
        if record := _record(ID):
            fill_chemical(self, thermos_init, record, T, P, autocalc)
            vars(self)["ID"] = ID
        else:
            thermos_init(self, ID, T, P, autocalc)

    for owner, name, ours in (
        (thermo.Chemical, "__init__", init),
        (thermo.ChemicalConstantsPackage, "_from_IDs", staticmethod(_from_IDs)),
    ):
        _replaced.append((owner, name, vars(owner)[name]))
        setattr(owner, name, ours)


def _from_IDs(IDs: Sequence[object], correlations: bool = False) -> Constants | tuple[Constants, Correlations]:
    ours = [_record(ID) for ID in IDs]
    if not any(ours):
        return thermos_from_IDs(IDs, correlations)
    plain = thermos_records([ID for ID, record in zip(IDs, ours, strict=True) if not record])
    packages = build_packages([record or next(plain) for record in ours])
    return packages if correlations else packages[0]


def _record(ID: object) -> Record | None:
    """None for what is left to thermo."""
    substance = _substance(ID) if _active else None
    return record_of(substance, _active[-1]._parameters) if substance else None


def _substance(ID: object) -> Substance | None:
    if isinstance(ID, Oil | Pseudocomponent | Compound):
        return resolve([ID])[0]
    if not isinstance(ID, str):
        return None
    named = {name: substance for registration in _active for name, substance in registration._named.items()}
    if tidy(ID) in named:
        return named[tidy(ID)]
    try:
        (substance,) = resolve([ID])
    except InputError as error:
        if _is_known_to_thermo(ID):
            return None
        raise type(error)(f"Chemical name ({ID}) not recognized. {error}") from None
    is_ours = substance.CAS in named or _is_fatty(substance) or not _is_known_to_thermo(ID)
    return substance if is_ours else None


def _is_fatty(substance: Substance) -> bool:
    if not (lipid := modelled_lipid(substance)):
        return False
    molecule = lipid.species[0][0]
    is_long = any(chain.carbons >= _SHORTEST_ACYL for chain in molecule.acyls)
    is_long |= bool(molecule.alkyl and molecule.alkyl.all_carbons >= _SHORTEST_ALKYL)
    return is_long or lipid.kind in GLYCERIDES or len(lipid.species) > 1


def _is_known_to_thermo(ID: str) -> bool:
    """It files some shorthand under the wrong compound."""
    if ":" in ID and ID[:1] == "C" and ID[1:2].isdigit():
        return False
    try:
        return bool(search_chemical(ID))
    except (ValueError, IndexError):  # how `chemicals` says that it has no such entry, or that the name is empty
        return False
