"""Which interaction parameters each pair gets."""

from collections.abc import Sequence
from itertools import combinations
from math import isclose

import numpy as np

from fatthermo._compiled import Floats
from fatthermo.cpa.model import T_PAIRS, Pair, Pure, R, build_tables
from fatthermo.molecules.substance import Substance
from fatthermo.parameters import published
from fatthermo.parameters.cpa_pure import WATER
from fatthermo.parameters.pair_bonds import bonded_pair
from fatthermo.parameters.pair_evidence import with_evidence
from fatthermo.parameters.pair_model import PairModel, locality
from fatthermo.parameters.pair_terms import TERMS, Members, liquid_excess, matched_terms, with_terms
from fatthermo.parameters.partners import Partner

_CARRYING_TS = np.array([298.15, 380.0, 480.0])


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
    matrix, is_new = (
        pair_matrix(partners),
        [not _are_same(one.pure, new) for one, new in zip(partners, pures, strict=True)],
    )
    if parameters != "published" and rule == "elliott" and not any(is_new):
        return matrix
    every = [*combinations(range(len(partners)), 2)]
    papers = {(i, j): published_pair(substances[i], substances[j], rule) for i, j in every if parameters == "published"}
    moved = [(i, j) for i, j in every if (is_new[i] or is_new[j]) and pures[i] != pures[j] and not papers.get((i, j))]
    carried = dict(zip(moved, _carried(matrix, partners, pures, np.array(moved)), strict=True)) if moved else {}
    for i, j in every:
        pair = papers.get((i, j)) or _under_rule(carried.get((i, j), matrix[i][j]), pures[i], pures[j], rule)
        matrix[i][j], matrix[j][i] = pair, pair.reversed()
    return matrix


def _carried(
    matrix: list[list[Pair]], partners: Sequence[Partner], pures: Sequence[Pure], members: Members
) -> list[Pair]:
    """Interaction parameters hold only with the pure parameters that they were fitted on."""
    tables, constants = build_tables([one.pure for one in partners], matrix), PairModel.shipped().constants

    def model(members: Members, Ts: Floats, xs: Floats) -> Floats:
        return liquid_excess(tables, members, Ts, xs)[0][None]

    bonded, localities, terms = [], [], np.zeros((len(members), TERMS))
    for i, j in members.tolist():
        pair = bonded_pair((partners[i].makeup, partners[j].makeup), (pures[i], pures[j]), constants)
        source = f"{matrix[i][j].source}; carried over to these pure parameters"
        bonded.append(pair._replace(source=source, basis=matrix[i][j].basis, error=matrix[i][j].error))
        localities.append(locality(partners[i], partners[j]))
    for _ in range(4):
        (terms,) = matched_terms(pures, members, bonded, np.array(localities), terms, model, _CARRYING_TS)
    return [*map(with_terms, bonded, terms, localities)]


def _are_same(own: Pure, new: Pure) -> bool:
    """As far as they are solved: a stored fit holds those of another machine or release."""
    return isclose(own.a0, new.a0, rel_tol=1e-6) and isclose(own.b, new.b, rel_tol=1e-6)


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
