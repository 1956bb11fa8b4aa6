"""Every crystal that a mixture's components can form. An oil takes part as its single molecules, its species."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fatthermo.correlations.forms import R
from fatthermo.crystals import fats, freezing, waxes
from fatthermo.crystals.solution import Floats, Solution
from fatthermo.crystals.waxes import Transition
from fatthermo.molecules.structure import Kind, Structure, molar_mass
from fatthermo.oils import stored
from fatthermo.oils.species import Census
from fatthermo.parameters import fitted, melting

HOTTEST_FAT = 400.0  # K, above every fatty molecule's melting point
_SLIPPING = 0.04  # the solid share, recalled, at which a fat rises in the capillary


class Former(NamedTuple):
    """One compound as it crystallises. With no `Tm` it stays fluid. It may stand for several equal `isomers`."""

    identity: object
    MW: float
    Tm: float | None
    Hfus: float
    structure: Structure | None = None
    transition: Transition | None = None
    isomers: int = 1


class _Part(NamedTuple):
    """One mole of a component."""

    compounds: list[tuple[Former, float]]
    fat: fats.Molecules | None


@lru_cache(maxsize=256)
def _part(component: Former | str) -> _Part:
    if isinstance(component, Former):
        if not (component.Tm and component.structure and component.structure.kind is Kind.TAG):
            return _Part([(component, 1.0)], None)
        one = fats.molecules(component.structure.acyls, np.arange(3)[None], np.ones(1), np.array([component.MW]))
        Tms, heats = one.Tms - one.Tms[0, -1] + component.Tm, one.heats / one.heats[0, -1] * component.Hfus
        return _Part([], one._replace(Tms=Tms, heats=heats))
    populations, compounds = stored.from_text(component), []
    glycerides, others = ([one for one in populations if (one.kind is Kind.TAG) == wanted] for wanted in (True, False))
    for structure, mass in Census(others).main(None) if others else ():
        MW, crystal = molar_mass(structure.atoms), melting.stable_crystal(structure)
        compounds.append((Former(structure, MW, crystal["Tm"], crystal["Hfus"], structure), mass / MW))
    return _Part(
        compounds, fats.condensed(fats.molecules(*Census(glycerides).triacylglycerols())) if glycerides else None
    )


class Crystals:
    """For components that are each a compound, or an oil's stored molecules.

    Each species has the index of its component in `owners`, its mole fraction there in `shares`, and its `MWs`.
    """

    def __init__(self, components: Sequence[Former | str]) -> None:
        parts, terms = list(map(_part, components)), fitted.load(fitted.CRYSTALS_FILE)
        compounds = [one for part in parts for one, _ in part.compounds]
        rows = [(at, share, one.MW) for at, part in enumerate(parts) for one, share in part.compounds]
        for at, part in enumerate(parts):
            if part.fat:
                rows += [(at, moles, mass / moles) for moles, mass in zip(part.fat.moles, part.fat.masses, strict=True)]
        owners, self.shares, self.MWs = np.array(rows).T
        self.owners = owners.astype(np.intp)
        self._fixed = [*_pure_solids(compounds), *_chain_solutions(compounds)]
        self.fat = None
        if pieces := [part.fat for part in parts if part.fat]:
            joined = fats.Molecules._make(map(np.concatenate, zip(*pieces, strict=True)))
            self.fat = fats.Fat(np.arange(len(compounds), len(rows)), joined, terms["fats"])

    def spread(self, values: Floats) -> Floats:
        """The components' mole fractions or activities, shared among their species."""
        return np.asarray(values[self.owners] * self.shares)

    def solutions(self, zs: Floats, form: str = "beta") -> list[Solution]:
        """For these mole fractions of species, with the fat in no form stabler than `form`."""
        return [*self._fixed, *(self.fat.up_to(form, zs[self.fat.members]) if self.fat else ())]

    def bounds(self) -> list[Solution]:
        """Ideal solutions that are about as stable as the real ones can be, and are quick to make."""
        ideal = [Solution(one.members, one.Tms, one.heats) for one in self._fixed]
        return [*ideal, *([self.fat.bound()] if self.fat else ())]

    def solid_fraction(self, solutions: Sequence[Solution], T: float, zs: Floats, fluids: freezing.Fluids) -> float:
        """By mass."""
        share = freezing.solid_moles(solutions, T, zs, fluids) @ self.MWs / (zs @ self.MWs)
        return 1.0 if share > 1.0 - 1e-9 else float(share)


