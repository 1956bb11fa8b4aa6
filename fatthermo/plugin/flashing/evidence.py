"""The warning that a result rests on a pair of which too little is known."""

from collections.abc import Sequence

import numpy as np

from fatthermo._warnings import is_trial, trial_values, warn
from fatthermo.equilibrium.flash import Split
from fatthermo.errors import EvidenceWarning
from fatthermo.plugin.phases.model import Model

_SQUEEZE = 1.0 + 1e-5  # on the pressure, which keeps saturated liquids from boiling
_BASELESS = "This result depends on {}, for which there is no evidence."
_NARROW = "These two liquids may really be one: the split lies within the error of the prediction for {}."
_CURE = "Check it against a measurement, or fit the pair with fatthermo.regression."


class Doubts:
    """Puts into words what `equilibrium.doubt` finds, once for a flasher."""

    def __init__(self, model: Model, names: Sequence[str]) -> None:
        self.model, self.names, self.has_warned = model, names, False

    def about(self, split: Split) -> int:
        """A search puts its result together outside the compiled flash, so its liquids are flashed once more."""
        if split.doubt is not None:
            return split.doubt
        if self.has_warned or not (liquids := [fluid.zs for fluid in split.fluids if not fluid.is_gas]):
            return 0
        with trial_values():
            return self.model.split(split.T, _SQUEEZE * split.P, np.mean(liquids, axis=0).tolist()).doubt or 0

    def warn(self, doubt: int) -> None:
        """Unless it is zero."""
        if not doubt or self.has_warned or is_trial():
            return
        pair = " with ".join(self.names[index] for index in divmod(abs(doubt) - 1, len(self.names)))
        warn(f"{(_BASELESS if doubt < 0 else _NARROW).format(pair)} {_CURE}", EvidenceWarning)
        self.has_warned = True
