"""The basis of each pair, and the warning that goes with it."""

import pytest

import fatthermo as ft

NO_EVIDENCE = ["helium", "triolein"]
# Near its critical solution temperature by this model, and not measured
BARELY_SPLIT = (["ethanol", "cottonseed oil"], {"T": 322.0, "P": 2e5, "zs": [0.965, 0.035]})


def test_each_pair_has_a_basis_and_a_prediction_the_larger_error():
    measured, predicted, none = (
        ft.flasher(names).provenance()["pairs"][0]
        for names in (["ethanol", "hexane"], ["furfural", "anisole"], NO_EVIDENCE)
    )
    assert [pair["basis"] for pair in (measured, predicted, none)] == ["measured", "predicted", "none"]
    assert 0.0 < measured["error"] < predicted["error"] < 1.0
    assert (none["error"], none["evidence"]) == (None, False)


@pytest.mark.parametrize("method", ["flash", "flash_many"])
@pytest.mark.parametrize(("names", "state"), [(NO_EVIDENCE, {"T": 330.0, "P": 20e5, "zs": [0.5, 0.5]}), BARELY_SPLIT])
def test_a_doubtful_result_warns_once(method, names, state):
    flash = getattr(ft.flasher(names), method)
    with pytest.warns(ft.EvidenceWarning, match=f"{names[0]} with {names[1]}") as caught:
        [flash(**state) for _ in range(2)]
    assert len(caught) == 1


@pytest.mark.parametrize(("names", "state"), [(NO_EVIDENCE, {"T": 330.0, "P": 20e5, "zs": [0.5, 0.5]}), BARELY_SPLIT])
def test_the_result_of_a_search_warns_too(names, state):
    with pytest.warns(ft.EvidenceWarning):
        U = ft.flasher(names).flash(**state).U()
    with pytest.warns(ft.EvidenceWarning, match=f"{names[0]} with {names[1]}"):
        ft.flasher(names).flash(P=state["P"], U=U, zs=state["zs"])


def test_a_batch_finds_the_one_state_that_warns():
    names, state = BARELY_SPLIT
    with pytest.warns(ft.EvidenceWarning):
        ft.flasher(names).flash_many(T=[300.0, state["T"], 350.0], P=2e5, zs=[[0.1, 0.9], state["zs"], [0.1, 0.9]])


def test_a_pair_without_a_basis_does_not_warn_where_it_has_no_effect():
    flasher = ft.flasher([*NO_EVIDENCE, "hexane"])
    assert flasher.flash(T=330.0, P=20e5, zs=[0.0, 0.5, 0.5]).phase == "L"


@pytest.mark.parametrize("T", [313.15, 450.0, 620.0])
def test_an_ordinary_hydrotreater_does_not_warn(flasher_of, T):
    names = (
        "hydrogen",
        "water",
        "CO",
        "CO2",
        "H2S",
        "ammonia",
        "methane",
        "propane",
        "n-C17",
        "oleic acid",
        "sunflower oil",
    )
    zs = [0.7, 0.15, 0.01, 0.02, 0.005, 0.005, 0.01, 0.03, 0.05, 0.01, 0.01]
    assert flasher_of(*names).flash(T=T, P=50e5, zs=zs).gas


@pytest.mark.parametrize("alcohol", ["methanol", "ethanol"])
def test_an_ordinary_biodiesel_settler_does_not_warn(alcohol):
    flasher = ft.flasher([alcohol, "glycerol", ft.oil("rapeseed oil").biodiesel(alcohol), "rapeseed oil", "water"])
    assert flasher.flash(T=333.15, P=2e5, zs=[0.42, 0.14, 0.42, 0.01, 0.01]).phase == "LL"


def test_methanol_on_oil_does_not_warn():
    assert ft.flasher(["methanol", "sunflower oil"]).flash(T=333.15, P=2e5, zs=[6 / 7, 1 / 7]).phase == "LL"
