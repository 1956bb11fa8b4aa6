"""Solid solutions of triacylglycerols, after Wesdorp (thesis, TU Delft, 1990).

The alpha form mixes ideally. The other two follow Margules' equation, with parameters that rise as two molecules'
chains differ. Among unlike molecules, each packs imperfectly and melts lower, most of all if bent or short.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fatthermo.correlations.forms import R
from fatthermo.crystals.solution import Floats, Indices, Mixing, Solution
from fatthermo.molecules.structure import Chain, glyceride
from fatthermo.parameters import melting, polymorphs
from fatthermo.parameters.polymorphs import FORMS

_MARGULES = {"beta_prime": (18.2, -19.5), "beta": (35.9, -35.8)}  # A/RT against the isomorphism, as a line
_IMMISCIBLE = 8.0
_KINK = 4.0  # carbons of difference in length that fit as badly as a cis bond
_HARD, _SEEDING = 48.0, 0.01  # the acyl carbons of tripalmitin; and the share of such molecules that seeds a fat
_KINDRED = 0.1  # the mismatch within which molecules help each other to pack
_MOST_ABUNDANT, _FIRST_TO_FREEZE, _BIN = 150, 50, 4.0  # species kept as they are; and K


class Molecules(NamedTuple):
    """Triacylglycerols: `chains` as `polymorphs.describe` gives them, and a column of `Tms` and `heats` by form."""

    moles: Floats
    masses: Floats
    chains: Floats
    Tms: Floats
    heats: Floats


def molecules(chains: Sequence[Chain], places: Indices, moles: Floats, masses: Floats) -> Molecules:
    """From three indices of `chains` for each. Simple ones, and unusual chains, follow `melting.stable_crystal`."""
    simple = polymorphs.describe([(chain,) * 3 for chain in chains])
    described = simple[:, 0][places]
    Tms, heats = polymorphs.predict(described, polymorphs.shipped())
    stable = np.array([[*melting.stable_crystal(glyceride(chain, chain, chain)).values()] for chain in chains])
    own_Tms, own_heats = polymorphs.predict(simple, polymorphs.shipped())
    is_simple = (places == places[:, :1]).all(axis=1, keepdims=True)
    follows = is_simple | np.array([not polymorphs.covers([chain]) for chain in chains])[places]
    shifts = ((stable[:, 0] - own_Tms[:, -1])[places] * follows).mean(axis=1, keepdims=True)
    factors = np.where(is_simple, (stable[:, 1] / own_heats[:, -1])[places[:, :1]], 1.0)
    return Molecules(moles, masses, described, Tms + shifts, heats * factors)


def condensed(all_: Molecules) -> Molecules:
    """A few hundred at most. Each minor one mixes as the kept one most like it, beside others that melt as it does."""
    if len(all_.moles) <= _MOST_ABUNDANT + _FIRST_TO_FREEZE:
        return all_
    coldness = 1.0 / all_.Tms[:, -1] - R * np.log(all_.moles) / all_.heats[:, -1]
    kept = np.union1d(np.argsort(-all_.moles)[:_MOST_ABUNDANT], np.argsort(coldness)[:_FIRST_TO_FREEZE])
    parts = np.array_split(all_.chains, 1 + len(all_.moles) // 1000)
    nearest = kept[np.concatenate([mismatch(part, all_.chains[kept]).argmin(axis=1) for part in parts])]
    nearest[kept] = kept
    steps = np.round((all_.Tms[:, -1] - all_.Tms[nearest, -1]) / _BIN)
    _, firsts, groups = np.unique(1000 * nearest + steps, return_index=True, return_inverse=True)
    moles, masses = (np.bincount(groups, amounts).astype(float) for amounts in (all_.moles, all_.masses))

    def means(values: Floats) -> Floats:
        return np.column_stack([np.bincount(groups, all_.moles * column) / moles for column in values.T])

    return Molecules(moles, masses, all_.chains[nearest[firsts]], means(all_.Tms), means(all_.heats))


def mismatch(first: Floats, second: Floats) -> Floats:
    """One less Wesdorp's isomorphism, for each pair as it fits best."""
    found = []
    for turned in (second, second[:, ::-1]):
        lengths, bends = (
            sum(np.abs(ours[:, None, at] - theirs[:, at]) for at in range(3))
            for ours, theirs in ((first[..., 0], turned[..., 0]), (polymorphs.kinks(first), polymorphs.kinks(turned)))
        )
        shared = (first[..., 0].sum(axis=1)[:, None] + turned[..., 0].sum(axis=1) - lengths) / 2
        found.append((lengths + _KINK * bends) / shared)
    return np.asarray(np.minimum(*found))


