"""The two parameter sets, and which compounds they serve."""

from collections.abc import Iterator

from fatthermo._choices import is_one_of
from fatthermo.errors import InputError
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.structure import GLYCERIDES, Structure
from fatthermo.parameters import expected_errors, published, recommended, rivals
from fatthermo.parameters.records import Method, PureProperties

PARAMETER_SETS = ("recommended", "published")
_FEWEST_CARBONS = 5


def check_parameter_set(name: object) -> None:
    """Refuse anything but the two names."""
    if not is_one_of(name, PARAMETER_SETS):
        raise InputError(f"parameters={name!r} is not a parameter set. Use 'recommended' or 'published'.")


def is_modelled(structure: Structure) -> bool:
    """Glycerol and the first members of each series break every trend, and have reference data in `thermo` instead."""
    return bool(structure.acyls) if structure.kind in GLYCERIDES else structure.atoms["C"] >= _FEWEST_CARBONS


def lipid_properties(lipid: Lipid, parameters: str) -> PureProperties:
    """The set's constants, and the recommended methods."""
    ours = recommended.properties(lipid)
    return PureProperties(
        ours.constants | (published.constants(lipid) if parameters == "published" else {}), ours.methods
    )


def lipid_methods(lipid: Lipid, parameters: str, class_name: str) -> Iterator[Method]:
    """Both sets hold all methods, and differ in which comes first. Each is worked out only when it is reached."""
    ours = recommended.properties(lipid)
    if parameters != "published":
        yield from ours.methods[class_name]
    yield from expected_errors.assessed(published.methods(lipid, class_name), lipid, class_name)
    if parameters == "published":
        yield from ours.methods[class_name]
    if class_name in rivals.CLASS_NAMES:
        yield from rivals.methods(lipid, ours["Tb"], ours["Tc"])[class_name]
