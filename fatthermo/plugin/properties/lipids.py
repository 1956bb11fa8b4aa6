"""The record of a lipid or an oil, from its structure."""

from collections.abc import Iterable
from functools import partial

from fatthermo.molecules.groups import unifac_groups
from fatthermo.molecules.lipid import Lipid
from fatthermo.molecules.substance import Substance
from fatthermo.parameters.records import Method
from fatthermo.parameters.sets import lipid_methods, lipid_properties
from fatthermo.plugin.properties.derived import Derivation


class OfLipid(Derivation):
    """Without thermo's tables, which are poor for lipids."""

    def __init__(self, substance: Substance, lipid: Lipid, parameters: str) -> None:
        self.lipid = lipid
        super().__init__(substance, parameters, dict(lipid.atoms), lipid.MW, lipid_properties(lipid, parameters))

    def groups(self, dortmund: bool) -> dict[int, float]:
        return mean_subgroups(self.lipid, dortmund)

    def methods(self, class_name: str) -> Iterable[Method]:
        return lipid_methods(self.lipid, self.parameters, class_name)


def mean_subgroups(lipid: Lipid, dortmund: bool) -> dict[int, float]:
    """In UNIFAC."""
    return lipid.mean_table(partial(unifac_groups, dortmund=dortmund))
