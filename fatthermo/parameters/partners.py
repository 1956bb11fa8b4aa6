"""A component as the prediction of pairs sees it, and how alike two such are."""

from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from math import dist, log, sqrt
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.cpa.model import Pure
from fatthermo.molecules.makeup import Makeup

GAS_BELOW, _PERMANENT_BELOW = 430.0, 220.0  # critical temperatures, K


class Sort(IntEnum):
    """What one sort does in a mixture says nothing of another, since their pure parameters are found differently."""

    PERMANENT_GAS = 0
    GAS = 1
    WATER = 2
    LIQUID = 3


class Partner(NamedTuple):
    """`pure` is the recommended one, and `groups` are Dortmund UNIFAC's subgroups with their counts."""

    name: str
    makeup: Makeup
    groups: tuple[tuple[int, float], ...]
    pure: Pure

    @property
    def sort(self) -> Sort:
        """By volatility."""
        if self.pure.Tc < GAS_BELOW:
            return Sort.PERMANENT_GAS if self.pure.Tc < _PERMANENT_BELOW else Sort.GAS
        return Sort.WATER if self.makeup.formula == "H2O" else Sort.LIQUID


# A polar group's weight, per atom of the molecule. The skeleton counts for less.
_POLAR = {
    "hydroxyls": 2.0,
    "carboxyls": 2.4,
    "esters": 1.5,
    "carbonyls": 1.4,
    "ethers": 0.7,
    "amines": 1.5,
    "dipoles": 3.0,
    "halogens": 0.6,
    "others": 1.0,
}
_SKELETON = {"aromatic": 0.6, "cyclic": 0.3, "olefinic": 0.4, "branches": 0.5}
_OWN_CHARACTER = {"H2": 2.0, "CO2": 2.0, "H2S": 1.5, "NH3": 2.5, "N2": 0.4, "CO": 0.4, "O2": 0.4, "Ar": 0.4}
_SIZE = 0.4  # per unit of ln atoms
# Of `likeness`, in size and in all else: a trend across families, one along a family, a compound's own ways, and
# how far a fitted pair counts as evidence
ACROSS, ALONG, OWN, RELATED = range(4)
_REACHES = np.array([(0.8, 1.6), (0.8, 0.3), (0.02, 0.02), (1.3, 1.3)])
_SUM_OF_GROUPS = 28.0  # atoms, beyond which a molecule has few ways of its own
_HALF_CONTRAST = 0.2


@lru_cache(maxsize=4096)
def _shares(makeup: Makeup) -> tuple[tuple[float, ...], tuple[float, ...]]:
    polar, skeleton = (
        tuple(weight * getattr(makeup, name) / makeup.atoms for name, weight in weights.items())
        for weights in (_POLAR, _SKELETON)
    )
    return polar, skeleton


def place(makeup: Makeup) -> list[float]:
    """Its coordinates among molecules. The roots tell a long ester from a long alkane."""
    polar, skeleton = _shares(makeup)
    own = [weight * (makeup.formula == formula) for formula, weight in _OWN_CHARACTER.items()]
    return [_SIZE * log(makeup.atoms), *map(sqrt, polar), *skeleton, *own]


def likeness(places: Floats, sorts: Sequence[int], others: Floats, other_sorts: Sequence[int]) -> Floats:
    """From 1 for the same molecule to 0, by reach and by the two molecules: Matern's function of order 5/2."""
    squares = (places[:, None] - others) ** 2
    apart = np.sqrt(np.tensordot(5.0 / _REACHES**2, [squares[..., 0], squares[..., 1:].sum(axis=2)], axes=1))
    alike = (1.0 + apart + apart**2 / 3.0) * np.exp(-np.minimum(apart, 100.0)) * np.equal.outer(sorts, other_sorts)
    own_ways = (1.0 / (1.0 + (np.exp(each[:, 0] / _SIZE) / _SUM_OF_GROUPS) ** 3) for each in (places, others))
    alike[OWN] *= np.outer(*own_ways)
    return np.asarray(alike)


def polar_share(makeup: Makeup) -> float:
    """0 for a hydrocarbon, and 1 for methanol or glycerol."""
    return min(sum(_shares(makeup)[0]), 1.0)


def polarity(makeup: Makeup) -> float:
    """From 0 for a hydrocarbon towards 1."""
    return _saturating(2.0 * polar_share(makeup))


def contrast(one: Partner, other: Partner) -> float:
    """From 0 for two alike, which mix ideally, to 1."""
    if one.sort != other.sort or one.makeup.formula != other.makeup.formula:
        return 1.0
    (polar, skeleton), (other_polar, other_skeleton) = _shares(one.makeup), _shares(other.makeup)
    size = 0.1 * log(one.makeup.atoms / other.makeup.atoms)
    return _saturating(sqrt(2.0 * dist(polar, other_polar) ** 2 + dist(skeleton, other_skeleton) ** 2 + size**2))


def _saturating(distance: float) -> float:
    return distance**2 / (distance**2 + _HALF_CONTRAST**2)
