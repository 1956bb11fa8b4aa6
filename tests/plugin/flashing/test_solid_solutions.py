import gzip
import json
import warnings
from math import exp
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot

import fatthermo as ft

pytestmark = pytest.mark.usefixtures("extrapolating")
R = 8.314462618
WAX = ("decane", "octadecane", "nonadecane", "eicosane", "triacontane", "dotriacontane")


def warns_of_solid(flash, **state):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        flash(P=101325.0, **state)
    return any(warning.category is ft.SolidWarning for warning in caught)


def split(name, n):
    parts = ft.oil(name).split(n)
    flasher = ft.flasher(list(parts))
    moles = np.array([*parts.values()]) / flasher.constants.MWs
    return flasher, moles / moles.sum()


@pytest.mark.parametrize("name", ["hexadecane", "nonadecane", "tetracosane", "methyl stearate", "POS", "water"])
def test_a_pure_compound_freezes_whole_at_its_melting_point(name):
    flasher = ft.flasher([name])
    Tm = flasher.constants.Tms[0]
    assert flasher.cloud_point() == pytest.approx(Tm, abs=1e-6)
    assert (flasher.solid_fraction(Tm + 0.01), flasher.solid_fraction(Tm - 0.01)) == (0.0, 1.0)


@pytest.mark.parametrize("model", ["cpa", "unifac"])
def test_wax_begins_at_the_cloud_point_and_grows_on_cooling(flasher_of, model):
    flasher = flasher_of(*WAX, model=model)
    for zs in np.random.default_rng(2).dirichlet([8, 1, 1, 1, 0.3, 0.3], 2):
        T = flasher.cloud_point(zs)
        shares = [flasher.solid_fraction(T - below, zs) for below in (-0.01, 0.01, 5, 20, 40, 110)]
        assert T > flasher.liquidus(zs) - 1e-6
        assert (shares[0], shares[-1]) == (0.0, 1.0)
        assert (np.diff(shares) > 0).all()


@pytest.mark.parametrize(("solute", "solvent", "T"), [("stearic acid", "ethanol", 300.0), ("water", "methanol", 250.0)])
def test_a_pure_solid_leaves_its_solubility_behind(solute, solvent, T):
    flasher = ft.flasher([solute, solvent])
    x, (ours, theirs), z = flasher.solid_solubility(0, T), flasher.constants.MWs, 0.93
    expected = (z - (1 - z) * x / (1 - x)) * ours / (z * ours + (1 - z) * theirs)
    assert flasher.solid_fraction(T, [z, 1 - z]) == pytest.approx(expected, rel=1e-5)


def test_water_and_gas_stand_beside_a_wax_until_the_water_freezes():
    flasher, zs = ft.flasher(["hydrogen", "water", "eicosane", "docosane"]), np.array([0.3, 0.3, 0.2, 0.2])
    masses = zs * flasher.constants.MWs / (zs @ flasher.constants.MWs)
    assert flasher.solid_fraction(280.0, zs, P=5e5) == pytest.approx(masses[2:].sum(), abs=1e-6)
    assert flasher.solid_fraction(250.0, zs, P=5e5) == pytest.approx(masses[1:].sum(), abs=1e-4)


def test_the_liquidus_counts_the_transition():
    """Broadhurst's pentacosane: 57.74 kJ/mol at 326.7 K and 26.07 at 320.2 K. Its neighbour is an ideal solvent."""
    flasher, T = ft.flasher(["pentacosane", "eicosane"]), 311.0
    ideal = exp(-57740 / R * (1 / T - 1 / 326.7) - 26070 / R * (1 / T - 1 / 320.2))
    assert flasher.liquidus([ideal, 1 - ideal]) == pytest.approx(T, abs=1.0)


@pytest.mark.parametrize("other", ["triolein", "tristearin", "POP"])
def test_hard_fat_in_a_binary_freezes_no_later_than_its_pure_crystal(other):
    flasher = ft.flasher(["tripalmitin", other])
    assert flasher.cloud_point([0.5, 0.5]) > flasher.liquidus([0.5, 0.5]) - 1e-6


def test_the_polymorphs_of_a_fat_melt_in_order(flasher_of):
    for name in ("tristearin", "OLL", "cocoa butter"):
        alpha, prime, beta = (flasher_of(name).cloud_point(form=form) for form in ("alpha", "beta_prime", "beta"))
        assert alpha < prime < beta
    with pytest.raises(ft.InputError, match="beta_prime"):
        flasher_of("tristearin").cloud_point(form="gamma")


