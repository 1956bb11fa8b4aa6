"""Components whose parameters are solved together."""

import random

import numpy as np
import pytest

from fatthermo.cpa.model import build_tables
from fatthermo.cpa.properties import pure_roots, solve_root
from fatthermo.cpa.workspace import LIQUID
from fatthermo.plugin.properties.packages import records_of
from fatthermo.plugin.properties.records import partners_of

NAMES = ["triolein", "acetic acid", "toluene", "1-octanol", "ethane", "water", "phenol", "C18:3", "acetone", "n-C40"]


@pytest.mark.parametrize("seed", range(3))
def test_no_component_depends_on_the_others(seed):
    names = random.Random(seed).sample(NAMES, 6)
    together = partners_of(records_of(names, "recommended"))
    for found, alone in zip(together, records_of(names, "recommended"), strict=True):
        own, pure = found.pure, alone.partner.pure
        assert (own.a0, own.b, *own.alpha) == pytest.approx((pure.a0, pure.b, *pure.alpha), rel=1e-7)


def test_one_set_of_tables_gives_each_pure_liquid():
    pures = [one.pure for one in partners_of(records_of(NAMES, "recommended"))]
    _, Vs, lnphis = pure_roots(build_tables(pures), range(len(pures)), np.array(290.0), np.array(50e5), LIQUID)
    for pure, V, lnphi in zip(pures, Vs, lnphis, strict=True):
        alone = solve_root(build_tables([pure]), 290.0, 50e5, [1.0], LIQUID)
        assert (V, lnphi) == pytest.approx((alone.V, alone.lnphis[0]), rel=1e-10)


@pytest.mark.filterwarnings("error::numpy.exceptions.RankWarning")
def test_a_compound_that_is_liquid_at_few_points_is_solved_quietly():
    (record,) = records_of(["terephthalic acid"], "recommended")
    T = record.constants["Tbs"]
    assert solve_root(build_tables([record.cpa]), T, 101325.0, [1.0], LIQUID).lnphis[0] == pytest.approx(0.0, abs=0.1)
