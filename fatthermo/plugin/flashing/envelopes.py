"""A flasher's critical points and P-T envelopes, each point checked for stability by a flash."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log

import numpy as np
from numpy.typing import NDArray

from fatthermo._compiled import Floats
from fatthermo._warnings import trial_values
from fatthermo.cpa.helmholtz import Helmholtz
from fatthermo.cpa.workspace import LIQUID, VAPOUR
from fatthermo.equilibrium.critical import CriticalPoint, critical_points
from fatthermo.equilibrium.envelope import Saturation, trace
from fatthermo.equilibrium.flash import flash_TP
from fatthermo.equilibrium.isothermal import NEGLIGIBLE
from fatthermo.errors import FlashError, InputError
from fatthermo.plugin import inputs
from fatthermo.plugin.phases.model import Model
from fatthermo.plugin.thermo_types import State

_STABLE_WITHIN = 1e-7  # G/RT


@dataclass(frozen=True, repr=False, eq=False)
class Envelope:
    """What `Flasher.envelope` returns: points in order along the line, from the dew point at the lowest pressure.

    Attributes
    ----------
    T, P : array
        Temperatures and pressures, [K] and [Pa]
    is_dew : array
        True where the first new phase is the denser one.
    incipient_zs : array
        That phase's mole fractions, [-]
    stable : array
        False where some other split, such as into two liquids, has come first. Flash there to see it.
    critical_point : tuple or None
        Its `T`, `P` and `V`, or None if the line passes through no stable one.

    Examples
    --------
    >>> import fatthermo as ft
    >>> line = ft.flasher(["methane", "butane"]).envelope([0.5, 0.5], P_min=1e5)
    >>> bool(line.critical_point.T < line.T.max())
    True
    """

    T: Floats
    P: Floats
    is_dew: NDArray[np.bool_]
    stable: NDArray[np.bool_]
    incipient_zs: Floats
    critical_point: CriticalPoint | None

    def __repr__(self) -> str:
        counts = f"{len(self.T)} points, {self.stable.sum()} stable"
        return f"<Envelope: {counts}, up to {self.T.max():.1f} K and {self.P.max():.4g} Pa>"


def critical_point(mixture: Model, zs: list[float]) -> CriticalPoint:
    """See `Flasher.critical_point`."""
    model, xs = _feed(mixture, zs)
    if found := _stable_critical_point(model, xs):
        return found
    raise FlashError(
        "This feed has no stable critical point: its phases never become alike. Its envelope shows where they part.",
        {"zs": model.all_components(xs)},
    )


def envelope(mixture: Model, flash: Callable[..., State], zs: list[float], P_min: float, P_max: float) -> Envelope:
    """See `Flasher.envelope`."""
    model, xs = _feed(mixture, zs)
    P_min, P_max = (inputs.within(name, P, inputs.P_LIMITS, " Pa") for name, P in (("P_min", P_min), ("P_max", P_max)))
    if P_min >= P_max:
        raise InputError(f"P_min = {P_min:g} Pa must be below P_max = {P_max:g} Pa.")
    with trial_values():
        dew = flash(model.all_components(xs), {"P": P_min, "VF": 1.0})
    drop = np.array(dew.liquids[0].zs)[np.array(dew.zs) > NEGLIGIBLE]
    packing, own = model.root(dew.T, P_min, xs, VAPOUR)
    other_packing, other = model.root(dew.T, P_min, drop, LIQUID)
    start, limits = Saturation(dew.T, P_min, packing, other_packing, drop), np.array([P_min, P_max, 0.35 * dew.T])
    points = []
    try:
        for point in trace(model, xs, start, own - other, limits):
            points.append((point, _is_stable(model, xs, point.T, point.P, point.packing)))
    except FlashError:
        if not points or points[-1][1]:  # a metastable line may well end in a cusp; a stable one may not
            raise
    T, P, packings, other_packings, others = map(np.array, zip(*(point for point, _ in points), strict=True))
    is_dew, stable = other_packings > packings, np.array([is_stable for _, is_stable in points])
    critical = _stable_critical_point(model, xs) if (is_dew[1:] != is_dew[:-1]).any() else None
    return Envelope(T, P, is_dew, stable, np.array([model.all_components(ys) for ys in others]), critical)


def _feed(mixture: Model, zs: list[float]) -> tuple[Helmholtz, Floats]:
    feed = np.array(zs)
    present = np.flatnonzero(feed > NEGLIGIBLE)
    return mixture.helmholtz(present.tolist()), feed[present]


def _stable_critical_point(model: Helmholtz, xs: Floats) -> CriticalPoint | None:
    found = critical_points(model, xs)
    return next((point for point, packing in found if _is_stable(model, xs, point.T, point.P, packing)), None)


def _is_stable(model: Helmholtz, xs: Floats, T: float, P: float, packing: float) -> bool:
    """Whether the flash finds no state of lower Gibbs energy than this one phase."""

    def gibbs(at: float, ys: Floats) -> float:
        return sum(y * (log(y) + ratio) for y, ratio in zip(ys, model.ln_fugacity_ratios(T, at, ys), strict=True) if y)

    feed = model.all_components(xs)
    fluids = flash_TP(model.tables, T, P, feed).fluids
    flashed = sum(fluid.amount * gibbs(fluid.packing, np.array(fluid.zs)[np.array(feed) > 0]) for fluid in fluids)
    return gibbs(packing, xs) - flashed < _STABLE_WITHIN