@pytest.mark.parametrize("name", ["soybean", "cocoa butter"])
def test_an_oil_freezes_alike_however_it_is_split(name):
    (whole, _), (fine, zs) = split(name, 1), split(name, 12)
    T = whole.cloud_point()
    assert fine.cloud_point(zs) == pytest.approx(T, abs=0.2)
    assert fine.solid_fraction(T - 15, zs) == pytest.approx(whole.solid_fraction(T - 15), abs=0.01)


@pytest.mark.parametrize("n", [1, 8])
def test_soybean_oil_warns_below_its_cloud_point_and_not_at_5_C(n):
    flasher, zs = split("soybean", n)
    T = flasher.cloud_point(zs)
    assert not warns_of_solid(flasher.flash_many, T=[278.15, 300.0, T + 0.01], zs=zs)
    assert warns_of_solid(flasher.flash, T=T - 0.01, zs=zs)


def test_a_batch_warns_of_a_solution_that_no_pure_solid_would_show():
    flasher, mixed = ft.flasher(["decane", "tetracosane", "pentacosane"]), [0.9, 0.05, 0.05]
    T = (flasher.cloud_point(mixed) + flasher.liquidus(mixed)) / 2
    feeds = [[1, 0, 0], [0.948, 0.052, 0], mixed, [0.948, 0, 0.052], [1, 0, 0]]
    assert not warns_of_solid(flasher.flash_many, T=T, zs=feeds[:2] + feeds[3:])
    assert warns_of_solid(flasher.flash_many, T=[[T - 5, T, T, T, T + 5]], zs=feeds)


def test_isoalkanes_and_cuts_dilute_a_wax():
    cut = ft.pseudocomponent("cut", Tb=560.0, SG=0.82)
    flasher = ft.flasher(["octadecane", "isoalkane C18", cut])
    T = flasher.cloud_point([0.01, 0.99, 0])
    assert flasher.solid_solubility(0, T, zs=[1, 0]) == pytest.approx(0.01)
    assert flasher.cloud_point([0, 1, 0]) < flasher.constants.Tms[1] - 20
    with pytest.warns(ft.ModelWarning, match="stays liquid"):
        T = flasher.cloud_point([0.01, 0, 0.99])
    assert flasher.solid_solubility(0, T, zs=[0, 1]) == pytest.approx(0.01)
    with pytest.raises(ft.UnsupportedError, match="n-alkanes"):
        flasher.cloud_point([0, 0, 1])


def test_a_stored_flasher_keeps_its_oils_molecules_and_an_old_one_says_that_it_has_none(flasher_of):
    flasher = flasher_of("cocoa butter")
    assert ft.Flasher.from_json(json.loads(json.dumps(flasher.as_json()))).cloud_point() == flasher.cloud_point()
    sample = gzip.decompress((Path(__file__).parent / "samples" / "format-1-cpa-recommended.json.gz").read_bytes())
    old = ft.Flasher.from_json(json.loads(sample)["flasher"])
    with pytest.warns(ft.ModelWarning, match="anew"):
        assert old.cloud_point([0, 0, 1]) == pytest.approx(old.constants.Tms[2])


def test_the_plot_of_solid_content_shows_the_flashers_values(flasher_of):
    flasher = flasher_of("decane", "tetracosane")
    figure = ft.diagram("solid-content", flasher, zs=[0.5, 0.5], basis="mass", limits=(260.0, 320.0))
    ((Ts, shares),) = (line.get_data() for line in figure.axes[0].lines)
    pyplot.close(figure)
    assert (shares[0], shares[-1]) == pytest.approx((50.0, 0.0), abs=0.2)
    assert Ts[shares > 0].max() == pytest.approx(flasher.cloud_point([0.7041, 0.2959]), abs=0.02)


def test_chains_far_below_their_melting_points_converge():
    flasher = ft.flasher(["C" * carbons for carbons in (5, 10, 16, 17, 24, 25, 40, 60, 100)])
    pentane = flasher.constants.MWs[0] / sum(flasher.constants.MWs)
    assert flasher.solid_fraction(190.0, np.full(9, 1 / 9)) == pytest.approx(1 - pentane, abs=1e-3)


def test_the_cloud_point_is_the_solutions_where_the_solvent_boils_below_the_melting_point():
    flasher = ft.flasher(["hexacontane", "pentane"])
    T = flasher.cloud_point([1e-8, 1 - 1e-8])
    assert flasher.solid_solubility(0, T) == pytest.approx(1e-8, rel=1e-4)
