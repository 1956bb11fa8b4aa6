"""Parameters of the equation of state, and their translation into the tables that the kernel reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

import numpy as np

from fatthermo._compiled import Floats, Records
from fatthermo.cpa.workspace import MAX_COMPONENTS
from fatthermo.errors import InputError, UnsupportedError

R = 8.314462618
ALPHA_TERMS = 5
SHIFT_TERMS = 3
FADING_TERMS, FADING_POWERS = 3, 12  # of the volume translation
T_PAIRS, BEND_LIMIT = 320.0, 0.4  # of `Local`

# The attractive term is a / ((V + delta1 b)(V + delta2 b)).
CUBICS = {"srk": (1.0, 0.0), "pr": (1.0 + sqrt(2.0), 1.0 - sqrt(2.0))}

COMBINING_RULES = {
    "arithmetic": "arithmetic mean of energies and of volumes (CR-1 in Oliveira et al. 2009)",
    "arithmetic-geometric": "arithmetic mean of energies, geometric mean of volumes (their CR-2; CR-1 elsewhere)",
    "geometric": "geometric mean of energies and of volumes (their CR-3)",
    "elliott": "geometric mean of the two strengths (their CR-4; ECR elsewhere)",
}


class Sites(NamedTuple):
    """Sites on one molecule.

    Donors bond with acceptors, and a carboxyl site with either and with its own kind. A solvating site, such as an
    ester's carbonyl, bonds only with the donors and carboxyls that `Pair.solvation` names. A donor without a bonding
    volume, such as carbon dioxide's carbon, bonds only with solvating sites.
    """

    donors: float = 0.0
    acceptors: float = 0.0
    carboxyls: float = 0.0
    solvating: float = 0.0


SCHEMES = {"none": Sites(), "1A": Sites(0, 0, 1), "2B": Sites(1, 1), "3B": Sites(1, 2), "4C": Sites(2, 2)}


@dataclass(frozen=True)
class Pure:
    """One component. With tau = 1 - sqrt(T/Tc), sqrt(a/a0) = 1 + alpha[0] tau + alpha[1] tau^2 + ...

    The volume is translated by shift[0] + shift[1] T + shift[2] T^2, and by the terms in `fading`, each a
    pressure B and the factors of a polynomial, which `translation` describes.
    """

    a0: float  # Pa m6/mol2
    b: float  # m3/mol
    Tc: float  # K; a parameter of the alpha function, not the model's critical point
    alpha: tuple[float, ...]
    shift: tuple[float, ...] = ()  # m3/mol
    sites: Sites = SCHEMES["none"]
    energy: float = 0.0  # J/mol, of a bond between donor and acceptor
    volume: float = 0.0
    carboxyl_energy: float = 0.0  # J/mol
    carboxyl_volume: float = 0.0
    source: str = ""
    fading: tuple[tuple[float, ...], ...] = ()  # Pa, then m3/mol


class Local(NamedTuple):
    """A term of the mixing rule, for molecules of one component among those of the other. All but `swelling` in mol/m3.

    With s = T_PAIRS / T - 1, the energy over RT is energy + slope s + bend s^2 / sqrt(1 + (s / BEND_LIMIT)^4). The
    bend gives an excess heat capacity, and levels off where data end.
    """

    energy: float = 0.0
    slope: float = 0.0
    bend: float = 0.0
    swelling: float = 0.0


class Pair(NamedTuple):
    """kij = k + k_over_T / T. `source` says what evidence stands behind the numbers.

    `solvation` is the bonding volume of one's donors and carboxyls with the other's solvating sites, and that
    bond's energy is `solvation_gain` times half the donor's own. `bonding` multiplies the strength that the combining
    rule gives their other bonds. `affinity` is how readily each stands beside the other, against 1 for its own kind.
    `basis` is "measured", "predicted" or "none", and `error` the band in ln fugacity that holds two in three series.
    """

    k: float = 0.0
    k_over_T: float = 0.0  # K
    solvation: float = 0.0
    bonding: float = 1.0
    solvation_gain: float = 1.0
    source: str = ""
    affinity: float = 1.0
    around_first: Local = Local()
    around_second: Local = Local()
    basis: str = "none"
    error: float | None = None

    def reversed(self) -> "Pair":
        """For the two components in the other order."""
        return self._replace(around_first=self.around_second, around_second=self.around_first)

    def classical(self, kij: float, source: str) -> "Pair":
        """With this constant kij and no local terms. The association between the two stays as it is."""
        return Pair(kij, 0.0, self.solvation, self.bonding, self.solvation_gain, source, basis="measured")


COMPONENT = np.dtype(
    [
        ("root_a0", np.float64),
        ("b", np.float64),
        ("Tc", np.float64),
        ("alpha", np.float64, (ALPHA_TERMS,)),
        ("shift", np.float64, (SHIFT_TERMS,)),
        ("fading", np.float64, (FADING_TERMS, 1 + FADING_POWERS)),
    ]
)
PAIR = np.dtype(
    [
        ("k", np.float64),
        ("k_over_T", np.float64),
        ("is_local", np.bool_),
        ("affinity", np.float64),
        ("energy", np.float64, (3,)),  # this and the next are around the first index, and times the affinity
        ("swelling", np.float64),
    ],
    align=True,
)
SITE = np.dtype([("owner", np.int64), ("multiplicity", np.float64)])
# Every rule has strength = g volume sqrt(expm1(energy1/RT) expm1(energy2/RT)); only Elliott's has unequal energies.
BOND = np.dtype([("volume", np.float64), ("energy1", np.float64), ("energy2", np.float64)])


class Tables(NamedTuple):
    """A whole mixture, as the kernel takes it."""

    deltas: Floats
    components: Records
    pairs: Records
    sites: Records
    bonds: Records


class _Site(NamedTuple):
    owner: int
    kind: str
    multiplicity: float
    energy: float
    volume: float
    b: float


def check_combining_rule(rule: object) -> None:
    """Refuse anything but the four names: the literature numbers the rules in clashing ways."""
    if not isinstance(rule, str) or rule not in COMBINING_RULES:
        table = "\n".join(f"  {name:21} {meaning}" for name, meaning in COMBINING_RULES.items())
        raise InputError(f"{rule!r} is not a combining rule. Papers number them differently, so name one of:\n{table}")


def check_component_count(count: int) -> None:
    """Refuse a mixture that the workspace cannot hold."""
    if count > MAX_COMPONENTS:
        raise UnsupportedError(
            f"{count} components are more than the limit of {MAX_COMPONENTS}. Lump some into an oil."
        )


def build_tables(
    pures: Sequence[Pure], pairs: Sequence[Sequence[Pair]] | None = None, rule: str = "elliott", cubic: str = "srk"
) -> Tables:
    """The kernel's tables for these components; `pairs[j][i]` is `pairs[i][j]` reversed."""
    check_combining_rule(rule)
    check_component_count(len(pures))
    if pairs:
        entries = np.array([[_pair_entry(pair) for pair in row] for row in pairs], PAIR)
    else:
        pairs = [[Pair()] * len(pures)] * len(pures)
        entries = np.full((len(pures), len(pures)), np.array(_pair_entry(Pair()), PAIR))
    sites = _site_list(pures, pairs)
    bonds = [[_bond(one, other, pairs[one.owner][other.owner], rule) for other in sites] for one in sites]
    return Tables(
        np.array(CUBICS[cubic]),
        np.array([_component_entry(pure) for pure in pures], COMPONENT),
        entries,
        np.array([(site.owner, site.multiplicity) for site in sites], SITE),
        np.array(bonds, BOND).reshape(len(sites), len(sites)),
    )