class Fat:
    """The triacylglycerols of a mixture, which are these `members` of its species."""

    def __init__(self, members: Indices, all_: Molecules, terms: Mapping[str, float]) -> None:
        self.members, self.all, self._terms = members, all_, terms
        carbons, bends = all_.chains[..., :2].sum(axis=1).T
        self.is_hard = (bends == 0.0) & (carbons >= _HARD)

    @cached_property
    def _mismatch(self) -> tuple[Floats, Indices]:
        """Of each against the distinct ones, and which of those it is."""
        shapes, which = np.unique(self.all.chains.reshape(-1, 9), axis=0, return_inverse=True)
        return mismatch(self.all.chains, shapes.reshape(-1, 3, 3)), which.ravel()

    @cached_property
    def _mixing(self) -> dict[str, Mixing]:
        unlike, which = self._mismatch

        def margules(intercept: float, slope: float) -> Mixing:
            A = np.clip(intercept + slope * (1.0 - unlike), 0.0, _IMMISCIBLE) * (unlike > 0.0)

            def ln_gammas(T: float, xs: Floats) -> Floats:
                sums = (xs @ A)[:, which]
                return np.asarray(sums - 0.5 * (xs * sums).sum(axis=1, keepdims=True))

            return ln_gammas

        return {form: margules(*line) for form, line in _MARGULES.items()}

    def up_to(self, form: str, moles: Floats) -> list[Solution]:
        """This form and the less stable ones, in a fat of these amounts."""
        lowered = self._imperfection(moles / moles.sum())
        return [
            Solution(self.members, self.all.Tms[:, at] - lowered, self.all.heats[:, at], self._mixing.get(name))
            for at, name in enumerate(FORMS[: FORMS.index(form) + 1])
        ]

    def _imperfection(self, xs: Floats) -> Floats:
        """K by which each melts lower. It is nothing for one compound, and little where hard fat seeds the crystals."""
        unlike, which = self._mismatch
        shares, terms = np.bincount(which, xs), self._terms
        strangers = (1.0 - np.exp(-((unlike / _KINDRED) ** 2))) @ shares
        carbons, bends = self.all.chains[..., :2].sum(axis=1).T
        bent = np.minimum(bends, 1.0) * terms["bent"]
        # With its one bent chain at an end, a molecule stacks as hard fat does; with it in the middle, it does not.
        is_bent = self.all.chains[..., 1] > 0.0
        seeds = xs[self.is_hard].sum() * ((is_bent.sum(axis=1) == 1) & ~is_bent[:, 1])
        unseeded = np.exp(-seeds / _SEEDING)
        short = np.clip((_HARD - carbons) / 12, 0.0, 1.0) * terms["short"]
        # Even long straight molecules pack worse in a natural fat's crowd, though never beside just one other kind.
        crowded = max(1.0 - 2.0 * float(shares @ shares), 0.0) * terms["crowded"]
        return np.asarray(strangers * ((1.0 - shares @ shares) * (unseeded * bent + short) + crowded))

    def bound(self) -> Solution:
        """Perfect crystals of the stablest form, mixing ideally."""
        return Solution(self.members, self.all.Tms[:, -1], self.all.heats[:, -1])
