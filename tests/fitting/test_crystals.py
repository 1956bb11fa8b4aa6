"""The fit of the solids, on invented measurements whose answer is known."""

import numpy as np
import pytest

from fatthermo.fitting import crystals, polymorphs
from fatthermo.parameters import fitted
from fatthermo.parameters.polymorphs import predict


def strength():
    return fitted.load(fitted.CRYSTALS_FILE)["esters"]["strength"]


def readings(**by_paper):
    """Each paper reads the one term itself, so closely that its prior does not count."""
    return [
        crystals.Case(paper, "reading", lambda value=value: strength() - value, 0.01)
        for paper, values in by_paper.items()
        for value in values
    ]


def test_a_paper_that_is_left_out_meets_the_others_value():
    shipped = strength()
    fit, left_out = crystals.left_out("esters", readings(a=[shipped + 0.1] * 2, b=[shipped - 0.05]))
    assert fit == pytest.approx([-0.1, -0.1, 0.05])
    assert left_out == pytest.approx([-0.15, -0.15, 0.15], abs=0.005)
    assert strength() == shipped


def test_one_wild_paper_does_not_move_the_fit():
    found = crystals.fit_terms("esters", readings(a=[2.2, 2.2], b=[2.2], wild=[6.0]))
    assert found["strength"] == pytest.approx(2.2, abs=0.01)


def test_a_series_that_packs_well_lifts_its_unmeasured_member_and_no_other():
    """Invented: molecules with the middle chain four carbons longer melt 6 K above a smooth trend."""
    lengths = np.array([(n, n + x, n + y) for n in range(10, 21, 2) for x in range(-4, 7, 2) for y in (0, 2)], float)
    chains, count = np.pad(lengths[..., None], [(0, 0), (0, 0), (0, 2)]), len(lengths)
    Tms = 400.0 - 3000.0 / lengths.sum(axis=1) + 6.0 * (lengths - lengths[:, :1] == (0, 4, 0)).all(axis=1)
    ones = np.ones(count)
    data = polymorphs.Measured(chains, np.full(count, 2), Tms, 1e5 * ones, 5 * ones, np.arange(count), ones < 0)
    unseen = lengths[:, 0] == 14
    found = predict(chains[unseen], polymorphs.fit(data.where(~unseen)))[0][:, 2]
    assert found == pytest.approx(Tms[unseen], abs=1.5)
