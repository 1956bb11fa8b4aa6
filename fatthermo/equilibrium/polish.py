"""The last step of a search, whose result may be put together from the flashes on two sides of a jump.

Such a jump can be narrower than the stability test resolves, so a trace has yet to be shared out among the phases.
"""

from collections.abc import Callable, Sequence

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.equilibrium.flash import Fluid, Split
from fatthermo.equilibrium.isothermal import BALANCE_TOLERANCE, NEGLIGIBLE
from fatthermo.equilibrium.search import are_alike
from fatthermo.errors import FlashError

_FUGACITY_TOLERANCE = 1e-6  # the two sides of a jump agree only as well as the stability test resolves
_MINOR = 1e-7  # a phase's amount may change by this much, and the specification is still met
_SPENT = 1e-10  # of a minor phase's first amount
_CRITICAL_GAP = 0.05  # in packing
_SUBSTITUTIONS, _SETTLED, _STEPS_PER_LEAP = 500, 50, 6
_UNDERFLOW = 1e-290


def polish(
    split: Split, zs: list[float], evaluate: Callable[[float, float, Fluid], tuple[Fluid, list[float]]]
) -> Split:
    """The same phases, checked for material balance and equal fugacities. `evaluate` gives a fluid's ln phi."""
    T, P, fluids, _ = split
    if [fluid.amount for fluid in fluids] == [0.0, 1.0, 0.0] and fluids[2].packing - fluids[0].packing < _CRITICAL_GAP:
        fluids = fluids[:2] if fluids[0].is_gas else fluids[1:]  # at a critical point either is the new phase
    feed, first = np.array(zs), np.array([fluid.amount for fluid in fluids])
    history: list[Floats] = []
    for iteration in range(_SUBSTITUTIONS):
        fluids, lnphis = zip(*(evaluate(T, P, fluid) for fluid in fluids), strict=True)
        if _is_equilibrium(Split(T, P, fluids), feed, np.array(lnphis)):
            return Split(T, P, fluids)
        # A minor phase may be made of the trace, and so may shrink or vanish.
        amounts = np.where(first < _MINOR, [fluid.amount for fluid in fluids], first)
        weights = np.exp(np.maximum(np.min(lnphis, axis=0) - lnphis, -690.0))
        xs = feed * weights / (amounts @ weights)
        totals = xs.sum(axis=1)
        if not np.abs(amounts * (totals - 1.0)).max() < _MINOR:
            break
        history = [*(earlier for earlier in history if earlier.shape == xs.shape), xs / totals[:, None]]
        if len(history) == _STEPS_PER_LEAP:
            history = [_leap(*history[-3:])]
        rows = zip(fluids, (amounts * totals).tolist(), history[-1].tolist(), strict=True)
        fluids = [fluid._replace(amount=amount, zs=row) for fluid, amount, row in rows]
        kept = [k for k in range(len(fluids)) if first[k] >= _MINOR or not _is_spent(k, first[k], fluids)]
        drops = [k for k in kept if not (fluids[k].amount or fluids[k].is_gas)]
        if len(drops) > 1 and iteration > _SETTLED:  # of two first drops, one may not be saturated after all
            kept = [k for k in kept if k not in drops or totals[k] > totals[drops].max() - _FUGACITY_TOLERANCE]
        fluids, first = [fluids[k] for k in kept], first[kept]
    raise FlashError(f"The search ended out of equilibrium at {T:.8g} K and {P:.8g} Pa. Try a nearby state.")


def _leap(first: Floats, second: Floats, third: Floats) -> Floats:
    """To where three steps lead, if they shrink steadily (Aitken). Near a critical point they shrink very slowly."""
    before, step = second - first, third - second
    size, overlap = np.vdot(step, step), np.vdot(before, step)
    if not 0.5 * overlap < size < overlap:
        return third
    change = step * size / (overlap - size)
    return third + change if (np.abs(change) <= 0.1 * third).all() else third


def _is_spent(index: int, first_amount: float, fluids: Sequence[Fluid]) -> bool:
    """Whether this phase has all but vanished, or has become the twin of a larger one."""
    minor = fluids[index]
    others = [fluid for k, fluid in enumerate(fluids) if (fluid.amount, k) > (minor.amount, index)]
    return minor.amount < _SPENT * first_amount or any(are_alike(minor, other) for other in others)


def _is_equilibrium(split: Split, feed: Floats, lnphis: Floats) -> bool:
    xs = np.array([fluid.zs for fluid in split.fluids])
    imbalance = np.abs([fluid.amount for fluid in split.fluids] @ xs - feed)
    ln_fugacities = np.log(np.maximum(xs, _UNDERFLOW)) + lnphis
    gaps = np.abs(ln_fugacities - ln_fugacities[xs.argmax(axis=0), range(len(feed))]) * (xs > _UNDERFLOW)
    sound = (imbalance < BALANCE_TOLERANCE * feed) & (gaps.max(axis=0) < _FUGACITY_TOLERANCE)
    return bool(sound[feed > NEGLIGIBLE].all())
