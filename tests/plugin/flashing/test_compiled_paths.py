"""Each short cut against the longer way that it stands for."""

import copy
import pickle

import numpy as np
import pytest
import thermo
from thermo.bulk import BulkSettings

import fatthermo as ft
from benchmarks.sweep import random_states
from fatthermo.equilibrium.polish import polish
from fatthermo.plugin.phases.ideal_gas_table import enthalpies

pytestmark = pytest.mark.filterwarnings("ignore::fatthermo.FatthermoWarning")
THREE_PHASES = ["water", "ethanol", "hexane", "oleic acid"]
ESTERS = ["methanol", "glycerol", "methyl oleate"]


@pytest.fixture(scope="module")
def cpa():
    return ft.flasher(THREE_PHASES)


@pytest.fixture(scope="module")
def unifac():
    return ft.flasher(ESTERS, model="unifac")


def attributes(thing):
    slots = (name for cls in type(thing).__mro__ for name in getattr(cls, "__slots__", ()) if name != "__dict__")
    return {name: getattr(thing, name) for name in (*slots, *vars(thing)) if hasattr(thing, name)}


def is_numeric(value):
    return isinstance(value, float) or (isinstance(value, list) and all(isinstance(one, float) for one in value))


@pytest.mark.parametrize("settings", [BulkSettings(), BulkSettings(phase_sort_higher_first=False)])
@pytest.mark.parametrize(
    "given", [{"T": 300.0}, {"T": 345.0}, {"T": 450.0}, {"T": 700.0}, {"VF": 0.0}, {"VF": 1.0}], ids=str
)
def test_a_state_holds_what_thermos_own_constructor_gives(cpa, given, settings):
    given = {"P": 1e5, "zs": [0.5, 0.1, 0.2, 0.2], "settings": settings, **given}
    ours, theirs = cpa.flash(**given), cpa.flash(**given, dest=thermo.EquilibriumState)
    assert [one.zs for one in ours.liquids] == [
        one.zs for one in thermo.phase_identification.sort_phases(theirs.liquids, [], cpa.constants, settings)[0]
    ]
    parts = ([state, state.bulk, *state.phases, *filter(None, [state.liquid_bulk])] for state in (ours, theirs))
    for one, other in zip(*parts, strict=True):
        assert type(one) is type(other)
        for name, value in attributes(other).items():
            found = getattr(one, name.removeprefix("_") if name.startswith("_betas") else name)
            if is_numeric(value):
                assert found == pytest.approx(value, rel=1e-13), name
            elif isinstance(value, str | int | dict | None):
                assert found == value, name


@pytest.mark.parametrize("use", [copy.copy, lambda state: pickle.loads(pickle.dumps(state))], ids=["copy", "pickle"])
def test_a_state_is_whole_at_its_first_use(cpa, use):
    given = {"T": 345.0, "P": 1e5, "zs": [0.5, 0.1, 0.2, 0.2]}
    found, plain = use(cpa.flash(**given)), cpa.flash(**given, dest=thermo.EquilibriumState)
    assert type(found) is thermo.EquilibriumState
    assert set(vars(found)) <= set(vars(plain))
    assert (found.phase, found.H()) == (plain.phase, plain.H())
    assert cpa.flash(**given).liquid_bulk.zs == pytest.approx(plain.liquid_bulk.zs)  # None on the class


def test_many_phases_at_once_are_those_made_singly(cpa):
    generator = np.random.default_rng(3)
    Ts, Ps, zs = generator.uniform(320.0, 500.0, 5), generator.uniform(1e4, 1e6, 5), generator.dirichlet([1] * 4, 5)
    for kind in (cpa.gas, cpa.liquid):
        phases = list(map(kind.to_TP_zs, Ts.tolist(), Ps.tolist(), zs.tolist()))
        names = ("lnphis", "dlnphis_dT", "dlnphis_dns", "H_dep", "Cp_dep")
        for name, found in zip(names, kind._departures(Ts, Ps, zs), strict=True):
            assert found == pytest.approx(np.array([getattr(one, name)() for one in phases]), rel=1e-9, abs=1e-10), name
    ideal = [one.Cpig_integrals_pure() for one in phases]
    assert enthalpies(cpa.gas.HeatCapacityGases, Ts) == pytest.approx(np.array(ideal), rel=1e-11)