@lru_cache(maxsize=32)
def crystals_of(components: tuple[Former | str, ...]) -> Crystals:
    """Kept, since a flasher asks for the same ones again."""
    return Crystals(components)


def _pure_solids(compounds: Sequence[Former]) -> list[Solution]:
    """A compound that several components hold is one solid. Isomers share its activity, and each freezes alone."""
    places: dict[object, list[int]] = {}
    for at, one in enumerate(compounds):
        places.setdefault(one.identity, []).append(at)
    solids = []
    for members in places.values():
        one = compounds[members[0]]
        if one.Tm:
            forms = [(one.Hfus, one.Hfus / one.Tm + R * np.log(one.isomers))]
            if one.transition:
                forms.append((one.Hfus + one.transition.heat, forms[0][1] + one.transition.heat / one.transition.T))
            each = np.ones(len(members))
            solids += [Solution(np.array(members), heat / entropy * each, heat * each) for heat, entropy in forms]
    return solids


def _chain_solutions(compounds: Sequence[Former]) -> list[Solution]:
    """The n-alkanes mix; and so do the saturated esters of one alcohol."""
    series: dict[object, list[tuple[int, int, float, float]]] = {}
    for at, one in enumerate(compounds):
        if one.Tm and (structure := one.structure) and (carbons := structure.atoms["C"]) >= waxes.SHORTEST:
            if structure.kind is Kind.ALKANE:
                series.setdefault(Kind.ALKANE, []).append((at, carbons, one.Tm, one.Hfus))
            elif structure.kind is Kind.ESTER and not (structure.acyls[0].double_bonds or structure.acyls[0].hydroxyl):
                series.setdefault(structure.alkyl, []).append((at, carbons + 1, one.Tm, one.Hfus))
    solutions, terms = [], fitted.load(fitted.CRYSTALS_FILE)
    for name, rows in series.items():
        if len(rows) > 1:
            places, lengths, Tms, heats = np.array(rows).T
            members = places.astype(np.intp)
            if name is Kind.ALKANE:
                solutions += waxes.wax(members, lengths, Tms, terms["wax"])
            else:
                solutions.append(Solution(members, Tms, heats, waxes.uniquac(lengths, terms["esters"]["strength"])))
    return solutions


def ceiling(oil: str, T: float) -> float:
    """K, above which no crystal comes from the oil with these stored molecules. It is found closely only if T needs."""
    return rough if T > (rough := _highest_melting(oil)) else _clear_point(oil)


@lru_cache(maxsize=256)
def _highest_melting(oil: str) -> float:
    """A molecule with mixed chains melts little higher than the highest of the simple ones."""
    simple = {one for population in stored.from_text(oil) for one in population.representatives}
    return max(melting.stable_crystal(one)["Tm"] for one in simple) + 10.0


@lru_cache(maxsize=256)
def _clear_point(oil: str) -> float:
    """Where the last ideal solution melts."""
    crystals = Crystals([oil])
    bounds, T = crystals.bounds(), HOTTEST_FAT
    for _ in range(50):  # Newton's method in 1/T, on sums of exponentials, so that each step gains
        steps = []
        for one in bounds:
            terms = crystals.shares[one.members] * np.exp(one.ln_ideal(T))
            steps.append(1.0 / T - np.log(terms.sum()) * R * terms.sum() / (terms @ one.heats))
        T, before = 1.0 / min(steps), T
        if abs(T - before) < 1e-3:
            break
    return float(T) + 1.0


def slip_point(crystals: Crystals) -> float:
    """K, at which one oil, as an ideal liquid, keeps too little solid to stand. Hard fat's fine crystals count more."""
    zs, weights = crystals.shares, crystals.MWs / (crystals.shares @ crystals.MWs) / _SLIPPING
    if fat := crystals.fat:
        weights[fat.members[fat.is_hard]] *= 100 * _SLIPPING / fitted.load(fitted.CRYSTALS_FILE)["fats"]["gelling %"]
    solutions = crystals.solutions(zs)
    cloud = freezing.cool_until(lambda T: max(freezing.supersaturations(solutions, T, zs)), HOTTEST_FAT, 1e-3)
    return freezing.cool_until(
        lambda T: freezing.solid_moles(solutions, T, zs, freezing.ideal_liquid) @ weights - 1.0, cloud + 0.01, 0.01, 3.0
    )
