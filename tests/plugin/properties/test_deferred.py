"""What a flasher puts off: a flash must not need it, and nothing may depend on when it is done."""

import json
import pickle

import pytest
import thermo

import fatthermo as ft
from fatthermo.plugin.properties.deferred import DeferredTables
from fatthermo.plugin.properties.derived import Derivation

pytestmark = pytest.mark.usefixtures("extrapolating")
IDS = ["oleic acid", "acetic acid", "toluene", "water"]


def test_a_first_flash_finds_all_that_it_needs_ready(monkeypatch):
    flasher = ft.flasher(IDS)
    for owner, name in ((Derivation, "curve"), (Derivation, "_value"), (DeferredTables, "_read_tables")):
        monkeypatch.setattr(owner, name, lambda *_, name=name: pytest.fail(f"the flash called {name}"))
    state = flasher.flash(T=380.0, P=2e5, zs=[0.25] * 4)
    assert flasher.flash(H=state.H(), P=2e5, zs=state.zs).T == pytest.approx(380.0)


def through_json(package):
    return type(package).from_json(json.loads(json.dumps(package.as_json())))


@pytest.mark.parametrize("copied", [through_json, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_package_that_was_never_read_is_stored_whole(copied):
    (constants, correlations), fresh = ft.from_IDs(IDS), ft.from_IDs(IDS)
    assert copied(fresh[0]).Hcs == constants.Hcs
    stored, state = copied(fresh[1]), (330.0, 1e5, [0.25] * 4)
    assert set(vars(stored)) == {*stored.correlations, "constants", "skip_missing"}
    assert stored.ViscosityLiquidMixture(*state) == correlations.ViscosityLiquidMixture(*state)


def test_packages_that_were_never_read_add_up():
    plain = thermo.ChemicalConstantsPackage.correlations_from_IDs(["ethanol"])
    for first in (plain, ft.from_IDs(["ethanol"])[1]):
        both = first + ft.from_IDs(["triolein"])[1]
        assert [curve.MW for curve in both.SurfaceTensionMixture.SurfaceTensions] == both.constants.MWs


def test_an_edit_made_first_reaches_the_mixing_rule_and_no_other_package():
    _, correlations = ft.from_IDs(["triolein"])
    correlations.ViscosityLiquids[0].add_method(0.5, Tmin=200.0, Tmax=500.0, name="mine")
    correlations.VolumeLiquids[0].equations["FATTHERMO"]["coefficients"]["factors"][0] *= 2.0
    assert correlations.ViscosityLiquidMixture(300.0, 1e3, [1.0]) == pytest.approx(0.5, rel=1e-3)
    other, edited = (one.VolumeLiquids[0](298.15, 1e5) for one in (ft.from_IDs(["triolein"])[1], correlations))
    assert other > 1.1 * edited


def test_constants_and_choices_do_not_depend_on_what_was_done_before_they_are_read():
    (constants, correlations), flasher = ft.from_IDs(["acetic acid"]), ft.flasher(["acetic acid"])
    flasher.correlations.EnthalpyVaporizations[0].method = "FATTHERMO"
    assert flasher.correlations.HeatCapacityGases[0].method != correlations.HeatCapacityGases[0].method
    assert flasher.correlations.ThermalConductivityGases[0].method == correlations.ThermalConductivityGases[0].method
    assert flasher.constants.Hvap_Tbs == constants.Hvap_Tbs
