"""The pairs of a flasher are predicted together."""

import random
from itertools import combinations

import numpy as np
import pytest
from thermo import unifac

from fatthermo.parameters.cpa_pairs import pair_matrix
from fatthermo.parameters.teachers import Teachers
from fatthermo.plugin.properties.packages import records_of
from fatthermo.plugin.properties.records import partners_of

SOLVENTS = ["water", "ethanol", "acetone", "toluene", "acetic acid", "methyl oleate", "cyclohexane"]


@pytest.fixture(scope="module")
def partners():
    return partners_of(records_of([*SOLVENTS, "hydrogen", "CO2", "triolein", "nitrobenzene", "bromine"], "recommended"))


def test_the_teachers_give_thermos_excess_gibbs_energy(partners):
    members, Ts = np.array([*combinations(range(len(SOLVENTS)), 2)]), np.array([300.0, 370.0])
    xs = np.random.default_rng(0).uniform(0.02, 0.98, (len(members), 1))
    _, later = Teachers(partners).excess(members, Ts, xs)
    tables = {"version": 1, "interaction_data": unifac.DOUF2IP, "subgroups": unifac.DOUFSG}
    for both, (x,), found in zip(members, xs.tolist(), later[..., 0], strict=True):
        groups = [dict(partners[at].groups) for at in both]
        lngammas = [unifac.UNIFAC.from_subgroups(T, [x, 1 - x], groups, **tables).lngammas() for T in Ts.tolist()]
        assert found == pytest.approx(np.dot(lngammas, [x, 1 - x]), abs=1e-10)


@pytest.mark.parametrize("seed", range(3))
def test_no_pair_depends_on_the_other_components(partners, seed):
    def numbers(pair):
        return [pair.k, pair.k_over_T, pair.solvation, pair.affinity, *pair.around_first, *pair.around_second]

    some = random.Random(seed).sample(partners, 7)
    matrix = pair_matrix(some)
    for i, j in combinations(range(len(some)), 2):
        alone = pair_matrix([some[j], some[i]])[1][0]
        assert numbers(matrix[i][j]) == pytest.approx(numbers(alone), rel=1e-6, abs=1e-7)
        assert (matrix[i][j].source, matrix[i][j].error) == (alone.source, alone.error)
