"""Which interaction parameters each pair gets."""

from collections.abc import Sequence
from functools import partial
from math import isclose

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.cpa.model import T_PAIRS, Pair, Pure, R, Tables, build_tables, two_components
from fatthermo.molecules.substance import Substance
from fatthermo.parameters import published
from fatthermo.parameters.cpa_pure import WATER
from fatthermo.parameters.pair_bonds import bonded_pair
from fatthermo.parameters.pair_evidence import with_evidence
from fatthermo.parameters.pair_model import PairModel, locality
from fatthermo.parameters.pair_terms import liquid_excess, matched_terms, with_terms
from fatthermo.parameters.partners import Partner

_CARRYING_TS = (298.15, 380.0, 480.0)


def pair_matrix(partners: Sequence[Partner]) -> list[list[Pair]]:
    """For the recommended pure parameters under Elliott's rule."""
    matrix = [[Pair()] * len(partners) for _ in partners]
    if len(partners) > 1:
        found, support = PairModel.shipped().pairs(partners)
        for (i, j), pair in found.items():
            matrix[i][j] = with_evidence(pair, partners[i], partners[j], support[i, j])
            matrix[j][i] = matrix[i][j].reversed()
    return matrix


def adapted_matrix(
    substances: Sequence[Substance], partners: Sequence[Partner], pures: Sequence[Pure], parameters: str, rule: str
) -> list[list[Pair]]:
    """For any pure parameters and combining rule: the paper's pair, or one that mixes as the recommended does."""
    matrix = pair_matrix(partners)
    for j, other in enumerate(partners):
        for i, one in enumerate(partners[:j]):
            pair = published_pair(substances[i], substances[j], rule) if parameters == "published" else None
            if pair is None:
                pair = _under_rule(_carried(matrix[i][j], one, other, (pures[i], pures[j])), pures[i], pures[j], rule)
            matrix[i][j], matrix[j][i] = pair, pair.reversed()
    return matrix


def _carried(pair: Pair, one: Partner, other: Partner, pures: tuple[Pure, Pure]) -> Pair:
    """Interaction parameters hold only with the pure parameters that they were fitted on."""
    if all(map(_are_same, (one.pure, other.pure), pures)):
        return pair
    if pures[0] == pures[1]:
        return pair
    model = partial(_excess, build_tables([one.pure, other.pure], two_components(pair)))
    bonded = bonded_pair((one.makeup, other.makeup), pures, PairModel.shipped().constants)
    (terms,) = matched_terms(pures, bonded, locality(one, other), [model], _CARRYING_TS, steps=4)
    source = f"{pair.source}; carried over to these pure parameters"
    return with_terms(bonded, terms, locality(one, other))._replace(source=source, basis=pair.basis, error=pair.error)


def _are_same(own: Pure, new: Pure) -> bool:
    """As far as they are solved: a stored fit holds those of another machine or release."""
    return isclose(own.a0, new.a0, rel_tol=1e-6) and isclose(own.b, new.b, rel_tol=1e-6)


def _excess(tables: Tables, Ts: Sequence[float], xs: Floats) -> Floats:
    return liquid_excess(tables, Ts, xs)[0]


def _under_rule(pair: Pair, one: Pure, other: Pure, rule: str) -> Pair:
    """The fit is under Elliott's rule. Another rule keeps the fitted strength at T_PAIRS, and sets its slope."""
    if rule == "elliott" or pair.bonding == 1.0:
        return pair

    def strength(name: str) -> float:
        tables = build_tables([one, other], rule=name)
        bonds = tables.bonds[np.ix_(tables.sites["owner"] == 0, tables.sites["owner"] == 1)]
        first, second = (np.expm1(bonds[energy] / (R * T_PAIRS)) for energy in ("energy1", "energy2"))
        return float(np.sum(bonds["volume"] * np.sqrt(first * second)))

    return pair._replace(bonding=pair.bonding * strength("elliott") / own) if (own := strength(rule)) else pair


def published_pair(one: Substance, other: Substance, rule: str) -> Pair | None:
    """Of an acid with water or with another acid. The paper has no other pair."""
    kijs = [kij for s in (one, other) if s.lipid and (kij := published.acid_water_kij(s.lipid, rule)) is not None]
    if len(kijs) == 2:
        return Pair(source=f"{published.OLIVEIRA}: zero between acids", basis="predicted")
    if kijs and WATER in (one.CAS, other.CAS):
        return Pair(kijs[0], source=f"{published.OLIVEIRA}, Table 5, else Eq. 14 or 15", basis="measured")
    return None