@pytest.mark.parametrize("model", ["cpa", "unifac"])
def test_the_compiled_vapour_fraction_is_the_searchs(model, request):
    flasher, compared = request.getfixturevalue(model), 0
    for number, state in enumerate(random_states(24, flasher.N, seed=5)):
        held = {"T": 0.5 * state["T"] + 150.0} if number % 2 else {"P": state["P"] ** 0.7}
        given, zs = {**held, "VF": (0.0, 0.4, 1.0)[number % 3]}, state["zs"]
        if compiled := flasher._solve_compiled(zs, given, None):
            searched = polish(flasher._feed(zs, None).solve(given), zs, flasher._model.evaluate)
            assert compiled[:2] == pytest.approx(searched[:2], rel=1e-6)
            amounts = [[fluid.amount for fluid in split.fluids] for split in (compiled, searched)]
            assert sorted(amounts[0]) == pytest.approx(sorted(amounts[1]), abs=1e-5)
            compared += 1
    assert compared >= 22


def test_an_enthalpy_below_a_narrow_boiling_range_needs_no_search():
    flasher, zs = ft.flasher(["water", "ethanol"]), [0.7, 0.3]
    for T in np.linspace(350.0, 370.0, 21):
        given = {"P": 1e5, "H": flasher.flash(T=T, P=1e5, zs=zs).H()}
        assert pytest.approx(T, abs=1e-7) == flasher._solve_compiled(zs, given, None).T


@pytest.mark.parametrize("model", ["cpa", "unifac"])
@pytest.mark.parametrize("names", [("T", "P"), ("P", "H"), ("P", "S"), ("T", "VF"), ("P", "VF")], ids="".join)
def test_a_batch_is_its_single_flashes_and_needs_none_of_them(model, names, request, monkeypatch):
    flasher, properties = request.getfixturevalue(model), ["rho_mass", "Cp", "mu"]
    zs = [0.5, 0.1, 0.2, 0.2] if model == "cpa" else [0.5, 0.2, 0.3]
    states = [flasher.flash(T=T, P=1e5, zs=zs) for T in (352.0, 371.0, 433.0, 507.0)]
    totals = [(state.T, state.P, state.VF, state.H(), state.S(), state.V()) for state in states]
    expected = dict(zip(("T", "P", "VF", "H", "S", "V"), np.transpose(totals), strict=True))
    monkeypatch.setattr(flasher, "_flash", None)
    results = flasher.flash_many(zs=zs, properties=properties, **{name: expected[name] for name in names})
    for name, values in expected.items():
        assert getattr(results, name) == pytest.approx(values, rel=1e-7, abs=1e-4 * (name == "H")), name
    for row, state in enumerate(states):
        for name in properties:
            assert results.gas_properties[name][row] == pytest.approx(getattr(state.gas, name)(), rel=1e-6)
            liquids = [getattr(one, name)() for one in state.liquids] + [0.0] * (4 - state.liquid_count)
            assert results.liquid_properties[name][row] == pytest.approx(liquids, rel=1e-6)
    assert results.to_dataframe()["liquid0 mu"].tolist() == results.liquid_properties["mu"][:, 0].tolist()


def test_a_batch_marks_a_fraction_that_is_none_and_refuses_an_unknown_property(cpa):
    with pytest.warns(ft.FailedStatesWarning):
        results = cpa.flash_many(P=1e5, VF=[0.5, 1.5, np.nan], zs=[0.25] * 4, properties="mu")
    assert results.converged.tolist() == [True, False, False]
    assert "outside 0 to 1" in results.errors[1]
    assert np.isnan(results.gas_properties["mu"]).tolist() == [False, True, True]
    with pytest.raises(ft.InputError, match="no property 'viscosity'"):
        cpa.flash_many(T=300.0, P=1e5, zs=[0.25] * 4, properties=["viscosity"])


def test_unifacs_table_follows_a_change_of_method():
    flasher, given = ft.flasher(["water", "ethanol"], model="unifac"), {"T": 360.0, "P": 1e5, "zs": [0.7, 0.3]}
    before = float(flasher.flash_many(**given).VF)
    flasher.correlations.VaporPressures[1].method = "AMBROSE_WALTON"
    after = flasher.flash(**given).VF
    assert abs(after - before) > 1e-6
    assert float(flasher.flash_many(**given).VF) == pytest.approx(after, abs=1e-9)