def two_components(pair: Pair) -> list[list[Pair]]:
    """Their matrix."""
    return [[Pair(), pair], [pair.reversed(), Pair()]]


def untranslated(tables: Tables) -> Tables:
    """The same model, with the volumes of the equation of state itself."""
    components = tables.components.copy()
    components["shift"] = components["fading"] = 0.0
    return tables._replace(components=components)


def _component_entry(pure: Pure) -> tuple[object, ...]:
    alpha, shift = _padded(pure.alpha, ALPHA_TERMS), _padded(pure.shift, SHIFT_TERMS)
    return sqrt(pure.a0), pure.b, pure.Tc, alpha, shift, pure.fading or 0.0


def _pair_entry(pair: Pair) -> tuple[float, float, bool, float, list[float], float]:
    *energy, swelling = (pair.affinity * term for term in pair.around_first)
    is_local = pair.affinity != 1.0 or any(pair.around_first) or any(pair.around_second)
    return pair.k, pair.k_over_T, is_local, pair.affinity, energy, swelling


def _padded(terms: Sequence[float], length: int) -> tuple[float, ...]:
    return (*terms, *[0.0] * (length - len(terms)))


def _site_list(pures: Sequence[Pure], pairs: Sequence[Sequence[Pair]]) -> list[_Site]:
    """One entry per kind of site per component, leaving out those that have no partner here."""
    active = []
    for pure, row in zip(pures, pairs, strict=True):
        partners = [other.sites for other, pair in zip(pures, row, strict=True) if pair.solvation]
        solvated = any(other.donors or other.carboxyls for other in partners)
        donates = bool(pure.volume) or any(other.solvating for other in partners)
        active.append(
            pure.sites._replace(donors=pure.sites.donors * donates, solvating=pure.sites.solvating * solvated)
        )
    # Where donors and acceptors balance on every molecule their fractions are equal, and one unknown serves both.
    balanced = all(own.donors == own.acceptors and not own.solvating for own in active)
    sites = []
    for i, pure in enumerate(pures):
        donors, acceptors, carboxyls, solvating = active[i]
        counts = {"both": donors + acceptors} if balanced else {"donor": donors, "acceptor": acceptors}
        sites += [_Site(i, kind, count, pure.energy, pure.volume, pure.b) for kind, count in counts.items()]
        sites.append(_Site(i, "carboxyl", carboxyls, pure.carboxyl_energy, pure.carboxyl_volume, pure.b))
        sites.append(_Site(i, "solvating", solvating, 0.0, 0.0, pure.b))
    # None of these bond with each other, so eliminating them first fills little in.
    return sorted((site for site in sites if site.multiplicity), key=lambda s: s.kind not in ("solvating", "acceptor"))


def _bond(one: _Site, other: _Site, pair: Pair, rule: str) -> tuple[float, float, float]:
    kinds = {one.kind, other.kind}
    if kinds in ({"donor"}, {"acceptor"}):
        return 0.0, 0.0, 0.0
    mean_b, mean_energy = (one.b + other.b) / 2, (one.energy + other.energy) / 2
    if "solvating" in kinds:
        energy = pair.solvation_gain * mean_energy
        return (mean_b * pair.solvation if kinds & {"donor", "carboxyl"} else 0.0), energy, energy
    if not (one.volume and other.volume):
        return 0.0, 0.0, 0.0
    share = pair.bonding * (0.5 if kinds == {"both"} else 1.0)  # half of a merged site's partners are of its polarity
    if rule == "elliott":
        return share * sqrt(one.b * one.volume * other.b * other.volume), one.energy, other.energy
    energy = sqrt(one.energy * other.energy) if rule == "geometric" else mean_energy
    volume = (one.volume + other.volume) / 2 if rule == "arithmetic" else sqrt(one.volume * other.volume)
    return share * mean_b * volume, energy, energy
