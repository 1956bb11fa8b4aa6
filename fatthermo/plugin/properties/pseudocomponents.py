"""The record of a user's own component."""

from collections.abc import Mapping
from functools import partial

from fatthermo.molecules import unifac
from fatthermo.molecules.pseudocomponent import Pseudocomponent
from fatthermo.molecules.substance import Substance
from fatthermo.petroleum.pseudocomponents import properties
from fatthermo.plugin.properties.derived import Derivation


class OfPseudocomponent(Derivation):
    """Its formula and its groups are the means of the molecules that stand for it."""

    def __init__(self, substance: Substance, pseudo: Pseudocomponent, parameters: str) -> None:
        self.pseudo = pseudo
        super().__init__(substance, parameters, pseudo._atoms, pseudo.MW, properties(pseudo))

    def groups(self, dortmund: bool) -> Mapping[int, float]:
        return self.pseudo._mean(partial(unifac.subgroups, dortmund=dortmund))
